using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>One output over the replicates of one case: a row of summary.parquet. NaN is stored as null.</summary>
internal sealed record MetricSummary(int Case, string Metric, long Count, long Failed, double Mean, double Std, double Min, double Max)
{
    public double P05 { get; init; } = double.NaN;
    public double Median { get; init; } = double.NaN;
    public double P95 { get; init; } = double.NaN;
    public double P99 { get; init; } = double.NaN;
    public double CiLow { get; init; } = double.NaN;
    public double CiHigh { get; init; } = double.NaN;

    /// <summary>Each of the campaign's chosen percentiles, with its 95 % interval.</summary>
    public IReadOnlyList<Estimate> Percentiles { get; init; } = [];

    public (double Low, double High) Tolerance { get; init; } = (double.NaN, double.NaN);

    /// <summary>Without quantiles, which cost far more.</summary>
    public static MetricSummary OfMean(int @case, Field metric, Sample sample, long failed, Sampling sampling)
    {
        var (count, mean, std, min, max) = sample.Moments();
        var (low, high) = count == 0 ? (double.NaN, double.NaN)
            : metric.Kind == FieldKind.Boolean ? Intervals.Rate(count, (long)Math.Round(mean * count))
            : sample.MeanInterval(count, mean, std, grouped: sampling != Sampling.Random);
        return new MetricSummary(@case, metric.Name, count, failed, mean, std, min, max) { CiLow = low, CiHigh = high };
    }

    public static MetricSummary Of(int @case, Field metric, Sample sample, long failed, Campaign campaign)
    {
        var summary = OfMean(@case, metric, sample, failed, campaign.Sampling);
        double[] levels = [0.05, 0.5, 0.95, 0.99, .. campaign.Percentiles.Select(percentile => percentile / 100)];
        var count = summary.Count;
        var quantiles = summary.Min < summary.Max ? sample.Quantiles(count, levels) : Array.ConvertAll(levels, _ => summary.Min);
        var (low, high) = campaign.Tolerance switch
        {
            (var share, var confidence, Sides.Both) => Ranks.Between(count, share, confidence),
            (var share, var confidence, Sides.Upper) => (-1, Ranks.Above(count, share, confidence)),
            (var share, var confidence, _) => (Ranks.Below(count, 1 - share, confidence), count),
            null => (-1, count),
        };
        var bounds = sample.Ranked(
            count, [low, high, .. levels[4..].SelectMany(p => new[] { Ranks.Below(count, p, 0.975), Ranks.Above(count, p, 0.975) })]);
        return summary with
        {
            P05 = quantiles[0],
            Median = quantiles[1],
            P95 = quantiles[2],
            P99 = quantiles[3],
            Percentiles = [.. quantiles[4..].Select((value, i) => new Estimate(value, bounds[2 * i + 2], bounds[2 * i + 3]))],
            Tolerance = (bounds[0], bounds[1]),
        };
    }
}
