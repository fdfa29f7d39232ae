using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>A constant thrust. The propagator sets it anew for each leg of a flight.</summary>
internal sealed class Thrust<T> : Force<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In newtons; zero while coasting.</summary>
    public Vec3<T> Vector;

    /// <summary>Each lane's <see cref="BurnAxes"/>, as a number.</summary>
    public T Axes;

    /// <summary>The same vector along the GCRF's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> ToInertial(in Vec3<T> vector, T axes, in Vec3<T> position, in Vec3<T> velocity)
    {
        var first = Unit(Vec3<T>.Select(T.Equal(axes, (double)BurnAxes.Rtn), position, velocity));
        var normal = Unit(position.Cross(velocity));
        var turned = new Mat3<T>(first, normal.Cross(first), normal).TransposeTimes(vector);
        return Vec3<T>.Select(T.Equal(axes, (double)BurnAxes.Inertial) | T.Equal(vector.Dot(vector), 0.0), vector, turned);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vec3<T> Acceleration(Situation<T> at) =>
        T.Any(Vector.Dot(Vector) > 0.0) ? ToInertial(Vector, Axes, at.Position, at.Velocity) * (1.0 / at.Mass) : default;

    private static Vec3<T> Unit(in Vec3<T> vector) => vector * (1.0 / vector.Norm);
}
