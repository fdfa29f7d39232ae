using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>The largest squared test statistic of each of many fault-free runs, in rising order.</summary>
/// <remarks>
/// Nothing is excluded before a run's first alarm, so one sample with no threshold serves every false-alarm rate exactly.
/// </remarks>
internal sealed record Calibration(double[] Peaks) : ISized
{
    private const int RunsPerTask = 256;

    public long Bytes => 8L * Peaks.Length;

    public static void SetThresholds(Trial[] trials, Geometry geometry, StudyContext context)
    {
        var configurations = trials.Where(trial => trial.Parameters is { FalseAlarmPerRun: not null, Detector: not DetectorKind.None })
            .GroupBy(trial => (trial.Run.Seed, Parameters: trial.Parameters.WithoutFault() with { FalseAlarmPerRun = null })).ToList();
        if (configurations.CountBy(alike => alike.First().Run.Id.Case).Any(@case => @case.Value > 1))
            context.Warn("A parameter other than the fault's is dispersed, so each run calibrates a threshold of its own. "
                + "Sweeping it instead is far faster.");

        foreach (var alike in configurations)
        {
            var calibration = context.Shared(alike.Key, key => Of(key.Parameters, key.Seed, geometry, context));
            foreach (var trial in alike)
                trial.ThresholdSquared = calibration.ExceededBy(trial.Parameters.FalseAlarmPerRun!.Value);
        }
    }

    private static Calibration Of(GeoFdiParameters p, long seed, Geometry geometry, StudyContext context)
    {
        var (peaks, unscored) = (new double[p.CalibrationRuns], p with { FaultStartS = p.DurationS });
        var quiet = new StudyContext { Cancellation = context.Cancellation };

        // The other threads soon wait for this same value, so it may use their cores.
        Parallel.ForEach(Enumerable.Range(0, peaks.Length).Chunk(RunsPerTask),
            new ParallelOptions { MaxDegreeOfParallelism = context.Threads, CancellationToken = context.Cancellation }, indices =>
        {
            // No campaign has a negative replicate, so these streams are apart from all of its own.
            var trials = Array.ConvertAll(indices, i => new Trial(new(new(0, 0, -1 - i), seed, unscored))
            {
                ThresholdSquared = double.PositiveInfinity,
            });
            Lanes.Dispatch(context.LaneCount, new TrialBatch(trials, geometry, quiet));
            foreach (var (i, trial) in indices.Zip(trials))
                peaks[i] = trial.ThresholdSquared;
        });
        Array.Sort(peaks);
        return new(peaks);
    }

    // A fresh run exceeds the k-th largest of n with probability k / (n + 1).
    private double ExceededBy(double share) => Peaks[^Math.Clamp((int)Math.Round(share * (Peaks.Length + 1)), 1, Peaks.Length)];
}
