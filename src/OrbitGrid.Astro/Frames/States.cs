using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Frames;

/// <summary>Position (m) and velocity (m/s) in the Geocentric Celestial Reference Frame.</summary>
internal readonly record struct GcrfState(Vec3 Position, Vec3 Velocity)
{
    public static GcrfState operator +(GcrfState a, GcrfState b) => new(a.Position + b.Position, a.Velocity + b.Velocity);

    public static GcrfState operator -(GcrfState a, GcrfState b) => new(a.Position - b.Position, a.Velocity - b.Velocity);

    /// <summary>One lane of an integrator's state.</summary>
    public static GcrfState Of<T>(ReadOnlySpan<T> state, int lane) where T : unmanaged, ILanes<T> =>
        new(Vec3<T>.Load(state, 0)[lane], Vec3<T>.Load(state, 3)[lane]);
}

/// <summary>Position (m) and velocity (m/s) in the International Terrestrial Reference Frame, which turns with the Earth.</summary>
internal readonly record struct ItrfState(Vec3 Position, Vec3 Velocity)
{
    public double LongitudeDeg => double.RadiansToDegrees(Elementary.Atan2(Position.Y, Position.X));

    public double GeocentricLatitudeDeg => double.RadiansToDegrees(Elementary.Atan2(Position.Z, Elementary.Hypot(Position.X, Position.Y)));
}

/// <summary>A state at some seconds from an epoch.</summary>
internal readonly record struct Moment(double Time, GcrfState State);
