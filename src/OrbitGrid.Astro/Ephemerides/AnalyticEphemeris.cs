using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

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
        var longitude = (282.94 + 0.3226 * t) * Degree + m + (6892 * Sin(m) + 72 * Sin(2 * m)) * Arcsecond;
        return FromEcliptic(longitude, 0, (149.619 - 2.499 * Cos(m) - 0.021 * Cos(2 * m)) * 1e9);
    }

    public static Vec3 MoonPosition(Epoch epoch)
    {
        var t = epoch.TtCenturies;
        var mean = (218.31617 + (481267.88088 - 1.3972) * t) * Degree;
        var l = (134.96292 + 477198.86753 * t) * Degree;
        var m = (357.52543 + 35999.04944 * t) * Degree;
        var f = (93.27283 + 483202.01873 * t) * Degree;
        var d = 2 * (297.85027 + 445267.11135 * t) * Degree;
        var lead = Arcsecond * (22640 * Sin(l) + 769 * Sin(2 * l) - 4586 * Sin(l - d) + 2370 * Sin(d)
            - 668 * Sin(m) - 412 * Sin(2 * f) - 212 * Sin(2 * l - d) - 206 * Sin(l + m - d) + 192 * Sin(l + d)
            - 165 * Sin(m - d) + 148 * Sin(l - m) - 125 * Sin(d / 2) - 110 * Sin(l + m) - 55 * Sin(2 * f - d));
        var latitude = Arcsecond * (18520 * Sin(f + lead + Arcsecond * (412 * Sin(2 * f) + 541 * Sin(m)))
            - 526 * Sin(f - d) + 44 * Sin(l + f - d) - 31 * Sin(f - l - d) - 25 * Sin(f - 2 * l)
            - 23 * Sin(m + f - d) + 21 * Sin(f - l) + 11 * Sin(f - m - d));
        var kilometres = 385000 - 20905 * Cos(l) - 3699 * Cos(d - l) - 2956 * Cos(d) - 570 * Cos(2 * l)
            + 246 * Cos(2 * l - d) - 205 * Cos(m - d) - 171 * Cos(l + d) - 152 * Cos(l + m - d);
        return FromEcliptic(mean + lead, latitude, kilometres * 1000);
    }

    public override GcrfState Sun(Epoch epoch) => WithVelocity(SunPosition, epoch);

    public override GcrfState Moon(Epoch epoch) => WithVelocity(MoonPosition, epoch);

    private static GcrfState WithVelocity(Func<Epoch, Vec3> position, Epoch epoch) =>
        new(position(epoch), (position(epoch + 60) - position(epoch - 60)) / 120);

    private static Vec3 FromEcliptic(double longitude, double latitude, double distance) =>
        Mat3.RotationX(-23.43929111 * Degree)
        * new Vec3(Cos(longitude) * Cos(latitude), Sin(longitude) * Cos(latitude), Sin(latitude)) * distance;
}
