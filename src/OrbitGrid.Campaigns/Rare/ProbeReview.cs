namespace OrbitGrid.Campaigns.Rare;

/// <summary>Holds a subset simulation against its probes, and says which of the two gives the answer.</summary>
/// <remarks>
/// A search that misses a way to the event errs only downwards. So the subset simulation stands unless the probes find
/// more probability than it allows, or find it in a region of the inputs that it has not visited.
/// </remarks>
internal sealed class ProbeReview
{
    // A missed region calls for more probes if it holds this fraction of the probability.
    private const double NotableFraction = 0.03;

    // One that the probes miss makes them untrustworthy if it holds this fraction.
    private const double LargeFraction = 0.1;

    // It is missed if the other search gives it less than this fraction of that.
    private const double MissedRatio = 0.25;

    // One side's bound, far enough out that sound searches seldom contradict each other.
    private const double ContradictionTail = 1e-3;

    private readonly int _inputs;

    /// <param name="inputs">The number of dispersed inputs.</param>
    public ProbeReview(RareEstimate levels, RareEstimate probes, int inputs)
    {
        _inputs = inputs;
        var upperBound = levels.Bounds().High;
        var isBelowFloor = levels.Caution == RareCaution.BelowFloor;
        var isFarAbove = probes.Probability > 2 * upperBound;
        var probesFindMore = isFarAbove || MeanWithoutLargest(probes, one => one.Probability) > upperBound
            || (!isBelowFloor && FindsMissedRegion(probes, levels, NotableFraction));

        // Probes that leave a study's noise as it is are no better than the levels at an event that is made of that noise.
        var replacesUnsound = levels.Caution is RareCaution.Erratic or RareCaution.Plateau
            && probes.Repetitions.All(one => one.WidensAllDraws);
        NeedsMoreProbes = probes.Probability > 0 && (probesFindMore || replacesUnsound);
        ProbesLead = NeedsMoreProbes && (probes.Caution == RareCaution.None || isFarAbove);
        IsEachIncomplete = ProbesLead
            && (FindsMissedRegion(levels, probes, LargeFraction)
                || levels.Bounds(ContradictionTail).Low > probes.Bounds(ContradictionTail).High);
    }

    /// <summary>Whether further effort belongs to the probes.</summary>
    public bool NeedsMoreProbes { get; }

    /// <summary>Whether the probes' estimate is the answer.</summary>
    public bool ProbesLead { get; }

    /// <summary>Whether each search has found a way to the event that the other has not, so that neither has the whole.</summary>
    public bool IsEachIncomplete { get; }

    // Repetitions are skewed, and one that is far above the rest says little by itself.
    private static double MeanWithoutLargest(RareEstimate search, Func<Repetition, double> value) =>
        search.Repetitions.Select(value).Order().SkipLast(1).Average();

    /// <summary>The regions are the low, middle and high values of each dispersed input.</summary>
    private bool FindsMissedRegion(RareEstimate finder, RareEstimate other, double leastFraction)
    {
        Func<Pull, double>[] regions = [pull => pull.Low, pull => 1 - pull.Low - pull.High, pull => pull.High];
        var total = Math.Max(finder.Probability, other.Probability);
        return finder.Probability > 0 && Enumerable.Range(0, _inputs).Any(input => regions.Any(region =>
        {
            var found = MeanWithoutLargest(finder, InRegion);
            var expected = found * Math.Min(1, other.Probability / finder.Probability);
            return found >= leastFraction * total && other.Repetitions.Average(InRegion) <= MissedRatio * expected;

            double InRegion(Repetition one) => one.Probability > 0 ? one.Probability * region(one.Pulls[input]) : 0;
        }));
    }
}
