using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>
/// Finds whether a TDM's two-way range and range rate are half those of the round trip, or the whole.
/// </summary>
/// <remarks>
/// The message does not say, and its two quantities may differ. Small residuals do not settle it: near the
/// geostationary ring, another orbit nearly explains a doubled range rate. So the readings are compared by likelihood.
/// A fit under a wrong reading is slow to fail, so the first guess picks the reading to start with, and a fit's
/// linearisation rules out the readings that are hopeless.
/// </remarks>
internal sealed class ConventionSearch
{
    // A reading that was not expected must bring the residuals under this multiple of their usual noise.
    private const double MaxPoorness = 100;

    // A reading is not fitted if the linearisation predicts this many times the weighted residuals.
    private const double HopelessRatio = 10;

    // The natural logarithm of the odds that decide between two readings.
    private const double DecisiveLogOdds = 10;

    // Residuals under this fraction of the usual noise are rounding.
    private const double RoundingFraction = 1e-5;

    private const int ComparedWithGuess = 9;

    private readonly OrbitFitParameters _p;
    private readonly StudyContext _context;
    private readonly FitSetup _usualSetup;
    private readonly Reading _usual;
    private readonly bool _hasRange, _hasRate;

    public ConventionSearch(OrbitFitParameters p, StudyContext context)
    {
        _p = p;
        _context = context;
        _usualSetup = new(p, context);
        _usual = new(p.TdmRange ?? RangeConvention.Half, p.TdmDoppler ?? p.TdmRange ?? RangeConvention.Half);
        _hasRange = Ambiguous(_usualSetup, Quantity.Range).Any();
        _hasRate = Ambiguous(_usualSetup, Quantity.Doppler).Any();
    }

    // A simulated message says which it is.
    private bool IsRangeOpen => _hasRange && _p.TdmRange is null && _usualSetup.Recording.Simulation is null;

    // Without ranges, tdm_range can only have been meant for the range rate.
    private bool IsRateOpen =>
        _hasRate && _p.TdmDoppler is null && (_p.TdmRange is null || _hasRange)
            && _usualSetup.Recording.Simulation is null;

    public static FitOutcome BestFit(OrbitFitParameters p, StudyContext context) =>
        new ConventionSearch(p, context).Search();

    private static IEnumerable<Observation> Ambiguous(FitSetup setup, Quantity quantity) => setup.Observations
        .Where(one => one.Observable.Quantity == quantity && setup.Recording.Ambiguous.Contains(one.Observable));

    /// <summary>
    /// Whether a change to another reading may leave residuals like this fit's, by its linearisation.
    /// </summary>
    private static bool IsPlausible(Candidate known, Reading other)
    {
        var (setup, problem, _, solution) = known.Fit;
        double[] residuals = [.. problem.Observations.Zip(solution.Linear.Residuals, (one, residual) =>
        {
            var quantity = one.Observable.Quantity;
            var isAmbiguous = setup.Recording.Ambiguous.Contains(one.Observable);
            return isAmbiguous
                ? residual + one.Value * (known.Reading.Divisor(quantity) / other.Divisor(quantity) - 1)
                : residual;
        })];
        var changed = Solution.Of(
            solution.Unknowns, solution.At, solution.Linear with { Residuals = residuals }, solution.Weights, 1);
        var predicted = new ResidualStatistics(problem.Observations, changed.Remaining, solution.Weights).Weighted;
        return predicted < HopelessRatio * Math.Max(1, known.Fit.Residuals.Weighted);
    }

    /// <summary>
    /// The logarithm of a fit's likelihood with each quantity's noise at its best value, which is -sum of n ln(rms).
    /// The RMS is taken in the file's own values, since halving them would halve their noise too.
    /// </summary>
    private static double LogLikelihood(Candidate candidate)
    {
        var (setup, problem, _, _) = candidate.Fit;
        var sum = 0.0;
        foreach (var alike in problem.Observations.GroupBy(one => one.Observable.Quantity))
        {
            var rms = candidate.Fit.Residuals.Rms(alike.Key) / ResidualStatistics.ScaleOf(alike.Key) ?? 0;
            var ambiguous = alike.Count(one => setup.Recording.Ambiguous.Contains(one.Observable));
            var floor = RoundingFraction * FitSetup.UsualNoise(alike.First());
            var divisor = ambiguous > 0 ? candidate.Reading.Divisor(alike.Key) : 1;
            sum -= alike.Count() * Elementary.Log(Math.Max(rms, floor / divisor)) + ambiguous * Elementary.Log(divisor);
        }

        return sum;
    }

