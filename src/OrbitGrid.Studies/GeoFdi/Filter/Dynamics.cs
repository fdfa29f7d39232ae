using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>Spectral densities of the white noise on acceleration, clock bias and clock drift.</summary>
internal readonly record struct ProcessNoise<T>(T Acceleration, T Bias, T Drift) where T : unmanaged, ILanes<T>;

/// <summary>Propagates an estimate and its covariance between epochs.</summary>
/// <remarks>
/// The offset from the reference orbit is integrated by kick, drift, kick (velocity Verlet), and the covariance goes through
/// the Jacobian of those same steps. Central gravity is evaluated at each run's own estimate. The other forces, which are far
/// weaker, enter by their gradient on the reference orbit.
/// </remarks>
internal sealed class Dynamics<T>(ReferenceOrbit reference, ProcessNoise<T> noise, bool hasSystemBiases = false)
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    private const double LongestStepS = 60;

    private readonly int _stride = Math.Max(1, (int)(LongestStepS / reference.Interval));
    private readonly ProcessNoise<T> _noise = noise;

    [MethodImpl(Kernel)]
    public void Propagate(ref Estimate<T> estimate, int from, int to)
    {
        while (from < to)
        {
            var next = Math.Min(to, from + _stride);
            var step = (next - from) * reference.Interval;
            Kick(ref estimate, reference.Points[from], step / 2);
            Drift(ref estimate, step);
            if (hasSystemBiases)
                estimate.Systems.Drift(step);
            Kick(ref estimate, reference.Points[next], step / 2);
            AddNoise(ref estimate, step);
            from = next;
        }
    }

    [MethodImpl(Kernel)]
    private static void Drift(ref Estimate<T> estimate, double step)
    {
        estimate.Offset.Position.Add(estimate.Offset.Velocity, step);

        // PP + t (PV + PV') + t^2 VV is PP + t (M + M'), with M the cross block half way through the step.
        estimate.VV.Expand(out var vv);
        estimate.PV.Add(vv, step / 2);
        estimate.PP.AddWithTranspose(estimate.PV, step);
        estimate.PV.Add(vv, step / 2);
    }

    [MethodImpl(Kernel)]
    private void Kick(ref Estimate<T> estimate, in ReferencePoint point, double step)
    {
        CentralGravity(estimate.Offset.Position, point, out var acceleration, out var gradient);
        AddPerturbations(estimate.Offset.Position, point.PerturbationGradient, ref acceleration, ref gradient);
        estimate.Offset.Velocity.Add(acceleration, step);
        if (hasSystemBiases)
            estimate.Systems.Kick(gradient, step);

        // The drift's shear, the other way round: VV gains t (G M + M' G).
        estimate.PP.Expand(out var pp);
        Mat4<T>.Multiply(pp, gradient, out var ppg);
        estimate.PV.Add(ppg, step / 2);
        gradient.Expand(out var g);
        Mat4<T> gm = default;
        estimate.PV.AddTransposedProduct(g.X, ref gm.X);
        estimate.PV.AddTransposedProduct(g.Y, ref gm.Y);
        estimate.PV.AddTransposedProduct(g.Z, ref gm.Z);
        estimate.VV.AddWithTranspose(gm, step);
        estimate.PV.Add(ppg, step / 2);
    }

    [MethodImpl(Kernel)]
    private void CentralGravity(in Vec4<T> offset, in ReferencePoint point, out Vec4<T> acceleration, out Sym4<T> gradient)
    {
        T x = offset.X + point.Position.X, y = offset.Y + point.Position.Y, z = offset.Z + point.Position.Z;
        var squared = T.Fma(x, x, T.Fma(y, y, z * z));
        var perSquared = 1.0 / squared;
        var pull = T.Sqrt(perSquared) * perSquared * -reference.Gm;
        var central = point.CentralGravity;
        acceleration = new(T.Fma(pull, x, -central.X), T.Fma(pull, y, -central.Y), T.Fma(pull, z, -central.Z), default);

        var stretch = pull * perSquared * -3.0;
        T sx = stretch * x, sy = stretch * y;
        gradient.XX = T.Fma(sx, x, pull); gradient.XY = sx * y; gradient.XZ = sx * z;
        gradient.YY = T.Fma(sy, y, pull); gradient.YZ = sy * z;
        gradient.ZZ = T.Fma(stretch * z, z, pull);
        gradient.XW = gradient.YW = gradient.ZW = gradient.WW = default;
    }

    [MethodImpl(Kernel)]
    private static void AddPerturbations(in Vec4<T> offset, in Mat3 g, ref Vec4<T> acceleration, ref Sym4<T> gradient)
    {
        T xx = g.X.X, xy = g.X.Y, xz = g.X.Z, yy = g.Y.Y, yz = g.Y.Z, zz = g.Z.Z;
        acceleration.X += T.Fma(xx, offset.X, T.Fma(xy, offset.Y, xz * offset.Z));
        acceleration.Y += T.Fma(xy, offset.X, T.Fma(yy, offset.Y, yz * offset.Z));
        acceleration.Z += T.Fma(xz, offset.X, T.Fma(yz, offset.Y, zz * offset.Z));
        gradient.XX += xx; gradient.XY += xy; gradient.XZ += xz;
        gradient.YY += yy; gradient.YZ += yz; gradient.ZZ += zz;
    }

    [MethodImpl(Kernel)]
    private void AddNoise(ref Estimate<T> e, double step)
    {
        T first = step, second = step * step / 2, third = step * step * step / 3;
        T pp = _noise.Acceleration * third, pv = _noise.Acceleration * second, vv = _noise.Acceleration * first;
        e.PP.XX += pp; e.PP.YY += pp; e.PP.ZZ += pp;
        e.PV.X.X += pv; e.PV.Y.Y += pv; e.PV.Z.Z += pv;
        e.VV.XX += vv; e.VV.YY += vv; e.VV.ZZ += vv;
        e.PP.WW += T.Fma(_noise.Drift, third, _noise.Bias * first);
        e.PV.W.W += _noise.Drift * second;
        e.VV.WW += _noise.Drift * first;
    }
}
