using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Interpolation;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>Accelerations that depend on position, asked for only at whole steps.</summary>
internal interface ISampledMotion<T> where T : unmanaged, ILanes<T>
{
    void Accelerate(int step, ReadOnlySpan<T> position, Span<T> acceleration);
}

/// <summary>
/// Falkner's predictor and corrector of order 12 at a fixed step, with one evaluation a step. It suits forces that exist only as
/// samples, and its compensated sums keep a day's rounding under a nanometre per second.
/// </summary>
internal sealed class Multistep<T> where T : unmanaged, ILanes<T>
{
    public const int Order = 12;

    private const int StartIterations = 9;

    private static readonly double[] Predictor = Lagrange.IntegralWeights(1 - Order, Order, 1, twice: true);
    private static readonly double[][] Corrector = Weights(2 - Order, 1);
    private static readonly double[][][] Starter = [.. Enumerable.Range(0, Order).Select(end => Weights(0, end))];

    private readonly ISampledMotion<T> _motion;
    private readonly double _h;
    private readonly int _size;

    // Each acceleration is kept twice, Order apart, so that the last Order of them are always contiguous.
    private readonly AlignedArray<T> _accelerations;
    private readonly T[] _start, _position, _velocity, _positionLost, _velocityLost, _trial;

    public Multistep(ISampledMotion<T> motion, double stepSize, ReadOnlySpan<T> position, ReadOnlySpan<T> velocity)
    {
        (_motion, _h, _size) = (motion, stepSize, position.Length);
        (_start, _position, _velocity) = ([.. position, .. velocity], [.. position], [.. velocity]);
        (_positionLost, _velocityLost, _trial) = (new T[_size], new T[_size], new T[_size]);
        _accelerations = Lanes.Allocate<T>(2 * Order * _size);

        // The first steps are found together, by iterating on the polynomial through all of them.
        for (var pass = 0; pass < StartIterations * Order; pass++)
        {
            FromStart(pass % Order);
            Evaluate(pass % Order, _position);
        }

        FromStart(0);
    }

    public int Step { get; private set; }

    public ReadOnlySpan<T> Position => _position;

    public ReadOnlySpan<T> Velocity => _velocity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        if (++Step < Order)
        {
            FromStart(Step);
            return;
        }

        for (var i = 0; i < _size; i++)
            _trial[i] = _position[i] + T.Fma(Sum(Predictor, Step, i), _h, _velocity[i]) * _h;
        Evaluate(Step, _trial);
        for (var i = 0; i < _size; i++)
        {
            Add(ref _position[i], ref _positionLost[i], (T.Fma(Sum(Corrector[1], Step + 1, i), _h, _velocityLost[i]) + _velocity[i]) * _h);
            Add(ref _velocity[i], ref _velocityLost[i], Sum(Corrector[0], Step + 1, i) * _h);
        }
    }

    private static double[][] Weights(int first, int end) =>
        [Lagrange.IntegralWeights(first, Order, end), Lagrange.IntegralWeights(first, Order, end, twice: true)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref T sum, ref T lost, T term)
    {
        term += lost;
        var next = sum + term;
        (sum, lost) = (next, term - (next - sum));
    }

    /// <summary>One component's weighted sum over the Order steps before this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Sum(double[] weights, int before, int component)
    {
        var values = _accelerations.Span[(before % Order * _size + component)..];
        T sum = default;
        for (var j = 0; j < weights.Length; j++)
            sum = T.Fma(values[j * _size], weights[j], sum);
        return sum;
    }

    private void FromStart(int step)
    {
        for (var i = 0; i < _size; i++)
        {
            _position[i] = _start[i] + T.Fma(Sum(Starter[step][1], 0, i), _h, _start[_size + i] * step) * _h;
            _velocity[i] = T.Fma(Sum(Starter[step][0], 0, i), _h, _start[_size + i]);
        }
    }

    private void Evaluate(int step, ReadOnlySpan<T> position)
    {
        var slot = _accelerations.Span.Slice(step % Order * _size, _size);
        _motion.Accelerate(step, position, slot);
        slot.CopyTo(_accelerations.Span[((step % Order + Order) * _size)..]);
    }
}
