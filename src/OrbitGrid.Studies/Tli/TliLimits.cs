using OrbitGrid.Astro;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tli;

/// <summary>
/// Warns where the defaults of Song et al. (2010), or their model without air, do not suit a transfer.
/// </summary>
internal static class TliLimits
{
    private const double AtmosphereHeightM = 100e3;

    // A stage within this factor of the paper's mass can have its motor.
    private const double SameStageFactor = 3;

    private static readonly TliParameters Defaults = new();

    public static void CheckDefaults(TliParameters p, StudyContext context)
    {
        if (!p.FreeRaan && p.RaanDeg == Defaults.RaanDeg && Math.Abs(p.Epoch - Defaults.Epoch) > Epoch.SecondsPerDay)
        {
            context.Warn("raan_deg is the default, whose plane holds the Moon only for a departure on 2017-02-15. On "
                + "another day the burn pays for a change of plane. Set free_raan to true, or give raan_deg.");
        }

        var massRatio = p.MassKg / Defaults.MassKg;
        if (p.Burn == BurnKind.Finite && p.ThrustN == Defaults.ThrustN
            && massRatio is > SameStageFactor or < 1 / SameStageFactor)
        {
            context.Warn(
                $"thrust_n is the default, {Defaults.ThrustN} N, which belongs to a stage of {Defaults.MassKg} "
                + "kg, but the mass is far from that. Set thrust_n, on which the gravity loss depends.");
        }
    }

    public static void CheckPath(Transfer transfer, StudyContext context)
    {
        if (transfer.LeastRadiusM < Earth.Radius + AtmosphereHeightM)
        {
            context.Warn($"Some transfers dip below {AtmosphereHeightM / 1e3} km, and are flown without the air that "
                + "would end them. Raise argument_of_latitude_deg or parking_radius_km, or set ignition to free.");
        }
    }
}
