using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Tli.Flight;
using OrbitGrid.Studies.Tli.Solver;

namespace OrbitGrid.Studies.Tli;

internal enum Cutoff { DeltaV, Time }

[NamedCondition("station_used", "elevation_mask_deg != unset")]
[NamedCondition("earth_turns", "elevation_mask_deg != unset")]
internal sealed record TliDispersionParameters : TliParameters
{
    [Parameter("Thrust error, as a fraction", Min = 0, Max = 0.1, When = "burn = finite or cutoff = time")]
    public double ThrustSigma { get; init; } = 0.01;

    [Parameter("Error of the specific impulse, as a fraction", Min = 0, Max = 0.1)] public double IspSigma { get; init; } = 0.003;

    [Parameter("Constant error of each steering angle", Unit = "deg", Min = 0, Max = 10)]
    public double PointingSigmaDeg { get; init; } = 0.1;

    [Parameter("Error of the ignition time", Unit = "s", Min = 0, Max = 100)] public double IgnitionSigmaS { get; init; } = 0.5;

    [Parameter("Error of the parking position on each axis", Unit = "m", Min = 0, Max = 1e4)]
    public double PositionSigmaM { get; init; } = 100;

    [Parameter("Error of the parking velocity on each axis", Unit = "m/s", Min = 0, Max = 100)]
    public double VelocitySigmaMS { get; init; } = 0.1;

    [Parameter("The engine stops at the planned delta-v, by accelerometer, or after the planned time")] public Cutoff Cutoff { get; init; }

    [Parameter("Error of the delta-v at cutoff", Unit = "m/s", Min = 0, Max = 100)] public double CutoffSigmaMS { get; init; } = 0.5;

    [Parameter("When the correction is made, from the planned ignition", Unit = "h", Min = 0.5, Max = 200)]
    public double CorrectionTimeH { get; init; } = 24;
}

internal sealed record TliDispersionResult(
    [property: Output("The correction that restores the perilune's altitude and inclination, at any arrival time", Unit = "m/s")]
    double CorrectionMS,
    [property: Output("Uncorrected B.T less the nominal; this and the next four are null if the Moon is missed by 200,000 km", Unit = "km")]
    double? BDotTErrorKm,
    [property: Output("Uncorrected B.R less the nominal", Unit = "km")] double? BDotRErrorKm,
    [property: Output("Uncorrected perilune altitude; negative inside the Moon", Unit = "km")] double? PeriluneAltitudeKm,
    [property: Output("Uncorrected inclination", Unit = "deg")] double? PeriluneInclinationDeg,
    [property: Output("Uncorrected time from ignition to perilune", Unit = "h")] double? FlightTimeH,
    [property: Output("Whether the uncorrected flight hits the Moon")] bool Impact,
    [property: Output("The delta-v that the burn really gave", Unit = "m/s")] double DeltaVMS,
    [property: Output("Mass after the burn", Unit = "kg")] double FinalMassKg);

/// <summary>
/// Flies the optimal burn with errors, one run to a lane: to the Moon as it falls, and again with a mid-course correction.
/// </summary>
internal sealed class TliDispersionStudy : Study<TliDispersionParameters, TliDispersionResult>
{
    private const double ReplayIntervalS = 1800;

    public override string Name => "tli-dispersion";

    public override string Description => "Flies the optimal lunar injection with errors, and sizes the correction";

