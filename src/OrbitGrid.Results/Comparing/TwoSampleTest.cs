using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Comparing;

/// <summary>Tests whether one output has the same distribution in two samples with independent draws.</summary>
/// <param name="tail">The probability of a false alarm that each side of each test is allowed.</param>
/// <param name="allowed">A difference of this size or less does not count.</param>
internal sealed class TwoSampleTest(Evidence first, Evidence second, double tail, double allowed)
{
    /// <summary>How many tests share an output's false alarms. Those of percentiles raise far fewer than they may.</summary>
    public const int Tests = 3;

    private static readonly double[] Percentiles = [50, 25, 75, 5, 95];

    /// <summary>An output that is a number and has nothing declared.</summary>
    public static Field PlainNumber { get; } = new("number", typeof(double), new OutputAttribute(""), _ => null);

    /// <summary>What has changed, in a word or two; null if the draws explain every difference.</summary>
    public string? Change =>
        RatesDiffer(side => side.Missing) ? "missing runs"
        : RatesDiffer(side => side.Censored) || RatesDiffer(CountOpenAbove) ? "censored runs"
        : IsBeyondAllowed(Difference(first, second, tail)) ? "mean"
        : first.Metric.Kind == FieldKind.Boolean || first.Moments.Count == 0 || second.Moments.Count == 0 ? null
        : first.Circle?.IsAllRound == true || second.Circle?.IsAllRound == true ? (DirectionsDiffer() ? "directions" : null)
        : IsBeyondAllowed(Difference(Deviations(first), Deviations(second), tail)) ? "spread"
        : Percentiles.Where(PercentileMoved).Select(percent => $"percentile {percent}").FirstOrDefault();

    /// <summary>The fewest runs that bound their quartiles at this level. With fewer, a large change can go unseen.</summary>
    public static long FewestRuns(double tail) => (long)Math.Ceiling(Elementary.Log(tail) / Elementary.Log(0.75));

    /// <summary>The second mean less the first, from each side's own interval, squared and added (Newcombe 1998).</summary>
    public static Estimate Difference(Evidence first, Evidence second, double tail)
    {
        var (a, b) = (MeanOf(first), MeanOf(second));
        var change = Circle.ShortestTurn(b.Value - a.Value, second.Metric.Period);
        return new(change, change - Hypot(b.Value - b.Low, a.High - a.Value), change + Hypot(b.High - b.Value, a.Value - a.Low));

        // Censored runs are compared as they were recorded.
        Estimate MeanOf(Evidence evidence)
        {
            var side = evidence.Censored == 0 ? evidence : evidence.Of(evidence.Metric, evidence.Values);
            return side.Metric.Kind != FieldKind.Boolean && side.Moments is { IsConstant: true, Mean: var mean } ? new(mean, mean, mean)
                : side.Caution == Caution.Skewed ? side.OfRunsWithValues().MeanOfAll(tail)
                : side.Mean(tail);
        }

        static double Hypot(double x, double y) => Math.Sqrt(x * x + y * y);
    }

    // Distances from the median, whose mean measures the spread whatever the shape (Brown and Forsythe 1974).
    private static Evidence Deviations(Evidence side)
    {
        var median = side.Values.Quantiles(side.Moments.Count, 0.5)[0];
        return side.Of(PlainNumber, side.Values.Select(value => Math.Abs(value - median)));
    }

    private static long CountOpenAbove(Evidence side) =>
        side.Censored == 0 ? 0 : side.Moments.Count - side.Observations.Bounds!.Value.High.Count(value => !double.IsNaN(value));

    private bool IsBeyondAllowed(Estimate change) => change.Low > allowed || change.High < -allowed;

    private bool RatesDiffer(Func<Evidence, long> count)
    {
        var a = Intervals.Rate(Math.Max(1, first.Runs), count(first), tail);
        var b = Intervals.Rate(Math.Max(1, second.Runs), count(second), tail);
        return a.Low > b.High || b.Low > a.High;
    }

    // Angles without a centre have no percentiles, so their mean sines and cosines are compared.
    private bool DirectionsDiffer()
    {
        var period = second.Metric.Period;
        return new[] { 0, period / 4 }.Any(phase =>
        {
            var change = Difference(Projected(first), Projected(second), tail);
            return change.Low * period > Math.Tau * allowed || change.High * period < -Math.Tau * allowed;

            Evidence Projected(Evidence side) =>
                side.Of(PlainNumber, side.Values.Select(angle => Elementary.SinCos(Math.Tau * (angle + phase) / period).Sin));
        });
    }

    // Two intervals that do not even overlap are far rarer than either's own miss.
    private bool PercentileMoved(double percent)
    {
        var (a, b) = (Of(first), Of(second));
        var turns = b.Value - a.Value - Circle.ShortestTurn(b.Value - a.Value, second.Metric.Period);
        return a.Low - (b.High - turns) > allowed || b.Low - turns - a.High > allowed;

        Estimate Of(Evidence side) => side.OfRunsWithValues().Statistic(percent, 1 - tail);
    }
}
