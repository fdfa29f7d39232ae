using OrbitGrid.Astro;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Common;

/// <summary>The state of a satellite that is at rest over a longitude of the Earth's equator.</summary>
internal static class GeostationaryStart
{
    private static readonly double KeplerRadiusM =
        Elementary.Pow(Earth.Gm / (Earth.RotationRate * Earth.RotationRate), 1.0 / 3);

    // To first order in J2, w^2 r = GM / r^2 (1 + 1.5 J2 (R / r)^2) raises the radius by J2 R^2 / 2r, or 522 m.
    private static readonly double OblateRadiusM =
        KeplerRadiusM + OblateEarth.J2 * Earth.Radius * Earth.Radius / (2 * KeplerRadiusM);

    /// <summary>The parameters with the state that geostationary_longitude_deg gives, if that is their start.</summary>
    public static T Applied<T>(T p, StudyContext context) where T : SpacecraftParameters
    {
        if (!p.StartsFromLongitude)
            return p;
        var rotation = new EarthEnvironment(p, context).Sky(p.Epoch, 0).Rotation(p.Epoch);
        var (position, velocity) = StateAt(p.GeostationaryLongitudeDeg!.Value, rotation, p.GravityDegree);
        return (T)p.WithState(position, velocity);
    }

    /// <summary>The state at the radius where a field of this degree balances the Earth's rotation.</summary>
    public static GcrfState StateAt(double longitudeDeg, EarthRotation rotation, int gravityDegree)
    {
        var radius = gravityDegree >= 2 ? OblateRadiusM : KeplerRadiusM;
        var (sin, cos) = Elementary.SinCos(double.DegreesToRadians(longitudeDeg));
        return rotation.ToGcrf(new ItrfState(new Vec3(cos, sin, 0) * radius, default));
    }
}
