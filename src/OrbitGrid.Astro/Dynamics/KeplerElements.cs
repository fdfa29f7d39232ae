using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Osculating elements in metres and radians. A hyperbola has a negative semi-major axis.</summary>
internal readonly record struct KeplerElements(
    double SemiMajorAxis, double Eccentricity, double Inclination, double Raan, double ArgumentOfPerigee, double TrueAnomaly)
{
    /// <summary>An equatorial orbit takes its node on the x axis, and a circular one its perigee at the node.</summary>
    public static KeplerElements Of(GcrfState state, double gm)
    {
        var (r, v) = state;
        var momentum = r.Cross(v);
        var eccentricity = v.Cross(momentum) / gm - r.Unit;
        var node = momentum is { X: 0, Y: 0 } ? new Vec3(1, 0, 0) : new Vec3(-momentum.Y, momentum.X, 0);
        var perigee = eccentricity.Norm < 1e-14 ? node : eccentricity;
        var pole = new Vec3(0, 0, 1);
        return new(
            1 / (2 / r.Norm - v.Dot(v) / gm), eccentricity.Norm, momentum.AngleTo(pole),
            Turn(new(1, 0, 0), node, pole), Turn(node, perigee, momentum.Unit), Turn(perigee, r, momentum.Unit));
    }

    public GcrfState ToState(double gm)
    {
        var axes = Mat3.RotationZ(ArgumentOfPerigee + TrueAnomaly) * Mat3.RotationX(Inclination) * Mat3.RotationZ(Raan);
        var (p, (sin, cos)) = (SemiMajorAxis * (1 - Eccentricity * Eccentricity), Elementary.SinCos(TrueAnomaly));
        return new(axes.X * (p / (1 + Eccentricity * cos)),
            (axes.X * (Eccentricity * sin) + axes.Y * (1 + Eccentricity * cos)) * Math.Sqrt(gm / p));
    }

    private static double Turn(Vec3 from, Vec3 to, Vec3 axis) =>
        (Elementary.Atan2(from.Cross(to).Dot(axis), from.Dot(to)) + Math.Tau) % Math.Tau;
}
