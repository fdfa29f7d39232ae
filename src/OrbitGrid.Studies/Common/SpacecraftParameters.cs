using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Common;

/// <summary>A spacecraft and the forces on it. The defaults are the geostationary satellite COMS, as in Kim (2015), chapter 6.</summary>
[NamedCondition("own_epoch", "always")]
[NamedCondition("own_start", "always")]
[NamedCondition("own_state", "own_start and orbit_file = unset and geostationary_longitude_deg = unset")]
[NamedCondition("dragged", "propagated and (drag_area_m2 != 0|unset or drag_area_m2 = unset and orbit_file != unset)")]
[NamedCondition("mass_used", "propagated and srp_area_m2 != 0 and reflectivity != 0 or dragged")]
internal record SpacecraftParameters : EarthParameters
{
    private const double Farthest = 1e11, Fastest = 1e6, UsualDragCoefficient = 2.2;

    // Several times that of the lightest solar sail.
    private const double MaxAreaPerMass = 1000;
    private static readonly Epoch ComsEpoch = Epoch.FromMjd(53736, 0, 0, TimeScale.Utc);

    [Parameter("Time of the initial state: ISO 8601, then UTC (if omitted), TAI, TT, TDB, GPS or UT1", When = "own_epoch")]
    public Epoch Epoch { get; init; } = ComsEpoch;

    [Parameter("Initial position, GCRF x", Unit = "m", Min = -Farthest, Max = Farthest, When = "own_state")]
    public double XM { get; init; } = -27828913.6;

    [Parameter("Initial position, GCRF y", Unit = "m", Min = -Farthest, Max = Farthest, When = "own_state")]
    public double YM { get; init; } = -31685022.05;

    [Parameter("Initial position, GCRF z", Unit = "m", Min = -Farthest, Max = Farthest, When = "own_state")]
    public double ZM { get; init; } = 3511.07;

    [Parameter("Initial velocity, GCRF x", Unit = "m/s", Min = -Fastest, Max = Fastest, When = "own_state")]
    public double VxMS { get; init; } = 2309.81;

    [Parameter("Initial velocity, GCRF y", Unit = "m/s", Min = -Fastest, Max = Fastest, When = "own_state")]
    public double VyMS { get; init; } = -2028.66;

    [Parameter("Initial velocity, GCRF z", Unit = "m/s", Min = -Fastest, Max = Fastest, When = "own_state")]
    public double VzMS { get; init; } = -1.92;

    [Parameter("East longitude of a geostationary start, in place of the initial position and velocity",
        Unit = "deg", Min = -360, Max = 360, When = "own_start")]
    public double? GeostationaryLongitudeDeg { get; init; }

    [Parameter("Degree and order of the gravity field; 0 is a point mass", Min = 0, Max = GravityField.DegreeLimit, When = "propagated")]
    public int GravityDegree { get; init; } = 20;

    [Parameter("Whether the Sun and the Moon attract the spacecraft; about the Moon, the Sun and the Earth", When = "propagated")]
    public bool ThirdBodies { get; init; } = true;

    [Parameter("Cross-section for radiation pressure; 0 switches it off", Unit = "m2", Min = 0, When = "propagated and reflectivity != 0")]
    public double SrpAreaM2 { get; init; } = 18.941;

    [Parameter("Radiation pressure coefficient: 1 absorbs all light, 2 is a mirror facing the Sun", Min = 0, Max = 5,
        When = "propagated and srp_area_m2 != 0")]
    public double Reflectivity { get; init; } = 1;

    [Parameter("Spacecraft mass", Unit = "kg", Above = 0, When = "mass_used")]
    public double MassKg { get; init; } = 1547;

    [Parameter("The start, from an OPM, or from an OEM, SP3, SPK, TLE or OMM at epoch", When = "own_start")]
    public DataFile? OrbitFile { get; init; }

    [Parameter("Which of its satellites: a name, a catalogue or NAIF number, or an SP3 code. Unset, its only one",
        When = "own_start and orbit_file != unset")]
    public string? Satellite { get; init; }

    [Parameter("Which of epoch, mass_kg, srp_area_m2 and reflectivity it supplies, with commas between, or none. "
        + "Unset, those that the campaign does not give", When = "own_start and orbit_file != unset")]
    public string? OrbitFileGives { get; init; }

    [Parameter("Cross-section for drag; 0 is no drag. Unset, that of orbit_file, or else 0", Unit = "m2", Min = 0, When = "propagated")]
    public double? DragAreaM2 { get; init; }

    [Parameter("Drag coefficient. Unset, that of orbit_file, or else 2.2", Above = 0, Max = 100, When = "dragged")]
    public double? DragCoefficient { get; init; }

    [Parameter("Factor on the density of NRLMSISE-00, to disperse", Min = 0, Max = 1000, When = "dragged")]
    public double DensityScale { get; init; } = 1;

