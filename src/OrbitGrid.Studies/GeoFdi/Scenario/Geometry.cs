using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>All that no random draw touches: the true orbit, the signals along it, and the filter's reference orbit.</summary>
internal sealed record Geometry(GcrfState[] Truth, GnssSky Sky, SignalLog Signals, ReferenceOrbit Reference) : IGnssSource, ISized
{
    public long Bytes => Sky.Bytes + Signals.Bytes + 200L * Truth.Length;

    public GcrfState? TruthOffset(int epoch) =>
        Truth[epoch] - new GcrfState(Reference.Points[epoch].Position, Reference.Points[epoch].Velocity);

    public Receiver<T> ReceiverFor<T>(LaneSetup<T> setup) where T : unmanaged, ILanes<T> => new SimulatedReceiver<T>(setup, Sky);

    public static object KeyOf(GeoFdiParameters p) => (p.Signals, p.FilterGravityDegree, p.FilterAreaScale);

    public static Geometry Of(GeoFdiParameters p, StudyContext context)
    {
        // These warn, so they are made also when the geometry is already there.
        var (forces, constellation) = (p.Forces(p.DurationS, context), new Constellation(p, context));
        var craft = p.Craft(p.DurationS, context);
        return context.Shared(KeyOf(p), _ =>
        {
            // The filter knows the field, the Sun, the Moon and the surface forces, and none of the finer ones.
            var gravity = new EarthEnvironment(p, context).Gravity(p.FilterGravityDegree, p.Epoch, nameof(p.FilterGravityDegree));
            var onBoard = new ForceModel(gravity, new SkyTable(forces.Sky.Eop, AnalyticEphemeris.Instance), forces.ThirdBodies);
            var believed = (p with { DensityScale = 1 }).Craft(p.DurationS, context) with
            {
                RadiationArea = craft.RadiationArea * p.FilterAreaScale,
            };
            var truth = p.Fly(forces, craft, context.Cancellation);
            var predicted =
                p.Fly(onBoard, believed, context.Cancellation, "Under the filter's poorer forces, the orbit");
            var reference = new ReferenceOrbit(onBoard, p.Epoch, p.IntervalS, predicted);
            var sky = new GnssSky(p, constellation, forces.Sky, truth, context);
            return new Geometry(truth, sky, sky.Known(constellation.Clocks), reference);
        });
    }
}
