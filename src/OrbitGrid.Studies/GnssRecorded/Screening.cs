using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>One run of the filter and a detector over a stretch of a recording.</summary>
/// <remarks>
/// After a manoeuvre the detector would keep the healthy satellites out for good. So a filter that most of them have failed for a
/// minute is started again.
/// </remarks>
internal sealed class Screening
{
    private const double LockedOutS = 60;
    private const int FewestLockedEpochs = 3;

    private readonly Flight<Lanes1> _flight;
    private readonly LaneSetup<Lanes1> _setup;
    private readonly Recording _recording;
    private readonly int _patience;
    private int _locked;

    public Screening(Playback playback, Trial trial, bool isReplay = false)
    {
        AlignedArray<Lanes1> memory = default;
        _setup = new([trial], playback, isReplay);
        _flight = new(_setup, ref memory);
        _flight.Start();
        _recording = playback.Recording;
        _patience = Math.Max(FewestLockedEpochs, (int)(LockedOutS / playback.Recording.Interval));
    }

    /// <summary>The epochs at which it was started again.</summary>
    public List<int> Restarts { get; } = [];

    public Flight<Lanes1> Flight => _flight;

    /// <summary>All of the recording under the residual detector: the flight after each epoch.</summary>
    public static IEnumerable<(int Epoch, Flight<Lanes1> Flight)> Whole(
        Study study, Playback playback, RecordedParameters p, CancellationToken cancellation)
    {
        var screening =
            new Screening(playback, new(study.NewRun(default, 0, p), playback.Tuned(p) with { Detector = DetectorKind.Residual }));
        screening.Start(playback.Recording.Platform.First);
        for (var epoch = playback.Recording.Platform.First; epoch < playback.Signals.Epochs; epoch++)
        {
            screening.Step(epoch, cancellation);
            yield return (epoch, screening.Flight);
        }
    }

    public void Start(int epoch) => _flight.Restart(epoch, FirstEstimate.At(epoch, _recording));

    /// <summary>Goes on from another filter's estimate after the epoch before.</summary>
    public void TakeOver(int epoch, FilterEstimate<Lanes1> estimate)
    {
        _setup.Filter.Dynamics.Propagate(ref estimate, epoch - 1, epoch);
        _flight.Restart(epoch, estimate);
    }

    public void Step(int epoch, CancellationToken cancellation)
    {
        // A receiver at rest has not left its place, unless its pseudoranges agree on another.
        var canRestart = _recording.Platform is not GroundSite || _recording.Snapshots.Fixes[epoch] is not null;
        if (_recording.Platform.Relocations.Contains(epoch))
        {
            Start(epoch);
            _locked = 0;
        }
        else if (_locked >= _patience && canRestart)
        {
            Start(epoch);
            Restarts.Add(epoch);
            _locked = 0;
        }

        _flight.Fly(epoch, epoch + 1, cancellation);
        var observations = _flight.Observations(epoch);
        var alarms = 0;
        foreach (ref readonly var observation in observations)
            alarms += Lanes1.Any(observation.Alarm) ? 1 : 0;
        if (observations.Length > 2)
            _locked = Lanes1.Any(_flight.Unnamed.Alarm) || 2 * alarms >= observations.Length ? _locked + 1 : 0;
    }
}
