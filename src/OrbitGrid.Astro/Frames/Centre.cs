namespace OrbitGrid.Astro.Frames;

/// <summary>The body from whose centre of mass a state is measured.</summary>
internal enum Centre { Earth, Moon }
