using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Orbit;

/// <summary>Gathers a flight's burns from its parameters, its burns_file and its orbit_file, and gives them their errors.</summary>
internal static class BurnSchedule
{
    // So that hardly one run in a million ignites before its start.
    private const double ClearSigmas = 5;

    private static readonly OrbitParameters Defaults = new();

    /// <summary>
    /// Those that ignite within the flight, and the rest of one that is under way at its start, in order.
    /// </summary>
    public static List<Burn> Planned(OrbitParameters p, StudyContext context)
    {
        List<Entry> entries = [.. OfParameters(p), .. OfTable(p, context), .. OfMessage(p, context)];
        if (entries is [] && p.StartsFromFile && (p.HasBurnErrors || p.DryMassKg is not null || p.IspS != Defaults.IspS))
            context.Warn(
                $"isp_s, dry_mass_kg and the errors of burns have no effect, since {p.OrbitFile} has no burn. Give one, or remove them.");
        if (entries is [])
            return [];
        if (p.DurationS < 0 && entries.Exists(entry => IsMetBackwards(entry, p)))
        {
            throw new ParameterException(
                nameof(p.DurationS),
                "A flight cannot run backwards through a burn. Remove it, or end the flight after it.");
        }

        entries = entries.ConvertAll(entry => FromEpoch(entry, p, context));
        foreach (var source in entries.Where(entry => entry.Burn.TimeS < 0 || entry.Burn.TimeS > p.DurationS).Select(e => e.Parameter))
            context.Warn($"A burn of {Names.Snake(source)} lies outside some runs, which do not fly it. Check epoch and duration_s.");
        var flown = entries.Where(entry => entry.Burn.TimeS >= 0 && entry.Burn.TimeS <= p.DurationS).OrderBy(entry => entry.Burn.TimeS);
        var burns = Checked(p, flown, context);
        if (flown.Any(entry => entry.Burn.ThrustN is not null && entry.Parameter != nameof(p.OrbitFile)))
            DefaultSpacecraft.CheckFiniteBurn(p, context);
        return burns.Find(burn => !burn.IsRemainder)?.TimeS < ClearSigmas * p.BurnTimeSigmaS
            ? throw new ParameterException(nameof(p.BurnTimeSigmaS),
                $"The first burn could ignite before the start. Have it at least {ClearSigmas} times burn_time_sigma_s after the epoch.")
            : burns;
    }

    /// <summary>As one run flies them. A burn's errors depend on its place in the plan alone.</summary>
    public static List<Burn> Executed(List<Burn> planned, OrbitParameters p, Run run, StudyContext context)
    {
        if (!p.HasBurnErrors)
            return planned;
        var z = new double[4 * planned.Count];
        run.Stream("burns").FillNormal(z);
        var pointing = double.DegreesToRadians(p.BurnPointingSigmaDeg);
        var burns = planned.Select((burn, i) => burn with
        {
            TimeS = burn.IsRemainder ? burn.TimeS : burn.TimeS + p.BurnTimeSigmaS * z[4 * i],
            DeltaV = Tilted(burn.DeltaV, pointing * z[4 * i + 1], pointing * z[4 * i + 2]) * (1 + p.BurnSizeSigma * z[4 * i + 3]),
        });
        return Checked(p, burns.OrderBy(burn => burn.TimeS).Select(burn => new Entry(burn, nameof(p.BurnSizeSigma))), context);
    }

    // An OPM's state at an ignition precedes the burn. A campaign's own burn at the epoch was meant to be flown.
    private static bool IsMetBackwards(Entry entry, OrbitParameters p) => entry.Burn.TimeS < 0
        ? entry.EndS > p.DurationS
        : entry.Burn.TimeS == 0 && entry.Parameter != nameof(p.OrbitFile);

    /// <summary>The entry as it is, or what is left of it if it is under way at the epoch.</summary>
    private static Entry FromEpoch(Entry entry, OrbitParameters p, StudyContext context)
    {
        if (entry.Burn.TimeS >= 0 || entry.EndS <= 0 || entry.Burn.RemainderAt(0, entry.MassAtEpoch) is not { } rest)
            return entry;
        context.Warn($"A burn of {Names.Snake(entry.Parameter)} is under way at the epoch, so only its rest is flown.");
        return entry with { Burn = rest };
    }

    private static Vec3 Tilted(Vec3 vector, double first, double second)
    {
        var angle = Elementary.Hypot(first, second);
        if (angle == 0 || vector == default)
            return vector;
        var side = vector.Cross(Math.Abs(vector.Unit.Z) < 0.9 ? new Vec3(0, 0, 1) : new Vec3(1, 0, 0)).Unit;
        var towards = (side * first + vector.Unit.Cross(side) * second) / angle;
        return vector * Elementary.Cos(angle) + towards * (vector.Norm * Elementary.Sin(angle));
    }

