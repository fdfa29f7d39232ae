using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>A case less its baseline, over the replicates that have the output in both.</summary>
internal sealed record Difference(int Case, int Baseline, string Metric, long Count, Estimate Mean)
{
    /// <summary>The pairs that lack a value on either side.</summary>
    public long Missing { get; init; }

    public Caution Caution { get; init; }

    /// <param name="pairs">The replicates that are done in both cases.</param>
    public static Difference Of(
        int @case, int baseline, Field metric, double[] ours, double[] theirs, long pairs, Campaign campaign)
    {
        var changes = new Observations(new(ours), pairs).Minus(new(new(theirs), pairs), pairs, ours.Length, metric.Period);
        return Of(@case, baseline, metric, changes, campaign);
    }

    /// <param name="changes">From <see cref="Observations.Minus"/>.</param>
    public static Difference Of(int @case, int baseline, Field metric, Observations changes, Campaign campaign)
    {
        var evidence = new Evidence(metric, changes, campaign);
        var mean = metric.Kind == FieldKind.Boolean ? Rates(changes.Values) : evidence.Mean();
        if (metric.Kind == FieldKind.Boolean && evidence.Censored > 0 && changes.Bounds is var (lows, highs))
            mean = mean with { Low = Rates(lows).Low, High = Rates(highs).High };
        return new(@case, baseline, metric.Name, evidence.Moments.Count, mean)
        {
            Missing = evidence.Missing,
            Caution = evidence.Caution,
        };

        Estimate Rates(Sample sample) => OfRates(sample, sample.Moments(), campaign.Dependence);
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
