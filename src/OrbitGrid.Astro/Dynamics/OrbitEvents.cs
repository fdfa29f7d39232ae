using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Stops a lane where it meets the central body's sphere.</summary>
internal sealed class Impact<T>(double radius) : IGrazingEvent<T> where T : unmanaged, ILanes<T>
{
    public CrossingDirection Crossing => CrossingDirection.Any;

    public T Value(T time, ReadOnlySpan<T> state) => Value(time, state, out _);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state, out T rate)
    {
        var position = Vec3<T>.Load(state, 0);
        var distance = position.Norm;
        rate = position.Dot(Vec3<T>.Load(state, 3)) / distance;
        return distance - radius;
    }

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => mask;
}

/// <summary>Keeps the lowest periapsis passed.</summary>
internal sealed class Periapses<T> : IEvent<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Infinity until one has been passed.</summary>
    public T LeastRadius { get; private set; } = double.PositiveInfinity;

    public CrossingDirection Crossing => CrossingDirection.Rising;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state) => Vec3<T>.Load(state, 0).Dot(Vec3<T>.Load(state, 3));

    public T Occur(T mask, T time, ReadOnlySpan<T> state)
    {
        var distance = Vec3<T>.Load(state, 0).Norm;
        LeastRadius = T.Select(mask & (distance < LeastRadius), distance, LeastRadius);
        return default;
    }
}

/// <summary>Stops a lane where it meets the sphere of the central body's companion.</summary>
internal sealed class CompanionImpact<T>(Situation<T> at) : IGrazingEvent<T> where T : unmanaged, ILanes<T>
{
    private readonly double _radius = at.Body.Companion.Radius;

    public CrossingDirection Crossing => CrossingDirection.Any;

    public T Value(T time, ReadOnlySpan<T> state) => Value(time, state, out _);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state, out T rate)
    {
        at.MoveTo(time);
        var position = Vec3<T>.Load(state, 0) - at.Companion;
        var companionVelocity = at.Body.IsMoon ? -at.Sky.GcrfMoonVelocity : at.Sky.GcrfMoonVelocity;
        var distance = position.Norm;
        rate = position.Dot(Vec3<T>.Load(state, 3) - companionVelocity) / distance;
        return distance - _radius;
    }

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => mask;
}

/// <summary>Stops a lane where it comes down through a height above the Earth's ellipsoid.</summary>
/// <param name="height">Far below the surface in a lane that is not to be stopped.</param>
internal sealed class Reentry<T>(Situation<T> at, T height) : IGrazingEvent<T> where T : unmanaged, ILanes<T>
{
    public CrossingDirection Crossing => CrossingDirection.Falling;

    public T Value(T time, ReadOnlySpan<T> state) => Value(time, state, out _);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state, out T rate)
    {
        at.MoveTo(time);
        var position = at.ToFixed * Vec3<T>.Load(state, 0);
        var velocity = at.ToFixed * Vec3<T>.Load(state, 3);
        var above = Geodesy.Height(position, out var latitude) - height;

        // The velocity along the ellipsoid's normal, to which the Earth's rotation adds nothing.
        var longitude = Phasor<T>.Towards(position.X, position.Y);
        rate = latitude.Cos * (longitude.Cos * velocity.X + longitude.Sin * velocity.Y) + latitude.Sin * velocity.Z;
        return above;
    }

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => mask;
}
