using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>What carries the receiver. It gives the filter its frame, its reference and its forces, all from the point fixes.</summary>
internal abstract class Platform
{
    private const double HighestGroundM = 9e3, LowestOrbitM = 100e3;

    public abstract ReferenceOrbit Reference { get; }

    /// <summary>The first epoch at which the reference holds.</summary>
    public abstract int First { get; }

    /// <summary>In m2/s3.</summary>
    public abstract double ProcessNoise { get; }

    /// <summary>How far the reference's velocity may be off.</summary>
    public abstract double VelocitySigma { get; }

    public abstract double MaskDeg { get; }

    /// <summary>The ionosphere's delay is near a straight line for this long to each side of an epoch.</summary>
    public abstract double IonosphereHalfSpanS { get; }

    /// <summary>The epochs at which the antenna has been moved, so that the filter must start anew.</summary>
    public SortedSet<int> Relocations { get; } = [];

    /// <summary>The epochs that the filter cannot follow.</summary>
    public HashSet<int> Unusable { get; } = [];

    /// <param name="fixes">For each epoch.</param>
    public static Platform Of(RecordedParameters p, SightingLog log, PointFix?[] fixes, SkyTable sky, StudyContext context)
    {
        var heights = fixes.OfType<PointFix>().Select(fix => Site.FromItrf(fix.Position).Height).ToList();
        if (heights is [])
        {
            throw new ParameterException(nameof(p.ObservationFile),
                $"No epoch of {p.ObservationFile} gives a position. That takes four satellites whose pseudoranges agree with their orbits. "
                + "Check the file's time system, and that the orbits are of the same day.");
        }

        return Robust.Median(heights) switch
        {
            > -1e3 and < HighestGroundM => new GroundSite(p, log, fixes),
            > LowestOrbitM => new Orbiter(p, log, fixes, sky, context),
            var height => throw new ParameterException(nameof(p.ObservationFile),
                $"The receiver is at a height of {height / 1000:0} km. The filter follows one that is in orbit, or at rest on the ground."),
        };
    }

    /// <summary>From the Earth-fixed frame to the filter's.</summary>
    public abstract GcrfState FromItrf(Epoch time, ItrfState state);

    /// <summary>The reference at an epoch, in the Earth-fixed frame of a time that is later by the lag.</summary>
    public abstract Vec3 Place(int epoch, Epoch time, double lag);

    /// <summary>What a lag after the epoch adds to the receiver's state.</summary>
    public abstract GcrfState Moved(int epoch, double lag);

    /// <summary>Those of the troposphere, and of a model of the ionosphere on L1.</summary>
    public abstract (double Troposphere, double Ionosphere) Delays(
        Astro.Gnss.Klobuchar model, Site site, double azimuth, double elevation, Epoch time);

    /// <summary>Null, or a warning if <see cref="Delays"/> does not hold for a signal from this elevation.</summary>
    public abstract string? DelayWarning(Site site, double elevation, IonosphereTreatment ionosphere);

    public abstract IEnumerable<FindingRow> Findings { get; }
}
