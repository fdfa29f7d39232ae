namespace OrbitGrid.Numerics.Statistics;

/// <summary>
/// Which order statistics bound a quantile, whatever the distribution. Ranks count from zero; one outside the sample means no bound.
/// </summary>
internal static class Ranks
{
    private static readonly Memo<(long Count, double Probability, double Confidence), long> Lowest =
        new(key => First(0, key.Count, rank => Intervals.BinomialCdf(key.Count, rank, key.Probability) >= key.Confidence));

    /// <summary>The lowest rank that lies above the quantile with this confidence.</summary>
    public static long Above(long count, double probability, double confidence) => Lowest[(count, probability, confidence)];

    /// <summary>The ranks between which lies this share of the population, with this confidence (Wilks 1941).</summary>
    public static (long Low, long High) Between(long count, double coverage, double confidence)
    {
        var outside = count - Above(count, coverage, confidence);
        return (outside / 2 - 1, count - outside / 2);
    }

    /// <summary>The fewest runs whose extreme, or two extremes, bound this share of the population with this confidence.</summary>
    public static long RunsNeeded(double coverage, double confidence, bool twoSided) =>
        First(1, 1L << 40, count => Intervals.BinomialCdf(count, count - (twoSided ? 2 : 1), coverage) >= confidence);

    private static long First(long low, long high, Func<long, bool> holds)
    {
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
