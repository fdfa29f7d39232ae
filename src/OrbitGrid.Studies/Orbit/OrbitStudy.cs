using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Common;

using OrbitRun = OrbitGrid.Campaigns.Contract.Run<OrbitGrid.Studies.Orbit.OrbitParameters, OrbitGrid.Studies.Orbit.OrbitResult>;

namespace OrbitGrid.Studies.Orbit;

/// <summary>Flies a spacecraft about the Earth or the Moon (Kim 2015, chapter 3), and compares it with its case's nominal flight.</summary>
internal sealed class OrbitStudy : Study<OrbitParameters, OrbitResult>, INoiselessStudy
{
    private static readonly Table<TrajectoryRow> Trajectory =
        new("trajectory", "The state at even intervals, and at the end of the run") { ReplayOnly = true };

    public override string Name => "orbit";

    public override string Description => "Flies an Earth or lunar orbit under gravity, drag, radiation pressure, tides and burns";

    public override IReadOnlyList<Table> Tables => [Trajectory];

    public override IReadOnlyList<Series> TimeSeries { get; } =
    [
        new("radial_error_m", "Radial error against the nominal flight") { Unit = "m" },
        new("along_error_m", "Along-track error against the nominal flight") { Unit = "m" },
        new("cross_error_m", "Cross-track error against the nominal flight") { Unit = "m" },
        new("altitude_m", "Height above the central body's sphere") { Unit = "m" },
    ];

    public IReadOnlyList<string> NoiseSources { get; } = ["orbit_file", "burn_size_sigma", "burn_pointing_sigma_deg", "burn_time_sigma_s"];

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("along_error_m", "radial_error_m", "cross_error_m", "min_altitude_m"),
        new RunFigure(Draw),
    ];

    internal override int BatchSize => Lanes.MaxCount;

    internal override IReadOnlyDictionary<string, object> FormerDefaults { get; } =
        new Dictionary<string, object> { ["integrator"] = OrbitIntegrator.Dop853 };

    internal override FileValues FileValues => FileStart.Rule;

    internal override double? SeriesSpanS(object parameters) => ((OrbitParameters)parameters).DurationS;

    internal override OrbitParameters Completed(OrbitParameters parameters, StudyContext context) => FileStart.Applied(parameters, context);

    internal override string? PartialInputWarning(object nominal, IReadOnlySet<string> given) =>
        DefaultSpacecraft.PartialStateWarning((SpacecraftParameters)nominal, given);

    protected override void Validate(OrbitParameters parameters) => parameters.Validate();

    protected override void Check(OrbitParameters parameters, StudyContext context) => Planner.Of(parameters, null, context);

    protected override void Simulate(IReadOnlyList<OrbitRun> runs, StudyContext context)
    {
        var interval = context.IsReplay ? null : runs[0].HistoryIntervalS;
        if (interval is { } step && Series.TooLong(runs.Max(run => Math.Abs(run.Parameters.DurationS)), step) is { } tooLong)
            throw new RunFailedException(tooLong);
        List<Sortie> sorties = [.. runs.Select(run => Planner.Of(run.Parameters, run, context))];
        var nominals = runs.Select((run, index) => NominalOf(run, index, sorties, interval, context)).ToList();
        var flown = Squadron.Fly(sorties, context, interval);
        foreach (var (index, run) in runs.Index())
        {
            var scorer = new Scorer(run.Parameters, sorties[index].Forces, flown[index], nominals[index](flown));
            foreach (var row in context.IsReplay ? scorer.History() : [])
                run.Add(Trajectory, row);
            foreach (var track in interval is null ? [] : scorer.Tracks(TimeSeries, interval.Value))
                run.Add(track);
            if (scorer.Failure is { } reason)
            {
                run.Fail(reason);
                continue;
            }

            var result = scorer.Result();
            var leastRadius = result.MinAltitudeM + run.Parameters.Body.Radius;
            if (DefaultSpacecraft.LowFlightWarning(run.Parameters, leastRadius) is { } warning)
                context.Warn(warning);
            run.Complete(result);
        }
    }

    /// <summary>
    /// How to find a run's nominal flight once the sorties have flown: it is the run itself, its case's, or one more sortie.
    /// </summary>
    private Func<Flown[], Flown> NominalOf(OrbitRun run, int index, List<Sortie> sorties, double? interval, StudyContext context)
    {
        var p = run.Parameters;
        var isUnperturbed = p.PositionOffset == default && p.VelocityOffset == default && !Planner.IsRandom(p, context);
        if (isUnperturbed && ReferenceEquals(run.Nominal, run.BoxedParameters))
            return flown => flown[index];
        if (run.Nominal.DurationS != p.DurationS)
        {
            var place = sorties.Count;
            sorties.Add(Meant(run.Nominal with { DurationS = p.DurationS }));
            return flown => flown[place];
        }

        var shared =
            context.Shared((run.Nominal, context.IsReplay, interval), key => Squadron.Fly([Meant(key.Nominal)], context, interval)[0]);
        return _ => shared;

        Sortie Meant(OrbitParameters nominal) => Planner.Of(Completed(nominal, context).Unperturbed(), null, context);
    }

    private static IEnumerable<Chart> Draw(RunView run) =>
    [
        run.Curves("Errors against the nominal flight", Trajectory, "time_s", new("Error (m)"),
            ("radial_error_m", "radial"), ("along_error_m", "along-track"), ("cross_error_m", "cross-track")),
        run.Curves("Altitude", Trajectory, "time_s", new("Altitude (m)"), ("altitude_m", "")),
        FlightCharts.GroundTrack(run, Trajectory, !((OrbitParameters)run.Parameters).Body.IsMoon),
        .. Chart.Varies(run.Numbers(Trajectory, "sunlight"))
            ? new[] { run.Curves("Eclipses", Trajectory, "time_s", new("Share of the Sun in view"), ("sunlight", "")) }
            : [],
    ];
}
