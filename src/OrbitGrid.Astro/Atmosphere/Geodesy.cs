using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Height and latitude on the WGS 84 ellipsoid, in lanes, for any point that is not deep inside the Earth.</summary>
/// <remarks>
/// One step of Bowring (1976). With p the distance from the axis and tan u = a z / (b p),
/// tan lat = (z + e'^2 b sin^3 u) / (p - e^2 a cos^3 u), which is within 1e-8 rad at any height. The height,
/// p cos lat + z sin lat - a sqrt(1 - e^2 sin^2 lat), is stationary in the latitude, and so is good to rounding.
/// </remarks>
internal static class Geodesy
{
    private const double AxisRatio = 1 - Earth.Flattening;
    private const double EccentricitySquared = 1 - AxisRatio * AxisRatio;

    /// <summary>Metres above the ellipsoid.</summary>
    public static T Height<T>(in Vec3<T> itrfPosition) where T : unmanaged, ILanes<T> => Height(itrfPosition, out _);

    /// <summary>Metres above the ellipsoid, and the geodetic latitude.</summary>
    public static T Height<T>(in Vec3<T> itrfPosition, out Phasor<T> latitude) where T : unmanaged, ILanes<T>
    {
        var z = itrfPosition.Z;
        var p = T.Sqrt(T.Fma(itrfPosition.X, itrfPosition.X, itrfPosition.Y * itrfPosition.Y));
        var u = Phasor<T>.Towards(p * AxisRatio, z);
        latitude = Phasor<T>.Towards(
            T.Fma(u.Cos * u.Cos * u.Cos, -EccentricitySquared * Earth.Radius, p),
            T.Fma(u.Sin * u.Sin * u.Sin, EccentricitySquared * Earth.Radius / AxisRatio, z));
        var surface = T.Sqrt(T.Fma(latitude.Sin * latitude.Sin, -EccentricitySquared, 1.0)) * Earth.Radius;
        return T.Fma(p, latitude.Cos, z * latitude.Sin) - surface;
    }
}
