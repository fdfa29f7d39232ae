using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.Common;

/// <summary>Warns where the defaults, which describe the satellite COMS in 2006, stand in for something else.</summary>
/// <remarks>
/// Every run is checked, so that dispersed values count. No message quotes a run's values, so that each appears once.
/// </remarks>
internal static class DefaultSpacecraft
{
    /// <summary>The time in which the Earth turns by half a degree under a fixed inertial state.</summary>
    public const double SameSlotS = 120;

    // A state this close to the default is the default with an error or an offset.
    private const double SamePositionM = 100e3, SameVelocityMS = 20;

    // A change of one component by up to this fraction of the radius or the speed is an offset too.
    private const double LargestOffsetFraction = 0.1;

    // On COMS's own orbit, a mass or an area within this factor of the default is a variation of COMS.
    private const double SameSizeFactor = 1.5;

    // Below this height, drag moves a typical satellite along its track by over 100 m in a day.
    private const double LowPerigeeM = 800e3;

    private const string DragCure = "Set drag_area_m2 and mass_kg, or set drag_area_m2 to 0 if you mean no drag.";

    private static readonly SpacecraftParameters Coms = new();
    private static readonly string[] StateNames = ["x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s"];

    /// <param name="p">With its start, and the values of any orbit_file, filled in.</param>
    public static void Check(SpacecraftParameters p, StudyContext context)
    {
        // These receivers are presets, which bring their own orbit or have none.
        if (!p.UsesForces || p is GnssParameters { User: UserKind.Leo or UserKind.Heo or UserKind.Ground })
            return;

        if (HasDefaultState(p) && Math.Abs(p.Epoch - Coms.Epoch) > SameSlotS)
        {
            context.Warn("The initial state is the default, which is that of COMS at 128.2 degrees east on 2006-01-01 "
                + "at 00:00 UTC. At another epoch it lies over another longitude, and off the equator. Start from "
                + "geostationary_longitude_deg (128.2 for COMS), or give a state that belongs to the epoch.");
        }

        if (SizeWarning(p, isOtherSpacecraft: p.StartsFromFile) is { } warning)
            context.Warn(warning);

        // FileStart reports this for a file.
        if (MayLackDrag(p) && !p.StartsFromFile && StartsWithLowPerigee(p))
        {
            context.Warn(
                $"The perigee is below {LowPerigeeM / 1e3} km, and the orbit is flown without drag. {DragCure}");
        }
    }

    /// <summary>A warning if a flight without drag came lower than its initial orbit foretold; else null.</summary>
    /// <param name="leastRadiusM">The flight's least distance from its central body's centre.</param>
    public static string? LowFlightWarning(SpacecraftParameters p, double leastRadiusM) =>
        p.UsesForces && MayLackDrag(p) && leastRadiusM < Earth.Radius + LowPerigeeM && !StartsWithLowPerigee(p)
            ? $"The flight comes below {LowPerigeeM / 1e3} km, and is flown without drag. {DragCure}"
            : null;

    /// <summary>A warning if a state is given in part, and so completed with COMS's components; else null.</summary>
    /// <param name="nominal">A case's parameters without dispersions, whose spread then does not count.</param>
    /// <param name="given">The names of the parameters that the campaign sets or disperses.</param>
    public static string? PartialStateWarning(SpacecraftParameters nominal, IReadOnlySet<string> given)
    {
        if (!nominal.UsesForces || !StartsFromComponents(nominal) || HasDefaultState(nominal))
            return null;
        var borrowed = StateNames.Except(given).ToList();
        var changed = nominal.GivenState.Values.Zip(Coms.GivenState.Values).Count(pair => pair.First != pair.Second);
        if (borrowed is [] || (changed == 1 && IsNearDefault(nominal, LargestOffsetFraction)))
            return null;
        return "The initial state is given only in part. The default state, which is that of the satellite COMS, "
            + $"supplies {string.Join(", ", borrowed)}. Give all six components.";
    }

    public static bool HasLowPerigee(KeplerElements orbit) =>
        orbit.Eccentricity < 1 && orbit.SemiMajorAxis * (1 - orbit.Eccentricity) < Earth.Radius + LowPerigeeM;

    /// <summary>Whether the mass is that of COMS for want of another, on an orbit that is not COMS's.</summary>
    public static bool BorrowsMass(SpacecraftParameters p) => HasDefaultMass(p) && !HasDefaultState(p);

