using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>One Runge-Kutta step in every lane: its result, its error, and the solution in between.</summary>
internal sealed class RungeKuttaStep<T>(IOde<T> ode, RungeKuttaMethod method) : IStep<T> where T : unmanaged, ILanes<T>
{
    private const int HermiteTerms = 3;
    private const int WorkRows = 4;

    private readonly int _n = ode.Dimension;
    private readonly AlignedArray<T> _storage =
        Lanes.Allocate<T>(ode.Dimension * (WorkRows + method.Rows.Length + HermiteTerms + method.Dense.Length));
    private RungeKuttaStep<T>? _shorter;
    private bool _hasInterpolant;

    public T Time { get; private set; }

    public T Length { get; private set; }

    public Span<T> Before => Row(0);

    public Span<T> After => Row(1);

    public Span<T> RateAfter => Stage(method.Stages);

    public void Start(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, ReadOnlySpan<T> allowed)
    {
    }

    /// <summary>A hundredth of the time in which the state would change by its own size (Hairer, Nørsett and Wanner 1993, II.4).</summary>
    public T FirstLength(T size, T speed) => 0.01 * size / speed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, T length)
    {
        (Time, Length, _hasInterpolant) = (time, length, false);
        state.CopyTo(Before);
        rate.CopyTo(Stage(0));
        for (var stage = 1; stage <= method.Stages; stage++)
            Evaluate(stage, After);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Error(ReadOnlySpan<T> allowed)
    {
        T fine = SumOfSquares(method.Error, allowed), coarse = SumOfSquares(method.CoarseError, allowed);
        return T.Abs(Length) * fine / T.Sqrt(T.Fma(T.Fma(coarse, 0.01, fine), allowed.Length, 1e-300));
    }

    /// <remarks>
    /// The eighth root suits order 8 and is merely cautious for lower orders; square roots are exact at every lane width.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Conclude(T accepted, T error, T length, T proposed)
    {
        // An error of NaN fails every comparison, and so takes the smallest factor.
        var factor = LaneMath.Min(LaneMath.Max(0.85 / T.Sqrt(T.Sqrt(T.Sqrt(error))), 0.2), 5.0);
        var next = length * factor;

        // A step that something else cut short is no reason to shorten the next.
        return T.Select(accepted & (length < proposed), LaneMath.Max(next, proposed), next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(T time, Span<T> state)
    {
        if (method.Dense.Length == 0)
        {
            (_shorter ??= new(ode, method)).Take(Time, Before, Stage(0), time - Time);
            _shorter.After.CopyTo(state);
            return;
        }

        if (!_hasInterpolant)
            BuildInterpolant();
        var x = ~T.Equal(Length, 0.0) & ((time - Time) / Length);
        var terms = _storage.Span[((WorkRows + method.Rows.Length) * _n)..];
        var before = Before;
        for (var i = 0; i < before.Length; i++)
        {
            T sum = default;
            for (var term = HermiteTerms + method.Dense.Length - 1; term >= 0; term--)
                sum = (sum + terms[term * _n + i]) * (term % 2 == 0 ? x : 1.0 - x);
            state[i] = before[i] + sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BuildInterpolant()
    {
        for (var stage = method.Stages + 1; stage < method.Rows.Length; stage++)
            Evaluate(stage, Row(2));
        var terms = _storage.Span[((WorkRows + method.Rows.Length) * _n)..];
        for (var i = 0; i < _n; i++)
        {
            var change = After[i] - Before[i];
            terms[i] = change;
            terms[_n + i] = Length * Stage(0)[i] - change;
            terms[2 * _n + i] = change - Length * RateAfter[i] - terms[_n + i];
        }

        // Row 3 stays zero.
        for (var term = 0; term < method.Dense.Length; term++)
            Combine(method.Dense[term], Length, Row(3), terms.Slice((HermiteTerms + term) * _n, _n));
        _hasInterpolant = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int stage, Span<T> state)
    {
        Combine(method.Rows[stage], Length, Before, state);
        ode.Derivative(T.Fma(Length, method.Nodes[stage], Time), state, Stage(stage));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SumOfSquares(double[] weights, ReadOnlySpan<T> allowed)
    {
        var errors = Row(2)[..allowed.Length];
        Combine(weights, 1.0, Row(3), errors);
        T sum = default;
        for (var i = 0; i < errors.Length; i++)
        {
            var share = errors[i] / allowed[i];
            sum = T.Fma(share, share, sum);
        }

        return sum;
    }

    /// <summary>start + scale x the weighted sum of the stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Combine(double[] weights, T scale, ReadOnlySpan<T> start, Span<T> result)
    {
        var n = _n;
        var stages = _storage.Span[(WorkRows * n)..];
        for (var i = 0; i < result.Length; i++)
        {
            T sum = default;
            for (int j = 0, at = i; j < weights.Length; j++, at += n)
                sum = T.Fma(stages[at], weights[j], sum);
            result[i] = T.Fma(sum, scale, start[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Row(int index) => _storage.Span.Slice(index * _n, _n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Stage(int index) => Row(WorkRows + index);
}
