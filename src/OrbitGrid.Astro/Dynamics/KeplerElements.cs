using MathNet.Numerics.RootFinding;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Osculating elements in metres and radians. A hyperbola has a negative semi-major axis.</summary>
internal readonly record struct KeplerElements(
    double SemiMajorAxis, double Eccentricity, double Inclination, double Raan, double ArgumentOfPerigee, double TrueAnomaly)
{
    /// <summary>An equatorial orbit takes its node on the x axis, and a circular one its perigee at the node.</summary>
    public static KeplerElements Of(GcrfState state, double gm) => Of(state.Position, state.Velocity, gm);

    /// <summary>About any centre, against the x-y plane of whatever axes the vectors have.</summary>
    public static KeplerElements Of(Vec3 r, Vec3 v, double gm)
    {
        var momentum = r.Cross(v);
        var eccentricity = v.Cross(momentum) / gm - r.Unit;
        var node = momentum is { X: 0, Y: 0 } ? new Vec3(1, 0, 0) : new Vec3(-momentum.Y, momentum.X, 0);
        var perigee = eccentricity.Norm < 1e-14 ? node : eccentricity;
        var pole = new Vec3(0, 0, 1);
        return new(
            1 / (2 / r.Norm - v.Dot(v) / gm), eccentricity.Norm, momentum.AngleTo(pole),
            Turn(new(1, 0, 0), node, pole), Turn(node, perigee, momentum.Unit), Turn(perigee, r, momentum.Unit));
    }

    /// <summary>An ellipse's elements, from its mean anomaly by Kepler's equation.</summary>
    public static KeplerElements FromMean(double axis, double e, double inclination, double raan, double argumentOfPerigee, double mean)
    {
        var eccentric = Brent.FindRoot(anomaly => anomaly - e * Elementary.Sin(anomaly) - mean, mean - 1, mean + 1, 1e-14, 200);
        var trueAnomaly = Elementary.Atan2(Math.Sqrt(1 - e * e) * Elementary.Sin(eccentric), Elementary.Cos(eccentric) - e);
        return new(axis, e, inclination, raan, argumentOfPerigee, trueAnomaly);
    }

    public GcrfState ToState(double gm)
    {
        var (position, velocity) = ToVectors(gm);
        return new(position, velocity);
    }

    public (Vec3 Position, Vec3 Velocity) ToVectors(double gm)
    {
        var axes = Mat3.RotationZ(ArgumentOfPerigee + TrueAnomaly) * Mat3.RotationX(Inclination) * Mat3.RotationZ(Raan);
        var (p, (sin, cos)) = (SemiMajorAxis * (1 - Eccentricity * Eccentricity), Elementary.SinCos(TrueAnomaly));
        return (axes.X * (p / (1 + Eccentricity * cos)),
            (axes.X * (Eccentricity * sin) + axes.Y * (1 + Eccentricity * cos)) * Math.Sqrt(gm / p));
    }

    private static double Turn(Vec3 from, Vec3 to, Vec3 axis) =>
        (Elementary.Atan2(from.Cross(to).Dot(axis), from.Dot(to)) + Math.Tau) % Math.Tau;
}
