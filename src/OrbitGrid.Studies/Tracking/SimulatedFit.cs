using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

/// <summary>One run of <c>tracking-od</c>: what its estimator is handed, and beside that the true value of each unknown.</summary>
internal sealed class SimulatedFit
{
    private readonly TrackingOdParameters _p, _model;
    private readonly StudyContext _context;
    private readonly Observation[] _recorded;
    private readonly CentredState _guess;

    public SimulatedFit(TrackingOdParameters p, TrackingSchedule schedule, Run run, StudyContext context)
    {
        _p = p;
        _context = context;
        _recorded = schedule.Recorded(run);
        _model = p.Model() with { Epoch = schedule.Truth.Epoch + schedule.Start };
        var truth = ((CentredState)schedule.Truth.At(schedule.Start)).About(p.Body.Centre, schedule.Sky.Ephemeris, _model.Epoch);
        var z = new double[ArcDynamics.StateLength];
        run.Stream("first guess").FillNormal(z);
        var (position, velocity) = StateChange.Of(z);
        _guess = truth + new StateChange(position * p.GuessSigmaM, velocity * p.GuessSigmaMS);

        var span = schedule.End - schedule.Start;
        var design = new FitDesign(p.Estimator, Array.FindAll(_recorded, one => p.Estimator.Uses(one.Observable.Quantity)), _guess);
        var signals = Corrections.Model(p, schedule.Sky, schedule.Network.WeatherAt, p.StationTides, p.Estimator.Ignored);
        var planned = PlannedBurns.Of(_model, schedule.Truth.Epoch, schedule.Truth.Epoch, schedule.End, context);
        var (burns, mass) = PlannedBurns.From(schedule.Start, planned, p.MassKg);
        var problem = design.Problem(_model with { MassKg = mass }, span, burns, signals, 0, context);
        Meanings = design.Meanings;
        Truth = [.. truth.Values, .. problem.Unknowns.Zip(Meanings, TrueValue).Skip(ArcDynamics.StateLength)];
        Problem = problem with { Unknowns = [.. problem.Unknowns.Select((unknown, i) => Believed(unknown, i, run))] };
    }

    public OrbitProblem Problem { get; }

    public IReadOnlyList<Meaning> Meanings { get; }

    public double[] Truth { get; }

    public Solution Solve()
    {
        try
        {
            // A day of lunar revolutions is seen along one line, and no guess is near enough for that.
            double[]? quickStart = _p.Body.IsMoon
                ? null
                : [.. _guess.Values, .. Problem.Unknowns[ArcDynamics.StateLength..].Select(u => u.Value)];
            var solution =
                Convergence.Fit(Problem, new(Problem, _p.Noise, _p.Estimator.Gate, _context.Cancellation), quickStart, Approached)
                ?? throw new RunFailedException(
                    "The orbit determination does not converge. Lower guess_sigma_m and guess_sigma_m_s, or track for longer.");
            if (EstimateRow.UnobservedWarning(solution) is { } warning)
                _context.Warn(warning);
            if (Convergence.IsCurved(Problem, solution))
            {
                _context.Warn("Some orbits are so weakly determined in one direction that their errors follow a curve, and nees is then "
                    + "far too high even where the models match. Track for longer, or add a station.");
            }

            return solution;
        }
        catch (EstimationException error)
        {
            throw new RunFailedException(error.Message);
        }
    }

    /// <summary>Those of the observables that were not used too.</summary>
    public IEnumerable<double> AllResiduals(Solution solution)
    {
        var used = Problem.Observations.Zip(solution.Linear.Residuals).ToDictionary();
        var scene = Problem.Scene(OrbitEstimator.ArcOf(solution));
        return _recorded.Select(one =>
            used.TryGetValue(one, out var residual) ? residual : one.Observable.Predict(scene, Problem.TimeOf(one)).Residual(one.Value));
    }

    private double[]? Approached() =>
        new Approach(Problem, new Surroundings(_model, _context).Rough(Problem.Dynamics.Forces), _p.Noise, _context.Cancellation)
            .From(_guess, 0);

    private double TrueValue(Unknown unknown, Meaning meaning) => meaning.Family switch
    {
        Family.Drag => _p.DragCoefficientOrUsual * _p.DensityScale,
        Family.Reflectivity => _p.Reflectivity,
        Family.RangeBias => _p.RangeBiasM,
        Family.DopplerBias => _p.DopplerBiasHz,
        Family.AngleBias => double.DegreesToRadians(meaning.Observable == "azimuth" ? _p.AzimuthBiasDeg : _p.ElevationBiasDeg),
        _ => unknown.Value,
    };

    /// <summary>
    /// A prior says that the truth lies so far from what is believed. Where the campaign has not made the two differ, each run does.
    /// </summary>
    private Unknown Believed(Unknown unknown, int index, Run run) =>
        unknown is { Role: not Role.Fixed, Prior: { } sigma } && (index < ArcDynamics.StateLength || unknown.Value == Truth[index])
            ? unknown with { Value = Truth[index] + sigma * run.Stream($"prior of {unknown.Name}").Normal() }
            : unknown;
}