    public override IReadOnlyList<Series> TimeSeries => CoastErrors.All;

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("correction_m_s", "perilune_altitude_km", "impact"),
        new ScatterFigure(
            "Uncorrected arrivals in the B-plane", "b_dot_t_error_km", "b_dot_r_error_km") { Marked = "impact", Finish = BPlane.Finish },
    ];

    internal override int BatchSize => Lanes.MaxCount;

    // The nominal burn's optimiser stops within a tolerance, so a last digit moves every arrival by metres.
    internal override double RoundingShare(object parameters) => 1e-4;

    internal override double? SeriesSpanS(object parameters) => Flyer.LongestFlightS;

    protected override void Validate(TliDispersionParameters p) => Transfer.Validate(p);

    protected override void Check(TliDispersionParameters p, StudyContext context)
    {
        Transfer.SkyOf(p, context);
        TliLimits.CheckDefaults(p, context);
    }

    protected override void Simulate(IReadOnlyList<Run<TliDispersionParameters, TliDispersionResult>> runs, StudyContext context)
    {
        foreach (var alike in runs.GroupBy(run => (run.Parameters.Problem, run.Parameters.CorrectionTimeH)))
        {
            var (p, sky, nominal) =
                (alike.Key.Problem, Transfer.SkyOf(alike.Key.Problem, context), Transfer.Of(alike.Key.Problem, context));
            TliLimits.CheckPath(nominal, context);
            var problem = new Problem(p, sky, Flyer.For(sky, p.Epoch, context));
            var correction =
                context.Shared(alike.Key, key => new Midcourse(problem, nominal, nominal.Shot.IgnitionS + 3600 * key.CorrectionTimeH));
            var shots = alike.Select(run => Disperse(run, nominal.Shot)).ToArray();
            var errors = (runs[0].HistoryIntervalS ??= context.IsReplay ? ReplayIntervalS : null) is not { } interval ? null
                : context.Shared((alike.Key.Problem, interval), _ => new CoastErrors(problem.Flyer, nominal.Shot, interval));
            var burnouts = problem.Flyer.Inject(shots).Select(injection => injection.Burnout);
            var firstLegs = problem.Flyer.Coast(burnouts, correction.Time, grid: errors?.Grid);
            var midway = Array.ConvertAll(firstLegs, leg => leg.End);
            var arrivals = problem.Flyer.Coast(midway, grid: errors?.Grid);
            var corrections = correction.Of(midway, problem);
            foreach (var (i, run) in alike.Index())
            {
                errors?.Report(run, firstLegs[i], arrivals[i]);
                if (corrections[i] is { } deltaV)
                    run.Complete(Score(nominal, shots[i], arrivals[i], deltaV));
                else
                    run.Fail("No correction brings this flight back to its target. Correct earlier, or lower the errors.");
            }
        }
    }

    private static Shot Disperse(Run<TliDispersionParameters, TliDispersionResult> run, Shot plan)
    {
        var (p, z) = (run.Parameters, new double[12]);
        run.Stream("execution").FillNormal(z);
        var (thrustFactor, exhaust) = (1 + p.ThrustSigma * z[0], plan.ExhaustSpeed * (1 + p.IspSigma * z[1]));

        // A timer lets the errors of the engine through to the mass used, and so to the delta-v.
        var used = (1 - plan.FinalMass / plan.Mass) * thrustFactor * plan.ExhaustSpeed / exhaust;
        var deltaV = p.Cutoff == Cutoff.DeltaV ? plan.DeltaV : -exhaust * Elementary.Log(Math.Max(1e-3, 1 - used));
        var pointing = double.DegreesToRadians(p.PointingSigmaDeg);
        return new Shot(
            new GcrfState(plan.Parking.Position + new Vec3(z[2], z[3], z[4]) * p.PositionSigmaM,
                plan.Parking.Velocity + new Vec3(z[5], z[6], z[7]) * p.VelocitySigmaMS),
            plan.IgnitionS + p.IgnitionSigmaS * z[8], deltaV + p.CutoffSigmaMS * z[9],
            plan.InPlane with { Start = plan.InPlane.Start + pointing * z[10] }, plan.OutOfPlane with
            {
                Start = plan.OutOfPlane.Start + pointing * z[11],
            },
            plan.Mass, plan.Thrust * thrustFactor, exhaust);
    }

    private static TliDispersionResult Score(Transfer nominal, Shot shot, Arrival arrival, double correction)
    {
        var met = arrival.Encounter;
        return new(
            correction, (met?.BDotT - nominal.Encounter.BDotT) / 1e3, (met?.BDotR - nominal.Encounter.BDotR) / 1e3,
            (met?.PeriluneRadius - Encounter.MoonRadius) / 1e3,
            met?.Inclination * 180 / Math.PI, met is null ? null : (arrival.End.Time - shot.IgnitionS) / 3600,
            met?.PeriluneRadius < Encounter.MoonRadius,
            shot.DeltaV, shot.FinalMass);
    }
}
