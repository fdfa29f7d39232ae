using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>The derivatives of an acceleration by position and by velocity, as sums of their columns. For one thread.</summary>
internal sealed class Partials<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The change of the acceleration per unit of x, y, z, vx, vy and vz.</summary>
    public Vec3<T>[] Columns { get; } = new Vec3<T>[6];

    public static Vec3<T> Axis(int index) => new(index == 0 ? 1.0 : 0.0, index == 1 ? 1.0 : 0.0, index == 2 ? 1.0 : 0.0);

    /// <summary>Adds a gradient that is given along turned axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTurned(in Mat3<T> toTurned, in Mat3<T> gradient)
    {
        for (var axis = 0; axis < 3; axis++)
            Columns[axis] += toTurned.TransposeTimes(gradient * (toTurned * Axis(axis)));
    }

    /// <summary>
    /// Adds the gradient of the acceleration strength d / |d|^3, where d grows with the position: strength (I - 3 d d' / d^2) / |d|^3.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddInverseSquare(in Vec3<T> d, T strength)
    {
        var squared = d.Dot(d);
        var scale = strength / (squared * T.Sqrt(squared));
        for (var axis = 0; axis < 3; axis++)
            Columns[axis] += Vec3<T>.Fma(d, d.Dot(Axis(axis)) * -3.0 / squared, Axis(axis)) * scale;
    }

    /// <summary>The change of the acceleration for a small change of the six values of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> Times(ReadOnlySpan<T> change)
    {
        Vec3<T> sum = default;
        for (var i = 0; i < Columns.Length; i++)
            sum = Vec3<T>.Fma(Columns[i], change[i], sum);
        return sum;
    }
}
