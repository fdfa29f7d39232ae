using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>All that no random draw touches: the true orbit, the signals along it, and the filter's reference orbit.</summary>
internal sealed record Geometry(GcrfState[] Truth, GnssSky Sky, ReferenceOrbit Reference) : ISized
{
    public long Bytes => Sky.Bytes + 200L * Truth.Length;

    public static object KeyOf(GeoFdiParameters p) =>
        (p.Spacecraft, p.AlmanacFile, p.Epochs, p.IntervalS, p.TransmitMaskDeg, p.ReceiveMaskDeg, p.FilterGravityDegree, p.FilterAreaScale);

    public static Geometry Of(GeoFdiParameters p, StudyContext context)
    {
        var forces = p.Forces(p.DurationS, context);
        var almanac = p.AlmanacFile is null
            ? Almanac.Nominal
            : context.Shared((File: p.AlmanacFile, p.Epoch), key => Almanac.Read(key.File.ReadText(), key.File.Name, key.Epoch));
        if (almanac.StalenessWarning(p.Epoch) is { } warning)
            context.Warn(warning);

        return context.Shared(KeyOf(p), _ =>
        {
            var onBoard = forces with
            {
                Gravity = new EarthEnvironment(p, context).Gravity(p.FilterGravityDegree, p.Epoch, nameof(p.FilterGravityDegree)),
                Sky = new SkyTable(forces.Sky.Eop, AnalyticEphemeris.Instance),
            };
            var truth = Fly(forces, p.AreaPerMass);
            var reference = new ReferenceOrbit(onBoard, p.Epoch, p.IntervalS, Fly(onBoard, p.AreaPerMass * p.FilterAreaScale));
            return new Geometry(truth, new GnssSky(almanac, forces.Sky, truth, p, context.Cancellation), reference);
        });

        GcrfState[] Fly(ForceModel model, double areaPerMass)
        {
            var states = Propagation.Sample(model, p.Epoch, p.InitialState, areaPerMass, p.IntervalS, p.Epochs, context.Cancellation);
            return states.Length == p.Epochs ? states : throw new RunFailedException($"The spacecraft hit the Earth after {states.Length * p.IntervalS:0} s.");
        }
    }
}
