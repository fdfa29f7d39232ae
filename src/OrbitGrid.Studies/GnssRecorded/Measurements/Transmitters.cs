using OrbitGrid.Astro;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>What the navigation and SP3 files say of the satellites.</summary>
internal sealed class Transmitters(RecordedParameters p, StudyContext context)
{
    public Navigation? Navigation { get; } = Constellation.NavigationOf(p, context);

    public Sp3File? Precise { get; } = Constellation.PreciseOf(p, context);

    private ILookup<(GnssSystem, int), BroadcastOrbit> Orbits =>
        field ??= (Navigation?.Orbits ?? []).Where(orbit => !orbit.IsCnav).ToLookup(orbit => (orbit.System, orbit.Prn));

    public string Name => (p.Sp3File ?? p.NavigationFile)!.Name;

    public bool Has(GnssSystem system) =>
        Precise?.Satellites.Keys.Any(id => id[0] == (char)system) ?? Orbits.Any(satellite => satellite.Key.Item1 == system);

    public bool IsUnhealthy(SatelliteRecord record, Epoch tag) => Message(record, tag)?.Health is not (null or 0);

    /// <summary>Null if the satellite's orbit or clock is not known then.</summary>
    /// <remarks>A tag less the pseudorange is the satellite's clock at transmission, whatever the receiver's own reads.</remarks>
    public Sighting? Sight(SatelliteRecord record, Combination codes, Epoch tag, int clock)
    {
        var pseudorange = codes.Pseudorange(record);
        var sent = tag - pseudorange / Light.Speed;
        var message = Message(record, tag);
        if (StateAt(record, message, sent) is not { } rough || StateAt(record, message, sent - rough.ClockBias) is not { } state)
            return null;
        var delays = codes.NeedsInav && message is { IsFnav: true } ? WithE5BDelay(message) : message;
        var delay = delays is null ? 0 : codes.GroupDelay(delays, Precise is not null);
        return new(
            Constellation.Number(record.System, record.Prn), clock, state.Position, state.Velocity, Light.Speed * (state.ClockBias - delay),
            Light.Speed * state.ClockDrift, pseudorange, codes.RangeRate(record), codes.Strength(record))
        {
            IonosphereShare = codes.Second is null ? codes.First.Gamma(Band.L1) : 0,
            MeasuredIonosphereM = record[codes.FirstCode] - pseudorange,
            LacksGroupDelay = delays is null && codes.NeedsGroupDelay(record.System),
        };
    }

    /// <summary>
    /// An F/NAV message with E5b's group delay from the nearest I/NAV one; null if the satellite has none.
    /// </summary>
    /// <remarks>
    /// A group delay changes by under a nanosecond in days, so a message that no longer holds still serves.
    /// </remarks>
    private BroadcastOrbit? WithE5BDelay(BroadcastOrbit fnav)
    {
        var inav = Orbits[(fnav.System, fnav.Prn)].Where(orbit => !orbit.IsFnav)
            .MinBy(orbit => Math.Abs(orbit.Reference - fnav.Reference));
        return inav is null ? null : fnav with { GroupDelays = (fnav.GroupDelays.First, inav.GroupDelays.Second) };
    }

    private BroadcastOrbit? Message(SatelliteRecord record, Epoch time) => Navigation.Nearest(Orbits[(record.System, record.Prn)], time);

    private SatelliteState? StateAt(SatelliteRecord record, BroadcastOrbit? message, Epoch time)
    {
        if (Precise is null)
            return message?.StateAt(time);
        if (Precise.At(record.System, record.Prn, time) is not { } state
            || Precise.ClockAt(record.System, record.Prn, time) is not var (bias, drift))
            return null;
        var relativity = -2 * state.Position.Dot(state.Velocity) / (Light.Speed * Light.Speed);

        // The rate of r . v is v^2 - GM / r, with the inertial velocity. It reaches 2 mm/s of range rate for GPS.
        var inertial = state.Velocity + new Vec3(0, 0, BroadcastOrbit.GpsEarthRate).Cross(state.Position);
        var relativityRate =
            -2 * (inertial.Dot(inertial) - Earth.Gm / state.Position.Norm) / (Light.Speed * Light.Speed);
        return new(state.Position, state.Velocity, default, bias + relativity, drift + relativityRate);
    }
}
