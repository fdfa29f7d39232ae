using OrbitGrid.Studies.GeoFdi;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Holds the filter's course through a recording, with no fault planted, against the point fixes and the truth.</summary>
internal static class FilterCheck
{
    // With few passes, their biases alone can leave a sound filter somewhat worse than the point fixes.
    private const double WorseRatio = 1.2, WorseRatioOfFewPasses = 3, NegligibleM = 0.1;

    // A sound filter's median distance from a point fix is under one standard deviation of that fix.
    private const double FarFromFixesSigmas = 2.5;

    private const string Cure = "Check the noise and the forces in the table findings. A large range_rate_sigma_m_s "
        + "shows whether the Doppler shifts are the cause.";

    /// <summary>The warnings about the epochs from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static IEnumerable<string> Warnings(Baseline baseline, int first, int end)
    {
        var recording = baseline.Recording;
        var epochs = Enumerable.Range(first, end - first).ToList();
        var scored = epochs.FindAll(epoch => recording.Truth[epoch] is not null);
        if (scored is [])
        {
            if (IsFarFromFixes(baseline, epochs))
                yield return $"The filter stays much farther from its own point fixes than their noise explains. {Cure}";
            yield break;
        }

        var fixedEpochs = scored.FindAll(epoch => recording.Fixes[epoch] is not null);
        if (fixedEpochs is not [] && WorseThanFixes(recording, Rms(fixedEpochs, Error), Rms(fixedEpochs, FixError)) is { } worse)
            yield return worse;

        var error = Rms(scored, Error);
        var sigma = Rms(scored, Sigma);
        if (error > ConsistencyCheck.OneRunSigmas * sigma && error > NegligibleM)
        {
            yield return $"With no fault planted, the filter's position error of {error:G3} m RMS is far outside its own "
                + $"standard deviation of {sigma:G2} m, so its protection level cannot be trusted. "
                + $"Check the truth, which is {recording.Truth.Name}, and the noise in the table findings.";
        }

        double Error(int epoch) => (baseline.Estimates[epoch].Offset.Position.Space[0] - recording.Truth[epoch]!.Value.Position).Norm;

        double FixError(int epoch) => (recording.Fixes[epoch]!.Value - recording.Truth[epoch]!.Value.Position).Norm;

        double Sigma(int epoch)
        {
            var covariance = baseline.Estimates[epoch].PP;
            return Math.Sqrt((covariance.XX + covariance.YY + covariance.ZZ)[0]);
        }
    }

    /// <summary>Null unless the filter's RMS error is clearly the larger.</summary>
    public static string? WorseThanFixes(Recording recording, double filterM, double fixesM)
    {
        var ratio = recording.Passes < Baseline.FewestPasses ? WorseRatioOfFewPasses : WorseRatio;
        return filterM > ratio * fixesM + NegligibleM
            ? $"The filter does worse than its own point fixes: {filterM:G3} m RMS against {fixesM:G3} m. {Cure}"
            : null;
    }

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
