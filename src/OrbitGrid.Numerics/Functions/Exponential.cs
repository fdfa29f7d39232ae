using System.Runtime.CompilerServices;
using static System.Math;

namespace OrbitGrid.Numerics.Functions;

/// <summary>exp x = 2^(k / 128) exp r, with the power from a table and exp r from Taylor's series; and x^y = exp(y log x).</summary>
internal static class Exponential
{
    /// <summary>1.5 times 2^52. Adding it rounds to a whole number, which then stands in the sum's low bits.</summary>
    public const double Rounder = 6755399441055744.0;

    /// <summary>exp(x + tail), for a tail of a few of x's last places.</summary>
    public static double Exp(double x, double tail)
    {
        if (Abs(x) < 700)
            return Unscaled(x, tail, out var exponent) * BitConverter.Int64BitsToDouble((long)(exponent + 1023) << 52);
        if (Abs(x) < 750)
            return ScaleB(Unscaled(x, tail, out var exponent), exponent);
        return x < 0 ? 0 : x * double.PositiveInfinity;
    }

    public static double Pow(double x, double y)
    {
        if (!(x > 0 && x < double.PositiveInfinity && double.IsFinite(y)))
            return UnusualPow(x, y);
        var exponent = Logarithm.Precise(x).Times(y, 0);
        return Exp(exponent.Head, exponent.Tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Unscaled(double x, double tail, out int exponent)
    {
        var shifted = FusedMultiplyAdd(x, 128 / (Tables.Ln2 + Tables.Ln2Tail), Rounder);
        var steps = (int)BitConverter.DoubleToInt64Bits(shifted);
        var k = shifted - Rounder;
        var r = FusedMultiplyAdd(k, -Tables.Ln2 / 128, x) + FusedMultiplyAdd(k, -Tables.Ln2Tail / 128, tail);

        // |r| < 0.0028, so the first term left out is below 6e-19.
        var square = r * r;
        var series = FusedMultiplyAdd(square, FusedMultiplyAdd(r, 1.0 / 120, 1.0 / 24), FusedMultiplyAdd(r, 1.0 / 6, 0.5));
        var growth = FusedMultiplyAdd(square, series, r);
        var row = 2 * (steps & 127);
        var power = Tables.PowersOfTwo[row];
        exponent = steps >> 7;
        return power + FusedMultiplyAdd(power, growth, Tables.PowersOfTwo[row + 1]);
    }

    /// <summary>Negative bases, and the special cases of IEEE 754.</summary>
    private static double UnusualPow(double x, double y)
    {
        if (y == 0 || x == 1)
            return 1;
        if (double.IsNaN(x) || double.IsNaN(y))
            return double.NaN;
        var size = Abs(x);
        var limit = size > 1 == y > 0 ? double.PositiveInfinity : 0;
        if (double.IsInfinity(y))
            return size == 1 ? 1 : limit;
        var sign = double.IsNegative(x) && double.IsOddInteger(y) ? -1 : 1;
        if (size is 0 or double.PositiveInfinity)
            return sign * limit;
        return double.IsInteger(y) ? sign * Pow(size, y) : double.NaN;
    }
}
