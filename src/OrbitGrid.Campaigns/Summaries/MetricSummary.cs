using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>One output over the replicates of one case: a row of summary.parquet. NaN is stored as null.</summary>
internal sealed record MetricSummary(int Case, string Metric, long Count, long Failed, double Mean, double Std, double Min, double Max)
{
    /// <summary>The runs without a value: those that failed, and those that gave null.</summary>
    public long Missing { get; init; }

    /// <summary>The runs whose recorded value is only a bound. They are part of <see cref="Count"/>.</summary>
    public long Censored { get; init; }

    public double P05 { get; init; } = double.NaN;
    public double Median { get; init; } = double.NaN;
    public double P95 { get; init; } = double.NaN;
    public double P99 { get; init; } = double.NaN;
    public double CiLow { get; init; } = double.NaN;
    public double CiHigh { get; init; } = double.NaN;

    public Caution Caution { get; init; }

    /// <summary>A lower bound on the mean of all runs, the missing ones included.</summary>
    public double LeastMean { get; init; } = double.NaN;

    /// <summary>The upper bound that goes with it.</summary>
    public double MostMean { get; init; } = double.NaN;

    /// <summary>Each of the campaign's chosen percentiles, with its 95 % interval.</summary>
    public IReadOnlyList<Estimate> Percentiles { get; init; } = [];

    public (double Low, double High) Tolerance { get; init; } = (double.NaN, double.NaN);

    /// <summary>Whether the stop rule holds, for the output that it watches.</summary>
    public bool? MeetsStop { get; init; }

    public static MetricSummary Of(int @case, Evidence evidence, long failed, Campaign campaign)
    {
        var (count, mean, std, min, max) = evidence.Moments;
        var interval = evidence.Mean();
        double[] chosen = [.. campaign.Percentiles.Select(percentile => percentile / 100)];
        double[] levels = [0.05, 0.5, 0.95, 0.99, .. chosen];
        var quantiles = min < max ? evidence.Values.Quantiles(count, levels) : Array.ConvertAll(levels, _ => min);
        var bounds = evidence.OrderBounds(campaign.Tolerance, chosen);
        Estimate? ofAll = campaign.Show.Any(table => table.Reaches is not null) ? evidence.MeanOfAll(0.025) : null;
        return new MetricSummary(@case, evidence.Metric.Name, count, failed, mean, std, min, max)
        {
            Missing = evidence.Missing,
            Censored = evidence.Censored,
            CiLow = interval.Low,
            CiHigh = interval.High,
            Caution = evidence.Caution,
            LeastMean = ofAll?.Low ?? double.NaN,
            MostMean = ofAll?.High ?? double.NaN,
            P05 = quantiles[0],
            Median = quantiles[1],
            P95 = quantiles[2],
            P99 = quantiles[3],
            Percentiles = [.. quantiles[4..].Select((value, i) => new Estimate(value, bounds[i + 1].Low, bounds[i + 1].High))],
            Tolerance = bounds[0],
            MeetsStop = campaign.Stop?.Metric == evidence.Metric ? IsNarrowEnough(evidence, campaign.Stop) : null,
        };
    }

    /// <summary>An interval that is missing or doubtful is never narrow enough.</summary>
    public static bool IsNarrowEnough(Evidence evidence, StopRule stop)
    {
        var mean = evidence.Mean();
        var wanted = stop.HalfWidth * (stop.IsRelative ? Math.Abs(mean.Value) : 1);
        return evidence.IsExact || (!mean.IsDoubtful && (mean.High - mean.Low) / 2 <= wanted);
    }
}
