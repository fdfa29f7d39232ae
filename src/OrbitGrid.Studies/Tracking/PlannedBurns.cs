using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

/// <summary>The burns of a tracked flight, as its burns_file and an OPM plan them.</summary>
internal static class PlannedBurns
{
    private const double UsualExhaustSpeed = 300 * Burn.StandardGravity;

    /// <summary>
    /// Those that ignite within the flight, and the rest of one that is under way at its start. They are in order, and
    /// in seconds from that start, at which the mass is mass_kg.
    /// </summary>
    /// <param name="epoch">From which time_s counts.</param>
    /// <param name="message">An orbit file whose burns are flown too.</param>
    public static List<Burn> Of(
        LinkParameters p, Epoch epoch, Epoch start, double duration, StudyContext context, OrbitSource? message = null)
    {
        List<Burn> all = [..
            from row in BurnsFile.RowsOf(p.BurnsFile, context)
            let time = (row.Epoch ?? epoch + row.TimeS!.Value) - start
            let exhaust = row.IspS * Burn.StandardGravity ?? UsualExhaustSpeed
            select new Burn(time, row.DeltaV, BurnAxes.Rtn, exhaust, row.DeltaV == default ? null : row.ThrustN)];
        if (all.Exists(burn => burn.ThrustN is not null))
            DefaultSpacecraft.CheckFiniteBurn(p, context);
        all = all.ConvertAll(burn => FromStart(burn, p.MassKg));
        if (message is not null)
        {
            all.AddRange(MessageBurns.Of(message, p, start, UsualExhaustSpeed, context)
                .Select(one => FromStart(one.Burn, one.Burn.MassAt(0, one.MassBefore))));

            // A manoeuvre that is planned as zero can still be estimated.
            all.AddRange(message.Burns.Where(given => given.DeltaV == default)
                .Select(given => new Burn(given.Ignition - start, default, given.Axes, UsualExhaustSpeed, null)));
        }

        var flown = all.Where(burn => burn.TimeS >= 0 && burn.TimeS < duration).OrderBy(burn => burn.TimeS).ToList();
        if (flown.Count < all.Count)
            context.Warn("Some burns ignite outside the flight, and are not flown. Check their times, epoch and duration_s.");
        var mass = p.MassKg;
        var free = double.NegativeInfinity;
        foreach (var burn in flown)
        {
            var name = $"The burn at {(start + burn.TimeS).ToString(TimeScale.Utc, 0)}";
            if (burn.TimeS <= free)
                throw new ParameterException(nameof(p.BurnsFile), $"{name} ignites before the last one has ended. Move it.");
            if (!(burn.MassAfter(mass) > p.MassKg / 100))
                throw new ParameterException(nameof(p.BurnsFile), $"{name} needs over 99 % of the mass. Check its size and its isp_s.");
            free = burn.TimeS + burn.Seconds(mass);
            mass = burn.MassAfter(mass);
        }

        return flown;
    }

    /// <summary>
    /// The mass at a time before a message's epoch, which still holds the propellant burnt in between.
    /// </summary>
    public static double MassBeforeEpoch(OrbitSource message, LinkParameters p, Epoch time, StudyContext context)
    {
        var earliest = MessageBurns.Of(message, p, time, UsualExhaustSpeed, context).Find(one =>
            one.Given.Ignition < message.Epoch && one.Given.Ignition + one.Given.DurationS >= time);
        return earliest is null
            ? p.MassKg
            : p.MassKg + earliest.Burn.MassAt(0, earliest.MassBefore) - (message.MassKg ?? p.MassKg);
    }

    /// <summary>
    /// What is still to be flown from a later time on, in seconds from then, and the mass at that time.
    /// </summary>
    public static (List<Burn> Burns, double MassKg) From(double time, List<Burn> burns, double mass)
    {
        List<Burn> left = [];
        foreach (var burn in burns)
        {
            var rest = burn;
            if (burn.TimeS < time)
            {
                mass = burn.MassAt(time, mass);
                rest = burn.RemainderAt(time, mass);
            }

            if (rest is not null)
                left.Add(rest with { TimeS = rest.TimeS - time });
        }

        return (left, mass);
    }

    private static Burn FromStart(Burn burn, double massAtStart) =>
        burn.TimeS < 0 ? burn.RemainderAt(0, massAtStart) ?? burn : burn;
}
