using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>What the runs of one set of parameters share, and how each is flown.</summary>
internal sealed class RecordedCase
{
    public RecordedCase(Study study, RecordedParameters p, StudyContext context)
    {
        Baseline = Baseline.Of(study, p, context);
        Tuned = Baseline.Playback.Tuned(p);
        Tuned.ValidateWindow();

        // The size of a fault, which may be dispersed, has no bearing on where it can lie.
        var placing = p with { FaultSizeM = 0, FaultRateMS = 0, FaultAccelerationMS2 = 0, SecondFaultScale = 0, ThresholdSigma = 1 };
        Windows = context.Shared(placing, key =>
            new Windows(key, Baseline.Playback.Tuned(key), Recording, p.StartS, p.JudgedS, nameof(p.StartS)));
    }

    public Baseline Baseline { get; }

    public Recording Recording => Baseline.Recording;

    public GeoFdiParameters Tuned { get; }

    public Windows Windows { get; }

    /// <summary>What is amiss with the filter in the judged part, when no fault is planted.</summary>
    public IEnumerable<string> FilterWarnings => FilterCheck.Warnings(Baseline, Windows.Part.First, Windows.Part.End);

    /// <exception cref="ParameterException">The satellites that the fault needs are not there.</exception>
    public Trial Draw(Run run, Stretch stretch, double? faultStartS = null)
    {
        var start = faultStartS ?? stretch.Onset * Tuned.IntervalS;
        return Trial.Draw(run, Tuned with
        {
            MonitorStartS = stretch.First * Tuned.IntervalS,
            FaultStartS = start,
            ScoreDurationS = stretch.End * Tuned.IntervalS - start,
            DurationS = stretch.End * Tuned.IntervalS,
        }, Recording.Signals);
    }

    /// <summary>Gives the trial its result.</summary>
    public (List<AlarmRow> Alarms, List<int> Restarts) Fly(Trial trial, Stretch stretch, StudyContext context, bool isReplay = false)
    {
        var screening = new Screening(Baseline.Playback, trial, isReplay);
        if (stretch.Origin > Recording.Platform.First)
            screening.TakeOver(stretch.Origin, Baseline.Estimates[stretch.Origin - 1]);
        else
            screening.Start(stretch.Origin);
        var alarms = new AlarmLog(Recording);
        for (var epoch = stretch.Origin; epoch < stretch.End; epoch++)
        {
            if (epoch == stretch.First)
                screening.Flight.StartScoring();
            screening.Step(epoch, context.Cancellation);
            alarms.Add(epoch, screening.Flight);
        }

        screening.Flight.Report();
        return (alarms.Rows, screening.Restarts);
    }
}
