using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tle;

/// <summary>SDP4's tesseral harmonics, for an orbit of one day, or an eccentric one of half a day.</summary>
/// <remarks>
/// Hoots, Schumacher and Glover (2004), appendix A. The resonant longitude L swings like a pendulum: L' = n + drift, and
/// n' is a sum of terms D sin(j w + k L - phase), with w the argument of perigee. Both are integrated from the epoch by Taylor steps
/// of 720 minutes, afresh for each call, so that a state does not depend on those asked for before it.
/// </remarks>
internal sealed class Resonance
{
    private const double EarthRate = 4.37526908801129966e-3, StepMinutes = 720;

    private readonly Term[] _terms;
    private readonly MeanElements _start;
    private readonly int _revolutions;
    private readonly double _siderealAngle, _perigeeRate, _drift;

    private Resonance(int revolutions, MeanElements start, MeanElements zonal, MeanElements lunisolar, double siderealAngle)
    {
        _revolutions = revolutions;
        _terms = revolutions == 1 ? DailyTerms(start) : HalfDailyTerms(start);
        _start = start;
        _siderealAngle = siderealAngle;
        _perigeeRate = zonal.Perigee;
        var rates = zonal.Drifted(lunisolar, 1);
        _drift = rates.Anomaly + Lead(rates, EarthRate) - start.Motion;
    }

    /// <summary>Null for an orbit that is not resonant.</summary>
    public static Resonance? Of(MeanElements start, MeanElements zonal, MeanElements lunisolar, double siderealAngle) => start switch
    {
        { Motion: > 0.0034906585 and < 0.0052359877 } => new(1, start, zonal, lunisolar, siderealAngle),
        { Motion: >= 8.26e-3 and <= 9.24e-3, Eccentricity: >= 0.5 } => new(2, start, zonal, lunisolar, siderealAngle),
        _ => null,
    };

    /// <summary>The elements with their mean motion and anomaly replaced.</summary>
    public MeanElements Applied(MeanElements mean, double minutes)
    {
        var longitude = (_start.Anomaly + Lead(_start, _siderealAngle)) % Math.Tau;
        var motion = _start.Motion;
        for (var time = 0.0; time != minutes;)
        {
            var next = Math.Abs(minutes - time) > StepMinutes ? time + Math.CopySign(StepMinutes, minutes) : minutes;
            var step = next - time;
            var rate = motion + _drift;
            var (pull, slope) = Pull(longitude, _start.Perigee + _perigeeRate * time);
            longitude += (rate + 0.5 * pull * step) * step;
            motion += (pull + 0.5 * slope * rate * step) * step;
            time = next;
        }

        return mean with { Motion = motion, Anomaly = longitude - Lead(mean, (_siderealAngle + EarthRate * minutes) % Math.Tau) };
    }

    private static Term[] DailyTerms(MeanElements start)
    {
        var (sin, cos) = SinCos(start.Inclination);
        var e2 = start.Eccentricity * start.Eccentricity;
        var a = Wgs72.SemiMajorAxis(start.Motion);
        var scale = 3 * start.Motion * start.Motion / (a * a);
        var f220 = 0.75 * (1 + cos) * (1 + cos);
        var f311 = 0.9375 * sin * sin * (1 + 3 * cos) - 0.75 * (1 + cos);
        var f330 = 1.875 * Pow(1 + cos, 3);
        return
        [
            new(scale / a * 2.1460748e-6 * f311 * (1 + 2 * e2), 0, 1, 0.13130908),
            new(2 * scale * 1.7891679e-6 * f220 * (1 + e2 * (-2.5 + 0.8125 * e2)), 0, 2, 2 * 2.8843198),
            new(3 * scale / a * 2.2123015e-7 * f330 * (1 + e2 * (-6 + 6.60937 * e2)), 0, 3, 3 * 0.37448087),
        ];
    }

