using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>
/// <c>geo-fdi</c>'s filter and detectors on a real receiver's recording: read it, find its orbit and its noise, plant any fault in a
/// window of it, and score the errors and the alarms.
/// </summary>
internal sealed class RecordedStudy : Study<RecordedParameters, RecordedResult>
{
    private const double FewestCalibrationAlarms = 1, SoundCalibrationAlarms = 5, FewestSuspectEpochs = 6;

    private static readonly Table<AlarmRow> Alarms = new("alarms", "Each stretch of alarms on one satellite");
    private static readonly Table<FindingRow> Findings =
        new("findings", "What each case's first replicate found in the file, and chose for it");

    public override string Name => "gnss-recorded";

    public override string Description => "Screens a real receiver's RINEX recording for faults, or plants faults in its noise";

    public override IReadOnlyList<Table> Tables =>
        [Alarms, Findings, WarningRow.Table, Histories.Errors, Histories.Signals, Histories.Tests];

    internal override IReadOnlyList<Figure> Figures =>
        [new Listing("Findings", Findings), new Listing("Alarms", Alarms), new Cautions(WarningRow.Table), new RunFigure(Timeline),
            .. GeoFdiStudy.DetectionFigures];

    // The noise is estimated with clipped means and a search over a grid.
    internal override double RoundingShare(object parameters) => 1e-4;

    internal override string GroundworkParameter => "false_alarm_per_run";

    internal override Errand? GroundworkOf(Run run) => WindowCalibration.Of(this, (RecordedParameters)run.BoxedParameters);

    internal override bool HasOneSample(object parameters) => !((RecordedParameters)parameters).DrawsTime;

    protected override void Validate(RecordedParameters p) => p.Validate();

    protected override void Check(RecordedParameters p, StudyContext context)
    {
        var flown = new RecordedCase(this, p, context);
        var run = NewRun(default, 0, p);
        var trial = flown.Draw(run, flown.Windows.Of(run, p), p.PlantedAtS);
        context.IndependentRuns = p.DrawsTime ? flown.Windows.Independent : int.MaxValue;
        if (!flown.Baseline.HasRates && p is { FaultOn: FaultTarget.RangeRate, Fault: not (FaultKind.None or FaultKind.Outage) })
            throw new ParameterException(nameof(p.FaultOn), $"{p.ObservationFile} has no Doppler to plant the fault in. Use pseudorange.");
        string?[] warnings =
        [
            .. flown.Recording.Warnings, .. flown.Baseline.Warnings, .. flown.FilterWarnings,
            trial.Parameters.ThreatWarning, p.UntestedWarning,
            !flown.Baseline.HasRates && (p.MonitorRangeRate || p.GivenRateMS is not null)
                ? "The settings of range rate have no effect, since no Doppler is used."
                : null,
            .. CalibrationWarnings(p, flown.Windows, context),
        ];
        foreach (var warning in warnings.OfType<string>())
            context.Warn(warning);
    }

    protected override void Simulate(IReadOnlyList<Run<RecordedParameters, RecordedResult>> runs, StudyContext context)
    {
        foreach (var alike in runs.GroupBy(
            run => run.Parameters, (IEqualityComparer<RecordedParameters>)ReferenceEqualityComparer.Instance))
        {
            var p = alike.Key;
            var flown = new RecordedCase(this, p, context);
            var threshold = WindowCalibration.Of(this, p)?.ThresholdSquared(p.FalseAlarmPerRun!.Value, context);
            foreach (var run in alike)
                Simulate(run, flown, threshold, context);
        }
    }

