using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>The fit of a case's data as they are. Its replicates share it.</summary>
internal sealed record Fit(FitSetup Setup, OrbitProblem Problem, FitDesign Design, Solution Solution) : ISized
{
    public Arc? Arc => OrbitEstimator.ArcOf(Solution);

    public ResidualStatistics Residuals => new(Problem.Observations, Solution.Remaining, Solution.Weights);

    /// <summary>Of each observation; null for a position.</summary>
    public double?[] Elevations => field ??= ElevationsOf(Problem, Arc);

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public long Bytes => 16L * Problem.Observations.Length * (Problem.Unknowns.Length + 20) + 800 * (Arc?.Nodes ?? 0);

    /// <summary>The largest ratio of a quantity's residuals to its usual noise.</summary>
    public double Poorness => Problem.Observations.DistinctBy(one => one.Observable.Quantity).Max(one =>
        Residuals.Rms(one.Observable.Quantity) / ResidualStatistics.ScaleOf(one.Observable.Quantity) / FitSetup.UsualNoise(one)) ?? 0;

    /// <exception cref="RunFailedException">There is none.</exception>
    public static Fit Of(OrbitFitParameters p, StudyContext context)
    {
        var outcome = context.Shared(p, key => ConventionSearch.BestFit(key, context));
        return outcome.Fit ?? throw new RunFailedException(outcome.Failure!);
    }

    /// <summary>Fits the observations as this set-up has read them.</summary>
    public static FitOutcome Attempt(FitSetup setup, StudyContext context)
    {
        try
        {
            if (Converged(setup, context) is not { } fit)
                return new(null, Misfit.OfDivergence(setup));
            return Misfit.OfHopeless(fit) is { } why ? new(null, why) : new(fit with { Warnings = [.. Remarks.Of(fit)] }, null);
        }
        catch (EstimationException error)
        {
            return new(null, error.Message);
        }
    }

    private static double?[] ElevationsOf(OrbitProblem problem, Arc? arc)
    {
        var scene = problem.Scene(arc);
        return Array.ConvertAll(problem.Observations, one => one.Observable.Route is { } route
            ? double.RadiansToDegrees(scene.Tagged(route, problem.TimeOf(one)).Sight.Elevation)
            : (double?)null);
    }

    private static Fit? Converged(FitSetup setup, StudyContext context)
    {
        var p = setup.Model;
        var (problem, _) = setup.Pose(setup.Observations, setup.Guess);
        if (p.IsKnown)
            return From([.. problem.Unknowns.Select(unknown => unknown.Value)], default, setup, context);

        var approach =
            new Approach(problem, new Surroundings(p, context).Rough(problem.Dynamics.Forces), setup.Noise, context.Cancellation);
        var time = setup.GuessTime - p.Epoch;
        if (approach.Carried(setup.Guess, time) is not { } believed)
            return p.Estimator.RoleOf(Family.State) == Role.Estimated ? Patient(setup.Guess) : null;
        var centre = problem.Dynamics.StateOf(believed);
        if (p.Estimator.RoleOf(Family.State) != Role.Estimated)
            return From(believed, centre, setup, context);
        return (approach.IsNear(setup.Guess, time) ? From(believed, centre, setup, context) : null) ?? Patient(centre);

        Fit? Patient(CentredState priorCentre) =>
            approach.From(setup.Guess, time) is { } near ? From(near, priorCentre, setup, context) : null;
    }

    private static Fit? From(double[] start, CentredState priorCentre, FitSetup setup, StudyContext context)
    {
        var (problem, design) = setup.Pose(setup.Observations, priorCentre);
        var solution = Solve(problem, start);
        if (solution is null || setup.Model.ElevationMaskDeg is not { } mask)
            return solution is null ? null : new(setup, problem, design, solution);

        // Only an orbit tells the elevations.
        var elevations = ElevationsOf(problem, OrbitEstimator.ArcOf(solution));
        Observation[] high = [.. problem.Observations.Where((_, row) => !(elevations[row] < mask))];
        if (high is [])
            throw new EstimationException("Every observation lies below elevation_mask_deg. Lower it.");
        (problem, design) = setup.Pose(high, priorCentre);
        var found = solution.Unknowns.Zip(solution.Values).ToDictionary(one => one.First.Name, one => one.Second);
        solution = Solve(problem, [.. problem.Unknowns.Select(unknown => found.GetValueOrDefault(unknown.Name, unknown.Value))]);
        return solution is null ? null : new(setup, problem, design, solution);

        Solution? Solve(OrbitProblem posed, double[] values) =>
            new OrbitEstimator(posed, setup.Noise, setup.Model.Estimator.Gate, context.Cancellation) { EndsEarly = true }.Fit(values);
    }
}

/// <summary>A fit, or the reason why there is none.</summary>
internal sealed record FitOutcome(Fit? Fit, string? Failure) : ISized
{
    public long Bytes => Fit?.Bytes ?? 0;
}
