using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tides;

/// <summary>Doodson's six angles in radians, of which each tidal wave's argument is a whole combination.</summary>
/// <remarks>IERS Conventions (2010), section 6.2.1, from the Delaunay variables of eq. 5.43 and the sidereal time of eq. 5.32.</remarks>
/// <param name="LunarTime">Tau: the sidereal time, plus half a turn, less the Moon's mean longitude.</param>
internal readonly record struct DoodsonArguments(
    double LunarTime, double Moon, double Sun, double LunarPerigee, double MinusNode, double SolarPerigee)
{
    public static DoodsonArguments At(Epoch epoch, double ut1MinusTai)
    {
        var t = epoch.TtCenturies;
        var lunarAnomaly = Angle(485868.249036, 1717915923.2178, 31.8792);
        var solarAnomaly = Angle(1287104.793048, 129596581.0481, -0.5532);
        var fromNode = Angle(335779.526232, 1739527262.8478, -12.7512);
        var elongation = Angle(1072260.703692, 1602961601.2090, -6.3706);
        var node = Angle(450160.398036, -6962890.5431, 7.4722);

        var days = (epoch.TaiSeconds + epoch.Fraction + ut1MinusTai) / Epoch.SecondsPerDay - 0.5;
        var rotation = Math.Tau * (0.7790572732640 + days % 1 + Earth.ExtraTurnsPerDay * days);
        var siderealTime = rotation + Angle(0.014506, 4612.156534, 1.3915817);

        var moon = fromNode + node;
        var sun = moon - elongation;
        return new(siderealTime + Math.PI - moon, moon, sun, moon - lunarAnomaly, -node, sun - solarAnomaly);

        double Angle(double constant, double rate, double square) => (constant + (rate + square * t) * t) * CelestialPole.Arcsecond;
    }

    /// <summary>The argument of a wave. Its number's digits are the multipliers, all but the first raised by 5: M2 is 255_555.</summary>
    public double Of(int doodsonNumber) =>
        doodsonNumber / 100_000 * LunarTime
        + (doodsonNumber / 10_000 % 10 - 5) * Moon
        + (doodsonNumber / 1000 % 10 - 5) * Sun
        + (doodsonNumber / 100 % 10 - 5) * LunarPerigee
        + (doodsonNumber / 10 % 10 - 5) * MinusNode
        + (doodsonNumber % 10 - 5) * SolarPerigee;
}
