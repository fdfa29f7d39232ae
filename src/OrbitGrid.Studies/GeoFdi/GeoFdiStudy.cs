using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>
/// GNSS navigation of a geostationary satellite through a fault (Kim 2015, chapter 8): fly the true orbit, measure the signals
/// that pass the Earth, filter them while a detector watches, and score the errors and alarms.
/// </summary>
internal sealed class GeoFdiStudy : Study<GeoFdiParameters, GeoFdiResult>
{
    public static IReadOnlyList<Figure> DetectionFigures { get; } =
    [
        new Headline("detected", "position_rms_m", "detection_delay_s", "false_alarm"),
        new RunFigure(DetectionCharts.Of),
        new TrendFigure("Detection probability against fault size", "fault_size_m", "detected"),
        new TrendFigure("Detection delay against fault size", "fault_size_m", "detection_delay_s"),
        new TrendFigure("Detection probability against false alarms (ROC)", "false_alarm_per_run", "detected"),
        new TrendFigure("Detection probability against ramp rate", "fault_rate_m_s", "detected"),
        new TrendFigure("Detection delay against ramp rate", "fault_rate_m_s", "detection_delay_s"),
        new ScatterFigure("Stanford diagram", "margin_error_m", "margin_level_m")
        {
            Diagonal = "Below the line, the error passes the protection level: misleading information",
        },
    ];

    public override string Name => "geo-fdi";

    public override string Description => "GNSS navigation of a geostationary satellite through a fault, with a choice of detectors";

    public override IReadOnlyList<Table> Tables => [Histories.Errors, Histories.Signals, Histories.Tests];

    public override IReadOnlyList<Series> TimeSeries => ErrorTracks.All;

    internal override IReadOnlyList<Figure> Figures => DetectionFigures;

    internal override int BatchSize => Lanes.MaxCount;

    // A filter that starts hundreds of kilometres off, with two satellites, magnifies the last digits of its orbit.
    internal override double RoundingShare(object parameters) =>
        ((GeoFdiParameters)parameters).Start == StartKind.Coarse ? 1e-3 : base.RoundingShare(parameters);

    internal override string? FirstRulesWarning(object parameters) =>
        "This folder keeps the scoring that it began with. Its protection level spends integrity_risk at every epoch, and so is too low"
        + ((GeoFdiParameters)parameters is { Fault: not FaultKind.None } p && p.FaultForgotten != p.FaultEnd
            ? "; an alarm is false as soon as the fault has ended, and any alarm detects an outage, so false_alarm is too high"
            : "")
        + ". Run the campaign with a new --out for the present scoring.";

    internal override string GroundworkParameter => "false_alarm_per_run";

    internal override Errand? GroundworkOf(Run run) =>
        Calibration.Of(this, (GeoFdiParameters)run.BoxedParameters, run.Seed);

    internal override FileValues FileValues => FileStart.Rule;

    internal override double? SeriesSpanS(object parameters) => ((GeoFdiParameters)parameters).DurationS;

    internal override GeoFdiParameters Completed(GeoFdiParameters p, StudyContext context) => FileStart.Coasting(p, context);

    internal override string? PartialInputWarning(object nominal, IReadOnlySet<string> given) =>
        DefaultSpacecraft.PartialStateWarning((SpacecraftParameters)nominal, given);

    protected override void Validate(GeoFdiParameters p) => p.Validate();

    protected override void Check(GeoFdiParameters p, StudyContext context)
    {
        var geometry = Geometry.Of(p, context);
        _ = Trial.Draw(NewRun(default, 0, p), p, geometry.Signals);
        var sky = p.Forces(p.DurationS, context).Sky;
        new Link(p, new Constellation(p, context), sky, context).WarnOfShortPatterns();
        var isNearMoon = geometry.Truth.Index()
            .Any(state => MoonProximity.IsNear(sky, p.Epoch + state.Index * p.IntervalS, state.Item.Position));
        string?[] warnings =
        [
            p.ThreatWarning, p.UntestedWarning, isNearMoon ? MoonProximity.FilterWarning : null,
            p.Start == StartKind.Coarse ? CoarseFix.OrbitWarning(geometry.Truth[0]) : null,
        ];
        foreach (var warning in warnings.OfType<string>())
            context.Warn(warning);
        ConsistencyCheck.CheckCase(this, p, geometry, context);
    }

    protected override void Simulate(IReadOnlyList<Run<GeoFdiParameters, GeoFdiResult>> runs, StudyContext context)
    {
        if (runs[0].HistoryIntervalS is { } step && Series.TooLong(runs.Max(run => run.Parameters.DurationS), step) is { } tooLong)
            throw new RunFailedException(tooLong);

        // Without a dispersion, a case's runs share one parameter record, and what follows from it is worked out once.
        var cases = runs.GroupBy(run => run.Parameters, (IEqualityComparer<GeoFdiParameters>)ReferenceEqualityComparer.Instance);
        foreach (var alike in cases.GroupBy(@case => (Geometry.KeyOf(@case.Key), @case.Key.Layout)))
        {
            var geometry = Geometry.Of(alike.First().Key, context);
            var trials = alike.SelectMany(@case => @case).Select(run => Drawn(run, geometry)).OfType<Trial>().ToArray();
            Calibration.SetThresholds(this, trials, context);
            foreach (var batch in context.IsReplay ? trials.Chunk(1) : [trials])
                Lanes.Dispatch(context.LaneCount, new TrialBatch(batch, geometry, context));
            foreach (var trial in trials)
            {
                ConsistencyCheck.CheckRun(trial, context);
                if (trial.Failure is { } reason)
                    trial.Run.Fail(reason);
                else
                    ((Run<GeoFdiParameters, GeoFdiResult>)trial.Run)
                        .Complete(trial.Result! with { Cn0MeanDbHz = geometry.Sky.Cn0MeanDbHz });
            }
        }
    }

    private static Trial? Drawn(Run<GeoFdiParameters, GeoFdiResult> run, Geometry geometry)
    {
        try
        {
            return Trial.Draw(run, run.Parameters, geometry.Signals);
        }
        catch (ParameterException error)
        {
            run.Fail(error.Message);
            return null;
        }
    }
}
