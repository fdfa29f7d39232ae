using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>Chooses each lane's order and step length for <see cref="AdamsStep{T}"/>.</summary>
/// <remarks>
/// A step's error is its correction over a slack. Errors from a force that ripples within a few steps, as a gravity field of high
/// degree does, cancel along the orbit as long as the steps change slowly; errors from a smooth force add up, and the error at a
/// jump stays. A ripple of angular frequency w makes each difference 2 sin(w h / 2) times the one before. So the slack follows the
/// eighth power of that ratio, slowly, and is lost at any sign of a jump. Its bounds are fitted so that a tolerance gives about
/// the same error after a day in orbit as it does with <see cref="RungeKuttaMethod.DormandPrince853"/>.
/// </remarks>
internal sealed class AdamsControl<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Higher orders gain little on a rough field, and on a smooth one their steps run into instability.</summary>
    public const int HighestOrder = 11;

    private const double LeastSlack = 2, RippleSlack = 25_000, GreatestRoughness = 0.4, SlackGain = 0.03, SlackGrowth = 1.3;

    // A micrometre in a low orbit. Looser tolerances get less slack, since their steps are too long to sample a ripple.
    private const double LoosestForFullSlack = 1.5e-13;

    private const double TargetError = 0.25, ErrorOfJump = 10;

    // A step grows by this share of what its error would permit, unless that is more than the band. Both are in logarithms.
    private const double GrowthGain = 0.04, GrowthBand = 0.3;

    private T _nodes, _failures, _slack, _rippleSlack;

    // The squared corrections at the order in use and at its neighbours.
    private T _twoBelow, _below, _here, _above;

    public T Order { get; private set; }

    /// <param name="relativeTolerance">The position's allowed error over its size.</param>
    public void Start(T relativeTolerance)
    {
        var root = T.Sqrt(LaneMath.Min(LoosestForFullSlack / relativeTolerance, 1.0));
        _rippleSlack = root * T.Sqrt(root) * RippleSlack;
        Order = 1.0;
        _nodes = 1.0;
        _failures = default;
        _slack = LeastSlack;
    }

    /// <summary>The step's error, from the square of the correction that each order would make, in units of the allowed error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Judge(ReadOnlySpan<T> corrections)
    {
        T twoBelow = default, below = default, here = default, above = default, offset = -Order;
        foreach (var correction in corrections)
        {
            twoBelow |= T.Equal(offset, -2.0) & correction;
            below |= T.Equal(offset, -1.0) & correction;
            here |= T.Equal(offset, 0.0) & correction;
            above |= T.Equal(offset, 1.0) & correction;
            offset += 1.0;
        }

        _twoBelow = twoBelow;
        _below = below;
        _here = here;
        _above = above;
        return T.Sqrt(here) / _slack;
    }

    /// <summary>Sets the next order and returns the next length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Adapt(T accepted, T error, T length, T proposed)
    {
        var next = length * Factor(accepted, error);
        var cutShort = length < proposed;
        AdaptSlack(accepted, cutShort | (error > ErrorOfJump));
        AdaptOrder(accepted);

        // A step that something else cut short is no reason to shorten the next, but the nodes must not spread too fast.
        var resumed = LaneMath.Min(proposed, LaneMath.Max(length * 2.0, proposed * 1e-3));
        return T.Select(accepted & cutShort & (next >= length), LaneMath.Max(next, resumed), next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Factor(T accepted, T error)
    {
        // An error of NaN fails the comparison, and so takes the smallest factor.
        var bounded = LaneMath.Max(LaneMath.Min(error, 1e30), 1e-30);
        var ideal = LaneMath.Log(TargetError / bounded) / (Order + 1.0);
        var change = T.Select(ideal < 0.0, ideal, LaneMath.Max(ideal * GrowthGain, ideal - GrowthBand));

        // (1 + x / 4)^4 is near enough to the exponential.
        var root = T.Fma(LaneMath.Max(change, -1.5), 0.25, 1.0);
        return LaneMath.Min(root * root * (root * root), T.Select(accepted, 2.0, 0.9));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdaptSlack(T accepted, T troubled)
    {
        var roughness = (_twoBelow > 0.0) & LaneMath.Min(_here / _twoBelow, GreatestRoughness);
        var earned = T.Fma(roughness * roughness, _rippleSlack, LeastSlack);
        var eased = LaneMath.Min(T.Fma(earned - _slack, SlackGain, _slack), _slack * SlackGrowth);
        _slack = T.Select(troubled, LeastSlack, T.Select(accepted, eased, _slack));
    }

    /// <summary>Moves towards the order with the least correction, and begins again after three failures in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdaptOrder(T accepted)
    {
        _nodes += accepted & 1.0;
        _failures = ~accepted & (_failures + 1.0);
        var lower = (Order > 1.0) & (LaneMath.Max(_twoBelow, _below) < _here * 0.5);
        var knowsAbove = _nodes >= Order + 2.0;
        var raise = accepted & ~lower & (Order < HighestOrder) & T.Select(knowsAbove, _above <= _here, Order < 2.0);
        Order = T.Select(_failures >= 3.0, 1.0, Order + (raise & 1.0) - (lower & 1.0));
    }
}
