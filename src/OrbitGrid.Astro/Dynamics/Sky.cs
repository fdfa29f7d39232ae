using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Reads a <see cref="SkyTable"/> in lanes, each of which has its own epoch and time. For one thread.</summary>
internal sealed class Sky<T> where T : unmanaged, ILanes<T>
{
    private readonly SkyTable _table;
    private readonly T _firstSegment, _offset;
    private readonly AlignedArray<T> _coefficients = Lanes.Allocate<T>(SkyTable.Quantities * SkyTable.Coefficients);
    private T _loaded = double.NaN, _x;

    /// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
    public Sky(SkyTable table, ReadOnlySpan<Epoch> epochs)
    {
        _table = table;
        _firstSegment = Lanes.Gather<T, Epoch>(epochs, epoch => SkyTable.Locate(epoch).Segment);
        _offset = Lanes.Gather<T, Epoch>(epochs, epoch => SkyTable.Locate(epoch).Seconds);
    }

    public Vec3<T> GcrfSun { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Three(SkyTable.SunAt); }

    public Vec3<T> GcrfMoon { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Three(SkyTable.MoonAt); }

    public Vec3<T> GcrfMoonVelocity
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            const int Count = SkyTable.Coefficients;
            var c = _coefficients.Span[(SkyTable.MoonAt * Count)..];
            Vec3<T> slope = default;
            for (var power = Count - 1; power > 0; power--)
                slope = Vec3<T>.Fma(slope, _x, new Vec3<T>(c[power], c[Count + power], c[2 * Count + power]) * power);
            return slope * (2.0 / SkyTable.SegmentSeconds);
        }
    }

    /// <summary>Sets the time, in seconds from each lane's epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(T seconds)
    {
        var segments = (seconds + _offset) * (1.0 / SkyTable.SegmentSeconds);
        var whole = T.Floor(segments);
        _x = T.Fma(segments - whole, 2.0, -1.0);
        if (T.Any(~T.Equal(whole, _loaded)))
            Load(whole);
    }

    /// <summary>The same matrix as <see cref="Frames.EarthOrientation.ToRotation"/>, to 1e-11.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mat3<T> GcrfToItrf()
    {
        var (pole, rest) = (Three(SkyTable.OrientationAt), Three(SkyTable.OrientationAt + 2));
        LaneMath.SinCosTurns(rest.X, out var sin, out var cos);
        return WithPolarMotion(Spun(pole.X, pole.Y, sin, cos), rest.Y, rest.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Mat3<T> Spun(T x, T y, T sin, T cos)
    {
        // IERS Conventions (2010), eq. 5.10, with its series for a = 1 / (1 + z).
        var squared = T.Fma(x, x, y * y);
        var a = T.Fma(squared, 0.125, 0.5);
        T along = T.Fma(cos, x, sin * y), across = cos * y - sin * x;
        T ax = a * x, ay = a * y;
        return new(
            new(cos - ax * along, sin - ay * along, -along),
            new(-sin - ax * across, cos - ay * across, -across),
            new(x, y, 1.0 - a * squared));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Mat3<T> WithPolarMotion(in Mat3<T> m, T poleX, T poleY) =>
        new(Vec3<T>.Fma(m.Z, poleX, m.X), Vec3<T>.Fma(m.Z, -poleY, m.Y), Vec3<T>.Fma(m.X, -poleX, Vec3<T>.Fma(m.Y, poleY, m.Z)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Vec3<T> Three(int first)
    {
        const int Count = SkyTable.Coefficients;
        var c = _coefficients.Span.Slice(first * Count, 3 * Count);
        T at = _x, x = c[Count - 1], y = c[2 * Count - 1], z = c[3 * Count - 1];
        for (var power = Count - 2; power >= 0; power--)
        {
            x = T.Fma(x, at, c[power]);
            y = T.Fma(y, at, c[Count + power]);
            z = T.Fma(z, at, c[2 * Count + power]);
        }

        return new(x, y, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Load(T segments)
    {
        var coefficients = _coefficients.Span;
        for (var lane = 0; lane < T.Count; lane++)
        {
            if (segments[lane] == _loaded[lane])
                continue;
            var source = _table.Segment((long)(_firstSegment[lane] + segments[lane]));
            for (var i = 0; i < source.Length; i++)
                Lanes.Set(ref coefficients[i], lane, source[i]);
        }

        _loaded = segments;
    }
}
