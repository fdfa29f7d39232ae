using System.Buffers.Binary;
using System.Numerics;

namespace OrbitGrid.Numerics.Random;

/// <summary>Sobol's sequence, with the direction numbers of Joe and Kuo (2008) and Owen's nested scrambling.</summary>
/// <remarks>
/// Every point is uniform. In each dimension, every aligned block of 2^m points has one point in each of 2^m equal strata.
/// </remarks>
internal static class SobolSequence
{
    public const int Dimensions = 2048;

    private const int Bits = 32, NumbersPerDimension = 16;

    private static readonly uint[] Directions = ReadDirections();

    /// <summary>A coordinate's first 32 binary digits, unscrambled. Dimension 0 is van der Corput's sequence.</summary>
    public static uint Digits(uint index, int dimension)
    {
        var digits = 0u;
        for (var rest = index; rest != 0; rest &= rest - 1)
            digits ^= Directions[dimension * Bits + BitOperations.TrailingZeroCount(rest)];
        return digits;
    }

    /// <summary>A scrambled coordinate in (0, 1).</summary>
    public static double Point(uint index, int dimension, ulong key)
    {
        var leading = (ulong)Scrambling.Nested(Digits(index, dimension), key) << 20;
        var trailing = Scrambling.Mix(~key ^ Scrambling.Mix(index)) >> 44;
        return ((leading | trailing) + 0.5) / (1L << 52);
    }

    /// <summary>A stratified coordinate in an order of its own. With others, it makes a Latin hypercube at every power of two.</summary>
    public static double Shuffled(uint index, ulong key) => Point(Scrambling.Nested(index, Scrambling.Mix(key)), 0, key);

    // v[k] = a1 v[k-1] ^ ... ^ a(s-1) v[k-s+1] ^ v[k-s] ^ (v[k-s] >> s), for the polynomial x^s + a1 x^(s-1) + ... + 1.
    private static uint[] ReadDirections()
    {
        var table = new byte[Dimensions * NumbersPerDimension * sizeof(ushort)];
        using (var stream = typeof(SobolSequence).Assembly.GetManifestResourceStream("joe-kuo.bin")!)
            stream.ReadExactly(table);

        var directions = new uint[Dimensions * Bits];
        for (var dimension = 0; dimension < Dimensions; dimension++)
        {
            var polynomial = Number(dimension, 0);
            var degree = BitOperations.Log2(polynomial);
            var v = directions.AsSpan(dimension * Bits, Bits);
            for (var k = 0; k < Bits; k++)
            {
                if (degree == 0 || k < degree)
                {
                    v[k] = (degree == 0 ? 1 : Number(dimension, 1 + k)) << (Bits - 1 - k);
                    continue;
                }

                v[k] = v[k - degree] >> degree;
                for (var back = 1; back <= degree; back++)
                    v[k] ^= ((polynomial >> (degree - back)) & 1) * v[k - back];
            }
        }

        return directions;

        uint Number(int dimension, int place) =>
            BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan((dimension * NumbersPerDimension + place) * sizeof(ushort)));
    }
}
