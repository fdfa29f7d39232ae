using MathNet.Numerics.Interpolation;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tli;

/// <summary>
/// The cheapest injection from a parking orbit to a chosen perilune (Song et al. 2010): start from a two-body transfer, meet the
/// B-plane, minimise over the steering, and compare with an impulse.
/// </summary>
internal sealed class TliStudy : Study<TliParameters, TliResult>, INoiselessStudy
{
    // 38 lunar radii.
    private const double SphereOfInfluenceM = 66_044e3;

    private static readonly Table<BurnRow> Burn = new("burn", "Steering and mass through a finite burn") { ReplayOnly = true };
    private static readonly Table<TransferRow> Trajectory =
        new("trajectory", "The flight and its ground track, from ignition to perilune") { ReplayOnly = true };

    public override string Name => "tli";

    public override string Description => "Optimises a finite-thrust or impulsive injection from a parking orbit to the Moon";

    public override IReadOnlyList<Table> Tables => [Trajectory, Burn];

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("delta_v_m_s", "loss_m_s", "flight_time_h"),
        new TrendFigure("Gravity loss against thrust", "thrust_n", "loss_m_s"),
        new RunFigure(Draw),
    ];

    protected override void Validate(TliParameters p) => Transfer.Validate(p);

    protected override void Check(TliParameters p, StudyContext context)
    {
        Transfer.SkyOf(p, context);
        TliLimits.CheckDefaults(p, context);
    }

    protected override void Simulate(IReadOnlyList<Run<TliParameters, TliResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var (p, sky, transfer) = (run.Parameters, Transfer.SkyOf(run.Parameters, context), Transfer.Of(run.Parameters, context));
            var (shot, encounter, impulse) = (transfer.Shot, transfer.Encounter, ImpulseOf(p, context));
            TliLimits.CheckDefaults(p, context);
            TliLimits.CheckPath(transfer, context);
            var finite = p.Burn == BurnKind.Finite;
            if (context.IsReplay)
                Record(run, transfer, sky);
            run.Complete(new TliResult(
                shot.DeltaV, finite ? shot.BurnSeconds : null, (transfer.Perilune.Time - shot.IgnitionS) / 3600, shot.FinalMass,
                encounter.PeriluneSpeed,
                (encounter.PeriluneRadius - Encounter.MoonRadius) / 1e3, double.RadiansToDegrees(encounter.Inclination),
                shot.DeltaV - impulse, finite && impulse is { } ideal ? p.BurnSeconds(ideal) : null, transfer.Index,
                (SphereEntry(transfer, p, sky) - shot.IgnitionS) / 3600, encounter.BDotT / 1e3, encounter.BDotR / 1e3,
                transfer.LowestElevationDeg,
                shot.IgnitionS, transfer.RaanDeg));
        }
    }

    /// <summary>The delta-v of the best impulse under the same rules, if there is one.</summary>
    private static double? ImpulseOf(TliParameters p, StudyContext context)
    {
        try
        {
            // An impulse does not depend on the thrust, so a sweep over it solves this once.
            return Transfer.Of(p.Burn == BurnKind.Impulsive ? p : p with { Burn = BurnKind.Impulsive, ThrustN = 1 }, context).Shot.DeltaV;
        }
        catch (RunFailedException)
        {
            return null;
        }
    }

    private static double MoonDistance(Moment moment, TliParameters p, SkyTable sky) =>
        (moment.State.Position - sky.GcrfMoon(p.Epoch + moment.Time)).Norm;

    private static double SphereEntry(Transfer transfer, TliParameters p, SkyTable sky)
    {
        var coast = transfer.Log.Coast;
        var around = coast.Skip(coast.FindLastIndex(moment => MoonDistance(moment, p, sky) > SphereOfInfluenceM) - 2).Take(6).ToList();
        return NevillePolynomialInterpolation.Interpolate(around.Select(moment => MoonDistance(moment, p, sky)),
            around.Select(moment => moment.Time))
            .Interpolate(SphereOfInfluenceM);
    }

    private static void Record(Run<TliParameters, TliResult> run, Transfer transfer, SkyTable sky)
    {
        var (p, shot, log) = (run.Parameters, transfer.Shot, transfer.Log);
        foreach (var elapsed in log.Burn.Select(moment => moment.Time - shot.IgnitionS))
        {
            run.Add(Burn,
                new(shot.IgnitionS + elapsed, double.RadiansToDegrees(shot.InPlane.At(elapsed)),
                    double.RadiansToDegrees(shot.OutOfPlane.At(elapsed)),
                shot.Mass - shot.Thrust / shot.ExhaustSpeed * elapsed));
        }

        foreach (var moment in log.Burn.SkipLast(1).Concat(log.Coast))
        {
            var (r, v) = moment.State;
            var below = Site.FromItrf(sky.Rotation(p.Epoch + moment.Time).GcrfToItrf * r);
            run.Add(Trajectory, new(moment.Time, r.X / 1e3, r.Y / 1e3, r.Z / 1e3, v.X, v.Y, v.Z, double.RadiansToDegrees(below.Latitude),
                double.RadiansToDegrees(below.Longitude), below.Height / 1e3, MoonDistance(moment, p, sky) / 1e3));
        }

        // GMAT reads an OEM only in UTC.
        run.AddFile("transfer.oem", OemWriter.Write("TLI", Astro.Time.TimeScale.Utc,
            [.. new[] { log.Burn, log.Coast }.Where(leg => leg.Count > 0)
                .Select(leg => leg.ConvertAll(moment => (p.Epoch + moment.Time, moment.State)))]));
    }

    private static IEnumerable<Chart> Draw(RunView run) =>
    [
        new("The transfer, seen from the north", new("GCRF x (km)"), new("GCRF y (km)"))
        {
            IsSquare = true,
            Layers = run.Numbers(Trajectory, "x_km") is [.., var x] xs && run.Numbers(Trajectory, "y_km") is [.., var y] ys
                ? [Layer.Of(Mark.Line, "flight", xs, ys), new(Mark.Dots, "Earth", [new(0, 0)]), new(Mark.Rings, "perilune", [new(x, y)])]
                : [],
        },
        FlightCharts.GroundTrack(run, Trajectory),
        run.Curves("Distances", Trajectory, "time_s", new("Distance (km)"), ("altitude_km", "above the Earth"),
            ("moon_distance_km", "from the Moon's centre")),
        run.Curves("Steering through the burn", Burn, "time_s", new("Angle (deg)"), ("in_plane_deg", "in the orbit's plane"),
            ("out_of_plane_deg", "out of it")),
    ];
}
