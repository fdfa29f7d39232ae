namespace OrbitGrid.Numerics.Statistics;

/// <summary>
/// The first-order index of Saltelli (2010) and the total index of Jansen (1999), from the outputs a and b at two independent samples,
/// and the change c of a when one input is taken from b's sample.
/// </summary>
/// <remarks>
/// With a and b less their mean, and v = (a^2 + b^2) / 2, the indices are mean(b c) / mean(v) and mean(c^2 / 2) / mean(v).
/// The error of such a ratio R = mean(u) / mean(v) is that of the mean of (u - R v) / mean(v).
/// </remarks>
internal static class SobolIndices
{
    // An interval that rests on fewer terms than this covers too seldom.
    private const double FewestTerms = 25;

    /// <summary>Only replicates that have all three outputs count. The estimates are NaN if there is no variance to share out.</summary>
    public static (long Count, Estimate First, Estimate Total) Of(double[] a, double[] b, double[] mixed, Dependence dependence)
    {
        var (count, centre, _, _, _) = Terms(i => (a[i] + b[i]) / 2).Moments();
        var variance = Terms(Variance).Moments().Mean;
        return (count, Ratio(i => (b[i] - centre) * (mixed[i] - a[i])), Ratio(i => (mixed[i] - a[i]) * (mixed[i] - a[i]) / 2));

        double Variance(int i) => ((a[i] - centre) * (a[i] - centre) + (b[i] - centre) * (b[i] - centre)) / 2;

        Sample Terms(Func<int, double> term) =>
            new([.. Enumerable.Range(0, a.Length).Select(i => double.IsNaN(a[i] + b[i] + mixed[i]) ? double.NaN : term(i))]);

        Estimate Ratio(Func<int, double> numerator)
        {
            if (!(variance > 0))
                return new(double.NaN, double.NaN, double.NaN);
            var index = Terms(numerator).Moments().Mean / variance;
            var errors = Terms(i => (numerator(i) - index * Variance(i)) / variance);
            var moments = errors.Moments();
            if (moments.IsConstant)
                return new(index, double.NaN, double.NaN);
            var (low, high) = MeanError.Of(errors, moments, dependence).Around(index);
            var terms = Math.Min(TermsThatCount(errors), TermsThatCount(Terms(numerator)));
            return new(index, low, high) { IsDoubtful = terms < FewestTerms || MeanError.IsTooSkewed(errors, moments, dependence) };
        }
    }

    // sum(e^2)^2 / sum(e^4): the number of terms, if they were all of one size.
    private static double TermsThatCount(Sample errors)
    {
        var squares = errors.Select(error => error * error).Moments();
        var spread = squares.Std / squares.Mean;
        return squares.Count / (1 + spread * spread);
    }
}
