using MathNet.Numerics;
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
        Assert.Equal(t, new MeanError(1, count).Around(0).High, 1e-6);

    [Fact]
    public void Skewness_matches_MathNet()
    {
        double[] values = [.. Enumerable.Range(0, 500).Select(i => 1e6 + Math.Exp(new RandomStream(1, 0, "x").Normal(i)))];
        Assert.Equal(values.Select(x => x - 1e6).PopulationSkewness(), new Sample(values).Moments().Skewness, 1e-7);
    }

    [Theory]
    [InlineData(5), InlineData(24)]
    public void The_interval_of_paired_rates_is_exact_for_any_truth(int pairs)
    {
        var outcomes = (
            from gains in Enumerable.Range(0, pairs + 1)
            from losses in Enumerable.Range(0, pairs - gains + 1)
            select (gains, losses, Low: PairedRates.Lower(pairs, gains, losses))).ToList();
        var misses =
            from gain in Enumerable.Range(0, 51).Select(i => i / 50.0)
            from loss in Enumerable.Range(0, 51).Select(i => (1 - gain) * Math.Pow(i / 50.0, 2))
            select outcomes.Where(outcome => outcome.Low > gain - loss).Sum(outcome =>
                SpecialFunctions.Multinomial(pairs, [outcome.gains, outcome.losses, pairs - outcome.gains - outcome.losses])
                * Math.Pow(gain, outcome.gains) * Math.Pow(loss, outcome.losses)
                * Math.Pow(Math.Max(0, 1 - gain - loss), pairs - outcome.gains - outcome.losses));
        Assert.InRange(misses.Max(), 0.015, 0.025);
    }

    [Fact]
    public void With_many_pairs_that_interval_is_the_normal_one() =>
        Assert.Equal(0.01 - 1.959964 * Math.Sqrt((0.05 - 1e-4) / 1e7), PairedRates.Lower(10_000_000, 300_000, 200_000), 1e-6);

    // From SciPy 1.10, which takes the points in Gray-code order.
    [Theory]
    [InlineData(540, 1, 1584), InlineData(540, 8, 8208), InlineData(10277, 29, 6627), InlineData(8192, 2047, 5987)]
    public void Sobols_points_are_those_of_Joe_and_Kuo(uint index, int dimension, uint leading14Bits) =>
        Assert.Equal(leading14Bits, SobolSequence.Digits(index, dimension) >> 18);
}
