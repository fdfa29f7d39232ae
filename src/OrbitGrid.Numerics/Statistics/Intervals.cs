using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Numerics.Statistics;

/// <summary>Confidence bounds. Each leaves the probability <c>tail</c> on either side: 0.025 for a 95 % interval.</summary>
internal static class Intervals
{
    private static readonly Memo<(long N, long K, double Tail), double> UpperRates =
        new(key => Bisect(p => BinomialCdf(key.N, key.K, p) - key.Tail, 0, 1));

    private static readonly Memo<(long Freedom, double Tail), double> StudentQuantiles = new(key => FindStudent(key.Freedom, key.Tail));

    /// <summary>The exact interval of a rate, by Clopper and Pearson (1934).</summary>
    public static (double Low, double High) Rate(long count, long successes, double tail = 0.025) =>
        count == 0 ? (double.NaN, double.NaN) : (1 - UpperRate(count, count - successes, tail), UpperRate(count, successes, tail));

    /// <summary>The same for runs that are worth fewer independent ones. Fractions of a success widen it.</summary>
    public static (double Low, double High) Rate(long count, long successes, double tail, double designEffect)
    {
        var worth = (long)(count / designEffect);
        var share = (double)successes / count;
        return worth == count || worth == 0 ? Rate(count, successes, tail)
            : (Rate(worth, (long)Math.Floor(share * worth), tail).Low, Rate(worth, (long)Math.Ceiling(share * worth), tail).High);
    }

    /// <summary>The probability of at most k successes in n trials.</summary>
    /// <remarks>Summed outward from k: the incomplete beta function's continued fraction is slow near a million trials.</remarks>
    public static double BinomialCdf(long n, long k, double p)
    {
        if (k < 0 || k >= n || p <= 0 || p >= 1)
            return k >= 0 && (k >= n || p <= 0) ? 1 : 0;
        if (k > n * p)
            return 1 - BinomialCdf(n, n - k - 1, 1 - p);
        var term = Elementary.Exp(Factorial.Log(n) - Factorial.Log(k) - Factorial.Log(n - k)
            + k * Elementary.Log(p) + (n - k) * Elementary.LogOnePlus(-p));
        var sum = term;
        for (var j = k; j > 0 && term > 1e-17 * sum; j--)
            sum += term *= j * (1 - p) / ((n - j + 1) * p);
        return Math.Min(1, sum);
    }

    /// <summary>The value that Student's t exceeds with the probability <paramref name="tail"/>.</summary>
    public static double StudentQuantile(long freedom, double tail) => StudentQuantiles[(freedom, tail)];

    private static double UpperRate(long n, long k, double tail) => k == n ? 1 : UpperRates[(n, k, tail)];

    private static double FindStudent(long freedom, double tail)
    {
        if (freedom < 1000)
            return Bisect(t => Student.Tail(freedom, t) - tail, 0, 1e12);

        // Abramowitz and Stegun 26.7.5.
        var z = -StandardNormal.Quantile(tail);
        var (z2, v) = (z * z, (double)freedom);
        return z * (1 + (z2 + 1) / (4 * v) + ((5 * z2 + 16) * z2 + 3) / (96 * v * v)
            + (((3 * z2 + 19) * z2 + 17) * z2 - 15) / (384 * v * v * v));
    }

    /// <summary>A falling function's root, by default to the last bit.</summary>
    /// <remarks>MathNet's finders also want the function small there, which its noise can deny.</remarks>
    public static double Bisect(Func<double, double> falling, double low, double high, double tolerance = 0)
    {
        for (var middle = (low + high) / 2; low + tolerance < middle && middle < high; middle = (low + high) / 2)
            (low, high) = falling(middle) > 0 ? (middle, high) : (low, middle);
        return high;
    }
}
