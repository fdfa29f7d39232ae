using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Gnss;

/// <summary>What the Moon does to a receiver near it. Positions are geocentric, in the GCRF.</summary>
internal static class MoonProximity
{
    public const string FilterWarning =
        "The receiver comes within the Moon's sphere of influence. The filter is made for an orbit about the Earth, "
        + "and has no lunar gravity field, so its errors and its protection level may be far off there.";

    private const double SphereOfInfluenceM = 66e6;

    // The Moon is never nearer than 356,000 km, so nothing within this of the Earth is near it or behind it.
    private const double NearEarthM = 280e6;

    public static bool IsNear(SkyTable sky, Epoch time, Vec3 receiver) =>
        receiver.Norm > NearEarthM && (receiver - sky.GcrfMoon(time)).Norm < SphereOfInfluenceM;

    /// <summary>Whether the Moon lies between a satellite and the receiver.</summary>
    public static bool Blocks(SkyTable sky, Epoch reception, Vec3 satellite, Vec3 receiver)
    {
        if (receiver.Norm < NearEarthM)
            return false;
        var toMoon = sky.GcrfMoon(reception) - receiver;
        var direction = (satellite - receiver).Unit;
        var along = Math.Clamp(toMoon.Dot(direction), 0, (satellite - receiver).Norm);
        return (toMoon - direction * along).Norm < CentralBody.Moon.Radius;
    }
}
