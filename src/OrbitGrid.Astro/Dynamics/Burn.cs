using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>
/// A change of velocity. It takes the propellant that the rocket equation gives, and lasts as long as its thrust needs for that.
/// </summary>
/// <param name="TimeS">Ignition, from the epoch.</param>
/// <param name="ThrustN">Null for an impulse.</param>
internal sealed record Burn(double TimeS, Vec3 DeltaV, BurnAxes Axes, double ExhaustSpeed, double? ThrustN)
{
    public const double StandardGravity = 9.80665;

    private const double RoundingMS = 1e-9;

    private double MassFlow => ThrustN / ExhaustSpeed ?? 0;

    public double MassAfter(double mass) => mass * Elementary.Exp(-DeltaV.Norm / ExhaustSpeed);

    public double Seconds(double mass) => (mass - MassAfter(mass)) * ExhaustSpeed / ThrustN ?? 0;

    /// <summary>Whether it is the rest of a burn that ignited earlier, so that its start has no error.</summary>
    public bool IsRemainder { get; init; }

    /// <summary>The mass at a time, from that at ignition.</summary>
    public double MassAt(double time, double massAtIgnition) => time > TimeS + Seconds(massAtIgnition)
        ? MassAfter(massAtIgnition)
        : massAtIgnition - MassFlow * Math.Max(0, time - TimeS);

    /// <summary>What is left to fly at a time after ignition, given the mass then; null if the burn is over.</summary>
    public Burn? RemainderAt(double time, double mass)
    {
        var delivered = ExhaustSpeed * Elementary.Log(1 + MassFlow * (time - TimeS) / mass);
        var left = DeltaV.Norm - delivered;
        return ThrustN is not null && left > RoundingMS
            ? this with { TimeS = time, DeltaV = DeltaV.Unit * left, IsRemainder = true }
            : null;
    }
}

/// <summary>A stretch of a flight over which the forces are smooth.</summary>
/// <param name="StartMass">After the impulse, if there is one.</param>
internal sealed record FlightLeg(double Start, double End, double StartMass)
{
    /// <summary>In m/s, given at its start.</summary>
    public Vec3 Impulse { get; init; }

    /// <summary>In newtons.</summary>
    public Vec3 Thrust { get; init; }

    public BurnAxes Axes { get; init; }

    public double MassRate { get; init; }

    /// <summary>Cuts a flight at its burns, which must be in order and must not overlap. What lies past its end is not flown.</summary>
    public static List<FlightLeg> Of(double duration, double mass, IEnumerable<Burn> burns)
    {
        List<FlightLeg> legs = [new(0, duration, mass)];
        foreach (var burn in burns.Where(burn => burn.TimeS <= duration && burn.DeltaV != default))
        {
            var cutoff = burn.TimeS + burn.Seconds(mass);
            legs[^1] = legs[^1] with { End = burn.TimeS };
            if (burn.ThrustN is { } thrust)
            {
                legs.Add(new(burn.TimeS, Math.Min(cutoff, duration), mass)
                {
                    Thrust = burn.DeltaV.Unit * thrust,
                    Axes = burn.Axes,
                    MassRate = thrust / burn.ExhaustSpeed,
                });
            }

            mass = burn.MassAfter(mass);
            if (cutoff <= duration)
                legs.Add(new(cutoff, duration, mass) { Impulse = burn.ThrustN is null ? burn.DeltaV : default, Axes = burn.Axes });
        }

        return legs;
    }

    public double MassAt(double time) => StartMass - MassRate * (time - Start);
}
