using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Reads a <see cref="SmoothTable"/> in lanes, each of which has its own epoch and time. For one thread.</summary>
/// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
internal class TableCursor<T>(SmoothTable table, ReadOnlySpan<Epoch> epochs) where T : unmanaged, ILanes<T>
{
    private readonly T _firstSegment = Lanes.Gather<T, Epoch>(epochs, epoch => SmoothTable.Locate(epoch).Segment);
    private readonly T _offset = Lanes.Gather<T, Epoch>(epochs, epoch => SmoothTable.Locate(epoch).Seconds);
    private readonly AlignedArray<T> _coefficients = Lanes.Allocate<T>(table.Quantities * SmoothTable.Coefficients);
    private T _loaded = double.NaN, _x;

    /// <summary>Sets the time, in seconds from each lane's epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(T seconds)
    {
        var segments = (seconds + _offset) * (1.0 / SmoothTable.SegmentSeconds);
        var whole = T.Floor(segments);
        _x = T.Fma(segments - whole, 2.0, -1.0);
        if (T.Any(~T.Equal(whole, _loaded)))
            Load(whole);
    }

    /// <summary>The rates of three consecutive quantities, per second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> Slopes(int first)
    {
        const int Count = SmoothTable.Coefficients;
        var c = _coefficients.Span[(first * Count)..];
        Vec3<T> slope = default;
        for (var power = Count - 1; power > 0; power--)
            slope = Vec3<T>.Fma(slope, _x, new Vec3<T>(c[power], c[Count + power], c[2 * Count + power]) * power);
        return slope * (2.0 / SmoothTable.SegmentSeconds);
    }

    /// <summary>Three consecutive quantities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Vec3<T> Three(int first)
    {
        const int Count = SmoothTable.Coefficients;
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
            var source = table.Segment((long)(_firstSegment[lane] + segments[lane]));
            for (var i = 0; i < source.Length; i++)
                Lanes.Set(ref coefficients[i], lane, source[i]);
        }

        _loaded = segments;
    }
}
