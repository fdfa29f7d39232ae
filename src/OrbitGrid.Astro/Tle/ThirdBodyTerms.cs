using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tle;

/// <summary>What the Sun or the Moon does to mean elements in SDP4, from its quadrupole averaged over the satellite's orbit.</summary>
/// <remarks>
/// Hujsak (1979), as given by Hoots, Schumacher and Glover (2004), appendix A, in their symbols. With f the body's true anomaly, each
/// element changes by A (sin^2 f / 2 - 1/4) - B sin f cos f / 2 + C sin f, and at a steady rate.
/// </remarks>
internal sealed class ThirdBodyTerms
{
    private readonly Orbit _body;
    private readonly Change _a, _b, _c;

    public ThirdBodyTerms(MeanElements start, Orbit body)
    {
        // The body's perigee, and the direction a quarter turn on, along the satellite's perigee, latus rectum and pole.
        var satelliteAxes = Mat3.RotationZ(start.Perigee) * Mat3.RotationX(start.Inclination) * Mat3.RotationZ(start.Node);
        var (x1, x3, a5) = satelliteAxes * body.Axes.X;
        var (x2, x4, a6) = satelliteAxes * body.Axes.Y;
        var (sinW, cosW) = SinCos(start.Perigee);
        var a1 = x1 * cosW - x3 * sinW;
        var a2 = x1 * sinW + x3 * cosW;
        var a3 = x2 * cosW - x4 * sinW;
        var a4 = x2 * sinW + x4 * cosW;
        var x5 = a5 * sinW;
        var x6 = a6 * sinW;
        var x7 = a5 * cosW;
        var x8 = a6 * cosW;

        var e2 = start.Eccentricity * start.Eccentricity;
        var z31 = 12 * x1 * x1 - 3 * x3 * x3;
        var z32 = 24 * x1 * x2 - 6 * x3 * x4;
        var z33 = 12 * x2 * x2 - 3 * x4 * x4;
        var z1 = 6 * (a1 * a1 + a2 * a2) + (1 + e2) * z31;
        var z2 = 12 * (a1 * a3 + a2 * a4) + (1 + e2) * z32;
        var z3 = 6 * (a3 * a3 + a4 * a4) + (1 + e2) * z33;
        var z11 = -6 * a1 * a5 + e2 * (-24 * x1 * x7 - 6 * x3 * x5);
        var z12 = -6 * (a1 * a6 + a3 * a5) + e2 * (-24 * (x2 * x7 + x1 * x8) - 6 * (x3 * x6 + x4 * x5));
        var z13 = -6 * a3 * a6 + e2 * (-24 * x2 * x8 - 6 * x4 * x6);
        var z21 = 6 * a2 * a5 + e2 * (24 * x1 * x5 - 6 * x3 * x7);
        var z22 = 6 * (a4 * a5 + a2 * a6) + e2 * (24 * (x2 * x5 + x1 * x6) - 6 * (x4 * x7 + x3 * x8));
        var z23 = 6 * a4 * a6 + e2 * (24 * x2 * x6 - 6 * x4 * x8);

        var beta = Math.Sqrt(1 - e2);
        var s3 = body.Strength / start.Motion;
        var s2 = -0.5 * s3 / beta;
        var s4 = s3 * beta;
        var s1 = -15 * start.Eccentricity * s4;

        _body = body;
        _a = new Change(s1 * (x2 * x3 + x1 * x4), s2 * z12, -s3 * z2, s4 * z32, -s2 * z22) * 2;
        _b = new Change(s1 * (x2 * x4 - x1 * x3), s2 * (z13 - z11), -s3 * (z3 - z1), s4 * (z33 - z31), -s2 * (z23 - z21)) * 2;
        _c = new Change(0, 0, s3 * (42 + 18 * e2), -18 * s4, 0) * body.Eccentricity;
        Rates = new Change(s1 * (x1 * x3 + x2 * x4), s2 * (z11 + z13), -s3 * (z1 + z3 - 14 - 6 * e2),
            s4 * (z31 + z33 - 6), -s2 * (z21 + z23)) * body.Motion;
    }

    public Change Rates { get; }

    public Change Periodics(double minutes)
    {
        var anomaly = _body.Anomaly + _body.Motion * minutes;
        var (sin, cos) = SinCos(anomaly + 2 * _body.Eccentricity * Sin(anomaly));
        return _a * (0.5 * sin * sin - 0.25) + _b * (-0.5 * sin * cos) + _c * sin;
    }

    /// <param name="Axes">Its perigee, latus rectum and pole.</param>
    /// <param name="Strength">The theory's coefficient for its pull, in radians a minute.</param>
    internal sealed record Orbit(Mat3 Axes, double Eccentricity, double Anomaly, double Motion, double Strength);

    /// <summary>A change of the elements, in a form that stays finite on the equator.</summary>
    /// <param name="InPlane">Of the argument of perigee, plus cos i times that of the node.</param>
    /// <param name="Tilt">Of the node, times sin i.</param>
    internal readonly record struct Change(double Eccentricity, double Inclination, double Anomaly, double InPlane, double Tilt)
    {
        public static Change operator +(Change a, Change b) => new(
            a.Eccentricity + b.Eccentricity, a.Inclination + b.Inclination, a.Anomaly + b.Anomaly, a.InPlane + b.InPlane, a.Tilt + b.Tilt);

        public static Change operator *(Change a, double k) =>
            new(a.Eccentricity * k, a.Inclination * k, a.Anomaly * k, a.InPlane * k, a.Tilt * k);
    }
}
