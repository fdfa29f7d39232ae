using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Orbit;

internal enum OrbitIntegrator { Dop853, Rk56 }

[NamedCondition("sun_or_moon_used", "third_bodies = true or srp_area_m2 != 0 and reflectivity != 0")]
internal sealed record OrbitParameters : SpacecraftParameters
{
    private const double TenYears = 10 * 365.25 * Epoch.SecondsPerDay;

    [Parameter("Time to propagate, up to ten years; negative runs backwards", Unit = "s", Min = -TenYears, Max = TenYears)]
    public double DurationS { get; init; } = Epoch.SecondsPerDay;

    [Parameter("Dormand-Prince 8(5,3), or Runge-Kutta-Fehlberg 5(6)")]
    public OrbitIntegrator Integrator { get; init; } = OrbitIntegrator.Dop853;

    [Parameter("Position error allowed in one step", Unit = "m", Min = 1e-8, Max = 100)]
    public double ToleranceM { get; init; } = 1e-6;
}