    private static void Simulate(
        Run<RecordedParameters, RecordedResult> run, RecordedCase flown, double? thresholdSquared, StudyContext context)
    {
        var p = run.Parameters;
        var recording = flown.Recording;
        var stretch = flown.Windows.Of(run, p);
        var hasOnset = p.IsInWindows || p.Fault != FaultKind.None;
        var trial = flown.Draw(run, stretch, hasOnset ? p.PlantedAtS : null);
        trial.ThresholdSquared = thresholdSquared ?? trial.ThresholdSquared;
        var (alarms, restarts) = flown.Fly(trial, stretch, context, context.IsReplay);
        if (trial.Failure is { } reason)
        {
            run.Fail(reason);
            return;
        }

        foreach (var alarm in alarms)
            run.Add(Alarms, alarm);
        foreach (var finding in run.Replicate == 0 ? recording.Findings.Concat(flown.Baseline.Findings(p)) : [])
            run.Add(Findings, finding);
        if (run.Replicate == 0 && !p.IsInWindows && restarts is [var first, ..])
        {
            run.Add(WarningRow.Table, new($"Most satellites failed their tests, as after a manoeuvre, so the filter was started again at "
                + $"{first * recording.Interval} s{(restarts.Count > 1 ? $", and {restarts.Count} times in all" : "")}."));
        }

        foreach (var suspect in run.Replicate == 0 && !p.IsInWindows ? Unnamed(recording, stretch, alarms) : [])
        {
            run.Add(WarningRow.Table,
                new($"The epochs' own fixes point at satellite {suspect.Prn} from {suspect.First * recording.Interval} to "
                + $"{suspect.Last * recording.Interval} s, by up to {suspect.SizeM:0} m, and no alarm names it then. Try detector: "
                + "parity."));
        }

        var scored = Enumerable.Range(stretch.Onset, stretch.End - stretch.Onset);
        var fixErrors = scored.Select(epoch => recording.Fixes[epoch] - recording.Truth[epoch]?.Position);
        var fixRms = Math.Sqrt(fixErrors.Average(error => error?.Dot(error.Value)) ?? double.NaN);

        // The check of the case has judged the filter under the residual detector, and this run may have another.
        if (run.Replicate == 0 && !hasOnset && !flown.FilterWarnings.Any()
            && FilterCheck.RunWarning(recording, trial, fixRms) is { } warning)
            run.Add(WarningRow.Table, new(warning));

        run.Complete(new(trial.Result!)
        {
            Cn0MeanDbHz = scored.SelectMany(epoch => recording.Measurements[epoch])
                .Average(one => double.IsNaN(one.Strength) ? null : (double?)one.Strength),
            AlarmCount = alarms.Count,
            OnsetS = hasOnset ? trial.Parameters.FaultStartS : null,
            Restarts = restarts.Count,
            PointFixRmsM = double.IsNaN(fixRms) ? null : fixRms,
        });
    }

    private static IEnumerable<Suspect> Unnamed(Recording recording, Stretch stretch, List<AlarmRow> alarms) =>
        from suspect in recording.Snapshots.Suspects
        where suspect.Epochs >= FewestSuspectEpochs && suspect.Last >= stretch.First && suspect.First < stretch.End
        where !alarms.Exists(alarm => alarm.Prn == suspect.Prn
            && alarm.StartS <= suspect.Last * recording.Interval && alarm.EndS >= suspect.First * recording.Interval)
        select suspect;

    private IEnumerable<string> CalibrationWarnings(RecordedParameters p, Windows judged, StudyContext context)
    {
        if (WindowCalibration.Of(this, p)?.Windows(context) is not { } windows)
            yield break;
        var alarms = p.FalseAlarmPerRun!.Value * Math.Min(windows.Independent, p.CalibrationWindows);
        var room = $"The calibration's part of the file holds {windows.Independent:N0} windows that do not overlap";
        if (alarms < FewestCalibrationAlarms)
            throw new ParameterException(
                nameof(p.FalseAlarmPerRun), $"{room}, which cannot show so low a rate. Raise it, or set threshold_sigma.");
        if (alarms < SoundCalibrationAlarms)
            yield return $"{room}, so the threshold rests on about {alarms:0} events, and the true rate may be twice that asked for.";
        if (windows.Overlaps(judged))
            yield return "The threshold is judged on data that it was calibrated on. Part them with calibration_duration_s and start_s.";
        if (!p.IsInWindows)
            yield return "false_alarm_per_run is the rate in a window, and the whole file holds many.";
    }

    private static IEnumerable<Chart> Timeline(RunView run)
    {
        var (starts, ends) = (run.Numbers(Alarms, "start_s"), run.Numbers(Alarms, "end_s"));
        var satellites = run.Texts(Alarms, "prn").Select(prn => prn == "" ? "none" : prn).ToList();
        var order = satellites.Distinct().OrderBy(prn => prn.PadLeft(4)).ToList();
        var (axis, unit) = Words.Time(ends);
        var stretches = satellites.SelectMany((prn, row) =>
            new Point[] { new(starts[row] / unit, order.IndexOf(prn)), new(ends[row] / unit, order.IndexOf(prn)), new(0, double.NaN) });
        yield return new("Alarms, from the file's first epoch", axis, new("PRN") { Categories = order })
        {
            Layers = [new(Mark.Line, "", [.. stretches]), new(Mark.Dots, "", [.. stretches])],
        };
    }
}
