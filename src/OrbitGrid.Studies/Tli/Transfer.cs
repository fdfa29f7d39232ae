using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tli.Flight;
using OrbitGrid.Studies.Tli.Solver;

namespace OrbitGrid.Studies.Tli;

/// <summary>The optimal injection of one set of parameters, flown.</summary>
internal sealed record Transfer(
    Shot Shot, Injection Injection, Moment Perilune, Encounter Encounter, FlightLog Log, double RaanDeg, double LowestElevationDeg)
{
    // Bringing a burn further than this into view would take kilometres per second.
    private const double HopelessDeg = 30;

    public static SkyTable SkyOf(TliParameters p, StudyContext context)
    {
        var period = Math.Tau * Math.Sqrt(Elementary.Pow(1e3 * p.ParkingRadiusKm, 3) / OblateEarth.Gm);
        var earth = new EarthEnvironment(p, context);
        earth.Sky(p.Epoch, -(p.WaitRevolutions + 2) * period, durationParameter: nameof(p.Epoch));
        return earth.Sky(p.Epoch, (p.WaitRevolutions + 3) * period + 2 * Flyer.LongestFlightS, durationParameter: nameof(p.Epoch));
    }

    public static void Validate(TliParameters p)
    {
        var revolutions = p.BurnSeconds(3100) * Math.Sqrt(OblateEarth.Gm / Elementary.Pow(1e3 * p.ParkingRadiusKm, 3)) / Math.Tau;
        if (revolutions > 0.5)
            throw new ParameterException(nameof(p.ThrustN),
                $"At {p.ThrustN} N the burn would last {revolutions:0.0} parking revolutions; the limit is half of one. Raise thrust_n.");
    }

    /// <summary>Solved once per process. A failure is kept too, and thrown to every run that asks.</summary>
    /// <exception cref="RunFailedException">There is no solution.</exception>
    public static Transfer Of(TliParameters parameters, StudyContext context)
    {
        var sky = SkyOf(parameters, context);
        var (transfer, reason) = context.Shared(parameters.Problem, p =>
        {
            try
            {
                return new Answer(Solve(new Problem(p, sky, Flyer.For(sky, p.Epoch, context))), null);
            }
            catch (RunFailedException failure)
            {
                return new Answer(null, failure.Message);
            }
        });
        return transfer ?? throw new RunFailedException(reason!);
    }

    private static Transfer Solve(Problem problem)
    {
        var (p, newton) = (problem.Parameters, new NestedNewton(problem));
        var (best, reason) =
            ((Transfer?)null,
                "No transfer reaches the Moon from this ignition point. Change argument_of_latitude_deg, or set ignition to free.");
        foreach (var start in new ColdStart(problem).Points())
        {
            var ends = problem.Flyer.Inject([problem.ShotAt(start)])[0];
            var lowest = Math.Min(problem.ElevationDeg(ends.Ignition), problem.ElevationDeg(ends.Burnout));
            var unseen = $"The station cannot see the burn: the cheapest one is at {lowest:0} degrees. "
                + "Change the epoch, the station or elevation_mask_deg.";
            var aimed = lowest < p.ElevationMaskDeg - HopelessDeg ? null : newton.Aim(start);
            var found = aimed is not null && newton.BringIntoView(aimed) is { } seen ? Fly(problem, newton.Minimise(seen).X) : null;
            if ((found?.Encounter ?? problem.LastEncounter) is { } encounter
                && !encounter.CanReach(double.DegreesToRadians(p.TargetInclinationDeg)))
            {
                var least = double.RadiansToDegrees(Elementary.Acos(encounter.CosDeclination));
                reason =
                    $"The inclination cannot be reached: this approach allows {least:0.0} to {180 - least:0.0} degrees. "
                    + "Change target_inclination_deg.";
            }
            else if (found is null)
            {
                reason = lowest < p.ElevationMaskDeg || aimed is not null ? unseen : reason;
            }
            else if (found.LeastRadiusM < Earth.Radius)
            {
                reason =
                    "The transfer from this ignition point passes through the Earth. "
                    + "Raise argument_of_latitude_deg, or set ignition to free.";
            }
            else if (!(found.Index >= best?.Index))
            {
                best = found;
            }
        }

        return best ?? throw new RunFailedException(reason);
    }

    /// <summary>What is minimised: delta-v plus perilune speed.</summary>
    public double Index => Shot.DeltaV + Encounter.PeriluneSpeed;

    /// <summary>The least distance from the Earth's centre, from ignition on.</summary>
    public double LeastRadiusM { get; } = Log.Burn.Concat(Log.Coast).Min(moment => moment.State.Position.Norm);

    private static Transfer Fly(Problem problem, double[] x)
    {
        var (shot, log) = (problem.ShotAt(x), new FlightLog([], []));
        var injection = problem.Flyer.Inject([shot], log.Burn)[0];
        var (end, encounter) = problem.Flyer.Coast([injection.Burnout], log: log.Coast)[0];
        var raan = double.RadiansToDegrees(x[(int)Choice.Raan]);
        return new(shot, injection, end, encounter!, log, raan - 360 * Math.Floor(raan / 360),
            log.Burn.Append(injection.Ignition).Min(problem.ElevationDeg));
    }

    private sealed record Answer(Transfer? Transfer, string? Reason) : ISized
    {
        public long Bytes => 64L * (Transfer?.Log.Coast.Capacity ?? 0);
    }
}
