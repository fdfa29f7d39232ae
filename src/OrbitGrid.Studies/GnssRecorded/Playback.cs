using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Plays a recording to the filter, which believes in this noise.</summary>
internal sealed record Playback(Recording Recording, PseudorangeNoise Noise, double ProcessNoise) : IGnssSource
{
    // The errors of the orbits, the clocks and the troposphere change by about a metre in half an hour. A filter that
    // allowed for a pass's bias in the pseudoranges alone would lean on the range rates, and take their errors in.
    private const double RateBiasMS = 5e-4;

    public bool SkipsSuspects { get; init; }

    /// <summary>Whether the range rates' variance is widened for errors that last through a pass.</summary>
    public bool AllowsForRateBias { get; init; }

    public SignalLog Signals => Recording.Signals;

    public ReferenceOrbit Reference => Recording.Platform.Reference;

    /// <summary>The variances of each measurement, worked out once.</summary>
    private (double White, double Low, double Rate)[][] Variances { get; } =
        Array.ConvertAll(Recording.Measurements, now => Array.ConvertAll(now, one =>
        (Noise.White.At(one.Elevation), Noise.Bias.At(one.Elevation) - Noise.Bias.Overhead,
            double.IsNaN(one.RangeRate)
                ? LaneObservation<Lanes1>.NoRate
                : Noise.Rate?.At(one.Elevation) ?? LaneObservation<Lanes1>.NoRate)));

    public GcrfState? TruthOffset(int epoch) => Recording.Truth[epoch];

    public Receiver<T> ReceiverFor<T>(LaneSetup<T> setup) where T : unmanaged, ILanes<T> => new Player<T>(this, setup.Filter);

    /// <summary>What <c>geo-fdi</c>'s filter must be told of this recording, for a run over all of it.</summary>
    public GeoFdiParameters Tuned(RecordedParameters p) => p with
    {
        IntervalS = Recording.Interval,
        DurationS = Signals.Epochs * Recording.Interval,
        FaultStartS = 0,
        MonitorStartS = 0,
        FreeClock = true,
        CorrelatedSigmaM = Math.Sqrt(Noise.Correlated),
        CorrelationTimeS = Noise.CorrelationTimeS,
        PassBiasSigmaM = Math.Sqrt(Math.Max(0, Noise.Bias.Overhead)),
        AccelerationNoiseM2S3 = ProcessNoise,
    };

    private sealed class Player<T>(Playback source, FilterSetup<T> filter) : Receiver<T> where T : unmanaged, ILanes<T>
    {
        // A screening gives the filter its first estimate, as it does any later one.
        public override void Start(ref FilterEstimate<T> estimate, Span<T> memory) => estimate = default;

        public override void Measure(int epoch, Span<LaneObservation<T>> observations, Span<T> memory)
        {
            for (var i = 0; i < observations.Length; i++)
            {
                ref var o = ref observations[i];
                var measured = source.Recording.Measurements[epoch][i];
                var (white, low, rate) = source.Variances[epoch][i];
                o.Pseudorange = measured.Pseudorange;
                o.RangeRate = rate < LaneObservation<T>.NoRate ? measured.RangeRate : 0;
                o.WhiteNoise = white;
                o.RangeNoise = filter.Lasting.InFilter(measured.PassEpochs) + white;
                filter.Lasting.AddOwn(ref o, low, measured.PassEpochs);
                var allowance = source.AllowsForRateBias
                    ? measured.RateAllowance + measured.PassEpochs * RateBiasMS * RateBiasMS
                    : 0;
                o.RateAllowance = allowance;
                o.RateNoise = rate + allowance;
                o.Tracked = source.SkipsSuspects && source.Recording.Snapshots.IsSuspect(measured) ? default : ~default(T);
                o.Alarm = o.Resolution = o.Statistic = default;
            }
        }

        public override (double OffBoresightDeg, double Cn0DbHz) Describe(int epoch, int index) =>
            (90 - double.RadiansToDegrees(source.Recording.Measurements[epoch][index].Elevation),
                source.Recording.Measurements[epoch][index].Strength);
    }
}
