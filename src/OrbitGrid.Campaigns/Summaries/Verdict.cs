using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

internal enum Outcome { Pass, Undecided, Fail }

/// <summary>A requirement in one case, with the one-sided bounds that decide it. A bound that the runs cannot give is NaN.</summary>
internal sealed record Verdict(int Case, Requirement Requirement, Estimate Bounds)
{
    public Outcome Outcome => (Requirement.AtLeast ? Bounds.Low >= Requirement.Limit : Bounds.High <= Requirement.Limit) ? Outcome.Pass
        : (Requirement.AtLeast ? Bounds.High < Requirement.Limit : Bounds.Low > Requirement.Limit) ? Outcome.Fail
        : Outcome.Undecided;

    /// <summary>A failed run might have had any value, so it counts against whichever bound is being set.</summary>
    public static Verdict Of(Requirement requirement, MetricSummary summary, Sample sample, Sampling sampling)
    {
        var (count, failed, tail) = (summary.Count, summary.Failed, 1 - requirement.Confidence);
        if (requirement.Percentile / 100 is { } p)
        {
            var bounds = sample.Ranked(count, Ranks.Below(count + failed, p, requirement.Confidence) - failed,
                Ranks.Above(count + failed, p, requirement.Confidence));
            return new(summary.Case, requirement, new(count == 0 ? double.NaN : sample.Quantiles(count, p)[0], bounds[0], bounds[1]));
        }

        var hits = count == 0 ? 0 : (long)Math.Round(summary.Mean * count);
        var (low, high) = requirement.Metric.Kind == FieldKind.Boolean
            ? (Intervals.Rate(count + failed, hits, tail).Low, Intervals.Rate(count + failed, hits + failed, tail).High)
            : failed > 0 ? (double.NaN, double.NaN)
            : sample.MeanInterval(count, summary.Mean, summary.Std, sampling != Sampling.Random, tail);
        return new(summary.Case, requirement, new(summary.Mean, low, high));
    }
}
