using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Stops a lane where it meets the sphere of the Earth's equatorial radius.</summary>
internal sealed class Impact<T> : IEvent<T> where T : unmanaged, ILanes<T>
{
    public Crossing Crossing => Crossing.Any;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state) => Vec3<T>.Load(state, 0).Norm - Earth.Radius;

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => mask;
}

/// <summary>
/// Keeps the lowest perigee passed. One inside the Earth stops its lane: a graze within one step escapes
/// <see cref="Impact{T}"/>.
/// </summary>
internal sealed class Perigees<T> : IEvent<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Infinity until a perigee has been passed.</summary>
    public T LeastRadius { get; private set; } = double.PositiveInfinity;

    public Crossing Crossing => Crossing.Rising;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state) => Vec3<T>.Load(state, 0).Dot(Vec3<T>.Load(state, 3));

    public T Occur(T mask, T time, ReadOnlySpan<T> state)
    {
        var radius = Vec3<T>.Load(state, 0).Norm;
        LeastRadius = T.Select(mask & (radius < LeastRadius), radius, LeastRadius);
        return radius < Earth.Radius;
    }
}

/// <summary>Stops a lane where it meets the sphere of the Moon's mean radius.</summary>
internal sealed class MoonImpact<T>(Sky<T> sky) : IEvent<T> where T : unmanaged, ILanes<T>
{
    private const double MoonRadius = 1737400;

    public Crossing Crossing => Crossing.Any;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state)
    {
        sky.MoveTo(time);
        return (Vec3<T>.Load(state, 0) - sky.GcrfMoon).Norm - MoonRadius;
    }

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => mask;
}
