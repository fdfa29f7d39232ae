namespace OrbitGrid.Numerics.Functions;

/// <summary>The normal distribution of mean zero and variance one, to a few units in the last place far into the lower tail.</summary>
/// <remarks>Each function is a known factor times a slowly varying one, which has a polynomial for each doubling of its argument.</remarks>
internal static class StandardNormal
{
    private const int Terms = 24;

    /// <summary>The probability of a value below x.</summary>
    public static double Cdf(double x)
    {
        if (!(Math.Abs(x) < 40))
            return double.IsNaN(x) ? x : x < 0 ? 0 : 1;
        var exponent = Extended.Product(-0.5 * x, x);
        var tail = Exponential.Exp(exponent.Head, exponent.Tail) * ByBinade(Tables.NormalTail, 1 + Math.Abs(x));
        return x < 0 ? tail : 1 - tail;
    }

    /// <summary>The value that has the probability p below it.</summary>
    public static double Quantile(double p)
    {
        if (!(p is > 0 and < 1))
            return double.IsNaN(p) ? p : p <= 0 ? double.NegativeInfinity : double.PositiveInfinity;
        return (2 * p - 1) * ByBinade(Tables.NormalQuantile, 1 - Logarithm.Log(Math.Min(1, 4 * p * (1 - p))));
    }

    private static double ByBinade(double[] table, double v)
    {
        var bits = BitConverter.DoubleToInt64Bits(v);
        var binade = (bits >> 52) - 1023;
        var t = 2 * BitConverter.Int64BitsToDouble(bits - (binade << 52)) - 3;
        var powers = table.AsSpan((int)binade * Terms, Terms);
        var sum = 0.0;
        for (var n = Terms - 1; n >= 0; n--)
            sum = Math.FusedMultiplyAdd(sum, t, powers[n]);
        return sum;
    }
}
