using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>One output over the replicates of one case: a row of summary.parquet. NaN is stored as null.</summary>
internal sealed record MetricSummary(int Case, string Metric, long Count, long Failed)
{
    public double Mean { get; init; } = double.NaN;
    public double Std { get; init; } = double.NaN;
    public double Min { get; init; } = double.NaN;
    public double P05 { get; init; } = double.NaN;
    public double Median { get; init; } = double.NaN;
    public double P95 { get; init; } = double.NaN;
    public double P99 { get; init; } = double.NaN;
    public double Max { get; init; } = double.NaN;
    public double CiLow { get; init; } = double.NaN;
    public double CiHigh { get; init; } = double.NaN;

    public static MetricSummary Of(int @case, Field metric, Sample sample, long failed)
    {
        var (count, mean, std, min, max) = sample.Moments();
        if (count == 0)
            return new MetricSummary(@case, metric.Name, 0, failed);
        var quantiles = min == max ? [min, min, min, min] : sample.Quantiles(count, 0.05, 0.5, 0.95, 0.99);
        var (low, high) = metric.Kind == FieldKind.Boolean ? Intervals.Rate(count, (long)Math.Round(mean * count)) : Intervals.Mean(count, mean, std);
        return new MetricSummary(@case, metric.Name, count, failed)
        {
            Mean = mean,
            Std = std,
            Min = min,
            P05 = quantiles[0],
            Median = quantiles[1],
            P95 = quantiles[2],
            P99 = quantiles[3],
            Max = max,
            CiLow = low,
            CiHigh = high,
        };
    }
}
