using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Orbit;

internal enum OrbitIntegrator { Dop853, Rk56, Multistep, Auto }

[NamedCondition("sun_or_moon_used", "third_bodies = true or srp_area_m2 != 0 and reflectivity != 0 or finer_forces")]
[NamedCondition("finer_forces", "dragged or solid_tides = true or planets = true or central_body = moon or orbit_file != unset")]
[NamedCondition(
    "own_state", "orbit_file = unset and semi_major_axis_km = unset and geostationary_longitude_deg = unset")]
[NamedCondition("mass_used", "always")]
[NamedCondition("from_elements", "semi_major_axis_km != unset")]
[NamedCondition("own_burn", "burn_radial_m_s != 0 or burn_along_m_s != 0 or burn_cross_m_s != 0")]
[NamedCondition("burning", "own_burn or burns_file != unset or orbit_file != unset")]
internal sealed record OrbitParameters : CentredParameters
{
    private const double Century = 100 * 365.25 * Epoch.SecondsPerDay, MostOffsetM = 1e9, MostSpeedMS = 1e5;

    [Parameter("Time to propagate, up to a century; negative runs backwards", Unit = "s", Min = -Century, Max = Century)]
    public double DurationS { get; init; } = Epoch.SecondsPerDay;

    [Parameter("Dormand-Prince 8(5,3), Runge-Kutta-Fehlberg 5(6), or Adams's method. auto is multistep up to a tolerance_m of 1e-5, "
        + "and dop853 above")]
    public OrbitIntegrator Integrator { get; init; } = OrbitIntegrator.Auto;

    [Parameter("Position error allowed in one step", Unit = "m", Min = 1e-8, Max = 100)]
    public double ToleranceM { get; init; } = 1e-6;

    [Parameter("Semi-major axis. If it is set, the flight starts from these osculating elements", Unit = "km", Above = 0, Max = 1e6)]
    public double? SemiMajorAxisKm { get; init; }

    [Parameter("Eccentricity", Min = 0, Max = 0.999, When = "from_elements")] public double Eccentricity { get; init; }

    [Parameter("Inclination", Unit = "deg", Min = 0, Max = 180, When = "from_elements")] public double InclinationDeg { get; init; }

    [Parameter("Right ascension of the ascending node", Unit = "deg", Min = -360, Max = 360, When = "from_elements")]
    public double RaanDeg { get; init; }

    [Parameter("Argument of perigee", Unit = "deg", Min = -360, Max = 360, When = "from_elements")]
    public double ArgumentOfPerigeeDeg { get; init; }

    [Parameter("Mean anomaly", Unit = "deg", Min = -360, Max = 360, When = "from_elements")] public double MeanAnomalyDeg { get; init; }

    [Parameter("Offset of the start, radial", Unit = "m", Min = -MostOffsetM, Max = MostOffsetM)] public double RadialM { get; init; }

    [Parameter("The same along the track, which is the orbit's normal x radial", Unit = "m", Min = -MostOffsetM, Max = MostOffsetM)]
    public double AlongM { get; init; }

    [Parameter("The same along the orbit's normal", Unit = "m", Min = -MostOffsetM, Max = MostOffsetM)] public double CrossM { get; init; }

    [Parameter("Offset of the inertial velocity, radial", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)]
    public double RadialMS { get; init; }

    [Parameter("The same along the track", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)] public double AlongMS { get; init; }

    [Parameter("The same along the orbit's normal", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)]
    public double CrossMS { get; init; }

    [Parameter("Factor on the standard deviations of orbit_file's covariance, from which each start is drawn; 0 flies its state",
        Min = 0, Max = 1000, When = "orbit_file != unset")]
    public double CovarianceScale { get; init; } = 1;

    [Parameter("Ignition of a burn, from the epoch", Unit = "s", Min = 0, Max = Century, When = "own_burn")]
    public double BurnTimeS { get; init; }

    [Parameter("Its change of velocity, radial", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)]
    public double BurnRadialMS { get; init; }

