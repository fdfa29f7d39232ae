using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Compares the filter's estimates, with no fault planted, with the point fixes and the truth.</summary>
internal static class FilterCheck
{
    // With few passes, their biases alone can leave a sound filter somewhat worse than the point fixes.
    private const double WorseRatio = 1.2, WorseRatioOfFewPasses = 3, NegligibleM = 0.1;

    // A sound filter's median distance from a point fix is under one standard deviation of that fix.
    private const double FarFromFixesSigmas = 2.5;

    private const string InRms = "RMS", InMedian = "in the median";

    private const string FarFromFixes =
        "The filter stays much farther from its own point fixes than their noise explains.";

    private const string Cure = "Check the noise and the forces in the table findings. A large range_rate_sigma_m_s "
        + "shows whether the Doppler shifts are the cause.";

    /// <summary>The warnings about the epochs from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static IEnumerable<string> Warnings(Baseline baseline, int first, int end)
    {
        var recording = baseline.Recording;
        var epochs = Enumerable.Range(first, end - first).ToList();
        var scored = epochs.FindAll(epoch => recording.Truth[epoch] is not null);
        string?[] warnings = scored is []
            ? [IsFarFromFixes(baseline, epochs) ? $"{FarFromFixes} {Cure}" : null]
            : [AgainstFixes(), AgainstCovariance()];
        return warnings.OfType<string>();

        // The filter's first, wide covariances can fill their RMS, so the medians are compared too.
        string? AgainstCovariance() => OutsideCovariance(recording, Rms(scored, Error), Rms(scored, Sigma), InRms)
            ?? OutsideCovariance(recording, Median(scored, Error), Median(scored, Sigma), InMedian);

        // A few epochs of poor geometry can fill the fixes' RMS, so the medians are compared too.
        string? AgainstFixes()
        {
            var withFix = scored.FindAll(epoch => recording.Fixes[epoch] is not null);
            return withFix is [] ? null
                : WorseThanFixes(recording, Rms(withFix, Error), Rms(withFix, FixError), InRms)
                    ?? WorseThanFixes(recording, Median(withFix, Error), Median(withFix, FixError), InMedian);
        }

        double Error(int epoch) => Distance(baseline.Estimates[epoch].Offset.Position.Space[0], epoch);

        double FixError(int epoch) => Distance(recording.Fixes[epoch]!.Value, epoch);

        double Distance(Vec3 position, int epoch) => (position - recording.Truth[epoch]!.Value.Position).Norm;

        double Sigma(int epoch)
        {
            var covariance = baseline.Estimates[epoch].PP;
            return Math.Sqrt((covariance.XX + covariance.YY + covariance.ZZ)[0]);
        }
    }

    /// <summary>Null, or a warning about a finished run, whose detector may differ from the baseline's.</summary>
    /// <param name="fixRmsM">The point fixes' RMS error in the same epochs.</param>
    public static string? RunWarning(Recording recording, Trial trial, double fixRmsM) =>
        WorseThanFixes(recording, trial.Result!.PositionRmsM, fixRmsM, InRms)
        ?? OutsideCovariance(recording, trial.Result.PositionRmsM, trial.PositionSigmaM, InRms);

    private static string? WorseThanFixes(Recording recording, double filterM, double fixesM, string measure)
    {
        var ratio = recording.Passes < Baseline.FewestPasses ? WorseRatioOfFewPasses : WorseRatio;
        return filterM > ratio * fixesM + NegligibleM
            ? "The filter does worse than its own point fixes: "
                + $"{filterM:0.##} m {measure} against {fixesM:0.##} m. {Cure}"
            : null;
    }

    private static string? OutsideCovariance(Recording recording, double errorM, double sigmaM, string measure) =>
        errorM > ConsistencyCheck.OneRunSigmas * sigmaM && errorM > NegligibleM
            ? "With no fault planted, the filter's position error is far outside its own standard deviation: "
                + $"{errorM:0.##} m {measure} against {sigmaM:0.###} m. Its protection level cannot be trusted. Check "
                + $"the detector, the noise in the table findings, and the truth ({recording.Truth.Name})."
            : null;

    private static double Median(List<int> epochs, Func<int, double> value) => Robust.Median(epochs.Select(value));

    private static double Rms(List<int> epochs, Func<int, double> value) =>
        Math.Sqrt(epochs.Select(value).Average(one => one * one));

    private static bool IsFarFromFixes(Baseline baseline, List<int> epochs)
    {
        var snapshots = baseline.Recording.Snapshots;
        var sigmas =
            from epoch in epochs
            where snapshots.Fixes[epoch] is not null
            let fix = snapshots.Fixes[epoch]!.Value
            let distance = (baseline.Estimates[epoch].Offset.Position.Space[0] - fix.Offset).Norm
            select distance / (fix.Dilution * snapshots.Scatter + NegligibleM);
        return Robust.Median(sigmas) > FarFromFixesSigmas;
    }
}
