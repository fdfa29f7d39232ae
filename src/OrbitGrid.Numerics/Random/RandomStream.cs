using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Random;

/// <summary>
/// An endless table of random numbers, keyed by seed, replicate and name. It has no position: a draw is looked up by its
/// index, so no order of evaluation can change it.
/// </summary>
/// <remarks>Uniform and normal draws of one index share their bits. Give each purpose a name of its own.</remarks>
internal readonly record struct RandomStream(long Seed, long Replicate, ulong NameHash)
{
    public RandomStream(long seed, long replicate, string name) : this(seed, replicate, Hash(name))
    {
    }

    /// <summary>A draw from the open interval (0, 1).</summary>
    public double Uniform(long index = 0)
    {
        Span<Lanes1> block = stackalloc Lanes1[4];
        new LaneStream<Lanes1>([this]).Uniforms(index >> 2, 0, block);
        return block[(int)(index & 3)][0];
    }

    /// <summary>A standard normal draw.</summary>
    public double Normal(long index = 0)
    {
        Span<Lanes1> block = stackalloc Lanes1[4];
        new LaneStream<Lanes1>([this]).Normals(index >> 2, 0, block);
        return block[(int)(index & 3)][0];
    }

    /// <summary>The standard normal draws from index zero on.</summary>
    public void FillNormal(Span<double> values)
    {
        var stream = new LaneStream<Lanes1>([this]);
        Span<Lanes1> block = stackalloc Lanes1[4];
        for (var start = 0; start < values.Length; start += 4)
        {
            stream.Normals(start >> 2, 0, block);
            MemoryMarshal.Cast<Lanes1, double>(block)[..Math.Min(4, values.Length - start)].CopyTo(values[start..]);
        }
    }

    // FNV-1a: string.GetHashCode differs from process to process.
    private static ulong Hash(string name)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var character in name)
            hash = (hash ^ character) * 0x100000001B3;
        return hash;
    }
}
