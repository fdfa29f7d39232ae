using OrbitGrid.Astro;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Gnss;

/// <summary>What a receiver on the ground or in orbit gets from the constellations in a day (Kim 2015, chapter 2).</summary>
internal sealed class VisibilityStudy : Study<VisibilityParameters, VisibilityResult>, INoiselessStudy
{
    private static readonly Table<SkyRow> Counts = new("sky", "The satellites tracked at each epoch");
    private static readonly Table<LinkRow> Links = new("links", "Each tracked satellite at each epoch") { ReplayOnly = true };

    public override string Name => "gnss-visibility";

    public override string Description => "GNSS satellites in view, signal strength and Doppler, on the ground or in any orbit";

    public override IReadOnlyList<Table> Tables => [Counts, Links];

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("visible_mean", "four_or_more", "cn0_mean_db_hz"),
        new RunFigure(Draw),
    ];

    internal override FileValues FileValues => FileStart.Rule;

    internal override VisibilityParameters Completed(VisibilityParameters p, StudyContext context) => FileStart.Coasting(p, context);

    internal override string? PartialInputWarning(object nominal, IReadOnlySet<string> given) =>
        DefaultSpacecraft.PartialStateWarning((SpacecraftParameters)nominal, given);

    protected override void Validate(VisibilityParameters p) => p.Validate();

    protected override void Check(VisibilityParameters p, StudyContext context)
    {
        var frames = p.Forces(p.DurationS, context).Sky;
        _ = p.Craft(p.DurationS, context);
        var constellation = new Constellation(p, context);
        new Link(p, constellation, frames, context).WarnOfShortPatterns();
        if (p.User == UserKind.Ground && constellation.Navigation is { Klobuchar: null } navigation)
        {
            context.Warn($"{navigation.Name} has no coefficients of GPS's ionosphere, "
                + "so those of a quiet day in 2010 stand in.");
        }
    }

    protected override void Simulate(IReadOnlyList<Run<VisibilityParameters, VisibilityResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
            Survey(run, run.Parameters, context);
    }

    private static void Survey(Run<VisibilityParameters, VisibilityResult> run, VisibilityParameters p, StudyContext context)
    {
        var (forces, constellation) = (p.Forces(p.DurationS, context), new Constellation(p, context));
        var site = p.User == UserKind.Ground ? Site.FromDegrees(p.LatitudeDeg, p.LongitudeDeg, p.HeightM) : null;
        var sky = context.Shared(p, _ => new GnssSky(p, constellation, forces.Sky, site is null
            ? p.Fly(forces, p.Craft(p.DurationS, context), context.Cancellation)
            : [.. Enumerable.Range(0, p.Epochs)
                .Select(epoch => forces.Sky.Rotation(p.Epoch + epoch * p.IntervalS).ToGcrf(new(site.Itrf, default)))], context));

        List<LinkRow> links = [];
        List<SkyRow> counts = [];
        for (var epoch = 0; epoch < sky.Epochs; epoch++)
        {
            var time = epoch * p.IntervalS;
            foreach (var s in sky[epoch])
                links.Add(
                    new(time, s.Prn, s.OffBoresightDeg, s.Cn0DbHz,
                        (s.IonosphereRate - s.RangeRate) * Link.FrequencyHz / Light.Speed,
                        s.Errors.Ionosphere, Broadcast(s, p.Epoch + time)));
            counts.Add(
                new(time, sky[epoch].Length,
                    links.TakeLast(sky[epoch].Length).Count(link => link.OffBoresightDeg < GainPattern.MainLobeDeg)));
            run.Add(Counts, counts[^1]);
        }

        foreach (var link in links.Where(_ => context.IsReplay))
            run.Add(Links, link);
        run.Complete(new(
            counts.Average(row => row.Visible), (int)counts.Min(row => row.Visible), (int)counts.Max(row => row.Visible),
            counts.Average(row => row.Visible >= 4 ? 1 : 0), counts.Average(row => row.MainLobe),
            links.Min(link => (double?)link.Cn0DbHz), sky.Cn0MeanDbHz, links.Max(link => (double?)link.Cn0DbHz),
            links.Max(link => (double?)Math.Abs(link.DopplerHz)), links.Max(link => (double?)link.IonosphereM),
            links.Average(link => link.KlobucharM),
            p.Sp3File is null || links is [] ? null : Math.Sqrt(sky.All.Average(s => s.Errors.Range * s.Errors.Range))));

        double? Broadcast(SignalArrival signal, Epoch epoch) =>
            site?.Angles(forces.Sky.Rotation(epoch).GcrfToItrf * signal.Broadcast.Position - site.Itrf) is var (azimuth, elevation)
                ? (constellation.Navigation?.Klobuchar ?? Klobuchar.Quiet).Delay(site, azimuth, Math.Max(0, elevation), epoch)
                : null;
    }

    private static IEnumerable<Chart> Draw(RunView run) =>
    [
        run.Curves("Satellites in view", Counts, "time_s", new("Satellites"), ("visible", "tracked"), ("main_lobe", "in their main lobes")),
        run.Curves(
            "Signal strength against the angle from the boresight", Links, "off_boresight_deg", new("C/N0 (dB-Hz)"), ("cn0_db_hz", "")),
        run.Curves("Doppler shift of every signal", Links, "time_s", new("Doppler shift (Hz)"), ("doppler_hz", "")),
        run.Curves("Ionospheric delay of every signal", Links, "time_s", new("Delay (m)"), ("ionosphere_m", "Chapman layer"),
            ("klobuchar_m", "Klobuchar")),
    ];
}
