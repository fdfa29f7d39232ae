using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Random;

/// <summary>One <see cref="RandomStream"/> per lane. Draws come in blocks of four, addressed by two counters.</summary>
internal readonly struct LaneStream<T> where T : unmanaged, ILanes<T>
{
    private readonly T _seed, _replicate, _name;

    /// <summary>Spare lanes repeat the last stream.</summary>
    public LaneStream(ReadOnlySpan<RandomStream> streams)
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            var stream = streams[Math.Min(lane, streams.Length - 1)];
            Lanes.Set(ref _seed, lane, BitConverter.Int64BitsToDouble(stream.Seed));
            Lanes.Set(ref _replicate, lane, BitConverter.Int64BitsToDouble(stream.Replicate));
            Lanes.Set(ref _name, lane, BitConverter.UInt64BitsToDouble(stream.NameHash));
        }
    }

    /// <summary>Added to the counter of each lane, as integers.</summary>
    public T CounterOffsets { get; init; }

    /// <summary>Four draws from the open interval (0, 1), each of 52 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniforms(long counter, long subcounter, Span<T> four)
    {
        four[0] = T.AddBits(Lanes.FromBits<T>((ulong)counter), CounterOffsets);
        four[1] = Lanes.FromBits<T>((ulong)subcounter);
        four[2] = four[3] = default;
        Threefry.Block(_seed, _replicate, _name, four);
        const double OneLessHalfAStep = 1 - 1.0 / (1L << 53);
        for (var i = 0; i < 4; i++)
            four[i] = (T.ShiftBitsRight(four[i], 12) | 1.0) - OneLessHalfAStep;
    }

    /// <summary>Four standard normal draws, by Box and Muller's transform, which has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normals(long counter, long subcounter, Span<T> four)
    {
        Uniforms(counter, subcounter, four);
        for (var i = 0; i < 4; i += 2)
        {
            var radius = T.Sqrt(LaneMath.Log(four[i]) * -2.0);
            LaneMath.SinCosTurns(four[i + 1], out var sin, out var cos);
            four[i] = radius * cos;
            four[i + 1] = radius * sin;
        }
    }
}
