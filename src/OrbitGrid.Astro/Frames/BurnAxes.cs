namespace OrbitGrid.Astro.Frames;

/// <summary>The axes that a burn is given in, and that a finite one follows.</summary>
internal enum BurnAxes
{
    /// <summary>The GCRF's.</summary>
    Inertial,

    /// <summary>Along the radius, across it in the direction of flight, and along the orbit's pole.</summary>
    Rtn,

    /// <summary>Along the velocity, across it towards the inside of the orbit, and along the orbit's pole.</summary>
    Tnw,
}
