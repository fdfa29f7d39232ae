using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>Where a spacecraft is at one instant, and what surrounds it. For one thread.</summary>
/// <remarks>
/// Vectors start at the central body and have the GCRF's axes. What several forces need is worked out once, when first asked for.
/// </remarks>
internal sealed class Situation<T>(SkyTable sky, MoonAxes? moon, ReadOnlySpan<Epoch> epochs) where T : unmanaged, ILanes<T>
{
    public Vec3<T> Position, Velocity;

    public T Mass = 1.0;

    private readonly TableCursor<T>? _moonAngles = moon is null ? null : new(moon.Angles, epochs);
    private T _time;
    private Mat3<T> _toFixed;
    private Vec3<T> _sun, _companion;
    private bool _hasRotation, _hasBodies;

    public CentralBody Body { get; } = moon is null ? CentralBody.Earth : CentralBody.Moon;

    public Sky<T> Sky { get; } = new(sky, epochs);

    /// <summary>In seconds from each lane's epoch.</summary>
    public T Time => _time;

    /// <summary>To the axes that turn with the central body: the ITRF, or the Moon's principal axes.</summary>
    public ref readonly Mat3<T> ToFixed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (!_hasRotation)
                FindRotation();
            return ref _toFixed;
        }
    }

    public ref readonly Vec3<T> Sun
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (!_hasBodies)
                FindBodies();
            return ref _sun;
        }
    }

    /// <summary>The Moon about the Earth, or the Earth about the Moon.</summary>
    public ref readonly Vec3<T> Companion
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (!_hasBodies)
                FindBodies();
            return ref _companion;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(T time)
    {
        _time = time;
        _hasRotation = _hasBodies = false;
        Sky.MoveTo(time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindRotation()
    {
        _moonAngles?.MoveTo(_time);
        _toFixed = _moonAngles is null ? Sky.GcrfToItrf() : MoonAxes.Rotation(_moonAngles.Three(0));
        _hasRotation = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindBodies()
    {
        _sun = Sky.GcrfSun;
        _companion = Sky.GcrfMoon;
        if (_moonAngles is not null)
        {
            _companion = -_companion;
            _sun += _companion;
        }

        _hasBodies = true;
    }
}
