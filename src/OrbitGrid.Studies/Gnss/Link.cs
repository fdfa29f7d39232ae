using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Gnss;

/// <summary>A simulated signal as it arrives: what is broadcast, and beside it what is true and no receiver knows.</summary>
/// <param name="Range">To the broadcast position, as is <paramref name="RangeRate"/>.</param>
internal readonly record struct SignalArrival(Signal Broadcast, double Range, double RangeRate)
{
    public int Prn => Broadcast.Prn;

    public double OffBoresightDeg { get; init; }

    public double Cn0DbHz { get; init; }

    /// <summary>The noise's variance, as a multiple of that at 0 dB-Hz.</summary>
    public double Weakness { get; init; }

    /// <summary>What the receiver does not model: the ionosphere, and the broadcast orbit's error in range and rate.</summary>
    public (double Ionosphere, double Range, double Rate) Errors { get; init; }

    /// <summary>
    /// The rate of the ionosphere's delay. The carrier is advanced, so a Doppler shift holds minus this.
    /// </summary>
    public double IonosphereRate { get; init; }
}

/// <summary>From a satellite to the receiver: light time, masks, link budget and ionosphere (Kim 2015, chapter 5).</summary>
internal sealed class Link(GnssParameters p, Constellation constellation, SkyTable frames, StudyContext context)
{
    public const double FrequencyHz = 1575.42e6;

    private const double ZenithBelowM = 3e6, PeakHeightM = 300e3, ScaleHeightM = 70e3, RateStepS = 0.01;

    private readonly GainPattern? _transmit = Table(p.TransmitGainFile, context), _receive = Table(p.ReceiveGainFile, context);

    /// <summary>Null if the signal is not tracked.</summary>
    /// <param name="rotation">The Earth's at reception.</param>
    public SignalArrival? Receive(BroadcastOrbit satellite, Epoch reception, EarthRotation rotation, GcrfState receiver)
    {
        var zenith =
            (p.Antenna ?? (receiver.Position.Norm < Earth.Radius + ZenithBelowM ? Pointing.Zenith : Pointing.Nadir)) == Pointing.Zenith;
        var boresight = zenith ? receiver.Position : -receiver.Position;

        // Leaving out the light time is good enough to see what is out of view.
        var now = satellite.StateAt(reception);
        var (position, velocity) = rotation.ToGcrf(new(now.Position, now.Velocity));
        if (Angles(position, margin: 0.1) is null)
            return null;

        // Along a straight line the light time is right to 0.1 ns, in which the satellite moves under a micrometre.
        var lightTime = Leg.Solve(time => position + velocity * time, receiver.Position).Seconds;
        var (sent, then) = (satellite.StateAt(reception - lightTime), frames.Rotation(reception - lightTime));
        (position, velocity) = then.ToGcrf(new(sent.Position, sent.Velocity));
        if (Angles(position, margin: 0) is not var (transmitDeg, receiveDeg) || IsBehindTheLimb(position, receiver.Position))
            return null;
        if (MoonProximity.Blocks(frames, reception, position, receiver.Position))
            return null;

        var (range, rate) = Ranging(new(position, velocity));
        var cn0 = Cn0(transmitDeg, receiveDeg, range, zenith);
        var precise = constellation.Precise?.At(satellite.System, satellite.Prn, reception - lightTime);
        if (cn0 < (p.Cn0MaskDbHz ?? double.MinValue) || (constellation.Precise is not null && precise is null))
            return null;

        var truth = precise is { } state ? Ranging(then.ToGcrf(state)) : (Range: range, Rate: rate);
        var ionosphere = IonosphereDelay(receiver.Position, position);
        var later = IonosphereDelay(receiver.Position + receiver.Velocity * RateStepS, position + velocity * RateStepS);
        var broadcast = new Signal(
            Constellation.Number(satellite), position, velocity, sent.ClockBias * Light.Speed, sent.ClockDrift * Light.Speed, range)
        {
            Clock = constellation.ClockOf(satellite),
        };
        return new(broadcast, range, rate)
        {
            OffBoresightDeg = transmitDeg,
            Cn0DbHz = cn0,
            Weakness = Elementary.Pow(10, -cn0 / 10),
            Errors = (ionosphere, truth.Range - range, truth.Rate - rate),
            IonosphereRate = (later - ionosphere) / RateStepS,
        };

        (double, double)? Angles(Vec3 from, double margin) =>
            double.RadiansToDegrees((from - receiver.Position).AngleTo(from)) is var sending && sending <= p.TransmitMaskDeg + margin
            && double.RadiansToDegrees((from - receiver.Position).AngleTo(boresight)) is var receiving
                && receiving <= p.ReceiveMaskDeg + margin
                ? (sending, receiving)
                : null;

        (double Range, double Rate) Ranging(GcrfState from)
        {
            var line = receiver.Position - from.Position;
            return (line.Norm, line.Unit.Dot(receiver.Velocity - from.Velocity) / (1 - line.Unit.Dot(from.Velocity) / Light.Speed));
        }
    }

    /// <summary>
    /// Warns of a gain table that ends within its mask, since no signal is tracked beyond its last row.
    /// </summary>
    public void WarnOfShortPatterns()
    {
        Warn(_transmit, p.TransmitGainFile, "transmit_mask_deg", p.TransmitMaskDeg);
        Warn(_receive, p.ReceiveGainFile, "receive_mask_deg", p.ReceiveMaskDeg);

        void Warn(GainPattern? pattern, DataFile? file, string mask, double maskDeg)
        {
            if (pattern?.AnglesDeg[^1] < maskDeg)
            {
                context.Warn($"{file} ends at {pattern.AnglesDeg[^1]} degrees, and no signal is tracked beyond that. "
                    + $"Extend the table, or lower {mask} to its end.");
            }
        }
    }

    private double IonosphereDelay(Vec3 receiver, Vec3 satellite) => p.PeakDensityM3 == 0
        ? 0
        : Profiles.ChapmanDelay(receiver, satellite, p.PeakDensityM3, PeakHeightM, ScaleHeightM, FrequencyHz);

    private static GainPattern? Table(DataFile? file, StudyContext context)
    {
        var pattern = file is null ? null : context.Shared(file, file => GainPattern.Read(file.ReadText(), file.Name));
        foreach (var warning in pattern?.Warnings ?? [])
            context.Warn(warning);
        return pattern;
    }

    // Only a path that dips between its ends can be hidden; a ground site lies inside the equatorial radius.
    private bool IsBehindTheLimb(Vec3 from, Vec3 to) =>
        -from.Dot(to - from) / (to - from).Dot(to - from) is > 0 and < 1 and var share
            && (from + (to - from) * share).Norm <= Earth.Radius + 1e3 * p.LimbMaskKm;

    /// <remarks>Kim (2015), eqs. 2.1, 5.29 and 5.30, where Boltzmann's 228.6 dB is misprinted as 28.6.</remarks>
    private double Cn0(double transmitDeg, double receiveDeg, double range, bool zenith) =>
        p.TransmitPowerDbw + (_transmit?.At(transmitDeg) ?? GainPattern.Transmitter(transmitDeg))
        + 20 * Elementary.Log10(Light.Speed / FrequencyHz / (4 * Math.PI * range))
        + (_receive?.At(receiveDeg)
            ?? GainPattern.Beam(receiveDeg, p.ReceiveGainDbi ?? (zenith ? 3 : 11), p.ReceiveBeamwidthDeg ?? (zenith ? 120 : 44)))
        - 10 * Elementary.Log10(p.SystemTemperatureK ?? (zenith ? 180 : 290)) + 228.6 - p.ReceiverLossDb;
}
