using System.Runtime.CompilerServices;
using static System.Math;

namespace OrbitGrid.Numerics.Functions;

/// <summary>
/// With x = 2^k m, log x = k log 2 + log c + log(1 + r). A table has a c so near m, and of so few bits, that r = m / c - 1 is exact
/// and below 2^-7. Taylor's series gives log(1 + r).
/// </summary>
internal static class Logarithm
{
    // The bits of the least m, near 1 / sqrt 2. One lies in the middle of row 75, whose c is one, so nothing cancels there.
    private const long LeastMantissa = 0x3FF0000000000000 - (151L << 44);
    private const double LeastNormal = 2.2250738585072014e-308;

    public static double Log(double x)
    {
        if (!IsOrdinary(x))
            return Unusual(x);
        var sum = Reduce(x, out var r);
        var square = r * r;
        var low = FusedMultiplyAdd(square, FusedMultiplyAdd(r, 1.0 / 5, -1.0 / 4), FusedMultiplyAdd(r, 1.0 / 3, -0.5));
        var high = FusedMultiplyAdd(square, -1.0 / 8, FusedMultiplyAdd(r, 1.0 / 7, -1.0 / 6));
        return sum.Head + FusedMultiplyAdd(square, FusedMultiplyAdd(square * square, high, low), sum.Tail);
    }

    public static double Log10(double x) => IsOrdinary(x) ? Precise(x).Times(Tables.Log10E, Tables.Log10ETail).Rounded : Unusual(x);

    public static double LogOnePlus(double x)
    {
        if (Abs(x) < 1e-9)
            return x - x * x / 2;
        var sum = x > 1 ? Extended.Sum(x, 1) : Extended.Sum(1, x);
        if (!IsOrdinary(sum.Head))
            return Unusual(sum.Head);
        var log = Precise(sum.Head);
        return log.Head + (log.Tail + sum.Tail / sum.Head);
    }

    /// <summary>The logarithm of a positive, finite number to about 68 bits, since a power multiplies its error by up to 745.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended Precise(double x)
    {
        var linear = Reduce(x, out var r);
        var second = Extended.Product(-0.5 * r, r);
        var sum = Extended.Sum(linear.Head, second.Head);
        var square = r * r;
        var low = FusedMultiplyAdd(square, FusedMultiplyAdd(r, -1.0 / 6, 1.0 / 5), FusedMultiplyAdd(r, -1.0 / 4, 1.0 / 3));
        var high = FusedMultiplyAdd(square, FusedMultiplyAdd(r, -1.0 / 10, 1.0 / 9), FusedMultiplyAdd(r, -1.0 / 8, 1.0 / 7));
        var tails = linear.Tail + second.Tail + sum.Tail;
        return Extended.Sum(sum.Head, FusedMultiplyAdd(square * r, FusedMultiplyAdd(square * square, high, low), tails));
    }

    private static bool IsOrdinary(double x) => x is > 0 and < double.PositiveInfinity;

    private static double Unusual(double x) => x == 0 ? double.NegativeInfinity : x < 0 ? double.NaN : x;

    /// <summary>k log 2 + log c + r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended Reduce(double x, out double r)
    {
        var bits = BitConverter.DoubleToInt64Bits(x);
        if (x < LeastNormal)
            bits = BitConverter.DoubleToInt64Bits(x * (1L << 52)) - (52L << 52);
        var offset = bits - LeastMantissa;
        var k = offset >> 52;
        var row = 3 * ((int)(offset >> 45) & 127);
        r = FusedMultiplyAdd(BitConverter.Int64BitsToDouble(bits - (k << 52)), Tables.Logarithms[row], -1);
        var sum = Extended.Sum(FusedMultiplyAdd(k, Tables.Ln2, Tables.Logarithms[row + 1]), r);
        return new(sum.Head, sum.Tail + FusedMultiplyAdd(k, Tables.Ln2Tail, Tables.Logarithms[row + 2]));
    }
}
