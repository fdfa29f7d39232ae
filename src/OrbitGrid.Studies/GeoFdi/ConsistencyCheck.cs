using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>
/// Warns of a filter that, with no fault, is far outside its covariance or worse than point fixes would be.
/// </summary>
/// <remarks>
/// For a consistent filter, the mean square error over the mean variance is a Gaussian quadratic form of mean 1. Its
/// tail is heaviest when each run's errors are one draw along one axis, and that of n runs is then chi-square(n) / n.
/// So one run passes 6.5 sigma with a probability under 1e-10, and sixteen pooled pass 2.5 sigma with under 1e-13.
/// </remarks>
internal static class ConsistencyCheck
{
    public const double OneRunSigmas = 6.5;

    private const double PooledSigmas = 2.5, NegligibleM = 0.1, LowOrbitM = 2000e3;
    private const int PilotRuns = 16, MaxFixEpochs = 50;

    // The texts hold no figures, so that a campaign of many cases gets each once.
    private const string OutsideCovariance =
        "In some runs with no fault, the filter's position errors are far outside its covariance, so its protection "
        + "levels and thresholds cannot be trusted.";

    private const string WorseThanFixes =
        "In some runs with no fault, the filter does worse than each epoch's own point fix would.";

    /// <summary>Flies a few runs of a case with neither fault nor detector, on random streams of their own.</summary>
    public static void CheckCase(GeoFdiStudy study, GeoFdiParameters p, Geometry geometry, StudyContext context)
    {
        var faultFree = p.WithoutFault() with
        {
            FaultStartS = p.FaultStartS,
            ScoreDurationS = p.ScoreDurationS,
            Detector = DetectorKind.None,
            ThresholdSigma = 1,
            FalseAlarmPerRun = null,
        };
        var warnings = context.Shared(
            (nameof(ConsistencyCheck), faultFree), _ => PilotWarnings(study, faultFree, geometry, context));
        warnings.ForEach(context.Warn);
    }

    /// <summary>Checks a run that has flown, whose dispersed parameters the case's check may not have had.</summary>
    public static void CheckRun(Trial trial, StudyContext context)
    {
        // A search for a rare event steers its runs into the tails on purpose.
        if (trial is { Parameters.Fault: FaultKind.None, Run.Steering: null }
            && trial.Result!.PositionRmsM > OneRunSigmas * trial.PositionSigmaM)
            context.Warn($"{OutsideCovariance} {Cure(trial.Parameters)}");
    }

    private static string Cure(GeoFdiParameters p)
    {
        if (p.Start == StartKind.Coarse)
        {
            return "A coarse fix from few satellites can be too far off for the filter's linearisation. "
                + "Track more satellites, or set start to drawn.";
        }

        var isLow = p.InitialState.Position.Norm < p.Body.Radius + LowOrbitM;
        return isLow && p.FilterGravityDegree < p.GravityDegree
            ? "In a low orbit, the gravity that the filter's field leaves out can cause this. Raise "
                + "filter_gravity_degree to gravity_degree. If the warning stays, raise acceleration_noise_m2_s3."
            : "Its noise or its forces are too optimistic: see acceleration_noise_m2_s3, filter_gravity_degree, "
                + "true_noise_scale, filter_allows and peak_density_m3.";
    }

    private static List<string> PilotWarnings(
        GeoFdiStudy study, GeoFdiParameters p, Geometry geometry, StudyContext context)
    {
        var trials =
            Enumerable.Range(1, PilotRuns).Select(i => new Trial(study.NewRun(new(0, 0, -i), 0, p), p)).ToArray();
        var pilotContext = new StudyContext { Cancellation = context.Cancellation };
        Lanes.Dispatch(context.LaneCount, new TrialBatch(trials, geometry, pilotContext));
        var error = Math.Sqrt(trials.Average(trial => trial.Result!.PositionRmsM * trial.Result.PositionRmsM));
        var sigma = Math.Sqrt(trials.Average(trial => trial.PositionSigmaM * trial.PositionSigmaM));

        // A filter that is told to ignore lasting noise is somewhat optimistic by design.
        var limit = p is { FilterAllows: false, Layout.HasLastingNoise: true } ? OneRunSigmas : PooledSigmas;
        List<string> warnings = [];
        if (error > limit * sigma)
            warnings.Add($"{OutsideCovariance} {Cure(p)}");
        if (error > PooledSigmas * PointFixRms(p, geometry) + NegligibleM)
            warnings.Add($"{WorseThanFixes} {Cure(p)}");
        return warnings;
    }

    /// <summary>The expected RMS error of point fixes in the scored time; infinite if an epoch has none.</summary>
    private static double PointFixRms(GeoFdiParameters p, Geometry geometry)
    {
        var count = Math.Min(MaxFixEpochs, p.ScoredEpochs);
        var epochs = Enumerable.Range(0, count).Select(i => p.FaultFirst + i * p.ScoredEpochs / count);
        return Math.Sqrt(epochs.Average(epoch => PointFixVariance(p, geometry, epoch)));
    }

    /// <summary>
    /// The square of the position's dilution of precision, times the mean square error of a pseudorange.
    /// </summary>
    private static double PointFixVariance(GeoFdiParameters p, Geometry geometry, int epoch)
    {
        var signals = geometry.Sky[epoch].ToArray();
        var clocks = signals.Select(signal => signal.Broadcast.Clock).Distinct().ToList();
        if (signals.Length < 3 + Math.Max(1, clocks.Count))
            return double.PositiveInfinity;
        var lines =
            Array.ConvertAll(signals, signal => (geometry.Truth[epoch].Position - signal.Broadcast.Position).Unit);
        var problem = new LeastSquares([
            .. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(lines, line => line[axis])),
            .. clocks.Select(clock => Array.ConvertAll(signals, signal => signal.Broadcast.Clock == clock ? 1.0 : 0))]);
        if (problem.Undetermined is not null)
            return double.PositiveInfinity;
        var covariance = problem.Covariance();
        var dilutionSquared = covariance[0, 0] + covariance[1, 1] + covariance[2, 2];
        return dilutionSquared * signals.Average(signal => RangeVariance(p, signal));
    }

    private static double RangeVariance(GeoFdiParameters p, SignalArrival signal)
    {
        var white = p.PseudorangeSigmaM * p.TrueNoiseScale;
        if (p.NoiseReferenceDbHz is { } reference)
            white *= Numerics.Elementary.Pow(10, (reference - signal.Cn0DbHz) / 20);
        double[] errors = [white, p.CorrelatedSigmaM, p.PassBiasSigmaM, signal.Errors.Ionosphere, signal.Errors.Range];
        return errors.Sum(error => error * error);
    }
}
