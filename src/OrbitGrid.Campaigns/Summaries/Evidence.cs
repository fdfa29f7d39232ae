using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>One output over the runs of one case, and the estimates and bounds that those runs can give.</summary>
/// <remarks>
/// Excluded runs are dropped, and an angle is unwrapped about its centre. Estimates use the recorded values. Where runs
/// are censored, a lower bound uses the lowest value that each can have and an upper bound the highest, so that both
/// hold whatever the true values are.
/// </remarks>
internal sealed class Evidence
{
    private readonly Campaign _campaign;
    private readonly SampleBounds _recorded, _lowest, _highest;

    /// <param name="runs">How many runs are done, with a value or without.</param>
    public Evidence(Field metric, Sample stored, long runs, Campaign campaign)
        : this(metric, new Observations(stored, runs), campaign)
    {
    }

    /// <param name="ignoresSteps">See <see cref="SampleBounds.IgnoresSteps"/>.</param>
    public Evidence(Field metric, Observations observations, Campaign campaign, bool ignoresSteps = false)
    {
        _campaign = campaign;
        Metric = metric;
        Observations = observations;
        Runs = observations.Runs - observations.CountExcluded();
        Censored = observations.CountCensored();
        var stored = observations.Values.Moments();
        if (metric.Period > 0)
            Circle = observations.CircleOfCase ?? Numerics.Statistics.Circle.Of(observations.Values, stored, metric.Period);
        var mayMissChoice = MayMissChoice();
        _recorded = _lowest = _highest = BoundsOf(observations.Values, stored);
        if (Censored > 0 && observations.Bounds is var (lows, highs))
        {
            _lowest = BoundsOf(lows, lows.Moments());
            _highest = BoundsOf(highs, highs.Moments());
        }

        SampleBounds BoundsOf(Sample sample, Moments moments)
        {
            var unwrapped = Circle?.Unwrap(sample) ?? sample;
            return new(metric, unwrapped, unwrapped == sample ? moments : unwrapped.Moments(), Runs, campaign)
            {
                IsAllRound = Circle is { IsAllRound: true },
                MayMissChoice = mayMissChoice,
                IgnoresSteps = ignoresSteps,
            };
        }
    }

    public Field Metric { get; }

    public Observations Observations { get; }

    /// <summary>The runs that count: those that are done, less those that a selection excludes.</summary>
    public long Runs { get; }

    /// <summary>The runs that count and have no value.</summary>
    public long Missing => _recorded.Missing;

    /// <summary>The runs whose recorded value is only a bound.</summary>
    public long Censored { get; }

    /// <summary>Where an angle's values gather; null for an output that is no angle.</summary>
    public Circle? Circle { get; }

    /// <summary>The recorded values. An angle's are unwrapped about their centre.</summary>
    public Sample Values => _recorded.Values;

    public Moments Moments => _recorded.Moments;

    /// <inheritdoc cref="SampleBounds.IsExact"/>
    public bool IsExact => _recorded.IsExact;

    public Caution Caution => Censored > 0 ? Caution.Censored : _recorded.Caution;

    /// <inheritdoc cref="SampleBounds.Mean"/>
    public Estimate Mean(double tail = 0.025) =>
        OfTrueValues(side => side.Missing == Missing ? side.Mean(tail) : new(double.NaN, double.NaN, double.NaN));

    /// <inheritdoc cref="SampleBounds.MeanOfAll"/>
    public Estimate MeanOfAll(double tail) => OfTrueValues(side => side.MeanOfAll(tail));

    /// <summary>A percentile of all runs, or else their mean or rate, with one-sided bounds of this confidence.</summary>
    public Estimate Statistic(double? percentile, double confidence) => OfTrueValues(side =>
    {
        var (count, mean, _, _, _) = side.Moments;
        if (side.IsExact)
            return new(mean, mean, mean);
        if (percentile / 100 is not { } probability || count == 0)
            return side.MeanOfAll(1 - confidence);
        var (low, high) = side.Ranked([side.QuantileRanks(probability, confidence)])[0];
        return new(side.Values.Quantiles(count, probability)[0], low, high);
    });

    /// <summary>The tolerance bounds, and then the 95 % interval of each quantile.</summary>
    public (double Low, double High)[] OrderBounds(Tolerance? tolerance, IReadOnlyList<double> probabilities)
    {
        var lower = Of(_lowest);
        return Censored == 0 ? lower : [.. lower.Zip(Of(_highest), (low, high) => (low.Low, high.High))];

        (double Low, double High)[] Of(SampleBounds side) => side.Ranked(
            probabilities.Select(probability => side.QuantileRanks(probability, 0.975))
                .Prepend(tolerance is null ? (-1, -1) : side.ToleranceRanks(tolerance)));
    }

