using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Common;

/// <summary>A spacecraft and the forces on it. The defaults are the geostationary satellite COMS, as in Kim (2015), chapter 6.</summary>
[NamedCondition("own_epoch", "always")]
[NamedCondition("own_state", "always")]
internal record SpacecraftParameters : EarthParameters
{
    private const double Farthest = 1e11, Fastest = 1e6;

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

    [Parameter("Degree and order of the gravity field; 0 is a point mass", Min = 0, Max = GravityField.DegreeLimit, When = "propagated")]
    public int GravityDegree { get; init; } = 20;

    [Parameter("Whether the Sun and the Moon attract the spacecraft", When = "propagated")]
    public bool ThirdBodies { get; init; } = true;

    [Parameter("Cross-section for radiation pressure; 0 switches it off", Unit = "m2", Min = 0, When = "propagated and reflectivity != 0")]
    public double SrpAreaM2 { get; init; } = 18.941;

    [Parameter("Radiation pressure coefficient: 1 absorbs all light, 2 is a mirror facing the Sun", Min = 0, Max = 5,
        When = "propagated and srp_area_m2 != 0")]
    public double Reflectivity { get; init; } = 1;

    [Parameter("Spacecraft mass", Unit = "kg", Above = 0, When = "propagated and srp_area_m2 != 0 and reflectivity != 0")]
    public double MassKg { get; init; } = 1547;

    public virtual GcrfState InitialState => new(new(XM, YM, ZM), new(VxMS, VyMS, VzMS));

    /// <summary>Reflectivity times area over mass.</summary>
    public double AreaPerMass => Reflectivity * (SrpAreaM2 / MassKg);

    public ForceModel Forces(double durationS, StudyContext context)
    {
        var earth = new EarthEnvironment(this, context);
        var sky = earth.Sky(Epoch, durationS);
        return new(earth.Gravity(GravityDegree, Epoch), sky, ThirdBodies);
    }

    public virtual void Validate()
    {
        if (InitialState.Position.Norm is <= Earth.Radius and var radius)
        {
            throw new ParameterException(
                nameof(XM),
                $"The initial position is {radius:0.#} m from the Earth's centre, which is inside the Earth. "
                + "Give x_m, y_m and z_m in metres from the centre, not in kilometres.");
        }

        if (SrpAreaM2 / MassKg is > MaxAreaPerMass and var ratio)
        {
            throw new ParameterException(
                nameof(MassKg),
                $"srp_area_m2 over mass_kg is {ratio:G3} m2/kg, above the limit of {MaxAreaPerMass}. Check the units of both.");
        }
    }
}
