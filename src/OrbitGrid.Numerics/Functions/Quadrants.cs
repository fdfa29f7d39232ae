using System.Runtime.CompilerServices;
using static System.Math;

namespace OrbitGrid.Numerics.Functions;

/// <summary>Writes an angle as a number of quarter turns, of which the last two bits count, and a rest within pi / 4.</summary>
internal static class Quadrants
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Quadrant, Extended Remainder) Reduce(double x)
    {
        if (!(Abs(x) < 1e9))
            return ReduceLarge(x);

        // Cody and Waite's way, with pi / 2 in three parts. The first difference is exact.
        var shifted = FusedMultiplyAdd(x, 2 / PI, Exponential.Rounder);
        var k = shifted - Exponential.Rounder;
        var second = Extended.Product(k, -Tables.HalfPiTail);
        var rest = Extended.Sum(FusedMultiplyAdd(k, -Tables.HalfPi, x), second.Head);
        var tail = rest.Tail + FusedMultiplyAdd(k, -Tables.HalfPiRest, second.Tail);
        return ((int)BitConverter.DoubleToInt64Bits(shifted), new(rest.Head, tail));
    }

    /// <summary>Payne and Hanek's way: x times the first 192 bits of 2 / pi that give more than whole turns.</summary>
    private static (int Quadrant, Extended Remainder) ReduceLarge(double x)
    {
        if (!double.IsFinite(x))
            return (0, new(double.NaN, double.NaN));
        var bits = BitConverter.DoubleToUInt64Bits(Abs(x));
        UInt128 mantissa = (bits & ((1UL << 52) - 1)) | (1UL << 52);
        var exponent = (int)(bits >> 52) - 1075;
        var first = exponent + 62;

        // In these units a whole turn is 2^128, and overflow drops it.
        var turns = ((mantissa * Word(first)) << 64) + mantissa * Word(first + 64) + ((mantissa * Word(first + 128)) >> 64);
        var quadrant = (int)((turns + (UInt128.One << 125)) >> 126);
        var fraction = (Int128)(turns << 2);
        var sum = Extended.Sum(ScaleB((long)(fraction >> 75), -53), ScaleB((long)(fraction >> 22) & ((1L << 53) - 1), -106));
        var last = ScaleB((long)fraction & ((1L << 22) - 1), -128);
        var rest = Extended.Sum(sum.Head, sum.Tail + last).Times(Tables.HalfPi, Tables.HalfPiTail);
        return x > 0 ? (quadrant, rest) : (-quadrant, new(-rest.Head, -rest.Tail));
    }

    private static ulong Word(int firstBit) =>
        (ulong)(new UInt128(Tables.TwoOverPi[firstBit / 64], Tables.TwoOverPi[firstBit / 64 + 1]) >> (64 - firstBit % 64));
}
