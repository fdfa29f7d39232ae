using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;

namespace OrbitGrid.Studies.Common;

/// <summary>A manoeuvre of an OPM as it is flown, with the message's own mass at its ignition.</summary>
internal sealed record MessageBurn(FileBurn Given, Burn Burn, double MassBefore);

/// <summary>
/// Gives the manoeuvres of an OPM their exhaust speeds and thrusts, which then hold for any other mass.
/// </summary>
/// <remarks>
/// The message's mass is that at its epoch. Propellant that was burnt before then is already gone, so the mass at an
/// earlier ignition is found by adding it back.
/// </remarks>
internal static class MessageBurns
{
    /// <summary>The manoeuvres that change the velocity, in order.</summary>
    /// <param name="origin">The time from which their ignitions count.</param>
    /// <param name="usualExhaustSpeed">For a manoeuvre that names no propellant.</param>
    public static List<MessageBurn> Of(
        OrbitSource source, SpacecraftParameters p, Epoch origin, double usualExhaustSpeed, StudyContext context)
    {
        if (source.Burns.Any(given => given.DeltaV == default && given.DeltaMassKg != 0))
            context.Warn(
                $"A manoeuvre of {p.OrbitFile} has MAN_DELTA_MASS and no change of velocity, and is left out.");
        if (source.MassKg is null && source.Burns.Any(given => given.DeltaMassKg != 0)
            && DefaultSpacecraft.BorrowsMass(p))
            context.Warn($"{p.OrbitFile} has no MASS, so its burns take their propellant from COMS's. Set mass_kg.");

        var manoeuvres = source.Burns.Where(given => given.DeltaV != default).ToList();
        var massAtEpoch = source.MassKg ?? p.MassKg;
        var mass = massAtEpoch;
        List<MessageBurn> burns = [];
        foreach (var given in manoeuvres.Where(given => given.Ignition < source.Epoch).Reverse())
        {
            var burntFraction = Math.Min(1, (source.Epoch - given.Ignition) / given.DurationS);
            var usualLoss = 1 - Elementary.Exp(-given.DeltaV.Norm / usualExhaustSpeed);
            mass = given.DeltaMassKg < 0
                ? mass - burntFraction * given.DeltaMassKg
                : mass / (1 - burntFraction * usualLoss);
            burns.Insert(0, Flown(given, mass));
        }

        var endsLater = burns is [.., var last] && last.Given.Ignition + last.Given.DurationS > source.Epoch;
        mass = endsLater ? burns[^1].Burn.MassAfter(burns[^1].MassBefore) : massAtEpoch;
        foreach (var given in manoeuvres.Where(given => given.Ignition >= source.Epoch))
        {
            burns.Add(Flown(given, mass));
            mass = burns[^1].Burn.MassAfter(mass);
        }

        return burns;

        MessageBurn Flown(FileBurn given, double before)
        {
            var propellant = -given.DeltaMassKg;
            var exhaust = propellant > 0 && propellant < before
                ? given.DeltaV.Norm / Elementary.Log(before / (before - propellant))
                : usualExhaustSpeed;
            var burn = new Burn(given.Ignition - origin, given.DeltaV, given.Axes, exhaust, null);
            double? thrust = given.DurationS > 0 ? (before - burn.MassAfter(before)) * exhaust / given.DurationS : null;
            return new(given, burn with { ThrustN = thrust }, before);
        }
    }
}
