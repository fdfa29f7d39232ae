using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Tle;

/// <summary>The constants with which element sets are fitted. SGP4 counts in Earth radii and minutes.</summary>
internal static class Wgs72
{
    public const double RadiusKm = 6378.135;
    public const double J2 = 0.001082616, J3 = -0.00000253881, J4 = -0.00000165597;

    /// <summary>The square root of GM.</summary>
    public static readonly double Ke = 60 / Math.Sqrt(RadiusKm * RadiusKm * RadiusKm / 398600.8);

    public static double SemiMajorAxis(double motion) => Elementary.Pow(Ke / motion, 2.0 / 3);
}
