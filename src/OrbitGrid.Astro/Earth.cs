namespace OrbitGrid.Astro;

internal static class Light
{
    public const double Speed = 299792458;
}

/// <summary>The Earth's constants. A gravity field brings its own GM and reference radius.</summary>
internal static class Earth
{
    /// <summary>EGM96, in m3/s2.</summary>
    public const double Gm = 3.986004415e14;

    /// <summary>WGS 84 equatorial radius, in metres: the sphere that casts the shadow and that altitudes start from.</summary>
    public const double Radius = 6378137;

    /// <summary>WGS 84.</summary>
    public const double Flattening = 1 / 298.257223563;

    /// <summary>Turns of the Earth rotation angle per day of UT1, less one. IERS Conventions (2010), eq. 5.15.</summary>
    public const double ExtraTurnsPerDay = 0.00273781191135448;

    /// <summary>In rad/s.</summary>
    public const double RotationRate = Math.Tau * (1 + ExtraTurnsPerDay) / 86400;
}