    /// <summary>Whether the estimate of a percentile, or else of the mean or rate, rests on values that are censored.</summary>
    public bool IsEstimateCensored(double? percentile)
    {
        if (Censored == 0 || percentile is null)
            return Censored > 0;
        var position = percentile.Value / 100 * (Moments.Count - 1);
        var unboundedBelow = Moments.Count - _lowest.Moments.Count;
        var (below, above) = ((long)Math.Floor(position), (long)Math.Ceiling(position));
        var lowest = _lowest.Ranked([(below - unboundedBelow, above - unboundedBelow)])[0];
        var highest = _highest.Ranked([(below, above)])[0];
        return lowest.Low != highest.Low || lowest.High != highest.High;
    }

    /// <summary>A limit on an angle, in the same turn as the values. Any other limit is returned as it is.</summary>
    /// <remarks>
    /// "At least 359" of values near zero means "at least -1". But "at most 20" of values near 300 may mean what it says,
    /// and does unless the limit is close to them. So a limit is moved only where the values are next to it, or where it
    /// lies outside the range in which they are stored.
    /// </remarks>
    /// <param name="isLowerLimit">Whether the values are wanted above the limit.</param>
    public double LimitOnCircle(double limit, bool isLowerLimit)
    {
        if (Circle is not { IsAllRound: false } circle)
            return limit;
        var turned = circle.Nearest(limit);
        var isWholeRange = limit == (isLowerLimit ? -circle.Period : circle.Period);
        var reach = circle.Wraps ? circle.Period / 4 : circle.Period / 36;
        var isNear = turned > Moments.Min - reach && turned < Moments.Max + reach;
        if (isNear && !isWholeRange)
            return turned;

        // A negative limit counts from -180 to 180 degrees, and one above 180 from 0 to 360, however the values are stored.
        var half = circle.Period / 2;
        var middle = (Moments.Min + Moments.Max) / 2;
        return limit < 0 && limit >= -half && middle > half ? limit + circle.Period
            : limit > half && limit < circle.Period && middle < 0 && !circle.Wraps ? limit - circle.Period
            : limit;
    }

    /// <summary>Evidence about other, uncensored values of this case's runs.</summary>
    public Evidence Of(Field metric, Sample values) => new(metric, Observations with { Values = values, Bounds = null }, _campaign);

    /// <summary>Evidence from only the runs that have a value, each taken as it was recorded.</summary>
    public Evidence OfRunsWithValues() => new(Metric, new Observations(Values, Moments.Count), _campaign);

    /// <summary>Evidence about a boolean: whether each run's value lies beyond a limit.</summary>
    /// <param name="limit">For an angle, from <see cref="LimitOnCircle"/>.</param>
    /// <param name="flag">The boolean field that names the event.</param>
    public Evidence Beyond(double limit, bool isAbove, Field flag)
    {
        var (lowest, highest) = isAbove ? (_lowest, _highest) : (_highest, _lowest);
        var events = Observations with
        {
            Values = IsBeyond(_recorded),
            Bounds = Censored == 0 ? null : (IsBeyond(lowest), IsBeyond(highest)),
        };
        return new(flag, events, _campaign);

        Sample IsBeyond(SampleBounds side) => side.Values.Select(value => (isAbove ? value > limit : value < limit) ? 1 : 0);
    }

    private Estimate OfTrueValues(Func<SampleBounds, Estimate> estimate)
    {
        var recorded = estimate(_recorded);
        return Censored == 0 ? recorded : recorded with { Low = estimate(_lowest).Low, High = estimate(_highest).High };
    }

    // 4.6 / p runs meet a value of probability p in 99 campaigns of 100.
    private bool MayMissChoice()
    {
        const double RareProbability = 0.05;
        foreach (var (parameter, distribution, _) in _campaign.Dispersions)
        {
            if (distribution is not Choice { LeastShare: < RareProbability and var probability })
                continue;

            // A selection that reads the choice has had all the runs to meet it in.
            var isSelectedBy = Observations.Selection is { } selection
                && Formula.Behind(selection.Condition).Any(formula => formula.Operands.Any(input => input.Field == parameter));
            if ((isSelectedBy ? Observations.Runs : Runs) < 4.6 / probability)
                return true;
        }

        return false;
    }
}
