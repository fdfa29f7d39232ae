using System.Collections.Concurrent;
using System.Numerics;
using static OrbitGrid.Numerics.Random.Scrambling;

namespace OrbitGrid.Numerics.Random;

/// <summary>The points of sampler 1, kept so that the result folders begun with it can be resumed and replayed.</summary>
/// <remarks>Its free direction numbers are hashed, which correlates some pairs of dimensions. Nothing new may use it.</remarks>
internal static class LegacySobol
{
    private const int Bits = 32;

    private static readonly ConcurrentDictionary<int, uint[]> Directions = [];

    /// <summary>A coordinate in (0, 1). Dimension 0 is van der Corput's sequence.</summary>
    public static double Point(uint index, int dimension, ulong key)
    {
        var (directions, digits) = (Directions.GetOrAdd(dimension, DirectionsOf), 0u);
        for (var rest = index; rest != 0; rest &= rest - 1)
            digits ^= directions[BitOperations.TrailingZeroCount(rest)];
        return (((ulong)Scramble(digits, key) << 20 | Mix(~key ^ Mix(index)) >> 44) + 0.5) / (1L << 52);
    }

    /// <summary>
    /// A stratified coordinate in an order of its own, so that with others it makes a Latin hypercube at every power of two.
    /// </summary>
    public static double Shuffled(uint index, ulong key) => Point(Scramble(index, Mix(key)), 0, key);

    // Each bit is flipped by a hash of the bits above it.
    private static uint Scramble(uint digits, ulong key)
    {
        var flips = 0u;
        for (var bit = 0; bit < Bits; bit++)
            flips |= (uint)(Mix(key + (((1UL << Bits) | digits) >> (bit + 1))) & 1) << bit;
        return digits ^ flips;
    }

    private static uint[] DirectionsOf(int dimension)
    {
        var polynomial = dimension == 0 ? 1 : Enumerable.Range(3, 1 << 20).Where(IsPrimitive).ElementAt(dimension - 1);
        var (degree, v) = (BitOperations.Log2((uint)polynomial), new uint[Bits]);
        for (var k = 0; k < Bits; k++)
        {
            v[k] = dimension == 0 ? 1u << (Bits - 1 - k)
                : k < degree ? ((uint)Mix((ulong)(dimension * Bits + k)) | 1) << (Bits - 1 - k)
                : v[k - degree] >> degree;
            for (var back = 1; back <= degree && k >= degree; back++)
                v[k] ^= (polynomial >> (degree - back) & 1) == 1 ? v[k - back] : 0;
        }

        return v;
    }

    // Whether the powers of x run through every non-zero remainder.
    private static bool IsPrimitive(int polynomial)
    {
        var (size, power, period) = (1 << BitOperations.Log2((uint)polynomial), 1, 0);
        do
            (power, period) = (2 * power >= size ? 2 * power ^ polynomial : 2 * power, period + 1);
        while (power != 1 && period < size);
        return power == 1 && period == size - 1;
    }
}
