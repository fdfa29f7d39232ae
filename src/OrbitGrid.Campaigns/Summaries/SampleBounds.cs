using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>The confidence bounds that a sample of plain numbers gives, under the campaign's sampling design.</summary>
/// <remarks>A run without a value might have had any. It counts against whichever bound is being set.</remarks>
/// <param name="runs">How many runs count, with a value or without.</param>
internal sealed class SampleBounds(Field metric, Sample values, Moments moments, long runs, Campaign campaign)
{
    private Caution? _caution;

    /// <summary>Whether the values are directions that have no centre.</summary>
    public bool IsAllRound { get; init; }

    /// <summary>Whether the runs are too few to have met every value of a <c>choice</c>.</summary>
    public bool MayMissChoice { get; init; }

    /// <summary>Whether a stratified design's error is taken from its blocks alone, as release 0.2 took it.</summary>
    public bool IgnoresSteps { get; init; }

    public Sample Values => values;

    public Moments Moments => moments;

    public long Missing => runs - moments.Count;

    /// <summary>Whether the value is the case's only possible one.</summary>
    public bool IsExact => campaign.IsExact && Missing == 0 && moments.Min == moments.Max;

    public Caution Caution => _caution ??=
        metric.Kind == FieldKind.Boolean || IsExact ? Caution.None
        : IsAllRound ? Caution.AllRound
        : moments.IsConstant ? Caution.Constant
        : MayMissChoice ? Caution.RareInput
        : MeanError.IsTooSkewed(values, moments, campaign.Dependence) ? Caution.Skewed
        : Caution.None;

    // n draws from w independent things have the variance of one, times 1 / w + (1 - 1 / w) / n.
    private double LeastDesignEffect => 1 + (moments.Count - 1.0) / campaign.IndependentRuns ?? 1;

    private long Hits => moments.Count == 0 ? 0 : (long)Math.Round(moments.Mean * moments.Count);

    /// <summary>The mean or rate of the runs that have a value.</summary>
    /// <param name="tail">The probability of a miss on each side.</param>
    public Estimate Mean(double tail)
    {
        var (low, high) = IsExact && metric.Kind != FieldKind.Boolean ? (moments.Mean, moments.Mean)
            : moments.Count == 0 || Caution is Caution.Constant or Caution.AllRound ? (double.NaN, double.NaN)
            : metric.Kind == FieldKind.Boolean ? Intervals.Rate(moments.Count, Hits, tail, DesignEffect(values))
            : ErrorOfMean().Around(moments.Mean, tail);
        return new(moments.Mean, low, high) { IsDoubtful = Caution is Caution.Skewed or Caution.RareInput };
    }

    /// <summary>Bounds on the mean or rate of all runs.</summary>
    public Estimate MeanOfAll(double tail)
    {
        if (metric.Kind != FieldKind.Boolean)
        {
            return Missing > 0 || Caution == Caution.RareInput ? new(moments.Mean, double.NaN, double.NaN)
                : Caution == Caution.Skewed ? Stretched(tail)
                : Caution == Caution.Constant && double.IsFinite(metric.Least) ? AboveLeast(tail)
                : Mean(tail);
        }

        var effect = DesignEffect(values);
        var low = Intervals.Rate(runs, Hits, tail, effect).Low;
        var high = Intervals.Rate(runs, Hits + Missing, tail, effect).High;
        return new(moments.Mean, low, high);
    }

    /// <summary>The values of pairs of ranks, found in one pass. A rank outside the sample is no bound, and gives NaN.</summary>
    public (double Low, double High)[] Ranked(IEnumerable<(long Low, long High)> pairs)
    {
        var found = values.Ranked(moments.Count, [.. pairs.SelectMany(pair => new[] { pair.Low, pair.High })]);
        return [.. found.Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    /// <summary>The ranks that bound a quantile of all runs from below and from above, each with this confidence.</summary>
    public (long Low, long High) QuantileRanks(double probability, double confidence)
    {
        var effect = DesignEffectBetween(0, probability);
        return (Lower(count => Ranks.Above(count, 1 - probability, confidence), effect),
            Upper(count => Ranks.Above(count, probability, confidence), effect));
    }

    /// <summary>The ranks of Wilks's bounds.</summary>
    public (long Low, long High) ToleranceRanks(Tolerance tolerance)
    {
        var (coverage, confidence, sides) = tolerance;
        if (sides == Sides.Upper)
            return (-1, QuantileRanks(coverage, confidence).High);
        if (sides == Sides.Lower)
            return (QuantileRanks(1 - coverage, confidence).Low, moments.Count);
        var effect = DesignEffectBetween((1 - coverage) / 2, (1 + coverage) / 2);
        return (Lower(High, effect), Upper(High, effect));

        long High(long count) => Ranks.Between(count, coverage, confidence).High;
    }

    private MeanError ErrorOfMean()
    {
        var error = MeanError.Of(values, moments, campaign.Dependence);
        if (campaign.Dependence == Dependence.Blocks && !IgnoresSteps)
            return error.AllowingForSteps(values, moments);
        if (campaign.IndependentRuns is null)
            return error;
        var least = moments.Std * Math.Sqrt(LeastDesignEffect / moments.Count);
        return error with { StandardError = Math.Max(error.StandardError, least) };
    }

    private long Lower(Func<long, long> rankFromTheTop, double effect) => moments.Count - 1 - Upper(rankFromTheTop, effect);

    // Runs that are worth fewer independent ones move a bound outward, as far as the sample reaches.
    private long Upper(Func<long, long> rankAmong, double effect)
    {
        var rank = rankAmong(runs);
        var worth = Math.Max(1, (long)(runs / effect));
        var widened = (long)Math.Ceiling((rankAmong(worth) + 1.0) * runs / worth) - 1;
        return worth >= runs ? rank : Math.Max(rank, Math.Min(widened, moments.Count - 1));
    }

    private double DesignEffect(Sample indicator) =>
        Math.Max(LeastDesignEffect, MeanError.DesignEffect(indicator, campaign.Dependence));

    private double DesignEffectBetween(double from, double to)
    {
        if (campaign.Dependence == Dependence.None || !(moments.Min < moments.Max))
            return LeastDesignEffect;
        var ends = values.Quantiles(moments.Count, from, to);
        return DesignEffect(values.Select(value => ends[0] <= value && value <= ends[1] ? 1 : 0));
    }

    // The fraction of runs that may differ from all those seen is taken at the least value that the output can have.
    private Estimate AboveLeast(double tail)
    {
        var unseenFraction = Intervals.Rate(moments.Count, 0, tail).High;
        return new(moments.Mean, moments.Mean - unseenFraction * (moments.Mean - metric.Least), double.NaN);
    }

    // On the long side, as if one more run had been as far out as the farthest, and with the skewness term of the
    // Cornish-Fisher expansion of Student's statistic: t + g (2 t^2 + 1) / (6 sqrt(n)).
    private Estimate Stretched(double tail)
    {
        var error = ErrorOfMean();
        var t = Intervals.StudentQuantile(error.Groups - 1, tail);
        var factor = t + Math.Abs(moments.Skewness) * (2 * t * t + 1) / (6 * Math.Sqrt(moments.Count));
        var oneMore = Math.Abs((moments.Skewness > 0 ? moments.Max : moments.Min) - moments.Mean) / moments.Count;
        var reach = oneMore + factor * Math.Sqrt(error.StandardError * error.StandardError + oneMore * oneMore);
        return moments.Skewness > 0
            ? Mean(tail) with { High = moments.Mean + reach }
            : Mean(tail) with { Low = moments.Mean - reach };
    }
}
