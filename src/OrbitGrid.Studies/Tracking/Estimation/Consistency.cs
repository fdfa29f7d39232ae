using OrbitGrid.Astro.Estimation;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;

namespace OrbitGrid.Studies.Tracking;

/// <summary>Warns where a simulated orbit determination is worse than its covariance says.</summary>
internal static class Consistency
{
    // A healthy run passes a limit with a probability under exp(-25), or 1.4e-11.
    private const double LogOdds = 25;

    // With many observations, a small excess of the residuals is significant and still harmless.
    private const double HarmlessVarianceRatio = 2;

    private const int ComparedTimes = 50;

    private const string Cure =
        "The estimator's models differ from the truth, so its standard deviations are too small. "
        + "Check the forces, the burns and the biases, or estimate or consider what differs.";

    /// <summary>A value that chi-square hardly ever exceeds, by Laurent and Massart (2000), lemma 1.</summary>
    public static double ChiSquareLimit(int degreesOfFreedom) =>
        degreesOfFreedom + 2 * Math.Sqrt(degreesOfFreedom * LogOdds) + 2 * LogOdds;

    /// <summary>Tests one run's errors and residuals against its covariance and its noise.</summary>
    public static void CheckRun(
        TrackingOdParameters p, OrbitProblem problem, Solution solution, double nees, StudyContext context)
    {
        // The error that an ignored correction causes is what such a campaign sets out to measure.
        if (p.Estimator.Ignored.Exists(correction => correction != Correction.None))
            return;

        // Errors that follow a curve have a warning of their own.
        if (nees > ChiSquareLimit(solution.Free.Length) && !Convergence.IsCurved(problem, solution))
            context.Warn($"In some runs the true error is far outside the covariance: see nees. {Cure}");

        // A considered parameter is meant to stay in the residuals.
        var count = solution.Weights.Count(weight => weight > 0);
        var squares = solution.Remaining.Zip(solution.Weights, (residual, weight) => residual * weight).Sum(x => x * x);
        if (squares > Math.Max(ChiSquareLimit(count), HarmlessVarianceRatio * count) && !solution.Considered.Any())
            context.Warn($"In some runs the residuals are far above the noise: see residual_rms. {Cure}");
    }

    /// <summary>
    /// Flies the true initial state under the estimator's forces, against a truth that was flown elsewhere.
    /// </summary>
    public static void CheckForces(
        TrackingOdParameters p, TrackingSchedule schedule, SimulatedFit fit, StudyContext context)
    {
        if (p.Source is TrajectorySource.State or TrajectorySource.Elements)
            return;
        var span = schedule.End - schedule.Start;
        var arc = fit.Problem.Dynamics.Fly(0, fit.Problem.OfFlight(fit.Truth), 0, span, context.Cancellation);
        var departure = arc is null ? double.PositiveInfinity : Enumerable.Range(0, ComparedTimes + 1)
            .Select(index => span * index / ComparedTimes)
            .Where(time => schedule.Truth.Covers(schedule.Start + time, schedule.Start + time))
            .Select(time => (arc.PositionAt(time) - schedule.Truth.At(schedule.Start + time).Position).Norm)
            .DefaultIfEmpty().Max();
        if (departure <= Math.Max(1, p.RangeSigmaM))
            return;

        // A power of ten, so that the cases of a sweep share a few messages.
        var size = arc is null ? "comes down" : $"departs from it by over {PowerOfTenBelow(departure):N0} m";
        var truth = (p.OemFile ?? p.SpkFile)?.Name ?? "the tli transfer";
        context.Warn($"The estimator's forces differ from those of {truth}: flown under them, the true initial state "
            + $"{size}. The errors and nees include that difference, and the standard deviations do not. Match the "
            + "forces, or give the trajectory as orbit_file, so that the truth is flown under them too.");
    }

    private static double PowerOfTenBelow(double value) =>
        Elementary.Pow(10, Math.Floor(Elementary.Log(value) / Elementary.Log(10)));
}
