using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Astro.Tle.Wgs72;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tle;

/// <summary>The state that a set of mean elements stands for, by SGP4 and, for periods from 225 minutes, SDP4. Immutable.</summary>
/// <remarks>
/// Hoots and Roehrich (1980), Spacetrack Report 3, with the corrections of Vallado et al. (2006), AIAA 2006-6753.
/// The mean elements drift under J2, J4 and drag, and in deep space under the Sun, the Moon and resonant harmonics. The long-period
/// terms of J3 are added, Kepler's equation is solved, and the short-period terms of J2 are added.
/// <para>No library is used, since those call the platform's sine, whose last bit differs between machines, and so would a run's.</para>
/// </remarks>
internal sealed class Sgp4
{
    private const double DeepSpacePeriodMinutes = 225;

    private readonly MeanElements _start, _rates;
    private readonly SecularDrag _drag;
    private readonly Lunisolar? _lunisolar;
    private readonly Resonance? _resonance;

    /// <param name="published">With Kozai's mean motion.</param>
    /// <param name="bStar">The drag term, per Earth radius.</param>
    public Sgp4(Epoch epoch, MeanElements published, double bStar)
    {
        _start = published with { Motion = BrouwerMotion(published) };
        _rates = ZonalRates(_start);
        var isDeep = Math.Tau / _start.Motion >= DeepSpacePeriodMinutes;
        _drag = new(_start, bStar, isDeep);
        if (!isDeep)
            return;

        // The theory takes UTC for both UT1 and the time of its Sun and Moon.
        var (mjd, second, fraction) = epoch.Reading(TimeScale.Utc);
        var sinceJ2000 = (mjd - 51544.5) * Epoch.SecondsPerDay + second + fraction;
        _lunisolar = new(_start, daysFrom1900: sinceJ2000 / Epoch.SecondsPerDay + 36525);
        _resonance = Resonance.Of(_start, _rates, _lunisolar.Rates, Math.Tau * FramesOfDate.MeanSiderealTurns(sinceJ2000));
    }

    /// <summary>In metres and metres a second, in the TEME frame of that instant.</summary>
    /// <exception cref="InvalidDataException">The theory gives no state then. The message is the cause, as a clause.</exception>
    public (Vec3 Position, Vec3 Velocity) At(double minutes)
    {
        var decay = _drag.At(minutes, _start.Anomaly + _rates.Anomaly * minutes);
        var mean = _start.Drifted(_rates, minutes);
        mean.Node += decay.Node;
        mean.Anomaly += decay.Anomaly;
        mean.Perigee -= decay.Anomaly;
        if (_lunisolar is not null)
            mean = mean.Drifted(_lunisolar.Rates, minutes);
        if (_resonance is not null)
            mean = _resonance.Applied(mean, minutes);
        if (!(mean.Motion > 0))
            throw new InvalidDataException("the mean motion falls to zero");

        var axis = SemiMajorAxis(mean.Motion) * decay.RootOfAxis * decay.RootOfAxis;
        mean.Eccentricity -= decay.Eccentricity;
        if (mean.Eccentricity is not (>= -0.001 and < 1))
            throw new InvalidDataException("drag takes the mean eccentricity out of the range 0 to 1");
        mean.Eccentricity = Math.Max(mean.Eccentricity, 1e-6);
        mean.Anomaly = (mean.Anomaly + _start.Motion * decay.Longitude) % Math.Tau;
        mean.Node %= Math.Tau;
        mean.Perigee %= Math.Tau;
        if (_lunisolar is not null)
            mean = _lunisolar.WithPeriodics(mean, minutes);
        if (mean.Eccentricity is not (>= 0 and <= 1))
            throw new InvalidDataException("the Sun and the Moon take the eccentricity out of the range 0 to 1");

        var state = Osculating(mean, axis);

        // Past its zero the polynomial for the axis would raise the orbit again, to states that look sound.
        return decay.RootOfAxis > 0 ? state : throw Decayed();
    }

    private static InvalidDataException Decayed() => new("the satellite has decayed");

    private static double BrouwerMotion(MeanElements published)
    {
        var cos = Cos(published.Inclination);
        var beta2 = 1 - published.Eccentricity * published.Eccentricity;
        var oblateness = 0.75 * J2 * (3 * cos * cos - 1) / (Math.Sqrt(beta2) * beta2);
        var a1 = SemiMajorAxis(published.Motion);
        var delta1 = oblateness / (a1 * a1);
        var a0 = a1 * (1 - delta1 * delta1 - delta1 * (1.0 / 3 + 134 * delta1 * delta1 / 81));
        return published.Motion / (1 + oblateness / (a0 * a0));
    }