    [Parameter("The same along the track", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)] public double BurnAlongMS { get; init; }

    [Parameter("The same along the orbit's normal", Unit = "m/s", Min = -MostSpeedMS, Max = MostSpeedMS)]
    public double BurnCrossMS { get; init; }

    [Parameter("More burns: CSV of time_s or epoch, radial_m_s, along_m_s, cross_m_s and, if wanted, thrust_n and isp_s")]
    public DataFile? BurnsFile { get; init; }

    [Parameter("Thrust of a burn that names none. Unset, it is an impulse", Unit = "N", Min = 1e-9, Max = 1e8,
        When = "own_burn or burns_file != unset")]
    public double? ThrustN { get; init; }

    [Parameter(
        "Specific impulse of a burn that names neither its own nor its propellant", Unit = "s", Min = 1, Max = 1e5, When = "burning")]
    public double IspS { get; init; } = 300;

    [Parameter("The mass that is not propellant. Unset, a hundredth of mass_kg", Unit = "kg", Above = 0, When = "burning")]
    public double? DryMassKg { get; init; }

    [Parameter("Standard deviation of each burn's size, as a share of it", Min = 0, Max = 0.2, When = "burning")]
    public double BurnSizeSigma { get; init; }

    [Parameter("That of its pointing, about each of two axes", Unit = "deg", Min = 0, Max = 30, When = "burning")]
    public double BurnPointingSigmaDeg { get; init; }

    [Parameter("That of its ignition", Unit = "s", Min = 0, Max = 1e6, When = "burning")] public double BurnTimeSigmaS { get; init; }

    [Parameter("Height above the ellipsoid at which a flight with drag has re-entered", Unit = "km", Min = 25, Max = 1000,
        When = "dragged")]
    public double ReentryHeightKm { get; init; } = 100;

    public override KeplerElements? Elements => SemiMajorAxisKm is { } axis
        ? InDegrees(axis, Eccentricity, InclinationDeg, RaanDeg, ArgumentOfPerigeeDeg, MeanAnomalyDeg)
        : null;

    public Vec3 PositionOffset => new(RadialM, AlongM, CrossM);

    public Vec3 VelocityOffset => new(RadialMS, AlongMS, CrossMS);

    public Vec3 BurnDeltaV => new(BurnRadialMS, BurnAlongMS, BurnCrossMS);

    public bool HasBurnErrors => BurnSizeSigma > 0 || BurnPointingSigmaDeg > 0 || BurnTimeSigmaS > 0;

    /// <summary>The flight as it was meant: no offset of its start, and no error of a burn.</summary>
    public OrbitParameters Unperturbed() => this with
    {
        RadialM = 0,
        AlongM = 0,
        CrossM = 0,
        RadialMS = 0,
        AlongMS = 0,
        CrossMS = 0,
        CovarianceScale = 0,
        BurnSizeSigma = 0,
        BurnPointingSigmaDeg = 0,
        BurnTimeSigmaS = 0,
    };

    public override void Validate()
    {
        base.Validate();
        Refuse(SemiMajorAxisKm is not null && OrbitFile is not null, nameof(OrbitFile),
            "orbit_file and semi_major_axis_km both give the start. Keep one.");
        Refuse(SemiMajorAxisKm is not null && StartsFromLongitude, nameof(GeostationaryLongitudeDeg),
            "semi_major_axis_km and geostationary_longitude_deg both give the start. Keep one.");
        Refuse(1e3 * SemiMajorAxisKm <= Body.Radius, nameof(SemiMajorAxisKm), Body.IsMoon
            ? "This orbit lies inside the Moon. The axis counts from the centre, so add 1737.4 km to a height."
            : "This orbit lies inside the Earth. Add 6378.137 km to a height, or, for a lunar orbit, set central_body to moon.");
        Refuse(
            DryMassKg > MassKg && !StartsFromFile, nameof(DryMassKg), "dry_mass_kg is more than mass_kg, which includes it. Correct one.");
    }
}
