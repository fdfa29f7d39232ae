using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Frames;

/// <summary>Position (m) and velocity (m/s) in the Geocentric Celestial Reference Frame.</summary>
internal readonly record struct GcrfState(Vec3 Position, Vec3 Velocity);

/// <summary>Position (m) and velocity (m/s) in the International Terrestrial Reference Frame, which turns with the Earth.</summary>
internal readonly record struct ItrfState(Vec3 Position, Vec3 Velocity);
