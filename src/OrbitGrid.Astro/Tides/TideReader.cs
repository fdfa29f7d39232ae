using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tides;

/// <summary>Reads a <see cref="TideTable"/> in lanes, each of which has its own epoch and time. For one thread.</summary>
internal sealed class TideReader<T> where T : unmanaged, ILanes<T>
{
    private readonly TideTable _table;
    private readonly T _firstSegment, _offset;
    private readonly AlignedArray<T> _polynomials;
    private T _loaded = double.NaN;

    /// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
    public TideReader(TideTable table, ReadOnlySpan<Epoch> epochs)
    {
        _table = table;
        _firstSegment = Lanes.Gather<T, Epoch>(epochs, epoch => TideTable.Locate(epoch).Segment);
        _offset = Lanes.Gather<T, Epoch>(epochs, epoch => TideTable.Locate(epoch).Seconds);
        _polynomials = Lanes.Allocate<T>(table.Quantities * TideTable.Powers);
    }

    /// <summary>Writes the table's quantities at so many seconds from each lane's epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Read(T seconds, Span<T> quantities)
    {
        var segments = (seconds + _offset) * (1.0 / TideTable.SegmentSeconds);
        var whole = T.Floor(segments);
        if (T.Any(~T.Equal(whole, _loaded)))
            Load(whole);

        var x = T.Fma(segments - whole, 2.0, -1.0);
        var polynomials = _polynomials.Span;
        for (var quantity = 0; quantity < _table.Quantities; quantity++)
        {
            var c = polynomials.Slice(quantity * TideTable.Powers, TideTable.Powers);
            var sum = c[TideTable.Powers - 1];
            for (var power = TideTable.Powers - 2; power >= 0; power--)
                sum = T.Fma(sum, x, c[power]);
            quantities[quantity] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Load(T segments)
    {
        var polynomials = _polynomials.Span;
        for (var lane = 0; lane < T.Count; lane++)
        {
            // A lane that has failed has no time, and gets no number whatever is loaded.
            if (segments[lane] == _loaded[lane] || !double.IsFinite(segments[lane]))
                continue;
            var source = _table.Segment((long)(_firstSegment[lane] + segments[lane]));
            for (var i = 0; i < source.Length; i++)
                Lanes.Set(ref polynomials[i], lane, source[i]);
        }

        _loaded = segments;
    }
}