    private static Term[] HalfDailyTerms(MeanElements start)
    {
        // Kaula's eccentricity functions G, as the theory's cubics.
        var e = start.Eccentricity;
        var isLow = e <= 0.65;
        var g201 = -0.306 - (e - 0.64) * 0.440;
        var g211 = isLow ? Cubic(3.616, -13.2470, 16.2900, 0) : Cubic(-72.099, 331.819, -508.738, 266.724);
        var g310 = isLow ? Cubic(-19.302, 117.3900, -228.4190, 156.5910) : Cubic(-346.844, 1582.851, -2415.925, 1246.113);
        var g322 = isLow ? Cubic(-18.9068, 109.7927, -214.6334, 146.5816) : Cubic(-342.585, 1554.908, -2366.899, 1215.972);
        var g410 = isLow ? Cubic(-41.122, 242.6940, -471.0940, 313.9530) : Cubic(-1052.797, 4758.686, -7193.992, 3651.957);
        var g422 = isLow ? Cubic(-146.407, 841.8800, -1629.014, 1083.4350) : Cubic(-3581.690, 16178.110, -24462.770, 12422.520);
        var g520 = isLow ? Cubic(-532.114, 3017.977, -5740.032, 3708.2760)
            : e > 0.715 ? Cubic(-5149.66, 29936.92, -54087.36, 31324.56) : Cubic(1464.74, -4664.75, 3763.64, 0);
        var g521 = e < 0.7 ? Cubic(-822.71072, 4568.6173, -8491.4146, 5337.524) : Cubic(-51752.104, 218913.95, -309468.16, 146349.42);
        var g532 = e < 0.7 ? Cubic(-853.66600, 4690.2500, -8624.7700, 5341.4) : Cubic(-40023.880, 170470.89, -242699.48, 115605.82);
        var g533 = e < 0.7 ? Cubic(-919.22770, 4988.6100, -9064.7700, 5542.21) : Cubic(-37995.780, 161616.52, -229838.20, 109377.94);

        // His inclination functions F.
        var (sin, cos) = SinCos(start.Inclination);
        var sin2 = sin * sin;
        var cos2 = cos * cos;
        var f220 = 0.75 * (1 + 2 * cos + cos2);
        var f221 = 1.5 * sin2;
        var f321 = 1.875 * sin * (1 - 2 * cos - 3 * cos2);
        var f322 = -1.875 * sin * (1 + 2 * cos - 3 * cos2);
        var f441 = 35 * sin2 * f220;
        var f442 = 39.375 * sin2 * sin2;
        var f522 = 9.84375 * sin * (sin2 * (1 - 2 * cos - 5 * cos2) + 0.33333333 * (-2 + 4 * cos + 6 * cos2));
        var f523 = sin * (4.92187512 * sin2 * (-2 - 4 * cos + 10 * cos2) + 6.56250012 * (1 + 2 * cos - 3 * cos2));
        var f542 = 29.53125 * sin * (2 - 8 * cos + cos2 * (-12 + 8 * cos + 10 * cos2));
        var f543 = 29.53125 * sin * (-2 - 8 * cos + cos2 * (12 + 8 * cos - 10 * cos2));

        var a = Wgs72.SemiMajorAxis(start.Motion);
        return
        [
            .. Harmonic(2, 1, 1.7891679e-6, 5.7686396, (2, f220 * g201), (0, f221 * g211)),
            .. Harmonic(3, 1, 3.7393792e-7, 0.95240898, (1, f321 * g310), (-1, f322 * g322)),
            .. Harmonic(4, 2, 7.3636953e-9, 1.8014998, (2, f441 * g410), (0, f442 * g422)),
            .. Harmonic(5, 1, 1.1428639e-7, 1.0508330, (1, f522 * g520), (-1, f523 * g532)),
            .. Harmonic(5, 2, 2.1765803e-9, 4.4108898, (1, f542 * g521), (-1, f543 * g533)),
        ];

        double Cubic(double c0, double c1, double c2, double c3) => c0 + e * (c1 + e * (c2 + e * c3));

        IEnumerable<Term> Harmonic(int degree, int k, double size, double phase, params (int J, double Factor)[] terms) => terms
            .Select(term => new Term(3 * k * Pow(start.Motion, 2) / Pow(a, degree) * size * term.Factor, term.J, k, phase));
    }

    /// <summary>The resonant longitude less the mean anomaly; or its rate, given rates.</summary>
    private double Lead(MeanElements elements, double siderealAngle) =>
        _revolutions == 1 ? elements.Node + elements.Perigee - siderealAngle : 2 * (elements.Node - siderealAngle);

    /// <summary>The rate of the mean motion, and its derivative by the longitude.</summary>
    private (double Pull, double Slope) Pull(double longitude, double perigee)
    {
        double pull = 0, slope = 0;
        foreach (var term in _terms)
        {
            var (sin, cos) = SinCos(term.J * perigee + term.K * longitude - term.Phase);
            pull += term.Size * sin;
            slope += term.K * term.Size * cos;
        }

        return (pull, slope);
    }

    private readonly record struct Term(double Size, int J, int K, double Phase);
}
