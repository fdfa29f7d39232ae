using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>Why an estimate of a rare event is not the usual kind.</summary>
internal enum RareCaution
{
    None,

    /// <summary>The event is rarer than the search was told to go. The upper bound holds.</summary>
    BelowFloor,

    /// <summary>The output gave nothing to climb, so the runs are plain ones. The interval is exact, and may be wide.</summary>
    PlainRuns,

    /// <summary>The search met a plateau. Only the plateau's own chance bounds the event's.</summary>
    Plateau,

    /// <summary>A few repetitions outweigh the rest, as when they find a region that the others miss. Not to be trusted.</summary>
    Erratic,

    /// <summary>The plain runs, or the chance of a draw out of range, say otherwise. Not to be trusted.</summary>
    Contradicted,

    /// <summary>The subset simulation and its probes each found a way to the event that the other missed. Not to be trusted.</summary>
    SeveralWays,

    /// <summary>There may be a way to the event that cannot be probed; see <see cref="ProbeLimits"/>. Not to be trusted.</summary>
    Unprobed,
}

/// <summary>The mean of independent repetitions, with the interval that their scatter gives.</summary>
/// <remarks>
/// Repetitions are skewed, so the interval is Student's for the mean's logarithm. The textbook formula for one simulation ignores the
/// correlation between its levels, and is too narrow.
/// </remarks>
internal sealed class RareEstimate
{
    // Repetitions are sound while they are worth this share of as many equal ones, or this many; and while none has this share of the sum.
    private const double LeastWorthShare = 0.4, AmpleWorth = 40, MostOfSum = 0.2;

    private readonly IReadOnlyList<Repetition> _all;
    private readonly long _levelRuns;

    public RareEstimate(IReadOnlyList<Repetition> repetitions, int levelRuns)
    {
        _all = repetitions;
        _levelRuns = levelRuns;
        var sum = repetitions.Sum(one => one.Probability);
        var worth = sum == 0 ? 0 : 1 / repetitions.Sum(one => Elementary.Pow(one.Probability / sum, 2));
        var isEven = worth >= Math.Min(AmpleWorth, LeastWorthShare * repetitions.Count)
            && repetitions.Max(one => one.Probability) <= Math.Max(MostOfSum, 4.0 / repetitions.Count) * sum;
        Probability = sum / repetitions.Count;
        Caution = IsOfPlainRuns
            ? (repetitions.Any(one => one.Ending == Ending.Stuck) ? RareCaution.PlainRuns : RareCaution.None)
            : isEven ? RareCaution.None
            : repetitions.All(one => one.Ending == Ending.Floor) ? RareCaution.BelowFloor
            : 2 * repetitions.Count(one => one.Ending == Ending.Stuck) > repetitions.Count ? RareCaution.Plateau
            : RareCaution.Erratic;
    }

    public double Probability { get; }

    public RareCaution Caution { get; }

    public IReadOnlyList<Repetition> Repetitions => _all;

    /// <summary>Whether no repetition went beyond its first level, so that all runs are independent and miss nothing.</summary>
    public bool IsOfPlainRuns => _all.All(one => one.Levels == 1);

    public long Runs => _all.Sum(one => one.Runs);

    /// <summary>Half the 95 % interval, over the estimate.</summary>
    public double RelativeHalfWidth => Probability > 0 && BoundsWithValueless(0.025) is var bounds
        ? (bounds.High - bounds.Low) / 2 / Probability
        : double.PositiveInfinity;

    /// <summary>A run without a value may or may not have the event. It counts towards the upper bound and not the lower.</summary>
    /// <param name="tail">The chance of a miss on each side.</param>
    public Estimate Bounds(double tail = 0.025)
    {
        var bounds = BoundsWithValueless(tail);
        if (_all.All(one => one.Valueless == 0))
            return bounds;
        var low = IsOfPlainRuns
            ? Intervals.Rate(_all.Count * _levelRuns, _all.Sum(one => (long)one.Events - one.Valueless), tail).Low
            : CertainLow(tail);
        return bounds with { Low = Math.Min(bounds.Low, low) };
    }

    /// <summary>The one-sided bounds for a verdict, whose upper one allows for the skewness of the repetitions.</summary>
    /// <remarks>
    /// Repetitions that come out low also scatter less. With e the relative standard error, the Cornish-Fisher term of a
    /// log-normal mean adds (2 t^2 + 1) e / 2 to Student's t, of which the logarithm has allowed for t^2 e / 2.
    /// </remarks>
    public Estimate VerdictBounds(double tail)
    {
        var bounds = Bounds(tail);
        if (IsOfPlainRuns || Caution != RareCaution.None)
            return bounds;
        var t = Intervals.StudentQuantile(_all.Count - 1, tail);
        var error = RelativeError(one => one.Probability);
        return bounds with { High = Math.Min(1, bounds.High * Elementary.Exp((t * t + 1) * error * error / 2)) };
    }

    /// <summary>The chance of a score above this one.</summary>
    public Estimate Above(double score) => Of(one => one.ChanceAbove(score), 0.025);

    /// <summary>The score that is passed with this chance.</summary>
    public double ScoreAt(double chance) => Intervals.Bisect(
        score => _all.Average(one => one.ChanceAbove(score)) - chance, _all.Min(one => one.Curve[0].Score),
        _all.Max(one => one.Curve[^1].Score));

    private Estimate BoundsWithValueless(double tail)
    {
        if (IsOfPlainRuns)
        {
            var (low, high) = Intervals.Rate(_all.Count * _levelRuns, _all.Sum(one => (long)one.Events), tail);
            return new(Probability, low, high);
        }

        // The event lies within each repetition's last region, and takes up no more of it than a few runs' worth beyond those seen.
        return Caution switch
        {
            RareCaution.Plateau =>
                new(Probability, 0, Of(one => one.Ending == Ending.Reached ? one.Probability : one.LastLevel * Plateau(one), tail).High),
            RareCaution.BelowFloor => new(Probability, 0, Of(one => one.LastLevel, tail).High),
            _ => Of(one => one.Probability, tail) with { IsDoubtful = Caution == RareCaution.Erratic },
        };

        // The first level's runs are independent, so its plateau is bounded by their number.
        double Plateau(Repetition one) => one.Levels == 1 ? (one.Events + 4.0) / _levelRuns : 1;
    }

    // Only a few repetitions may have seen such a run. The interval is then symmetric, so that it can reach zero.
    private double CertainLow(double tail)
    {
        var mean = _all.Average(one => one.CertainProbability);
        var t = Intervals.StudentQuantile(_all.Count - 1, tail);
        return mean == 0 ? 0 : mean * Math.Max(0, 1 - t * RelativeError(one => one.CertainProbability));
    }

    private double RelativeError(Func<Repetition, double> value)
    {
        var mean = _all.Average(value);
        return Math.Sqrt(_all.Sum(one => Elementary.Pow(value(one) / mean - 1, 2)) / (_all.Count - 1) / _all.Count);
    }

    private Estimate Of(Func<Repetition, double> value, double tail)
    {
        var mean = _all.Average(value);
        if (mean == 0)
            return new(0, 0, double.NaN);
        var factor = Elementary.Exp(Intervals.StudentQuantile(_all.Count - 1, tail) * RelativeError(value));
        return new(mean, mean / factor, Math.Min(1, mean * factor));
    }
}