    /// <summary>Checks the mass for a burn of given thrust, whose duration follows from it.</summary>
    public static void CheckFiniteBurn(SpacecraftParameters p, StudyContext context)
    {
        if (BorrowsMass(p))
        {
            context.Warn($"A burn has a thrust, and its duration follows from the default mass, {Coms.MassKg} kg, "
                + "which is that of the satellite COMS. Set mass_kg.");
        }
    }

    /// <summary>A warning if a surface force uses COMS's area or mass for another spacecraft; otherwise null.</summary>
    /// <param name="isOtherSpacecraft">Whether a file shows that, even if no mass or area does.</param>
    public static string? SizeWarning(SpacecraftParameters p, bool isOtherSpacecraft)
    {
        var hasRadiation = p.SrpAreaM2 > 0 && p.Reflectivity > 0;
        var defaultArea = hasRadiation && p.SrpAreaM2 == Coms.SrpAreaM2 && IsLeftOpen(p, "srp_area_m2");
        var defaultMass = HasDefaultMass(p);
        var tolerance = HasDefaultState(p) || p.StartsFromLongitude ? SameSizeFactor : 1;
        var isOther = isOtherSpacecraft
            || Differs(p.MassKg, Coms.MassKg)
            || (hasRadiation && Differs(p.SrpAreaM2, Coms.SrpAreaM2))
            || (p.DragAreaM2 > 0 && !HasDefaultState(p));
        if (!isOther)
            return null;

        if (defaultArea && defaultMass)
        {
            return $"mass_kg and srp_area_m2 are the defaults, {Coms.MassKg} kg and {Coms.SrpAreaM2} m2, which are "
                + "those of the satellite COMS. Set both for this spacecraft, or the surface forces will be wrong.";
        }

        if (defaultArea)
        {
            return $"srp_area_m2 is the default, {Coms.SrpAreaM2} m2, which is that of the {Coms.MassKg} kg satellite "
                + "COMS, but the mass is another spacecraft's. Set srp_area_m2; 0 switches radiation pressure off.";
        }

        return defaultMass && (hasRadiation || p.DragAreaM2 > 0)
            ? $"mass_kg is the default, {Coms.MassKg} kg, which is that of the satellite COMS, but the area is another "
                + "spacecraft's. Set mass_kg, or the surface forces will be wrong."
            : null;

        bool Differs(double value, double usual) => value > usual * tolerance || value < usual / tolerance;
    }

    // A point-mass Earth is an idealisation that was asked for.
    private static bool MayLackDrag(SpacecraftParameters p) =>
        p.DragAreaM2 is null && !p.Body.IsMoon && p.GravityDegree > 0;

    private static bool StartsWithLowPerigee(SpacecraftParameters p) =>
        InitialOrbit(p) is { } orbit && HasLowPerigee(orbit);

    private static bool HasDefaultMass(SpacecraftParameters p) => p.MassKg == Coms.MassKg && IsLeftOpen(p, "mass_kg");

    // Only beside an orbit_file does a campaign record which values it gave on purpose.
    private static bool IsLeftOpen(SpacecraftParameters p, string name) =>
        !p.StartsFromFile || FileStart.IsLeftOpen(p, name);

    private static bool StartsFromComponents(SpacecraftParameters p) =>
        p is not CentredParameters { StartsFromState: false } && !p.StartsFromFile && !p.StartsFromLongitude;

    private static bool IsNearDefault(SpacecraftParameters p, double fraction) =>
        (p.GivenState.Position - Coms.GivenState.Position).Norm < fraction * Coms.GivenState.Position.Norm
        && (p.GivenState.Velocity - Coms.GivenState.Velocity).Norm < fraction * Coms.GivenState.Velocity.Norm;

    private static bool HasDefaultState(SpacecraftParameters p) =>
        StartsFromComponents(p)
        && (p.GivenState.Position - Coms.GivenState.Position).Norm < SamePositionM
        && (p.GivenState.Velocity - Coms.GivenState.Velocity).Norm < SameVelocityMS;

    /// <summary>Null if the orbit comes from an ephemeris or a transfer.</summary>
    private static KeplerElements? InitialOrbit(SpacecraftParameters p) => p switch
    {
        CentredParameters { Elements: { } elements } => elements,
        CentredParameters { StartsFromState: false, StartsFromFile: false } => null,
        _ => KeplerElements.Of(p.GivenState.Position, p.GivenState.Velocity, Earth.Gm),
    };
}
