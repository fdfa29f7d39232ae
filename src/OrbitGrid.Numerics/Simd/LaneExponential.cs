using System.Runtime.CompilerServices;

namespace OrbitGrid.Numerics.Simd;

/// <summary>The exponential function built from lane operations alone, good to two units in the last place.</summary>
/// <remarks>
/// With k the whole number nearest to x / ln 2 and r = x - k ln 2, exp x = 2^k exp r. Since |r| is below 0.35, Taylor's series to
/// degree 13 is enough, and k is added to the exponent's bits. Cody and Waite (1980) split ln 2 so that r keeps its digits.
/// </remarks>
internal static class LaneExponential
{
    /// <summary>Arguments are held within this of zero, so that the result is always a normal number.</summary>
    public const double Limit = 700;

    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Remainder = 2.3190468138462996e-17;

    // A sum with 1.5 x 2^52 is rounded to a whole number, which its low bits then hold.
    private const double Rounder = 6755399441055744.0;

    /// <summary>e to the power x. NaN gives NaN.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Exp<T>(T x) where T : unmanaged, ILanes<T>
    {
        var held = LaneMath.Min<T>(Limit, LaneMath.Max<T>(-Limit, x));
        var rounded = T.Fma(held, 1 / Ln2, Rounder);
        var k = rounded - Rounder;
        var r = T.Fma(k, -Ln2Remainder, T.Fma(k, -Ln2, held));

        // The even and the odd powers make two short chains, which the processor runs side by side.
        var z = r * r;
        var even = T.Fma(z, T.Fma(z, 1.0 / 479001600, 1.0 / 3628800), 1.0 / 40320);
        even = T.Fma(z, T.Fma(z, T.Fma(z, even, 1.0 / 720), 1.0 / 24), 0.5);
        var odd = T.Fma(z, T.Fma(z, 1.0 / 6227020800, 1.0 / 39916800), 1.0 / 362880);
        odd = T.Fma(z, T.Fma(z, T.Fma(z, odd, 1.0 / 5040), 1.0 / 120), 1.0 / 6);
        var series = T.Fma(z, T.Fma(r, odd, even), r) + 1.0;
        return series * T.AddBits(1.0, T.ShiftBitsLeft(rounded, 52));
    }
}