    private static List<Burn> Checked(OrbitParameters p, IEnumerable<Entry> inOrder, StudyContext context)
    {
        List<Burn> burns = [];
        var (mass, free) = (p.MassKg, 0.0);
        var dry = p.DryMassKg ?? p.MassKg / 100;
        foreach (var entry in inOrder)
        {
            var burn = entry.Burn;
            var name = $"{entry.Place}The burn at {burn.TimeS:0.###} s";
            if (burn.TimeS < free)
                throw new ParameterException(entry.Parameter, $"{name} ignites before {free:0.###} s, when the last one ends. Move it.");
            if (!(burn.MassAfter(mass) >= dry))
            {
                var needed = mass - burn.MassAfter(mass);
                throw new ParameterException(entry.Parameter,
                    $"{name} needs {needed:0.###} kg of propellant, and {Math.Max(0, mass - dry):0.###} kg are left above a dry mass of "
                    + $"{dry:0.###} kg. Check its size, isp_s, mass_kg and dry_mass_kg.");
            }

            free = burn.TimeS + burn.Seconds(mass);
            if (free > p.DurationS)
                context.Warn("Some runs end during a burn, and fly only a part of it. Raise duration_s or thrust_n.");
            mass = burn.MassAfter(mass);
            burns.Add(burn);
        }

        return burns;
    }

    private static IEnumerable<Entry> OfParameters(OrbitParameters p) => p.BurnDeltaV == default ? []
        : [new(new(p.BurnTimeS, p.BurnDeltaV, BurnAxes.Rtn, p.IspS * Burn.StandardGravity, p.ThrustN), nameof(p.BurnTimeS))];

    private static IEnumerable<Entry> OfTable(OrbitParameters p, StudyContext context) =>
        from row in BurnsFile.RowsOf(p.BurnsFile, context)
        let time = row.TimeS ?? row.Epoch!.Value - p.Epoch
        let burn = new Burn(time, row.DeltaV, BurnAxes.Rtn, (row.IspS ?? p.IspS) * Burn.StandardGravity, row.ThrustN ?? p.ThrustN)
        let isUnderWay = time < 0 && burn.RemainderAt(0, p.MassKg) is not null
        select new Entry(burn, nameof(p.BurnsFile))
        {
            Place = $"{row.At}: ",
            MassAtEpoch = p.MassKg,

            // The mass at the epoch is the one that a finished burn left.
            EndS = isUnderWay ? double.PositiveInfinity : time + burn.Seconds(p.MassKg / burn.MassAfter(1)),
        };

    private static IEnumerable<Entry> OfMessage(OrbitParameters p, StudyContext context)
    {
        if (FileStart.Source(p, context) is not { } source)
            yield break;
        foreach (var (given, burn, mass) in MessageBurns.Of(source, p, p.Epoch, p.IspS * Burn.StandardGravity, context))
        {
            var propellant = -given.DeltaMassKg;
            if (propellant >= mass)
            {
                throw new ParameterException(nameof(p.OrbitFile),
                    $"A burn of {p.OrbitFile} needs {propellant} kg of propellant, and the mass is then {mass:0.###} kg. "
                    + "Correct MAN_DELTA_MASS.");
            }

            if (propellant > 0 && p.IspS != Defaults.IspS)
                context.Warn($"isp_s does not apply to the burns of {p.OrbitFile}, whose MAN_DELTA_MASS gives their own.");
            if (propellant > 0 && burn.ExhaustSpeed / Burn.StandardGravity is < 20 or > 20_000)
                context.Warn(
                    $"A burn of {p.OrbitFile} implies an unlikely specific impulse. Check MAN_DELTA_MASS, and that MAN_DV is in km/s.");
            yield return new(burn, nameof(p.OrbitFile))
            {
                Place = $"{p.OrbitFile}: ",
                MassAtEpoch = source.MassKg ?? p.MassKg,
                EndS = burn.TimeS + given.DurationS,
            };
        }
    }

    /// <param name="Parameter">The property to blame for it.</param>
    private sealed record Entry(Burn Burn, string Parameter)
    {
        public string Place { get; init; } = "";

        /// <summary>
        /// For a burn that ignites before the epoch, the mass at the epoch that its thrust belongs to.
        /// </summary>
        public double MassAtEpoch { get; init; }

        /// <summary>For such a burn, when it ends; any positive value if that is after the epoch.</summary>
        public double EndS { get; init; }
    }
}
