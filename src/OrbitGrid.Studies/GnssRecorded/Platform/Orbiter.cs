using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>A receiver in orbit. The filter works in the GCRF, with the gravity field, the Sun and the Moon.</summary>
internal sealed class Orbiter : Platform
{
    private const int HighestDegree = 70, GradientDegree = 8;
    private const double TroposphereTopM = 50e3, IonosphereTopM = 1000e3;

    private readonly SkyTable _sky;
    private readonly double _lowest;
    private readonly int _degree;
    private readonly ShortFlight _shortFlight;
    private readonly double _interval;

    public Orbiter(RecordedParameters p, SightingLog log, PointFix?[] fixes, SkyTable sky, StudyContext context)
    {
        _sky = sky;
        _lowest = Robust.Quantile(fixes.OfType<PointFix>().Select(fix => fix.Position.Norm), 0.02) - Earth.Radius;

        // Up to the degree whose terms have fallen to a thousandth of their size at the ground.
        _degree = p.GivenDegree
            ?? Math.Clamp((int)(7 / Elementary.Log(1 + Math.Max(_lowest, 1e5) / Earth.Radius)), GradientDegree, HighestDegree);
        var earth = new EarthEnvironment(p, context);
        var forces = new ForceModel(earth.Gravity(_degree, log.Start), sky, ThirdBodies: true);
        var rough = forces with { Gravity = earth.Gravity(Math.Min(_degree, GradientDegree), log.Start) };
        _shortFlight = new(forces, log.Start);
        _interval = log.Interval;
        (First, Reference) = new ReferenceChase(log, fixes, forces, rough, context.Cancellation).Run()
            ?? throw new ParameterException(nameof(p.ObservationFile),
                $"No orbit passes through the point fixes of {p.ObservationFile}. That takes two within a quarter of a revolution, "
                + "of a spacecraft that coasts.");
        var isNearMoon = Reference.Points.Index()
            .Any(point => MoonProximity.IsNear(sky, log.TimeOf(point.Index), point.Item.Position));
        if (isNearMoon)
            log.Warnings.Add(MoonProximity.FilterWarning);
    }

    public override ReferenceOrbit Reference { get; }

    public override int First { get; }

    /// <summary>White noise that does as much as the least forces left out, which change in about a thousand seconds.</summary>
    /// <remarks>Those are radiation pressure and tides; and drag and the rest of the field, which grow downwards.</remarks>
    public override double ProcessNoise => 2e3 * Elementary.Pow(5e-8 + 2e-7 * Elementary.Exp((470e3 - _lowest) / 70e3), 2);

    public override double VelocitySigma => 3;

    public override double MaskDeg => -90;

    public override double IonosphereHalfSpanS => 150;

    public override IEnumerable<FindingRow> Findings =>
        [new("height_m", Math.Round(_lowest), "in orbit, at its lowest, above the equator's radius"),
            new("filter_gravity_degree", _degree, "with the Sun and the Moon")];

    public override GcrfState FromItrf(Epoch time, ItrfState state) => _sky.Rotation(time).ToGcrf(state);

    public override Vec3 Place(int epoch, Epoch time, double lag) =>
        _sky.Rotation(time + lag).GcrfToItrf * (Reference.Points[epoch].Position + Moved(epoch, lag).Position);

    public override GcrfState Moved(int epoch, double lag)
    {
        var point = Reference.Points[epoch];
        var state = new GcrfState(point.Position, point.Velocity);
        if (ShortFlight.IsNeeded(lag))
            return _shortFlight.After(epoch * _interval, state, lag) - state;
        return new((point.Velocity + point.CentralGravity * (lag / 2)) * lag, point.CentralGravity * lag);
    }

    /// <remarks>
    /// The zenith delay on the ground, times the share of a Chapman layer that lies above, along Lear's mapping for a low orbit
    /// (Montenbruck and Gill 2002, "Ionospheric correction for GPS tracking of LEO satellites").
    /// </remarks>
    public override (double Troposphere, double Ionosphere) Delays(Klobuchar model, Site site, double azimuth, double elevation, Epoch time)
    {
        const double PeakM = 420e3, ScaleM = 100e3;
        var above = 1 - Elementary.Exp(-Elementary.Exp((PeakM - site.Height) / ScaleM));
        var sine = Math.Max(0, Elementary.Sin(elevation));
        return (0, above * model.Delay(site, 0, Math.PI / 2, time) * 2.037 / (Math.Sqrt(sine * sine + 0.076) + sine));
    }

    /// <remarks>
    /// A signal from below the horizon passes the limb, and crosses each layer above that height twice.
    /// </remarks>
    public override string? DelayWarning(Site site, double elevation, IonosphereTreatment ionosphere)
    {
        if (elevation >= 0)
            return null;
        var limbHeight = (Earth.Radius + site.Height) * Elementary.Cos(elevation) - Earth.Radius;
        if (limbHeight < TroposphereTopM)
        {
            return "Some signals pass the limb below 50 km, where the air delays them by an amount that is "
                + "not modelled. Raise elevation_mask_deg.";
        }

        return ionosphere == IonosphereTreatment.Free || limbHeight > IonosphereTopM ? null
            : "Some signals pass the limb through the ionosphere, whose model does not hold there, and may be "
                + "off by tens of metres. Raise elevation_mask_deg, or use two frequencies.";
    }
}
