using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Lunar;

/// <summary>
/// A burn at constant thrust, in modified equinoctial elements p, f, g, h, k and L, with L in turns (Song et al. 2010, eqs. 1 to 17).
/// The steering angles, in turns, are linear in time, in the radial, transverse and normal frame.
/// </summary>
/// <param name="perturbations">Every force but the central term. None may depend on velocity.</param>
internal sealed class BurnDynamics<T>(OrbitDynamics<T> perturbations) : IOde<T> where T : unmanaged, ILanes<T>
{
    public T Ignition, Mass, MassRate, Thrust, InPlane, InPlaneRate, OutOfPlane, OutOfPlaneRate;

    public int Dimension => 6;

    public static double[] Elements(GcrfState state)
    {
        var (r, v) = state;
        var (momentum, normal) = (r.Cross(v), r.Cross(v).Unit);
        var (h, k) = (-normal.Y / (1 + normal.Z), normal.X / (1 + normal.Z));
        var (first, second) = BurnDynamics<Lanes1>.Axes(h, k);
        var eccentricity = v.Cross(momentum) / OblateEarth.Gm - r.Unit;
        return
        [
            momentum.Dot(momentum) / OblateEarth.Gm, eccentricity.Dot(first[0]), eccentricity.Dot(second[0]), h, k,
            Elementary.Atan2(r.Dot(second[0]), r.Dot(first[0])) / Math.Tau,
        ];
    }

    /// <remarks>Eq. 17b misprints 2ghk as 2fk, which is invisible on a circle and 1.4 km/s after the burn.</remarks>
    public static void ToCartesian(ReadOnlySpan<T> elements, Span<T> state)
    {
        var (first, second) = Axes(elements[3], elements[4]);
        LaneMath.SinCosTurns(elements[5], out var sin, out var cos);
        ((first * cos + second * sin) * (elements[0] / (1.0 + elements[1] * cos + elements[2] * sin))).Store(state, 0);
        ((second * (cos + elements[1]) - first * (sin + elements[2])) * T.Sqrt(OblateEarth.Gm / elements[0])).Store(state, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derivative(T time, ReadOnlySpan<T> state, Span<T> rate)
    {
        T p = state[0], f = state[1], g = state[2], h = state[3], k = state[4];
        SinCos(state[5], out var sin, out var cos);
        var q = T.Fma(f, cos, T.Fma(g, sin, 1.0));
        var push = Push(time, state, sin, cos, p / q) * T.Sqrt(p / OblateEarth.Gm);
        T along = push.Y / q, normal = push.Z / q, twist = (h * sin - k * cos) * normal,
            tilt = T.Fma(h, h, T.Fma(k, k, 1.0)) * normal * 0.5;
        rate[0] = p * along * 2.0;
        rate[1] = push.X * sin + T.Fma(q + 1.0, cos, f) * along - g * twist;
        rate[2] = T.Fma(q + 1.0, sin, g) * along - push.X * cos + f * twist;
        (rate[3], rate[4]) = (tilt * cos, tilt * sin);
        rate[5] = (T.Sqrt(p * OblateEarth.Gm) * (q / p) * (q / p) + twist) * (1 / Math.Tau);
    }

    public int Tolerances(ReadOnlySpan<T> state, Span<T> allowed)
    {
        allowed.Fill(perturbations.ToleranceM / OblateEarth.Radius);
        allowed[0] = perturbations.ToleranceM;
        return Dimension;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SinCos(T turns, out T sin, out T cos) => LaneMath.SinCosTurns(turns, out sin, out cos);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vec3<T> First, Vec3<T> Second) Axes(T h, T k)
    {
        T scale = 1.0 / T.Fma(h, h, T.Fma(k, k, 1.0)), difference = h * h - k * k, product = h * k * 2.0;
        return (new Vec3<T>(1.0 + difference, product, k * -2.0) * scale, new Vec3<T>(product, 1.0 - difference, h * 2.0) * scale);
    }

    /// <summary>Thrust and perturbations: radial, transverse and normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> Push(T time, ReadOnlySpan<T> state, T sin, T cos, T radius)
    {
        var (first, second) = Axes(state[3], state[4]);
        var radial = Vec3<T>.Fma(first, cos, second * sin);
        var toOrbit = new Mat3<T>(radial, Vec3<T>.Fma(second, cos, first * -sin), first.Cross(second));
        var perturbation = toOrbit * perturbations.Acceleration(time, radial * radius, default);
        var elapsed = time - Ignition;
        SinCos(T.Fma(InPlaneRate, elapsed, InPlane), out var sinIn, out var cosIn);
        SinCos(T.Fma(OutOfPlaneRate, elapsed, OutOfPlane), out var sinOut, out var cosOut);
        return Vec3<T>.Fma(new(cosOut * sinIn, cosOut * cosIn, sinOut), Thrust / (Mass - MassRate * elapsed), perturbation);
    }
}
