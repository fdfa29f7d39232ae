using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Observing;

/// <summary>The <see cref="Observation"/>s of one case's replicates, as samples that need not fit in memory.</summary>
/// <param name="Values">The recorded values. NaN is a run that is missing, excluded or not done yet.</param>
/// <param name="Runs">How many runs are done, whatever became of them.</param>
internal sealed record Observations(Sample Values, long Runs)
{
    /// <summary>Each run's lower and upper bound, with NaN for none. Null for an output that is never censored.</summary>
    public (Sample Low, Sample High)? Bounds { get; init; }

    /// <summary>The selection that excludes runs; null if all count.</summary>
    public Selection? Selection { get; init; }

    /// <summary>One for each excluded run, and zero for any other. Null without a selection.</summary>
    public Sample? Exclusions { get; init; }

    /// <summary>For selected runs of an angle that wraps: the circle of all the case's runs, so that both read it alike.</summary>
    public Circle? CircleOfCase { get; init; }

    public static Observations Of(IReadOnlyList<Observation> runs, Selection? selection = null)
    {
        return new(Column(run => run.Value), runs.Count)
        {
            Bounds = runs.Any(run => run.IsCensored) ? (Column(run => run.Low), Column(run => run.High)) : null,
            Selection = selection,
            Exclusions = selection is null ? null : Column(run => run.IsExcluded ? 1 : 0),
        };

        Sample Column(Func<Observation, double> value) => new([.. runs.Select(value)]);
    }

    /// <summary>The first replicates, which must all be done.</summary>
    public Observations Take(long replicates) => this with
    {
        Values = Values.Take(replicates),
        Runs = replicates,
        Bounds = Bounds is var (low, high) ? (low.Take(replicates), high.Take(replicates)) : null,
        Exclusions = Exclusions?.Take(replicates),
    };

    /// <summary>The change from other observations, replicate by replicate. Neither may have a selection.</summary>
    /// <param name="pairs">The replicates that are done in both.</param>
    /// <param name="length">How many replicates to compare.</param>
    /// <param name="period">The full turn, for angles, which differ by the short way round; otherwise zero.</param>
    public Observations Minus(Observations other, long pairs, long length, double period)
    {
        var (ourLows, ourHighs) = Bounds ?? (Values, Values);
        var (theirLows, theirHighs) = other.Bounds ?? (other.Values, other.Values);
        return new(Change(Values, other.Values), pairs)
        {
            Bounds = (Bounds ?? other.Bounds) is null ? null : (Change(ourLows, theirHighs), Change(ourHighs, theirLows)),
        };

        Sample Change(Sample ours, Sample theirs) =>
            new([.. ours.ToArray(length).Zip(theirs.ToArray(length), (a, b) => Circle.ShortestTurn(a - b, period))]);
    }

    public long CountExcluded() => Exclusions?.Count(flag => flag == 1) ?? 0;

    /// <summary>How many runs are censored.</summary>
    public long CountCensored()
    {
        if (Bounds is not var (low, high))
            return 0;
        var censored = 0L;
        foreach (var (values, lows, highs) in Values.Chunks.Zip(low.Chunks, high.Chunks))
        {
            for (var i = 0; i < values.Length; i++)
                censored += new Observation(values.Span[i], lows.Span[i], highs.Span[i]).IsCensored ? 1 : 0;
        }

        return censored;
    }
}
