using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>A case less its baseline, over the replicates that have the output in both.</summary>
internal sealed record Difference(int Case, int Baseline, string Metric, long Count, Estimate Mean)
{
    /// <summary>The pairs that lack a value on either side.</summary>
    public long Missing { get; init; }

    public Caution Caution { get; init; }

    /// <param name="pairs">The replicates that are done in both cases.</param>
    public static Difference Of(int @case, int baseline, Field metric, double[] ours, double[] theirs, long pairs, Campaign campaign)
    {
        // Two angles differ by the short way round.
        var aboutZero = new Circle(metric.Period, 0, Wraps: metric.Period > 0, IsAllRound: false);
        var changes = aboutZero.Unwrap(new Sample([.. ours.Zip(theirs, (a, b) => a - b)]));
        var evidence = new Evidence(metric, changes, pairs, campaign);
        var mean = metric.Kind == FieldKind.Boolean ? OfRates(changes, evidence.Moments, campaign.Dependence) : evidence.Mean();
        return new(@case, baseline, metric.Name, evidence.Moments.Count, mean) { Missing = evidence.Missing, Caution = evidence.Caution };
    }

    private static Estimate OfRates(Sample changes, Moments moments, Dependence dependence)
    {
        var pairs = (long)(moments.Count / MeanError.DesignEffect(changes, dependence));
        var (gains, losses) = (Share(1) * pairs, Share(-1) * pairs);

        // Runs that are worth fewer independent ones leave fractions of a pair, which widen the interval.
        return new(moments.Mean, PairedRates.Lower(pairs, Down(gains), Up(losses)), -PairedRates.Lower(pairs, Down(losses), Up(gains)));

        double Share(int sign) => moments.Count == 0 ? 0 : changes.Select(change => change == sign ? 1 : 0).Moments().Mean;

        static long Down(double count) => (long)Math.Floor(count + 1e-6);

        static long Up(double count) => (long)Math.Ceiling(count - 1e-6);
    }
}
