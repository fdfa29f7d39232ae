using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Tracking;

/// <summary>A place on or above the WGS 84 ellipsoid. Angles are geodetic, in radians.</summary>
internal sealed record Site(double Latitude, double Longitude, double Height)
{
    private const double E2 = Earth.Flattening * (2 - Earth.Flattening);

    /// <summary>Its rows are east, north and up.</summary>
    public Mat3 ItrfToLocal { get; } = Mat3.RotationX(Math.PI / 2 - Latitude) * Mat3.RotationZ(Math.PI / 2 + Longitude);

    public Vec3 Itrf { get; } = (Mat3.RotationY(-Latitude) * Mat3.RotationZ(Longitude)).X * (NormalRadius(Latitude) + Height)
        - new Vec3(0, 0, E2 * NormalRadius(Latitude) * Elementary.Sin(Latitude));

    public static Site FromDegrees(double latitude, double longitude, double height) =>
        new(double.DegreesToRadians(latitude), double.DegreesToRadians(longitude), height);

    public static Site FromItrf(Vec3 position)
    {
        // Each pass gains a factor of the eccentricity squared.
        var (axial, z, latitude) = (Elementary.Hypot(position.X, position.Y), position.Z, 0.0);
        for (var pass = 0; pass < 8; pass++)
        {
            latitude = Elementary.Atan2(z, axial);
            z = position.Z + E2 * NormalRadius(latitude) * Elementary.Sin(latitude);
        }

        return new(latitude, Elementary.Atan2(position.Y, position.X), Elementary.Hypot(axial, z) - NormalRadius(latitude));
    }

    /// <summary>Azimuth from north through east, 0 to 2 pi, and unrefracted elevation of an Earth-fixed direction.</summary>
    public (double Azimuth, double Elevation) Angles(Vec3 itrfDirection)
    {
        var (east, north, up) = ItrfToLocal * itrfDirection;
        return ((Elementary.Atan2(east, north) + Math.Tau) % Math.Tau, Elementary.Atan2(up, Elementary.Hypot(east, north)));
    }

    private static double NormalRadius(double latitude) => Earth.Radius / Math.Sqrt(1 - E2 * Elementary.Pow(Elementary.Sin(latitude), 2));
}
