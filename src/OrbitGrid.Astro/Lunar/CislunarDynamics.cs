using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Lunar;

/// <summary>DE405's Earth, with J2 about the z axis of EME2000, as Song et al. (2010) have it.</summary>
internal static class OblateEarth
{
    public const double Gm = 398600.4329e9, Radius = 6378136, J2 = 0.001082626;

    /// <summary>Kinetic and potential energy per unit of mass, which a coast near the Earth keeps.</summary>
    public static double Energy(Vec3 r, Vec3 v) =>
        v.Dot(v) / 2 - Gm / r.Norm * (1 - J2 * Radius * Radius / r.Dot(r) * (1.5 * r.Z * r.Z / r.Dot(r) - 0.5));
}

/// <summary>A coast under that Earth, the Sun and the Moon, in Cartesian coordinates.</summary>
internal sealed class CislunarDynamics<T>(Sky<T> sky) : IOde<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The error allowed in a step. One at perigee grows some thousandfold on the way to the Moon.</summary>
    public const double ToleranceM = 3e-5;

    public int Dimension => 6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derivative(T time, ReadOnlySpan<T> state, Span<T> rate)
    {
        var r = Vec3<T>.Load(state, 0);
        var perSquared = 1.0 / r.Dot(r);
        Vec3<T>.Load(state, 3).Store(rate, 0);
        Vec3<T>.Fma(r, T.Sqrt(perSquared) * perSquared * -OblateEarth.Gm, Perturbation(time, r)).Store(rate, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> Perturbation(T time, in Vec3<T> r)
    {
        sky.MoveTo(time);
        var perSquared = 1.0 / r.Dot(r);
        var strength = T.Sqrt(perSquared) * perSquared * perSquared
            * (1.5 * OblateEarth.J2 * OblateEarth.Gm * OblateEarth.Radius * OblateEarth.Radius);
        var inward = T.Fma(r.Z * r.Z * perSquared, 5.0, -1.0) * strength;
        var oblateness = new Vec3<T>(r.X * inward, r.Y * inward, r.Z * T.Fma(strength, -2.0, inward));
        return oblateness + Forces.ThirdBody(r, sky.GcrfSun, Ephemeris.SunGm) + Forces.ThirdBody(r, sky.GcrfMoon, Ephemeris.MoonGm);
    }

    public int Tolerances(ReadOnlySpan<T> state, Span<T> allowed) => OrbitDynamics<T>.OrbitTolerances(ToleranceM, state, allowed);
}

/// <summary>Stops a lane at its first closest approach to the Moon, not counting those made while still far from it.</summary>
/// <remarks>
/// A flight aimed at the very centre stops on entering the core, where steps would shrink without end. Its hyperbola is settled by then.
/// </remarks>
internal sealed class Perilune<T>(Sky<T> sky) : IEvent<T> where T : unmanaged, ILanes<T>
{
    private const double NearM = 2e8, CoreM = 3e5;

    public Crossing Crossing => Crossing.Rising;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Value(T time, ReadOnlySpan<T> state)
    {
        var r = FromMoon(time, state);
        return LaneMath.Max(r.Dot(Vec3<T>.Load(state, 3) - sky.GcrfMoonVelocity), CoreM * CoreM - r.Dot(r));
    }

    public T Occur(T mask, T time, ReadOnlySpan<T> state) => FromMoon(time, state).Norm < NearM;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> FromMoon(T time, ReadOnlySpan<T> state)
    {
        sky.MoveTo(time);
        return Vec3<T>.Load(state, 0) - sky.GcrfMoon;
    }
}
