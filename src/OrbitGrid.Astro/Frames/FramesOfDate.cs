using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Frames;

/// <summary>Rotations from the GCRF to the frames that follow the Earth's equator and equinox.</summary>
/// <remarks>
/// Each is taken as inertial at its instant, as is the custom: a velocity turns as a position does. Their own turning comes to
/// 0.3 mm/s at geostationary height.
/// </remarks>
internal static class FramesOfDate
{
    /// <summary>Mean equator and equinox, by IAU 2006 precession.</summary>
    public static Mat3 GcrfToMod(Epoch epoch) => CelestialPole.MeanOfDate(epoch.TtCenturies);

    /// <summary>True equator and equinox, by IAU 2006 precession and IAU 2000A nutation.</summary>
    public static Mat3 GcrfToTod(Epoch epoch) => CelestialPole.TrueOfDate(epoch.TtCenturies);

    /// <summary>SGP4's true equator and mean equinox: the Earth's axes without polar motion, turned back by the sidereal time.</summary>
    /// <remarks>Vallado et al. (2006), appendix C. UT1 all but cancels between the two angles, so it need not be known well.</remarks>
    public static Mat3 GcrfToTeme(Epoch epoch, EopTable eop)
    {
        var earth = EarthOrientation.At(epoch, eop);
        var ut1Seconds = epoch.TaiSeconds - Epoch.SecondsPerDay / 2 + (epoch.Fraction + eop.At(epoch).Ut1MinusTai);
        var turns = earth.Turns - MeanSiderealTurns(ut1Seconds);
        return new EarthOrientation(earth.X, earth.Y, turns, PoleX: 0, PoleY: 0).ToRotation().GcrfToItrf;
    }

    /// <summary>Greenwich mean sidereal time by the IAU 1982 expression, at so many seconds of UT1 from J2000.0.</summary>
    public static double MeanSiderealTurns(double ut1Seconds)
    {
        var t = ut1Seconds / Epoch.SecondsPerCentury;
        var seconds = ut1Seconds % Epoch.SecondsPerDay + 67310.54841 + t * (8640184.812866 + t * (0.093104 - 6.2e-6 * t));
        var turns = seconds / Epoch.SecondsPerDay;
        return turns - Math.Floor(turns);
    }
}
