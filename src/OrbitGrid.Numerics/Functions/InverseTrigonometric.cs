using System.Runtime.CompilerServices;
using static System.Math;

namespace OrbitGrid.Numerics.Functions;

/// <summary>
/// Angles from their sides. Within the first octant, atan t = atan c + atan((t - c) / (1 + t c)), with the nearest c of a table and
/// Taylor's series for the rest. The other octants are its mirror images.
/// </summary>
internal static class InverseTrigonometric
{
    public static double Atan2(double y, double x)
    {
        var rise = Abs(y);
        var run = Abs(x);
        if (!(rise + run is > 1e-200 and < 1e200))
        {
            if (double.IsNaN(x) || double.IsNaN(y))
                return double.NaN;
            (rise, run) = Rescaled(rise, run);
        }

        return CopySign(Angle(rise, run, double.IsNegative(x)).Rounded, y);
    }

    public static double Asin(double x)
    {
        if (!(Abs(x) < 1))
            return Abs(x) == 1 ? x * Tables.HalfPi : double.NaN;
        var cos = OtherSide(x);
        var angle = Angle(Abs(x), cos.Head, leftward: false);
        return CopySign(angle.Head + FusedMultiplyAdd(-Abs(x), cos.Tail, angle.Tail), x);
    }

    public static double Acos(double x)
    {
        if (!(Abs(x) < 1))
            return x == 1 ? 0 : x == -1 ? PI : double.NaN;
        var sin = OtherSide(x);
        var angle = Angle(sin.Head, Abs(x), leftward: x < 0);
        return angle.Head + FusedMultiplyAdd(x, sin.Tail, angle.Tail);
    }

    /// <summary>Sides of ordinary size that have the same direction.</summary>
    private static (double Rise, double Run) Rescaled(double rise, double run)
    {
        if (double.IsInfinity(rise) || double.IsInfinity(run))
            return (double.IsInfinity(rise) ? 1 : 0, double.IsInfinity(run) ? 1 : 0);
        if (rise == 0)
            return (0, 1);
        var shift = rise + run < 1 ? 600 : -600;
        return (ScaleB(rise, shift), ScaleB(run, shift));
    }

    /// <summary>sqrt(1 - x^2), with one of Newton's steps for its tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended OtherSide(double x)
    {
        var square = Extended.Product(x, x);
        var rest = Extended.Sum(1, -square.Head);
        var root = Sqrt(FusedMultiplyAdd(-x, x, 1));
        return new(root, (FusedMultiplyAdd(-root, root, rest.Head) + (rest.Tail - square.Tail)) / (2 * root));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended Angle(double rise, double run, bool leftward)
    {
        var steep = rise > run;
        var octant = FirstOctant(steep ? run : rise, steep ? rise : run);
        double quarterTurns = steep ? 1 : leftward ? 2 : 0;
        double sign = steep == leftward ? 1 : -1;
        var sum = Extended.Sum(quarterTurns * Tables.HalfPi, sign * octant.Head);
        return new(sum.Head, FusedMultiplyAdd(sign, octant.Tail, FusedMultiplyAdd(quarterTurns, Tables.HalfPiTail, sum.Tail)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extended FirstOctant(double shorter, double longer)
    {
        var t = shorter / longer;
        if (t < 1e-9)
            return new(t, 0);

        // Here the table's rest would be as large as the angle, and its rounding would show.
        if (t < 1.0 / 16)
            return new(t, FusedMultiplyAdd(-t, longer, shorter) / longer + BeyondLinear(t));
        var shifted = FusedMultiplyAdd(t, 64, Exponential.Rounder);
        var row = 2 * (int)BitConverter.DoubleToInt64Bits(shifted);
        var c = (shifted - Exponential.Rounder) / 64;
        var rest = FusedMultiplyAdd(-c, longer, shorter) / FusedMultiplyAdd(c, shorter, longer);
        return new(Tables.Arctangents[row], rest + (BeyondLinear(rest) + Tables.Arctangents[row + 1]));
    }

    /// <summary>atan t - t, for t within 1/16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BeyondLinear(double t)
    {
        var z = t * t;
        var z2 = z * z;
        var high = FusedMultiplyAdd(z2, FusedMultiplyAdd(z, 1.0 / 13, -1.0 / 11), FusedMultiplyAdd(z, 1.0 / 9, -1.0 / 7));
        return t * z * FusedMultiplyAdd(z2, high, FusedMultiplyAdd(z, 1.0 / 5, -1.0 / 3));
    }
}
