using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Forces;

/// <summary>DE405's Earth, with J2 about the z axis of EME2000, as Song et al. (2010) have it.</summary>
internal static class OblateEarth
{
    public const double Gm = 398600.4329e9, Radius = 6378136, J2 = 0.001082626;

    /// <summary>Kinetic and potential energy per unit of mass, which a coast near the Earth keeps.</summary>
    public static double Energy(Vec3 r, Vec3 v) =>
        v.Dot(v) / 2 - Gm / r.Norm * (1 - J2 * Radius * Radius / r.Dot(r) * (1.5 * r.Z * r.Z / r.Dot(r) - 0.5));
}

/// <summary>The gravity of that Earth, which needs no rotation.</summary>
/// <param name="withCentralTerm">False gives J2 alone, for equations in orbital elements.</param>
internal sealed class OblateGravity<T>(bool withCentralTerm) : Force<T> where T : unmanaged, ILanes<T>
{
    private readonly double _centralGm = withCentralTerm ? OblateEarth.Gm : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vec3<T> Acceleration(Situation<T> at)
    {
        var r = at.Position;
        var perSquared = 1.0 / r.Dot(r);
        var perCubed = T.Sqrt(perSquared) * perSquared;
        var strength = perCubed * perSquared * (1.5 * OblateEarth.J2 * OblateEarth.Gm * OblateEarth.Radius * OblateEarth.Radius);
        var inward = T.Fma(r.Z * r.Z * perSquared, 5.0, -1.0) * strength;
        return Vec3<T>.Fma(r, perCubed * -_centralGm, new(r.X * inward, r.Y * inward, r.Z * T.Fma(strength, -2.0, inward)));
    }
}