    private FitOutcome Search()
    {
        if (!IsRangeOpen && !IsRateOpen)
            return Fit.Attempt(_usualSetup, _context);

        var readings = Readings();
        List<Candidate> candidates = [];
        string? failure = null;
        foreach (var reading in readings)
        {
            if (candidates is not [] && !IsPlausible(candidates.MaxBy(LogLikelihood)!, reading))
                continue;
            var outcome = Attempt(reading);
            if (outcome.Fit is { } fit && (reading == _usual || reading == readings[0] || fit.Poorness < MaxPoorness))
                candidates.Add(new(reading, fit));
            else if (reading == _usual)
                failure = outcome.Failure;
        }

        if (candidates is [])
            return new(null, failure);

        // Of the readings that the data cannot tell from the best, the one that was expected most is taken.
        var best = candidates.Max(LogLikelihood);
        var likely = candidates.FindAll(candidate => LogLikelihood(candidate) > best - DecisiveLogOdds);
        return new(likely[0].Fit with { Warnings = [.. Warnings(likely), .. likely[0].Fit.Warnings] }, null);
    }

    /// <summary>The readings that the campaign leaves open, with the most expected first.</summary>
    public List<Reading> Readings()
    {
        RangeConvention[] both = [RangeConvention.Half, RangeConvention.RoundTrip];
        var suggested = IsRangeOpen && IsTwiceTheGuess(Quantity.Range) ? RangeConvention.RoundTrip : _usual.Range;
        var suggestedRate = suggested;
        if (!_hasRange && IsTwiceTheGuess(Quantity.Doppler))
            suggestedRate = RangeConvention.RoundTrip;
        return [..
            from range in IsRangeOpen ? both : [_usual.Range]
            from rate in IsRateOpen ? both : [_usual.Rate]
            orderby _hasRange && IsRateOpen && range != rate, range != suggested, rate != suggestedRate
            select new Reading(range, rate)];
    }

    /// <summary>
    /// Whether the observations nearest in time to the first guess are nearer twice its values than once.
    /// </summary>
    private bool IsTwiceTheGuess(Quantity quantity)
    {
        var setup = _usualSetup;
        Observation[] nearest = [.. Ambiguous(setup, quantity)
            .Where(one => one.Observable is not RangeObservable { Modulus: > 0 })
            .OrderBy(one => Math.Abs(one.Time - setup.GuessTime)).Take(ComparedWithGuess)];
        if (nearest is [])
            return false;
        var problem = setup.Pose(setup.Observations, setup.Guess).Problem.Where(nearest.Contains);
        problem = problem with { StateTime = setup.GuessTime - setup.Model.Epoch };
        double[] guess = [.. problem.Unknowns.Select(unknown => unknown.Value)];
        if (problem.Linearise(guess, _context.Cancellation) is not { } linear)
            return false;

        // A guess that explains neither reading says nothing.
        var ratios = problem.Observations.Zip(linear.Residuals, (one, residual) => one.Value / (one.Value - residual));
        return ratios.Count(ratio => ratio is > 1.5 and < 3) > ratios.Count(ratio => ratio is > 0.7 and <= 1.5);
    }

    private FitOutcome Attempt(Reading reading)
    {
        if (reading == _usual)
            return Fit.Attempt(_usualSetup, _context);
        try
        {
            return Fit.Attempt(
                new(_p with { TdmRange = reading.Range, TdmDoppler = reading.Rate }, _context), _context);
        }
        catch (ParameterException error)
        {
            // Halved ranges may lie within the air, or give no first guess. That only rules this reading out.
            return new(null, error.Message);
        }
    }

    private IEnumerable<string> Warnings(List<Candidate> likely)
    {
        var taken = likely[0].Reading;
        if (likely is [var first, var second, ..])
        {
            var position = StateChange.Of(first.Fit.Solution.Values).Position;
            var apart = (StateChange.Of(second.Fit.Solution.Values).Position - position).Norm;

            // A campaign that sets tdm_range has spoken for the range rate too, unless the data contradict it.
            if (_p.TdmRange is null)
            {
                yield return $"The data fit both with {Settings(taken)} and with {Settings(second.Reading)}, "
                    + $"and the two orbits are {apart:G3} m apart. The first is taken. "
                    + "Ask the file's maker which is right, and set that.";
            }
        }
        else if (taken != _usual)
        {
            yield return $"The two-way data fit only with {Settings(taken)}, and are taken so. "
                + "Set that in the campaign.";
        }
    }

    private string Settings(Reading reading) => !_hasRange ? $"tdm_range: {Word(reading.Rate)}"
        : !_hasRate || reading.Range == reading.Rate ? $"tdm_range: {Word(reading.Range)}"
        : $"tdm_range: {Word(reading.Range)} and tdm_doppler: {Word(reading.Rate)}";

    private static string Word(RangeConvention convention) =>
        convention == RangeConvention.Half ? "half" : "round-trip";

    /// <summary>One way to read the file's two-way ranges and range rates.</summary>
    internal readonly record struct Reading(RangeConvention Range, RangeConvention Rate)
    {
        /// <summary>What the file's values are divided by.</summary>
        public double Divisor(Quantity quantity) =>
            (quantity == Quantity.Range ? Range : Rate) == RangeConvention.Half ? 1 : 2;
    }

    private sealed record Candidate(Reading Reading, Fit Fit);
}
