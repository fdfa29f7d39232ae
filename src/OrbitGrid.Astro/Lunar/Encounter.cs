using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Lunar;

/// <summary>The osculating hyperbola at the Moon, in its B-plane: T = S x k and R = S x T, with k the Moon's pole.</summary>
/// <remarks>Song et al. (2010), eq. 19, holds only at infinity, so the asymptote S comes from the hyperbola.</remarks>
/// <param name="CosDeclination">Of S over the Moon's equator, which bounds the inclinations that can be reached.</param>
internal sealed record Encounter(
    double BDotT, double BDotR, double ExcessSpeed, double CosDeclination, double PeriluneRadius, double Inclination)
{
    public const double MoonRadius = 1738e3;

    /// <summary>The IAU pole with its periodic terms at J2000, held fixed.</summary>
    public static Vec3 MoonPole { get; } =
        (Mat3.RotationY(-double.DegreesToRadians(65.641103)) * Mat3.RotationZ(double.DegreesToRadians(266.857733))).X;

    public double PeriluneSpeed => Math.Sqrt(ExcessSpeed * ExcessSpeed + 2 * Ephemeris.MoonGm / PeriluneRadius);

    /// <summary>Null if the state is not hyperbolic.</summary>
    public static Encounter? Of(MoonState relative)
    {
        var (r, v) = relative;
        var (excess, momentum) = (Math.Sqrt(v.Dot(v) - 2 * Ephemeris.MoonGm / r.Norm), r.Cross(v));
        if (!(excess > 0))
            return null;
        var eccentricity = v.Cross(momentum) / Ephemeris.MoonGm - r.Unit;
        var s = (eccentricity + momentum.Cross(eccentricity) * (excess / Ephemeris.MoonGm)).Unit;
        var (b, t) = (s.Cross(momentum) / excess, s.Cross(MoonPole));
        return new(b.Dot(t.Unit), b.Dot(s.Cross(t.Unit)), excess, t.Norm,
            momentum.Dot(momentum) / Ephemeris.MoonGm / (1 + eccentricity.Norm), momentum.AngleTo(MoonPole));
    }

    public bool CanReach(double inclination) => Math.Abs(Elementary.Cos(inclination)) <= CosDeclination;

    /// <summary>B.T and B.R less those that give this perilune, or the nearest inclination that can be reached.</summary>
    /// <remarks>Eq. 21, where the perilune radius is misprinted as its square; eq. 22 leaves the branch open.</remarks>
    public (double T, double R) Miss(double periluneRadius, double inclination, bool north)
    {
        var b = Math.Sqrt(periluneRadius * (periluneRadius + 2 * Ephemeris.MoonGm / (ExcessSpeed * ExcessSpeed)));
        var cos = Math.Clamp(Elementary.Cos(inclination) / CosDeclination, -1, 1);
        return (BDotT - b * cos, BDotR - b * (north ? -1 : 1) * Math.Sqrt(1 - cos * cos));
    }
}
