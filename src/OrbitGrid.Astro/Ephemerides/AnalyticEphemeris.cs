using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>The short series that a flight computer would carry: good to about 0.1 degree and 0.2 % of the distance.</summary>
/// <remarks>Montenbruck and Gill (2000), section 3.3.2, with the drift of the Earth's perihelion added.</remarks>
internal sealed class AnalyticEphemeris : Ephemeris
{
    private const double Degree = Math.PI / 180, Arcsecond = CelestialPole.Arcsecond;

    private AnalyticEphemeris()
        : base("the analytic Sun and Moon", Epoch.FromMjd(-94553, 0, 0, TimeScale.Tt), Epoch.FromMjd(161117, 0, 0, TimeScale.Tt))
    {
    }

    public static AnalyticEphemeris Instance { get; } = new();

    public static Vec3 SunPosition(Epoch epoch)
    {
        var t = epoch.TtCenturies;
        var m = (357.5256 + 35999.049 * t) * Degree;
        var longitude = (282.94 + 0.3226 * t) * Degree + m + (6892 * Math.Sin(m) + 72 * Math.Sin(2 * m)) * Arcsecond;
        return FromEcliptic(longitude, 0, (149.619 - 2.499 * Math.Cos(m) - 0.021 * Math.Cos(2 * m)) * 1e9);
    }

    public static Vec3 MoonPosition(Epoch epoch)
    {
        var t = epoch.TtCenturies;
        var mean = (218.31617 + (481267.88088 - 1.3972) * t) * Degree;
        var l = (134.96292 + 477198.86753 * t) * Degree;
        var m = (357.52543 + 35999.04944 * t) * Degree;
        var f = (93.27283 + 483202.01873 * t) * Degree;
        var d = 2 * (297.85027 + 445267.11135 * t) * Degree;
        var lead = Arcsecond * (22640 * Math.Sin(l) + 769 * Math.Sin(2 * l) - 4586 * Math.Sin(l - d) + 2370 * Math.Sin(d)
            - 668 * Math.Sin(m) - 412 * Math.Sin(2 * f) - 212 * Math.Sin(2 * l - d) - 206 * Math.Sin(l + m - d) + 192 * Math.Sin(l + d)
            - 165 * Math.Sin(m - d) + 148 * Math.Sin(l - m) - 125 * Math.Sin(d / 2) - 110 * Math.Sin(l + m) - 55 * Math.Sin(2 * f - d));
        var latitude = Arcsecond * (18520 * Math.Sin(f + lead + Arcsecond * (412 * Math.Sin(2 * f) + 541 * Math.Sin(m)))
            - 526 * Math.Sin(f - d) + 44 * Math.Sin(l + f - d) - 31 * Math.Sin(f - l - d) - 25 * Math.Sin(f - 2 * l)
            - 23 * Math.Sin(m + f - d) + 21 * Math.Sin(f - l) + 11 * Math.Sin(f - m - d));
        var kilometres = 385000 - 20905 * Math.Cos(l) - 3699 * Math.Cos(d - l) - 2956 * Math.Cos(d) - 570 * Math.Cos(2 * l)
            + 246 * Math.Cos(2 * l - d) - 205 * Math.Cos(m - d) - 171 * Math.Cos(l + d) - 152 * Math.Cos(l + m - d);
        return FromEcliptic(mean + lead, latitude, kilometres * 1000);
    }

    public override GcrfState Sun(Epoch epoch) => WithVelocity(SunPosition, epoch);

    public override GcrfState Moon(Epoch epoch) => WithVelocity(MoonPosition, epoch);

    private static GcrfState WithVelocity(Func<Epoch, Vec3> position, Epoch epoch) =>
        new(position(epoch), (position(epoch + 60) - position(epoch - 60)) / 120);

    private static Vec3 FromEcliptic(double longitude, double latitude, double distance) =>
        Mat3.RotationX(-23.43929111 * Degree)
        * new Vec3(Math.Cos(longitude) * Math.Cos(latitude), Math.Sin(longitude) * Math.Cos(latitude), Math.Sin(latitude)) * distance;
}
