using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Orbit;

internal enum OrbitIntegrator { Dop853, Rk56 }

/// <summary>The defaults are the geostationary satellite COMS, as in Kim (2015), chapter 6.</summary>
internal sealed record OrbitParameters : EarthParameters
{
    private const double Farthest = 1e11, Fastest = 1e6, TenYears = 10 * 365.25 * Epoch.SecondsPerDay;
    private static readonly Epoch ComsEpoch = Epoch.FromMjd(53736, 0, 0, TimeScale.Utc);

    [Parameter("Time of the initial state: ISO 8601, then UTC (if omitted), TAI, TT, TDB, GPS or UT1")]
    public Epoch Epoch { get; init; } = ComsEpoch;

    [Parameter("Initial position, GCRF x", Unit = "m", Min = -Farthest, Max = Farthest)]
    public double XM { get; init; } = -27828913.6;

    [Parameter("Initial position, GCRF y", Unit = "m", Min = -Farthest, Max = Farthest)]
    public double YM { get; init; } = -31685022.05;

    [Parameter("Initial position, GCRF z", Unit = "m", Min = -Farthest, Max = Farthest)]
    public double ZM { get; init; } = 3511.07;

    [Parameter("Initial velocity, GCRF x", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double VxMS { get; init; } = 2309.81;

    [Parameter("Initial velocity, GCRF y", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double VyMS { get; init; } = -2028.66;

    [Parameter("Initial velocity, GCRF z", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double VzMS { get; init; } = -1.92;

    [Parameter("Time to propagate, up to ten years; negative runs backwards", Unit = "s", Min = -TenYears, Max = TenYears)]
    public double DurationS { get; init; } = Epoch.SecondsPerDay;

    [Parameter("Degree and order of the gravity field; 0 is a point mass", Min = 0, Max = GravityField.DegreeLimit)]
    public int GravityDegree { get; init; } = 20;

    [Parameter("Whether the Sun and the Moon attract the spacecraft")]
    public bool ThirdBodies { get; init; } = true;

    [Parameter("Cross-section for radiation pressure; 0 switches it off", Unit = "m2", Min = 0)]
    public double SrpAreaM2 { get; init; } = 18.941;

    [Parameter("Radiation pressure coefficient: 1 absorbs all light, 2 is a mirror facing the Sun", Min = 0, Max = 5)]
    public double Reflectivity { get; init; } = 1;

    [Parameter("Spacecraft mass", Unit = "kg", Above = 0)]
    public double MassKg { get; init; } = 1547;

    [Parameter("Dormand-Prince 8(5,3), or Runge-Kutta-Fehlberg 5(6)")]
    public OrbitIntegrator Integrator { get; init; } = OrbitIntegrator.Dop853;

    [Parameter("Position error allowed in one step", Unit = "m", Min = 1e-8, Max = 100)]
    public double ToleranceM { get; init; } = 1e-6;

    public GcrfState InitialState => new(new(XM, YM, ZM), new(VxMS, VyMS, VzMS));
}
