using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>The Earth's orientation, the Sun and the Moon, tabulated. Safe to share between threads.</summary>
internal sealed class SkyTable(EopTable eop, Ephemeris ephemeris)
{
    public const int OrientationAt = 0, SunAt = 5, MoonAt = 8;

    public SmoothTable Table { get; } = new(11, epoch =>
    {
        var earth = EarthOrientation.At(epoch, eop);
        var sun = ephemeris.Sun(epoch).Position;
        var moon = ephemeris.Moon(epoch).Position;
        return [earth.X, earth.Y, earth.Turns, earth.PoleX, earth.PoleY, sun.X, sun.Y, sun.Z, moon.X, moon.Y, moon.Z];
    }, wrapping: OrientationAt + 2);

    /// <summary>The geocentric position of each <see cref="Planet"/> in turn.</summary>
    public SmoothTable Planets { get; } = new(3 * Enum.GetValues<Planet>().Length, epoch =>
        [.. Enum.GetValues<Planet>().Select(planet => ephemeris.Planet(planet, epoch)).SelectMany(r => new[] { r.X, r.Y, r.Z })]);

    public EopTable Eop => eop;

    public Ephemeris Ephemeris => ephemeris;

    /// <summary>Whether it can be evaluated at this epoch: inside the ephemeris, and a second clear of its ends.</summary>
    public bool Covers(Epoch epoch) => ephemeris.Covers(epoch - 1) && ephemeris.Covers(epoch + 1);

    public EarthRotation Rotation(Epoch epoch)
    {
        var pole = Table.Three(epoch, OrientationAt);
        var rest = Table.Three(epoch, OrientationAt + 2);
        return new EarthOrientation(pole.X, pole.Y, rest.X, rest.Y, rest.Z).ToRotation();
    }

    public Vec3 GcrfSun(Epoch epoch) => Table.Three(epoch, SunAt);

    public Vec3 GcrfMoon(Epoch epoch) => Table.Three(epoch, MoonAt);
}
