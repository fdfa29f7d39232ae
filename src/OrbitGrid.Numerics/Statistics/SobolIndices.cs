namespace OrbitGrid.Numerics.Statistics;

internal readonly record struct Estimate(double Value, double Low, double High);

/// <summary>
/// The first-order index of Saltelli (2010) and the total index of Jansen (1999), from the outputs at two independent samples A and B
/// and at A with one input taken from B. Intervals come from a jackknife over the <see cref="Sample.Groups"/>.
/// </summary>
internal static class SobolIndices
{
    /// <summary>Only replicates that have all three outputs count. The estimates are NaN if there is no variance to share out.</summary>
    public static (long Count, Estimate First, Estimate Total) Of(double[] a, double[] b, double[] mixed)
    {
        var centre = new Sample(a).Moments().Mean;
        var groups = Enumerable.Range(0, Sample.Groups).Select(_ => new double[6]).ToArray();
        for (var i = 0; i < a.Length; i++)
        {
            var (x, y, change, sums) = (a[i] - centre, b[i] - centre, mixed[i] - a[i], groups[i % Sample.Groups]);
            if (!double.IsNaN(y + change))
                (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) =
                    (sums[0] + 1, sums[1] + x + y, sums[2] + x * x + y * y, sums[3] + y * change, sums[4] + change,
                        sums[5] + change * change);
        }

        var all = Enumerable.Range(0, 6).Select(k => groups.Sum(sums => sums[k])).ToArray();
        return ((long)all[0], Jackknife(s => (s[3] - s[4] * s[1] / (2 * s[0])) / s[0] / Variance(s)),
            Jackknife(s => s[5] / (2 * s[0]) / Variance(s)));

        static double Variance(double[] s) =>
            s[2] / (2 * s[0]) - Math.Pow(s[1] / (2 * s[0]), 2) is > 0 and var variance ? variance : double.NaN;

        Estimate Jackknife(Func<double[], double> index)
        {
            var without = groups.Where(sums => sums[0] > 0)
                .Select(sums => index([.. all.Zip(sums, (whole, part) => whole - part)])).ToArray();
            var (low, high) = Intervals.Mean(without.Length, index(all), (without.Length - 1) * new Sample(without).Moments().Std);
            return new(index(all), low, high);
        }
    }
}
