using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Gravity as NRLMSISE-00 has it at one latitude: an inverse square from an effective centre.</summary>
internal readonly struct MsisGravity<T> where T : unmanaged, ILanes<T>
{
    private readonly T _radiusKm;
    private readonly T _strength;

    public MsisGravity(in Phasor<T> latitude)
    {
        var cosTwice = (latitude + latitude).Cos;
        var surface = T.Fma(cosTwice, -0.0026373, 1.0) * 980.616;
        _radiusKm = surface * 2e-5 / T.Fma(cosTwice, 2.27e-9, 3.085462e-6);
        _strength = surface * _radiusKm * _radiusKm * (1 / MsisTables.GasConstant);
    }

    /// <summary>g / R, in kelvin per km and atomic mass unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T OverGasConstant(T heightKm) => _strength / ((_radiusKm + heightKm) * (_radiusKm + heightKm));

    /// <summary>The geopotential height above a level, in km at that level's gravity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Geopotential(T heightKm, T levelKm) => (heightKm - levelKm) * (_radiusKm + levelKm) / (_radiusKm + heightKm);
}

/// <summary>The air at one height, against a level at which densities are known.</summary>
/// <param name="Expansion">ln(T / T0).</param>
/// <param name="ScaleHeights">The integral of g / (R T) from that level: the scale heights between, for a mass of one.</param>
internal readonly record struct MsisLevel<T>(T Temperature, T Expansion, T ScaleHeights) where T : unmanaged, ILanes<T>
{
    public static MsisLevel<T> Select(T mask, in MsisLevel<T> whenSet, in MsisLevel<T> whenClear) => new(
        T.Select(mask, whenSet.Temperature, whenClear.Temperature),
        T.Select(mask, whenSet.Expansion, whenClear.Expansion),
        T.Select(mask, whenSet.ScaleHeights, whenClear.ScaleHeights));

    /// <summary>ln(n / n0) of a gas in equilibrium.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T LogRatio(double mass, double thermalDiffusion) => T.Fma(Expansion, -1 - thermalDiffusion, ScaleHeights * -mass);
}

/// <summary>A layer of NRLMSISE-00 in which 1 / T is a cubic spline in geopotential depth, with a given gradient at each end.</summary>
/// <remarks>
/// The spline's second derivatives solve the usual tridiagonal system, and its integral is the hydrostatic equation's. Hedin (1991),
/// J. Geophys. Res. 96, 1159.
/// </remarks>
/// <param name="nodesKm">From the top down.</param>
internal sealed class MsisLayer<T>(params double[] nodesKm) where T : unmanaged, ILanes<T>
{
    // In the greatest storms the spline can pass through zero near 110 km, where the published program gives no number.
    private const double HottestKelvin = 10_000;

    private readonly T[] _depth = new T[nodesKm.Length];
    private readonly T[] _inverse = new T[nodesKm.Length];
    private readonly T[] _curvature = new T[nodesKm.Length];
    private readonly T[] _eliminated = new T[nodesKm.Length];
    private MsisGravity<T> _gravity;
    private MsisLevel<T> _top;
    private T _topGravity;

    /// <param name="inverses">1 / T at the nodes below the top.</param>
    /// <param name="topSlope">(dT/dz) / T^2 at the top.</param>
    /// <param name="bottomSlope">The same at the bottom.</param>
    public void Fit(in MsisGravity<T> gravity, in MsisLevel<T> top, ReadOnlySpan<T> inverses, T topSlope, T bottomSlope)
    {
        _gravity = gravity;
        _top = top;
        _topGravity = gravity.OverGasConstant(nodesKm[0]);
        _inverse[0] = 1.0 / top.Temperature;
        inverses.CopyTo(_inverse.AsSpan(1));
        for (var k = 1; k < nodesKm.Length; k++)
            _depth[k] = -gravity.Geopotential(nodesKm[k], nodesKm[0]);
        SolveCurvatures(topSlope, bottomSlope * _topGravity / gravity.OverGasConstant(nodesKm[^1]));
    }

    /// <summary>The height must lie within the layer.</summary>
    public MsisLevel<T> At(T heightKm)
    {
        var depth = -_gravity.Geopotential(heightKm, nodesKm[0]);
        var inverse = _inverse[0];
        T integral = default;
        for (var k = 0; k + 1 < nodesKm.Length && T.Any(depth > _depth[k]); k++)
        {
            var isReached = depth > _depth[k];
            var step = _depth[k + 1] - _depth[k];
            var b = LaneMath.Min<T>((depth - _depth[k]) / step, 1.0);
            var a = 1.0 - b;
            var upper = _curvature[k] * step * step * (1.0 / 6);
            var lower = _curvature[k + 1] * step * step * (1.0 / 6);
            var value = a * T.Fma(a * a - 1.0, upper, _inverse[k]) + b * T.Fma(b * b - 1.0, lower, _inverse[k + 1]);
            var passed = 1.0 - a * a;
            var area = passed * T.Fma(passed * -0.5, upper, _inverse[k]) + b * b * T.Fma(T.Fma(b * b, 0.5, -1.0), lower, _inverse[k + 1]);
            inverse = T.Select(isReached, value, inverse);
            integral = T.Select(isReached, T.Fma(area, step * 0.5, integral), integral);
        }

        inverse = LaneMath.Max<T>(1 / HottestKelvin, inverse);
        return new(1.0 / inverse, _top.Expansion - LaneMath.Log(inverse * _top.Temperature), _top.ScaleHeights - _topGravity * integral);
    }

    // Row k is h(k-1) c(k-1) + 2 (h(k-1) + h(k)) c(k) + h(k) c(k+1) = 6 (slope(k) - slope(k-1)), with steps of zero beyond the ends.
    private void SolveCurvatures(T topSlope, T bottomSlope)
    {
        var last = nodesKm.Length - 1;
        var slopeAbove = topSlope;
        T stepAbove = default, eliminated = default, curvature = default;
        for (var k = 0; k <= last; k++)
        {
            var step = k < last ? _depth[k + 1] - _depth[k] : default;
            var slope = k < last ? (_inverse[k + 1] - _inverse[k]) / step : bottomSlope;
            var pivot = 1.0 / ((stepAbove + step) * 2.0 - stepAbove * eliminated);
            eliminated = step * pivot;
            curvature = ((slope - slopeAbove) * 6.0 - stepAbove * curvature) * pivot;
            _eliminated[k] = eliminated;
            _curvature[k] = curvature;
            stepAbove = step;
            slopeAbove = slope;
        }

        for (var k = last - 1; k >= 0; k--)
            _curvature[k] -= _eliminated[k] * _curvature[k + 1];
    }
}
