using System.Runtime.CompilerServices;
using static System.Math;
using static OrbitGrid.Numerics.Functions.Tables;

namespace OrbitGrid.Numerics.Functions;

/// <summary>Sine, cosine and tangent: a polynomial within pi / 4, turned into the angle's quadrant.</summary>
internal static class Trigonometric
{
    // Below this, sin x and tan x round to x. Returning it also keeps the sign of a zero.
    private const double Tiny = 1e-9;

    public static double Sin(double x)
    {
        if (Abs(x) < Tiny)
            return x;
        var (quadrant, rest) = Quadrants.Reduce(x);
        return Signed((quadrant & 1) == 0 ? Sine(rest).Rounded : Cosine(rest).Rounded, quadrant);
    }

    public static double Cos(double x)
    {
        var (quadrant, rest) = Quadrants.Reduce(x);
        return Signed((quadrant & 1) == 0 ? Cosine(rest).Rounded : Sine(rest).Rounded, quadrant + 1);
    }

    public static (double Sin, double Cos) SinCos(double x)
    {
        if (Abs(x) < Tiny)
            return (x, 1);
        var (quadrant, rest) = Quadrants.Reduce(x);
        return Turned(rest, quadrant);
    }

    public static (double Sin, double Cos) SinCosPi(double x)
    {
        var halfTurns = Abs(x) < 1e9 ? x : x % 2;
        var quadrant = Round(2 * halfTurns);
        var (sin, cos) = Turned(new Extended(2 * halfTurns - quadrant, 0).Times(HalfPi, HalfPiTail), (int)quadrant);
        return (sin == 0 ? CopySign(0, x) : sin, cos == 0 ? 0 : cos);
    }

    public static double Tan(double x)
    {
        if (Abs(x) < Tiny)
            return x;
        var (quadrant, rest) = Quadrants.Reduce(x);
        return (quadrant & 1) == 0 ? Quotient(Sine(rest), Cosine(rest)) : -Quotient(Cosine(rest), Sine(rest));
    }

    private static double Quotient(Extended above, Extended below)
    {
        var divisor = Extended.Sum(below.Head, below.Tail);
        var first = above.Rounded / divisor.Head;
        var remainder = FusedMultiplyAdd(-first, divisor.Head, above.Head) + above.Tail - first * divisor.Tail;
        return first + remainder / divisor.Head;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sin, double Cos) Turned(Extended rest, int quadrant)
    {
        var sin = BitConverter.DoubleToInt64Bits(Sine(rest).Rounded);
        var cos = BitConverter.DoubleToInt64Bits(Cosine(rest).Rounded);

        // Odd quadrants swap the two. A branch would be mispredicted half of the time.
        var swap = (sin ^ cos) & -(long)(quadrant & 1);
        return (Signed(BitConverter.Int64BitsToDouble(sin ^ swap), quadrant),
            Signed(BitConverter.Int64BitsToDouble(cos ^ swap), quadrant + 1));
    }

    /// <summary>Negated in quadrants 2 and 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Signed(double value, int quadrant) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) ^ ((long)(quadrant & 2) << 62));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended Sine(Extended angle)
    {
        var x = angle.Head;
        var z = x * x;
        var z2 = z * z;
        var low = FusedMultiplyAdd(z, S2, S1);
        var high = FusedMultiplyAdd(z2, FusedMultiplyAdd(z, S6, S5), FusedMultiplyAdd(z, S4, S3));
        var series = FusedMultiplyAdd(z, FusedMultiplyAdd(z2, high, low), S0);
        return new(x, FusedMultiplyAdd(x * z, series, angle.Tail * FusedMultiplyAdd(z, -0.5, 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended Cosine(Extended angle)
    {
        var x = angle.Head;
        var z = x * x;
        var z2 = z * z;
        var high = FusedMultiplyAdd(z2, FusedMultiplyAdd(z, C5, C4), FusedMultiplyAdd(z, C3, C2));
        var series = FusedMultiplyAdd(z2, high, FusedMultiplyAdd(z, C1, C0));
        var head = FusedMultiplyAdd(z, -0.5, 1);
        var lost = FusedMultiplyAdd(-0.5 * x, x, 1 - head);
        return new(head, FusedMultiplyAdd(z2, series, FusedMultiplyAdd(-x, angle.Tail, lost)));
    }
}
