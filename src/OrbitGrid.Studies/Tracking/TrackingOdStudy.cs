using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

internal sealed record TrackingOdResult(
    [property: Output("True error of the position at the start of tracking", Unit = "m", Rounding = 1e-4)] double PositionErrorM,
    [property: Output("True error of the velocity there", Unit = "m/s", Rounding = 1e-8)] double VelocityErrorMS,
    [property: Output("Formal 3-D standard deviation of the position", Unit = "m")] double PositionSigmaM,
    [property: Output("Formal 3-D standard deviation of the velocity", Unit = "m/s")] double VelocitySigmaMS,
    [property: Output("Normalised error squared; its mean is the number of parameters when the models match", Rounding = 3e-3)]
    double Nees,
    [property: Output("RMS of all residuals over their standard deviations", Rounding = 5e-6)] double ResidualRms,
    [property: Output("RMS of the range residuals", Unit = "m", Rounding = 1e-5)] double? RangeRmsM,
    [property: Output("RMS of the Doppler residuals", Unit = "Hz", Rounding = 1e-7)] double? DopplerRmsHz,
    [property: Output("RMS of the azimuth and elevation residuals", Unit = "deg", Rounding = 3e-11)] double? AngleRmsDeg,
    [property: Output("Gauss-Newton iterations")] int Iterations,
    [property: Output("Parameters that were estimated")] int Parameters,
    [property: Output("Observations that were edited")] int Edited);

internal sealed record ResidualRow(
    [property: Output("The station")] string Station,
    [property: Output("Time tag, from the start of tracking", Unit = "s")] double TimeS,
    [property: Output("Range, observed less computed", Unit = "m")] double RangeM,
    [property: Output("Doppler, observed less computed", Unit = "Hz")] double DopplerHz,
    [property: Output("Azimuth, observed less computed", Unit = "deg")] double AzimuthDeg,
    [property: Output("Elevation, observed less computed", Unit = "deg")] double ElevationDeg);

/// <summary>Determines the orbit from a run's simulated tracking by batch least squares, and scores it against the truth.</summary>
internal sealed class TrackingOdStudy : Study<TrackingOdParameters, TrackingOdResult>
{
    private static readonly Table<ResidualRow> Residuals = new("residuals", "The residuals of the converged orbit") { ReplayOnly = true };

    private static readonly Table<EstimateRow> Estimates = new("estimates", "Each parameter of the fit") { ReplayOnly = true };

    public override string Name => "tracking-od";

    public override string Description => "Determines an orbit from simulated tracking, with chosen corrections left out";

    public override IReadOnlyList<Table> Tables => [Residuals, Estimates];

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("position_error_m", "position_sigma_m", "nees"),
        new TrendFigure("Budget: the position error from ignoring each correction", "ignore", "position_error_m"),
        new RunFigure(run =>
            Residuals.Fields.Skip(2).Select(column => run.Dots($"Residuals of {Words.Of(column)}", Residuals, column.Name, "station"))),
        new Listing("Estimates", Estimates),
    ];

    // A weakly determined orbit magnifies the last digits of its observations.
    internal override double RoundingShare(object parameters) => 1e-4;

    internal override FileValues FileValues => FileStart.Rule;

    internal override TrackingOdParameters Completed(TrackingOdParameters p, StudyContext context) => FileStart.Coasting(p, context);

    internal override string? PartialInputWarning(object nominal, IReadOnlySet<string> given) =>
        ((TrackingParameters)nominal).PartialStartWarning(given);

    protected override void Validate(TrackingOdParameters p)
    {
        p.ValidateTracking();
        p.Estimator.Validate();
        _ = p.Omitted;
        if (p.Noise.Count == 0 || p.Noise.Values.Any(noise => noise.Sigma == 0))
        {
            throw new ParameterException(
                nameof(p.Estimator.UseRange), "The estimator needs at least one observable, and a sigma above zero for each that it uses.");
        }

        if (p.Estimator.RoleOf(Family.State) != Role.Estimated)
            throw new ParameterException(nameof(p.Estimator.Estimate), "tracking-od determines an orbit. Add state to estimate.");
    }

    protected override void Check(TrackingOdParameters p, StudyContext context)
    {
        var schedule = TrackingSchedule.Of(p, context);
        TrackingSchedule.Check(p, context);
        IdleSettings.CheckIgnored(p, p.Estimator, schedule.Network.Stations, p.StationTides, context);
        p.Estimator.WarnOfIdle(context);
        foreach (var force in p.Omitted.Where(force => force != OmittedForce.None && p.Without(force) == p))
            context.Warn($"'ignore_forces: {WordList<OmittedForce>.Word(force)}' has no effect, since the truth has no such force either.");
        if (p.Estimator.PassGapS is not null && p.Estimator.BiasBy != BiasScope.Pass)
            context.Warn("pass_gap_s has no effect unless bias_by is pass. Set that, or remove it.");
        CheckCentre(p, schedule, context);
        Consistency.CheckForces(p, schedule, new SimulatedFit(p, schedule, NewRun(default, 0, p), context), context);
    }

    protected override void Simulate(IReadOnlyList<Run<TrackingOdParameters, TrackingOdResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var schedule = TrackingSchedule.Of(run.Parameters, context);
            var fit = new SimulatedFit(run.Parameters, schedule, run, context);
            var solution = fit.Solve();
            if (context.IsReplay)
                AddHistories(run, schedule, fit, solution);
            var result = Score(fit, solution);
            Consistency.CheckRun(run.Parameters, fit.Problem, solution, result.Nees, context);
            run.Complete(result);
        }
    }

    private static void AddHistories(Run run, TrackingSchedule schedule, SimulatedFit fit, Solution solution)
    {
        foreach (var row in EstimateRow.Of(solution, solution.Values, fit.Meanings))
            run.Add(Estimates, row);
        foreach (var (sighting, r) in schedule.Sightings.Zip(fit.AllResiduals(solution).Chunk(4)))
        {
            run.Add(Residuals, new(
                sighting.Station.Name, sighting.Time - schedule.Start, r[0], r[1], double.RadiansToDegrees(r[2]),
                double.RadiansToDegrees(r[3])));
        }
    }

    private static void CheckCentre(TrackingOdParameters p, TrackingSchedule schedule, StudyContext context)
    {
        const double NearM = 10_000e3;
        CentredState start = schedule.Truth.At(schedule.Start);
        var fromMoon = start.About(Centre.Moon, schedule.Sky.Ephemeris, schedule.Truth.Epoch + schedule.Start);
        p.RequireNearCentre(fromMoon);
        if (!p.Body.IsMoon && fromMoon.Position.Norm < NearM)
            context.Warn("The spacecraft starts near the Moon, which the estimator takes for a point mass. Set central_body to moon.");
    }

    private static TrackingOdResult Score(SimulatedFit fit, Solution solution)
    {
        double[] error = [.. solution.Values.Zip(fit.Truth, (estimate, truth) => estimate - truth)];
        var (position, velocity) = StateChange.Of(error);
        var residuals = new ResidualStatistics(fit.Problem.Observations, solution.Linear.Residuals, solution.Weights);
        return new(
            position.Norm, velocity.Norm, Convergence.Sigma(solution, 0), Convergence.Sigma(solution, 3), solution.NormalisedSquare(error),
            residuals.Weighted, residuals.Rms(Quantity.Range), residuals.Rms(Quantity.Doppler), residuals.Rms(Quantity.Angle),
            solution.Iteration, solution.Free.Length, residuals.Edited);
    }
}
