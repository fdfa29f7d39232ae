using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>The filter's course through a whole recording, under the residual detector. Windows start from its estimates.</summary>
/// <param name="Estimates">After each epoch.</param>
internal sealed record Baseline(Playback Playback, FilterEstimate<Lanes1>[] Estimates, IReadOnlyList<string> Warnings) : ISized
{
    public const int FewestPasses = 20;

    private const double WorstRateMS = 10, MostLastingM = 3;

    public Recording Recording => Playback.Recording;

    public long Bytes => 700L * Estimates.Length;

    public IEnumerable<FindingRow> Findings(RecordedParameters p)
    {
        var noise = Playback.Noise;
        var all = Recording.Measurements.SelectMany(now => now).ToList();
        yield return new("pseudorange_sigma_m", Rms(noise.White), Source(p.GivenWhiteM, noise.White));
        yield return new("correlated_sigma_m", Math.Sqrt(noise.Correlated), Source(p.GivenCorrelatedM));
        yield return new("correlation_time_s", noise.CorrelationTimeS, Source(p.GivenCorrelationS));
        yield return new("pass_bias_sigma_m", Rms(noise.Bias), Source(p.GivenBiasM, noise.Bias));
        yield return HasRates ? new("range_rate_sigma_m_s", Rms(noise.Rate!.Value), Source(p.GivenRateMS, noise.Rate))
            : new("range_rate_sigma_m_s", null, "no Doppler");
        yield return new("acceleration_noise_m2_s3", Playback.ProcessNoise, p.GivenProcessNoise is null
            ? "to suit the height and the residuals"
            : "given");

        double Rms(ByElevation variance) => Math.Sqrt(all.Average(one => variance.At(one.Elevation)));

        static string Source(double? given, ByElevation? shape = null) =>
            given is not null ? "given" : shape is not { Slant: > 0 } variance ? "estimated"
            : $"estimated: {Math.Sqrt(variance.Overhead):G2} at the zenith, {Math.Sqrt(variance.At(0)):G2} at 10 degrees";
    }

    public bool HasRates =>
        Playback.Noise.Rate is not null && Recording.Measurements.Any(now => now.Any(one => !double.IsNaN(one.RangeRate)));

    public static Baseline Of(Study study, RecordedParameters p, StudyContext context) => context.Shared(p.OfFilter, key =>
    {
        var recording = Recording.Of(key, context);
        List<string> warnings = [];
        var (found, processNoise) = NoiseSurvey.Of(study, key, context);
        if (found is null && key.GivenWhiteM is null)
        {
            throw new ParameterException(nameof(p.ObservationFile),
                $"{p.ObservationFile} has too few epochs with five satellites to tell its noise. Give a longer file, "
                + "or pseudorange_sigma_m.");
        }

        if (found?.Rate?.Overhead > WorstRateMS * WorstRateMS && key.GivenRateMS is null)
        {
            warnings.Add("The Doppler shifts do not agree with the orbits, and are not used. Their sign may be reversed.");
            found = found with { Rate = null };
        }

        if (found is not null
            && key.GivenBiasM is null && Math.Sqrt(found.Correlated + found.Bias.Overhead) is > MostLastingM and var lasting)
        {
            warnings.Add(
                $"The pseudoranges have errors of {lasting:0.#} m that last. These count as noise, and hide faults of several times "
                + "that. Check the time tags, the orbits and the ionosphere; or give the noise, if faults fill much of the file.");
        }

        if (recording.Passes < FewestPasses && key.GivenBiasM is null)
        {
            warnings.Add(
                $"The file has only {recording.Passes} passes, too few to tell their biases well. The thresholds and the protection "
                + "level may be too low. Give the noise, from the findings of a longer file.");
        }

        var playback = new Playback(
            recording, (found ?? new(default, 0, recording.Interval, default, null)).WithGiven(key), processNoise)
        {
            AllowsForRateBias = key.GivenRateMS is null && key.FilterAllows,
        };
        var estimates = new FilterEstimate<Lanes1>[recording.Signals.Epochs];
        foreach (var (epoch, flight) in Screening.Whole(study, playback, key, context.Cancellation))
            estimates[epoch] = flight.Estimate;
        return new Baseline(playback, estimates, warnings);
    });
}
