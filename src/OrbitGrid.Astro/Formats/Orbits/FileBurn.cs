using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>A manoeuvre that a file plans.</summary>
/// <param name="DurationS">Zero for an impulse.</param>
/// <param name="DeltaMassKg">Negative, as the file has it; zero if it gives none.</param>
/// <param name="DeltaV">In m/s.</param>
internal sealed record FileBurn(Epoch Ignition, double DurationS, double DeltaMassKg, Vec3 DeltaV, BurnAxes Axes);
