using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Numerics;

/// <summary>
/// Elementary functions that give the same bits on every machine, where those of <see cref="Math"/> follow the C library and the
/// processor. Each is good to about one unit in the last place, and treats zeros, infinities and NaN as its namesake does.
/// </summary>
/// <remarks>They use only operations that IEEE 754 rounds exactly. <see cref="Math.Sqrt"/> is one, and so is not repeated here.</remarks>
public static class Elementary
{
    /// <summary>The sine of an angle in radians, of any size.</summary>
    public static double Sin(double x) => Trigonometric.Sin(x);

    /// <summary>The cosine of an angle in radians, of any size.</summary>
    public static double Cos(double x) => Trigonometric.Cos(x);

    /// <summary>The same bits as <see cref="Sin"/> and <see cref="Cos"/>, in less time.</summary>
    public static (double Sin, double Cos) SinCos(double x) => Trigonometric.SinCos(x);

    /// <summary>The tangent of an angle in radians, of any size.</summary>
    public static double Tan(double x) => Trigonometric.Tan(x);

    /// <summary>The angle from -pi/2 to pi/2 that has this sine.</summary>
    public static double Asin(double x) => InverseTrigonometric.Asin(x);

    /// <summary>The angle from 0 to pi that has this cosine.</summary>
    public static double Acos(double x) => InverseTrigonometric.Acos(x);

    /// <summary>The angle from -pi/2 to pi/2 that has this tangent.</summary>
    public static double Atan(double x) => InverseTrigonometric.Atan2(x, 1);

    /// <summary>The direction of the point (x, y), from -pi to pi.</summary>
    public static double Atan2(double y, double x) => InverseTrigonometric.Atan2(y, x);

    /// <summary>e to the power x.</summary>
    public static double Exp(double x) => Exponential.Exp(x, 0);

    /// <summary>The natural logarithm.</summary>
    public static double Log(double x) => Logarithm.Log(x);

    /// <summary>The logarithm to base ten, which is exact at the powers of ten.</summary>
    public static double Log10(double x) => Logarithm.Log10(x);

    /// <summary>x to the power y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pow(double x, double y) => y == 2 ? x * x : Exponential.Pow(x, y);

    /// <summary>The length of (x, y), even where its square would overflow or underflow.</summary>
    public static double Hypot(double x, double y)
    {
        if (double.IsInfinity(x) || double.IsInfinity(y))
            return double.PositiveInfinity;
        var longer = Math.Max(Math.Abs(x), Math.Abs(y));
        var shorter = Math.Min(Math.Abs(x), Math.Abs(y));
        if (longer is > 1e-130 and < 1e130)
            return Length(longer, shorter);
        var shift = longer < 1 ? 600 : -600;
        return Math.ScaleB(Length(Math.ScaleB(longer, shift), Math.ScaleB(shorter, shift)), -shift);

        static double Length(double a, double b) => Math.Sqrt(Math.FusedMultiplyAdd(a, a, b * b));
    }

    /// <summary>sin(pi x), which is zero at every whole number.</summary>
    internal static double SinPi(double x) => Trigonometric.SinCosPi(x).Sin;

    /// <summary>cos(pi x), which is zero halfway between whole numbers.</summary>
    internal static double CosPi(double x) => Trigonometric.SinCosPi(x).Cos;

    /// <summary>log(1 + x), with all its digits when x is small.</summary>
    internal static double LogOnePlus(double x) => Logarithm.LogOnePlus(x);

    /// <summary>The runtime's own fuses a product with the sum on some processors only.</summary>
    internal static double Lerp(double from, double to, double share) => Math.FusedMultiplyAdd(from, 1 - share, to * share);
}