    /// <summary>Brouwer's secular rates, to J2 squared and J4.</summary>
    private static MeanElements ZonalRates(MeanElements start)
    {
        var cos = Cos(start.Inclination);
        var cos2 = cos * cos;
        var cos4 = cos2 * cos2;
        var beta2 = 1 - start.Eccentricity * start.Eccentricity;
        var p2 = Pow(SemiMajorAxis(start.Motion) * beta2, 2);
        var first = 1.5 * J2 * start.Motion / p2;
        var second = 0.5 * first * J2 / p2;
        var fourth = -0.46875 * J4 * start.Motion / (p2 * p2);
        return new()
        {
            Anomaly = start.Motion + Math.Sqrt(beta2) * (0.5 * first * (3 * cos2 - 1) + 0.0625 * second * (13 - 78 * cos2 + 137 * cos4)),
            Perigee = -0.5 * first * (1 - 5 * cos2) + 0.0625 * second * (7 - 114 * cos2 + 395 * cos4)
                + fourth * (3 - 36 * cos2 + 49 * cos4),
            Node = (-first + 0.5 * second * (4 - 19 * cos2) + 2 * fourth * (3 - 7 * cos2)) * cos,
        };
    }

    private static (Vec3 Position, Vec3 Velocity) Osculating(MeanElements mean, double a)
    {
        // The long-period terms of J3, in the eccentricity vector (ex, ey) and the mean argument of latitude.
        var (sinI, cosI) = SinCos(mean.Inclination);
        var pear = -J3 / J2 * sinI / (a * (1 - mean.Eccentricity * mean.Eccentricity));
        var ex = mean.Eccentricity * Cos(mean.Perigee);
        var ey = mean.Eccentricity * Sin(mean.Perigee) + 0.5 * pear;
        var argument = mean.Anomaly + mean.Perigee + 0.25 * pear * ex * (3 + 5 * cosI) / Math.Max(1 + cosI, 1.5e-12);

        var (sinE, cosE) = SolveKepler(argument % Math.Tau, ex, ey);
        var eCos = ex * cosE + ey * sinE;
        var eSin = ex * sinE - ey * cosE;
        var beta2 = 1 - (ex * ex + ey * ey);
        var p = a * beta2;
        if (!(p > 0))
            throw new InvalidDataException("the semi-latus rectum falls below zero");
        var beta = Math.Sqrt(beta2);
        var r = a * (1 - eCos);
        var sinU = a / r * (sinE - ey - ex * eSin / (1 + beta));
        var cosU = a / r * (cosE - ex + ey * eSin / (1 + beta));

        // The short-period terms of J2.
        var sin2U = 2 * sinU * cosU;
        var cos2U = 1 - 2 * sinU * sinU;
        var k1 = 0.5 * J2 / p;
        var k2 = k1 / p;
        var cos2 = cosI * cosI;
        var radius = r * (1 - 1.5 * k2 * beta * (3 * cos2 - 1)) + 0.5 * k1 * (1 - cos2) * cos2U;
        var u = Atan2(sinU, cosU) - 0.25 * k2 * (7 * cos2 - 1) * sin2U;
        var node = mean.Node + 1.5 * k2 * cosI * sin2U;
        var inclination = mean.Inclination + 1.5 * k2 * cosI * sinI * cos2U;
        var motion = 1 / (a * Math.Sqrt(a));
        var radialSpeed = Math.Sqrt(a) * eSin / r - motion * k1 * (1 - cos2) * sin2U;
        var transverseSpeed = Math.Sqrt(p) / r + motion * k1 * ((1 - cos2) * cos2U + 1.5 * (3 * cos2 - 1));
        if (!(radius >= 1))
            throw Decayed();

        const double Metres = RadiusKm * 1e3;
        var axes = Mat3.RotationZ(u) * Mat3.RotationX(inclination) * Mat3.RotationZ(node);
        return (axes.X * (radius * Metres), (axes.X * radialSpeed + axes.Y * transverseSpeed) * (Metres * Ke / 60));
    }

    /// <summary>The eccentric anomaly plus the argument of perigee, by Newton's method with bounded steps.</summary>
    private static (double Sin, double Cos) SolveKepler(double argument, double ex, double ey)
    {
        var angle = argument;
        for (var pass = 1; ; pass++)
        {
            var (sin, cos) = SinCos(angle);
            var step = (argument - ey * cos + ex * sin - angle) / (1 - ex * cos - ey * sin);
            if (Math.Abs(step) < 1e-12 || pass == 10)
                return (sin, cos);
            angle += Math.Clamp(step, -0.95, 0.95);
        }
    }
}
