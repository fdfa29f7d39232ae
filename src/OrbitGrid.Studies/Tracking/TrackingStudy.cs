using OrbitGrid.Astro;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Studies.Common;
using static OrbitGrid.Studies.Tracking.Corrections;

namespace OrbitGrid.Studies.Tracking;

/// <summary>
/// Two-way range, integrated Doppler and angles from ground stations (Kim et al. 1995 and 2017): fly the trajectory, find when each
/// station sees it, apply every correction, and add biases and noise.
/// </summary>
internal sealed class TrackingStudy : Study<TrackingStudyParameters, TrackingResult>
{
    private static readonly Table<PassRow> Passes = new("passes", "Each unbroken series of a station's observations");
    private static readonly Table<ObservationRow> Observations =
        new("observations", "Each observation, with each correction that it includes");

    public override string Name => "tracking";

    public override string Description => "Simulates range, Doppler and angles from ground stations, with every correction";

    public override IReadOnlyList<Table> Tables => [Passes, Observations];

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("total_max_m", "total_refraction_max_deg", "doppler_max_hz"),
        new RunFigure(Draw),
    ];

    internal override double RoundingShare(object parameters) => ((TrackingParameters)parameters).RoundingShare;

    internal override FileValues FileValues => FileStart.Rule;

    internal override TrackingStudyParameters Completed(TrackingStudyParameters p, StudyContext context) => FileStart.Coasting(p, context);

    internal override string? PartialInputWarning(object nominal, IReadOnlySet<string> given) =>
        ((TrackingParameters)nominal).PartialStartWarning(given);

    protected override void Validate(TrackingStudyParameters p) => p.ValidateTracking();

    protected override void Check(TrackingStudyParameters p, StudyContext context)
    {
        TrackingSchedule.Check(p, context);
        IdleSettings.CheckForces(p, context);
    }

    protected override void Simulate(IReadOnlyList<Run<TrackingStudyParameters, TrackingResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var (p, schedule) = (run.Parameters, TrackingSchedule.Of(run.Parameters, context));
            var rows = schedule.Sightings.Zip(schedule.Observe(run), (sighting, observed) => Row(p, schedule, sighting, observed)).ToList();
            rows.ForEach(row => run.Add(Observations, row));

            // Within a pass, the interval's number and the place in the list rise together.
            var passes = schedule.Sightings.Index().GroupBy(s => (s.Item.Station, s.Item.Index - s.Index), s => rows[s.Index]).ToList();
            passes.ForEach(pass =>
                run.Add(Passes,
                    new(pass.Key.Station.Name, pass.First().TimeS, pass.Last().TimeS, pass.Count(),
                        pass.Max(row => row.TrueElevationDeg))));
            run.AddFile("tracking.tdm", TrackingMessage.Write(p, schedule, rows));
            run.Complete(TrackingResult.Of(rows, passes.Count));
        }
    }

    private static ObservationRow Row(TrackingParameters p, TrackingSchedule schedule, StationSighting sighting, Observables observed)
    {
        var link = p.Link;
        var end = sighting.End;
        var shapiro = (end.Down.Shapiro + end.Up!.Value.Shapiro) / 2;
        return new(
            sighting.Station.Name, sighting.Time - schedule.Start, observed.Range, observed.Doppler,
            observed.Doppler / link.HertzPerMetrePerSecond,
            double.RadiansToDegrees(observed.Azimuth), double.RadiansToDegrees(observed.Elevation), sighting.Distance,
            double.RadiansToDegrees(end.Sight.Elevation), end.Range - shapiro - sighting.Distance, shapiro,
            Delay(TroposphereAt), Delay(IonosphereAt), Delay(PlasmaAt), Delay(AntennaAt), Light.Speed * p.TransponderDelayS / 2,
            Bending(TroposphereAt), Bending(IonosphereAt), Shift(TroposphereAt), Shift(IonosphereAt), Shift(PlasmaAt), Shift(AntennaAt));

        double Delay(int modifier) => end.Effects[modifier].OnCode / 2;

        double Bending(int modifier) => double.RadiansToDegrees(end.Effects[modifier].Bending);

        double Shift(int modifier) => link.Shift((end.Effects[modifier].OnCarrier - sighting.Start.Effects[modifier].OnCarrier) / 2);
    }

    private static IEnumerable<Chart> Draw(RunView run) =>
    [
        run.Curves("Range corrections against elevation", Observations, "true_elevation_deg", new("Size of the correction (m)", Scale.Log),
            ("troposphere_m", "troposphere"), ("ionosphere_m", "ionosphere"), ("antenna_m", "antenna"), ("plasma_m", "plasma"),
            ("shapiro_m", "Shapiro")),
        run.Curves("Refraction against elevation", Observations, "true_elevation_deg", new("Size of the refraction (deg)", Scale.Log),
            ("refraction_deg", "troposphere"), ("ionosphere_refraction_deg", "ionosphere")),
        run.Dots("Passes", Observations, "elevation_deg", "station"),
        run.Dots("Doppler shift", Observations, "doppler_hz", "station"),
    ];
}