    [Parameter("Solar flux at 10.7 cm, daily and 81-day mean alike", Unit = "sfu", Min = SpaceWeather.LeastFlux,
        Max = SpaceWeather.GreatestFlux, When = "dragged and space_weather_file = unset")]
    public double F107Sfu { get; init; } = 150;

    [Parameter("Daily geomagnetic index", Min = 0, Max = SpaceWeather.GreatestAp, When = "dragged and space_weather_file = unset")]
    public double Ap { get; init; } = 15;

    [Parameter("CelesTrak's space weather, as text or CSV, in place of constant indices", When = "dragged")]
    public DataFile? SpaceWeatherFile { get; init; }

    [Parameter("Whether the solid Earth's tides and its pole tide act", When = "propagated")]
    public bool SolidTides { get; init; }

    [Parameter("Ocean tides, as the IERS's FES2004 file of coefficients", When = "propagated")]
    public DataFile? OceanTideFile { get; init; }

    [Parameter("Their degree and order", Min = 2, Max = Astro.Formats.OceanTideFile.DegreeLimit,
        When = "propagated and ocean_tide_file != unset")]
    public int OceanTideDegree { get; init; } = 20;

    [Parameter("Whether the central body's Schwarzschild term acts", When = "propagated")]
    public bool Relativity { get; init; }

    [Parameter("Whether the other seven planets attract the spacecraft", When = "propagated")]
    public bool Planets { get; init; }

    public virtual CentralBody Body => CentralBody.Earth;

    public double DragCoefficientOrUsual => DragCoefficient ?? UsualDragCoefficient;

    /// <summary>Whether the start is to come from <see cref="OrbitFile"/>.</summary>
    public virtual bool StartsFromFile => OrbitFile is not null;

    /// <summary>Whether the start is to come from <see cref="GeostationaryLongitudeDeg"/>.</summary>
    public virtual bool StartsFromLongitude => GeostationaryLongitudeDeg is not null;

    /// <summary>Whether the study propagates an orbit under the forces that these parameters describe.</summary>
    public virtual bool UsesForces => true;

    /// <summary>What x_m and its fellows say.</summary>
    public CentredState GivenState => new(Body.Centre, new(XM, YM, ZM), new(VxMS, VyMS, VzMS));

    public virtual CentredState InitialState => GivenState;

    /// <summary>A validated copy with this initial position and velocity.</summary>
    public SpacecraftParameters WithState(Vec3 r, Vec3 v)
    {
        var copy = this with { XM = r.X, YM = r.Y, ZM = r.Z, VxMS = v.X, VyMS = v.Y, VzMS = v.Z };
        copy.Validate();
        return copy;
    }

    public ForceModel Forces(double durationS, StudyContext context) => new Surroundings(this, context).Forces(durationS);

    public Spacecraft Craft(double durationS, StudyContext context)
    {
        var dragArea = (DragAreaM2 ?? 0) * DragCoefficientOrUsual * DensityScale;
        return new(Epoch, MassKg)
        {
            RadiationArea = Reflectivity * SrpAreaM2,
            DragArea = dragArea,
            Weather = DragAreaM2 > 0 ? new Surroundings(this, context).Weather(durationS) : null,
        };
    }

    public virtual void Validate()
    {
        var radius = GivenState.Position.Norm;
        if (radius <= Body.Radius && !StartsFromFile && !StartsFromLongitude)
        {
            throw new ParameterException(
                nameof(XM),
                $"The initial position is {radius:0.#} m from {Body}'s centre, which is inside {Body}. "
                + "Give x_m, y_m and z_m in metres from the centre, not in kilometres.");
        }

        Refuse(StartsFromLongitude && OrbitFile is not null, nameof(GeostationaryLongitudeDeg),
            "orbit_file and geostationary_longitude_deg both give the start. Keep one.");
        Refuse(StartsFromLongitude && Body.IsMoon, nameof(GeostationaryLongitudeDeg),
            "A geostationary orbit is about the Earth. Remove geostationary_longitude_deg or central_body.");
        RefuseIfTooLight(nameof(SrpAreaM2), SrpAreaM2);
        RefuseIfTooLight(nameof(DragAreaM2), DragAreaM2 ?? 0);
    }

    protected static void Refuse(bool wrong, string parameter, string message)
    {
        if (wrong)
            throw new ParameterException(parameter, message);
    }

    private void RefuseIfTooLight(string parameter, double area)
    {
        if (area / MassKg is > MaxAreaPerMass and var ratio)
        {
            throw new ParameterException(
                nameof(MassKg),
                $"{Names.Snake(parameter)} over mass_kg is {ratio:G3} m2/kg, above the limit of {MaxAreaPerMass}. "
                + "Check the units of both.");
        }
    }
}
