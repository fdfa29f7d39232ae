using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Tracking;

/// <summary>One leg of a signal's path, in an inertial frame. Its time is kept apart from any epoch, which would round it.</summary>
/// <param name="Shapiro">The relativistic delay in metres, which <paramref name="Seconds"/> includes.</param>
internal readonly record struct Leg(Vec3 Sender, Vec3 Receiver, double Seconds, double Shapiro)
{
    /// <param name="sender">Its position at a time.</param>
    /// <param name="reception">On the same clock.</param>
    /// <param name="seconds">A first guess of the light time.</param>
    /// <param name="gm">Of the body that delays the signal; zero for none.</param>
    public static Leg Solve(
        Func<double, Vec3> sender, Vec3 receiver, double reception = 0, double seconds = 0, double gm = 0, Vec3 body = default)
    {
        // Each pass gains a factor c / v, so one that changed the time by a part in 1e12 was the last that mattered.
        for (var pass = 0; ; pass++)
        {
            var from = sender(reception - seconds);
            var (distance, radii) = ((receiver - from).Norm, (receiver - body).Norm + (from - body).Norm);
            var shapiro = gm == 0 ? 0 : 2 * gm / (Light.Speed * Light.Speed) * Elementary.Log((radii + distance) / (radii - distance));
            (var before, seconds) = (seconds, (distance + shapiro) / Light.Speed);
            if (Math.Abs(seconds - before) <= 1e-12 * seconds || pass == 12)
                return new(from, receiver, seconds, shapiro);
        }
    }
}

internal readonly record struct RoundTrip(Leg Down, Leg Up)
{
    public double Range => Light.Speed * (Down.Seconds + Up.Seconds) / 2;

    /// <summary>Solves the downleg from the reception, and then the upleg (Kim et al. 2017, where eq. 2 lacks its c).</summary>
    /// <param name="station">Like <paramref name="target"/>, the position at some seconds from the reception.</param>
    /// <param name="gm">Of the body that delays the signal: the Earth in a geocentric frame, the Sun in a barycentric one.</param>
    public static RoundTrip Solve(Func<double, Vec3> station, Func<double, Vec3> target, double gm, Vec3 body = default)
    {
        var down = Leg.Solve(target, station(0), 0, 0, gm, body);
        return new(down, Leg.Solve(station, down.Sender, -down.Seconds, down.Seconds, gm, body));
    }
}

/// <summary>A coherent two-way link, whose Doppler is counted over an interval.</summary>
/// <param name="Turnaround">The downlink's frequency over the uplink's.</param>
internal readonly record struct DopplerLink(double UplinkHz, double Turnaround, double CountSeconds)
{
    public double HertzPerMetrePerSecond => 2 * Turnaround * UplinkHz / Light.Speed;

    /// <summary>
    /// Positive when receding, from the change of the two-way range over the count (eq. 45 needs light times, not epochs).
    /// </summary>
    public double Shift(double rangeChange) => HertzPerMetrePerSecond * rangeChange / CountSeconds;
}

/// <summary>Delays summed over both legs. Electrons delay the ranging code and advance the carrier, which eq. 44 omits.</summary>
internal readonly record struct PathDelays(double Neutral, double Charged)
{
    public double OnRange => (Neutral + Charged) / 2;

    public double OnCarrier => (Neutral - Charged) / 2;
}
