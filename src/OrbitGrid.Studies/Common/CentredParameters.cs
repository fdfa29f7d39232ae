using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Common;

internal enum ElementsPlane { Gcrf, Equator }

/// <summary>A spacecraft that may circle the Moon, and may start from Keplerian elements.</summary>
[NamedCondition("maybe_lunar", "central_body = moon or central_body = unset and orbit_file != unset")]
[NamedCondition("elements_used", "always")]
internal abstract record CentredParameters : SpacecraftParameters
{
    private const double FarthestFromMoonM = 200_000e3;

    private static readonly SpacecraftParameters Coms = new();

    [Parameter("The body that states and gravity_file belong to; the axes stay the GCRF's. Unset, that of orbit_file, or else earth",
        When = "propagated")]
    public Centre? CentralBody { get; init; }

    [Parameter("The Moon's orientation, as a binary PCK or a JPL binary ephemeris, in place of the built-in librations of DE405",
        When = "propagated and maybe_lunar")]
    public DataFile? OrientationFile { get; init; }

    [Parameter("The plane of a lunar orbit's elements: the GCRF's, which they have if unset, or the Moon's equator",
        When = "elements_used and maybe_lunar")]
    public ElementsPlane? ElementsPlane { get; init; }

    public override CentralBody Body => Astro.Bodies.CentralBody.Of(CentralBody ?? Centre.Earth);

    /// <summary>Null if the flight does not start from any.</summary>
    public abstract KeplerElements? Elements { get; }

    /// <summary>Whether it starts from x_m and its fellows.</summary>
    public virtual bool StartsFromState => Elements is null && !StartsFromFile;

    public CentredState Start(ForceModel forces, StudyContext context)
    {
        if (Elements is not { } elements)
            return InitialState;
        if (Body.IsMoon && ElementsPlane is null)
        {
            context.Warn("The elements refer to the GCRF's equator, which is some 23 degrees from the Moon's. "
                + "Set elements_plane to equator for the Moon's, or to gcrf to say that you mean this.");
        }

        var (position, velocity) = elements.ToVectors(Body.Gm);
        return ToElementsPlane(forces, 0) is { } axes
            ? new(Body.Centre, axes.TransposeTimes(position), axes.TransposeTimes(velocity))
            : new(Body.Centre, position, velocity);
    }

    /// <summary>About the Moon the Earth is a point mass, which will not do for a flight that is not near the Moon.</summary>
    public void RequireNearCentre(CentredState start) => Refuse(Body.IsMoon && start.Position.Norm > FarthestFromMoonM, nameof(CentralBody),
        $"The flight starts over {FarthestFromMoonM / 1e3:N0} km from the Moon, where the Earth's pull rules. Set central_body to earth.");

    /// <summary>The axes that elements refer to at some seconds from the epoch; null for the GCRF's.</summary>
    public Mat3? ToElementsPlane(ForceModel forces, double time) =>
        ElementsPlane == Common.ElementsPlane.Equator ? forces.Moon?.ToEquator(Epoch + time) : null;

    public override void Validate()
    {
        base.Validate();
        if (!Body.IsMoon)
            return;
        Refuse(StartsFromState && GivenState.Position == Coms.GivenState.Position, nameof(CentralBody),
            "The default state is a geostationary one. Give a start about the Moon: x_m and its fellows, elements, or orbit_file.");
        Refuse(DragAreaM2 > 0, nameof(DragAreaM2), "The Moon has no air. Remove drag_area_m2.");
        Refuse(SolidTides, nameof(SolidTides), "Only the Earth's tides are modelled. Remove solid_tides.");
        Refuse(OceanTideFile is not null, nameof(OceanTideFile), "The Moon has no ocean. Remove ocean_tide_file.");
    }

    protected static KeplerElements InDegrees(double axisKm, double e, double inclination, double raan, double perigee, double mean) =>
        KeplerElements.FromMean(1e3 * axisKm, e, double.DegreesToRadians(inclination), double.DegreesToRadians(raan),
            double.DegreesToRadians(perigee), double.DegreesToRadians(mean));
}
