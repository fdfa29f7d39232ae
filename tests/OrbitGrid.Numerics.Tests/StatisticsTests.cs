using MathNet.Numerics.Statistics;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Numerics.Tests;

public class StatisticsTests
{
    [Theory]
    [InlineData(2, 0, 1, false)]
    [InlineData(1001, 0, 1, false)]
    [InlineData(100_000, 0, 1, false)]
    [InlineData(100_000, -4e7, 1e-7, false)]
    [InlineData(100_000, 0, 1, true)]
    public void Moments_and_quantiles_match_MathNet(int count, double mean, double sigma, bool ties)
    {
        var values = new double[count];
        new RandomStream(1, 0, "x").FillNormal(values);
        values = [.. values.Select(z => mean + sigma * (ties ? Math.Round(z) : z))];
        var sample = new Sample(values.Append(double.NaN).Chunk(999).Select(chunk => (ReadOnlyMemory<double>)chunk));
        var moments = sample.Moments();
        Assert.Equal((count, values.Min(), values.Max()), (moments.Count, moments.Min, moments.Max));
        Assert.Equal(values.Select(x => x - mean).Mean() + mean, moments.Mean, 1e-14 * (1 + Math.Abs(mean)));
        Assert.Equal(values.Select(x => x - mean).StandardDeviation(), moments.Std, 1e-10 * sigma);
        double[] levels = [0, 0.05, 0.5, 0.95, 1];
        Assert.All(levels.Zip(sample.Quantiles(count, levels)),
            q => Assert.Equal(values.QuantileCustom(q.First, QuantileDefinition.R7), q.Second, 1e-14 * (1 + Math.Abs(mean))));
    }

    // The beta quantiles; for no success the upper bound is 1 - 0.025^(1/n). The last row is the Poisson limit.
    [Theory]
    [InlineData(10, 0, 0, 0.3084971)]
    [InlineData(10, 5, 0.1870860, 0.8129140)]
    [InlineData(20, 20, 0.8315665, 1)]
    [InlineData(10_000_000, 5_000_000, 0.4996901, 0.5003099)]
    [InlineData(100_000_000, 10, 4.795389e-8, 18.39036e-8)]
    public void A_rate_has_the_Clopper_Pearson_interval(long count, long successes, double low, double high)
    {
        var interval = Intervals.Rate(count, successes);
        Assert.Equal(low, interval.Low, 3e-6 * low);
        Assert.Equal(high, interval.High, 3e-6 * high);
    }

    [Theory]
    [InlineData(2, 12.706205)]
    [InlineData(11, 2.228139)]
    [InlineData(121, 1.979930)]
    [InlineData(1001, 1.962339)]
    public void A_mean_has_the_interval_of_the_t_table(long count, double t) =>
        Assert.Equal(t, Intervals.Mean(count, 0, Math.Sqrt(count)).High, 1e-6);
}
