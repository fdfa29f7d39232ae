using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>
/// GNSS navigation of a geostationary satellite through a fault (Kim 2015, chapter 8): fly the true orbit, measure the signals
/// that pass the Earth, filter them while a detector watches, and score the errors and alarms.
/// </summary>
internal sealed class GeoFdiStudy : Study<GeoFdiParameters, GeoFdiResult>
{
    public override string Name => "geo-fdi";

    public override string Description => "GNSS navigation of a geostationary satellite through a fault, with a choice of detectors";

    public override IReadOnlyList<Table> Tables => [Histories.Errors, Histories.Signals, Histories.Tests];

    public override IReadOnlyList<Figure> Figures =>
    [
        new TrendFigure("Detection probability against fault size", "fault_size_m", "detected"),
        new TrendFigure("Detection delay against fault size", "fault_size_m", "detection_delay_s"),
        new TrendFigure("Detection delay against ramp rate", "fault_rate_m_s", "detection_delay_s"),
    ];

    public override int BatchSize => Lanes.MaxCount;

    protected override void Validate(GeoFdiParameters p)
    {
        p.Validate();
        if (p.Epochs > GeoFdiParameters.MaxEpochs)
            throw new ParameterException(nameof(p.DurationS), $"The run has {p.Epochs:N0} epochs; the limit is {GeoFdiParameters.MaxEpochs:N0}. Shorten duration_s, or raise interval_s.");
        if (p.WindowEpochs > GeoFdiParameters.MaxWindowEpochs)
            throw new ParameterException(nameof(p.WindowS), $"The window has {p.WindowEpochs:N0} epochs; the limit is {GeoFdiParameters.MaxWindowEpochs:N0}. Shorten window_s.");
        if (p.FaultFirst >= p.Epochs)
            throw new ParameterException(nameof(p.FaultStartS), $"fault_start_s is {p.FaultStartS}, after the last epoch of a {p.DurationS} s run. Scoring starts there too, so lower it or raise duration_s.");
        if (p.Detector != Detectors.DetectorKind.None && p.EpochAt(p.MonitorStartS) >= p.Epochs)
            throw new ParameterException(nameof(p.MonitorStartS), $"monitor_start_s is {p.MonitorStartS}, after the last epoch of a {p.DurationS} s run. Lower it, or raise duration_s.");
    }

    protected override void Check(GeoFdiParameters p, StudyContext context) => Geometry.Of(p, context).Sky.FaultCandidates(p);

    protected override void Simulate(IReadOnlyList<Run<GeoFdiParameters, GeoFdiResult>> runs, StudyContext context)
    {
        foreach (var alike in runs.GroupBy(run => (Geometry.KeyOf(run.Parameters), Layout.Of(run.Parameters))))
        {
            var geometry = Geometry.Of(alike.First().Parameters, context);
            var trials = alike.Select(run => Trial.Draw(run, geometry.Sky)).OfType<Trial>().ToArray();
            foreach (var batch in context.IsReplay ? trials.Chunk(1) : [trials])
                Lanes.Dispatch(context.LaneCount, new TrialBatch(batch, geometry, context));
        }
    }
}
