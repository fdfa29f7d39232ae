using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Tracking;

[Flags]
internal enum Corrections
{
    None = 0, LightTime = 1, Shapiro = 2, Troposphere = 4, Refraction = 8, Ionosphere = 16, Plasma = 32, Antenna = 64,
    Transponder = 128, All = 255,
}

/// <summary>The four things that a station observes, in metres, hertz and radians.</summary>
internal readonly record struct Observables(double Range, double Doppler, double Azimuth, double Elevation)
{
    public double this[int kind] => kind switch { 0 => Range, 1 => Doppler, 2 => Azimuth, _ => Elevation };
}

/// <summary>One reception: its path, the downleg's direction and bending, and each delay summed over both legs.</summary>
internal readonly record struct Reception(
    RoundTrip Trip, Mat3 GcrfToLocal, double Azimuth, double Elevation, double Bending, double IonosphereBending)
{
    public double Troposphere { get; init; }

    public double Ionosphere { get; init; }

    public double Plasma { get; init; }

    public double Antenna { get; init; }

    public PathDelays Delays => new(Troposphere + Antenna, Ionosphere + Plasma);
}

/// <summary>The receptions at the start and the end of a count, and what the station makes of them.</summary>
internal sealed record Measurement(Reception Start, Reception End, Observables Values);

/// <summary>The measurement model, for the simulation and for the estimator, which may leave corrections out.</summary>
internal sealed class MeasurementModel(TrackingParameters p, Network network, SkyTable sky, Corrections corrections)
{
    private readonly DopplerLink _link = p.Link;

    public Measurement Measure(Station station, Trajectory target, double time)
    {
        var (start, end) = (Receive(station, target, time - p.CountTimeS), Receive(station, target, time));
        return new(start, end, new(
            end.Trip.Range + end.Delays.OnRange + (Has(Corrections.Transponder) ? Light.Speed * p.TransponderDelayS / 2 : 0),
            _link.Shift(end.Trip.Range - start.Trip.Range + (end.Delays.OnCarrier - start.Delays.OnCarrier)),
            end.Azimuth, end.Elevation + end.Bending + end.IonosphereBending));
    }

    private bool Has(Corrections correction) => (corrections & correction) != 0;

    private Reception Receive(Station station, Trajectory target, double time)
    {
        // The Sun's Shapiro term, 8 m at the Moon, belongs to a barycentric frame; in this geocentric one it is the Earth's.
        var (epoch, moving) = (target.Epoch + time, Has(Corrections.LightTime) ? 1 : 0);
        var trip = RoundTrip.Solve(
            dt => sky.Rotation(epoch + moving * dt).GcrfToItrf.TransposeTimes(station.Site.Itrf),
            dt => target.At(time + moving * dt).Position, Has(Corrections.Shapiro) ? Earth.Gm : 0);
        var down = OneWay(station, epoch, trip.Down.Sender - trip.Down.Receiver, _link.UplinkHz * _link.Turnaround);
        var up = OneWay(station, epoch - moving * (trip.Down.Seconds + trip.Up.Seconds), trip.Up.Receiver - trip.Up.Sender, _link.UplinkHz);
        return down with
        {
            Trip = trip,
            Troposphere = down.Troposphere + up.Troposphere,
            Ionosphere = down.Ionosphere + up.Ionosphere,
            Plasma = down.Plasma + up.Plasma,
            Antenna = down.Antenna + up.Antenna,
        };
    }

    private Reception OneWay(Station station, Epoch epoch, Vec3 toTarget, double frequency)
    {
        var (site, toItrf) = (station.Site, sky.Rotation(epoch).GcrfToItrf);
        var (azimuth, elevation) = site.Angles(toItrf * toTarget);

        // An estimate that is still far off may put the target under the horizon, where the models do not hold.
        var line = new Sightline(site.Height, Math.Max(0, elevation), toTarget.Norm);
        var (_, second, fraction) = epoch.Reading(TimeScale.Utc);
        var air = p.Media.ThroughTroposphere(line, network.WeatherAt(station, epoch), frequency);
        var electrons = Has(Corrections.Ionosphere)
            ? p.Media.ThroughIonosphere(line, site, azimuth, (second + fraction) / 3600, frequency)
            : default;
        return new(default, site.ItrfToLocal * toItrf, azimuth, elevation, Has(Corrections.Refraction) ? air.Bending : 0, electrons.Bending)
        {
            Troposphere = Has(Corrections.Troposphere) ? air.Delay : 0,
            Ionosphere = electrons.Delay,
            Plasma = Has(Corrections.Plasma) ? Media.ElectronDelay * Media.PlasmaContent(-sky.GcrfSun(epoch), toTarget, p.PlasmaDensityCm3)
                / (frequency * frequency) : 0,
            Antenna = Has(Corrections.Antenna) ? Media.AxisOffset(station.Mount, station.AxisOffset, site.Latitude, azimuth, elevation) : 0,
        };
    }
}
