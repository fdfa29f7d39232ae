using OrbitGrid.Numerics.Simd;
using static OrbitGrid.Astro.Atmosphere.MsisTables;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The temperature of NRLMSISE-00 from 72.5 km up, and its hydrostatic integral from the base at 120 km.</summary>
/// <remarks>
/// Above the join it is Bates's (1959) profile in the geopotential height x, T = Tinf - (Tinf - T0) exp(-s x), for which the integral
/// of g / (R T) is g0 (x + ln(T / T0) / s) / (R Tinf). Below, a spline takes over with the same value and gradient.
/// </remarks>
internal sealed class MsisThermosphere<T> where T : unmanaged, ILanes<T>
{
    public const double BottomKm = 72.5;

    private readonly MsisLayer<T> _lower = new(JoinKm, 110, 100, 90, BottomKm);
    private MsisGravity<T> _gravity;
    private T _exosphere, _base, _shape, _baseGravity;

    /// <param name="shape">s, per km.</param>
    public void Set(in MsisGravity<T> gravity, T exosphere, T baseTemperature, T shape)
    {
        _gravity = gravity;
        _exosphere = exosphere;
        _base = baseTemperature;
        _shape = shape;
        _baseGravity = gravity.OverGasConstant(BaseKm);
    }

    /// <summary>Must follow <see cref="Set"/> before any height under the join is asked for.</summary>
    public void FitLower(ReadOnlySpan<T> inverses, T bottomSlope)
    {
        var join = Bates(JoinKm);
        var gradient = (_exosphere - join.Temperature) * _shape * _gravity.OverGasConstant(JoinKm) / _baseGravity;
        _lower.Fit(_gravity, join, inverses, gradient / (join.Temperature * join.Temperature), bottomSlope);
    }

    public MsisLevel<T> At(T heightKm)
    {
        var isLow = heightKm < JoinKm;
        if (!T.Any(isLow))
            return Bates(heightKm);
        var low = _lower.At(LaneMath.Min<T>(JoinKm, heightKm));
        return T.Any(~isLow) ? MsisLevel<T>.Select(isLow, low, Bates(LaneMath.Max<T>(JoinKm, heightKm))) : low;
    }

    private MsisLevel<T> Bates(T heightKm)
    {
        var x = _gravity.Geopotential(heightKm, BaseKm);
        var temperature = T.Fma(_base - _exosphere, LaneExponential.Exp(-_shape * x), _exosphere);
        var expansion = LaneMath.Log(temperature / _base);
        return new(temperature, expansion, _baseGravity / _exosphere * (x + expansion / _shape));
    }
}
