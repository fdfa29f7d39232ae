using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>A receiver at rest. The filter works in the Earth-fixed frame, with no force.</summary>
/// <remarks>Each occupation of the file has its own place. One in which the receiver moves is left out.</remarks>
internal sealed class GroundSite : Platform
{
    private static readonly double LowestElevation = double.DegreesToRadians(2);

    public GroundSite(RecordedParameters p, SightingLog log, PointFix?[] fixes)
    {
        var mask = double.DegreesToRadians(Math.Max(MaskDeg, p.ElevationMaskDeg ?? 0));
        var places = new Vec3[fixes.Length];
        List<double> movements = [];
        var occupations = Enumerable.Range(0, fixes.Length).Where(epoch => log.Occupations[epoch] is not null)
            .GroupBy(epoch => log.Occupations[epoch]).Select(epochs => epochs.ToList());
        foreach (var epochs in occupations)
        {
            var own = epochs.Select(epoch => fixes[epoch]).OfType<PointFix>().ToList();
            var place = own is [] ? default : Resting.Place(own);
            var movement =
                own is [] ? null : Resting.Movement(place, own, epochs.Select(epoch => log.Sightings[epoch]), mask);
            if (movement is { } distance)
                movements.Add(distance);
            if (own is [] || movement is not null)
            {
                Unusable.UnionWith(epochs);
                continue;
            }

            Array.Fill(places, place, epochs[0], places.Length - epochs[0]);
            Relocations.Add(epochs[0]);
        }

        if (Relocations.Count == 0)
        {
            throw new ParameterException(nameof(p.ObservationFile),
                $"The receiver moves over the ground, by {movements.Max():0} m. "
                + "The filter follows one that is in orbit, or at rest.");
        }

        // The first occupation is where the filter starts, and no relocation.
        First = Relocations.Min;
        Relocations.Remove(First);
        Array.Fill(places, places[First], 0, First);
        Reference = new(places, log.Interval);

        if (Relocations.Count > 0)
        {
            log.Warnings.Add("The filter starts anew wherever the file moves the antenna, "
                + $"first at {Relocations.Min * log.Interval} s, "
                + "and each position is scored against the header records then in force.");
        }

        if (Unusable.Count > 0)
        {
            log.Warnings.Add(
                $"{Unusable.Count:N0} epochs, the first at {Unusable.Min() * log.Interval} s, are left out: "
                + "the receiver is not found at rest in them.");
        }

        if (p.GivenDegree is not null)
            log.Warnings.Add("filter_gravity_degree has no effect, since the receiver is on the ground.");
    }

    public override ReferenceOrbit Reference { get; }

    public override int First { get; }

    // The place may wander by sqrt(q t^3 / 3), which is the solid tide's 0.3 m in the six hours from low to high.
    public override double ProcessNoise => 2e-14;

    public override double VelocitySigma => 1e-4;

    public override double MaskDeg => 10;

    public override double IonosphereHalfSpanS => 900;

    public override IEnumerable<FindingRow> Findings =>
        [new("height_m", Math.Round(Site.FromItrf(Reference.Points[0].Position).Height), "at rest on the ground")];

    public override GcrfState FromItrf(Epoch time, ItrfState state) => new(state.Position, state.Velocity);

    public override Vec3 Place(int epoch, Epoch time, double lag) => Reference.Points[epoch].Position;

    public override GcrfState Moved(int epoch, double lag) => default;

    public override (double Troposphere, double Ionosphere) Delays(Klobuchar model, Site site, double azimuth, double elevation, Epoch time)
    {
        const double RangeM = 2e7;
        elevation = Math.Max(elevation, LowestElevation);
        return (Media.HopfieldGoad(Weather.Standard(site.Height), elevation, RangeM).Delay, model.Delay(site, azimuth, elevation, time));
    }

    public override string? DelayWarning(Site site, double elevation, IonosphereTreatment ionosphere) =>
        elevation >= LowestElevation ? null
        : "Some signals arrive below 2 degrees, where the troposphere's model does not hold, and may be off by tens of "
            + "metres. Raise elevation_mask_deg.";
}
