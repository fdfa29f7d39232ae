using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>Adams's method with variable step and order: predict, evaluate once, correct.</summary>
/// <remarks>
/// The past rates f are held as modified divided differences d(j), which a step h rescales to e(j) (Krogh 1974; Shampine and
/// Gordon 1975, chapter 5). With the weights g of <see cref="AdamsWeights{T}"/>, order k predicts from the terms j below k:
/// <code>v' = v + h sum g(j, 1) e(j),    r' = r + h v + h^2 sum g(j, 2) e(j).</code>
/// The rate there gives the new differences, d'(0) = f' and d'(j+1) = d'(j) - e(j), and d'(k) joins the sums as the corrector.
/// Positions must be integrated twice from the acceleration like this: as first-order equations, with only one evaluation a step,
/// they would be unstable at any useful length.
/// </remarks>
internal sealed class AdamsStep<T>(IOde<T> ode) : IStep<T> where T : unmanaged, ILanes<T>
{
    private const int Terms = AdamsControl<T>.HighestOrder + 1;

    private readonly AdamsWeights<T> _weights = new(Terms);
    private readonly AdamsControl<T> _control = new();
    private readonly T[] _before = new T[ode.Dimension], _after = new T[ode.Dimension], _rate = new T[ode.Dimension];

    // The time from each earlier node to the step's start and to its end, and the step over the latter.
    private readonly T[] _ages = new T[Terms], _agesAfter = new T[Terms], _ratios = new T[Terms];
    private readonly T[] _rescaling = new T[Terms], _predicting = new T[Terms], _correcting = new T[Terms], _errors = new T[Terms];

    // For each integrand in turn: d, d', and the terms that this step sums, which are zero above the lane's order.
    private AlignedArray<T> _differences, _differencesAfter, _summed;
    private Integrand[] _integrands = [];

    public T Time { get; private set; }

    public T Length { get; private set; }

    public Span<T> After => _after;

    public Span<T> RateAfter => _rate;

    public void Start(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, ReadOnlySpan<T> allowed)
    {
        if (allowed.IsEmpty || T.Any(T.Equal(allowed[0], double.PositiveInfinity)))
            throw new ArgumentException("The multistep method cannot take fixed steps. Give it a finite tolerance.", nameof(allowed));
        if (_integrands.Length == 0)
        {
            _integrands = SecondOrderForm.Find(ode, time, state);
            _differences = Lanes.Allocate<T>(_integrands.Length * Terms);
            _differencesAfter = Lanes.Allocate<T>(_differences.Length);
            _summed = Lanes.Allocate<T>(_differences.Length);
        }

        _differences.Span.Clear();
        for (var i = 0; i < _integrands.Length; i++)
            _differences.Span[i * Terms] = rate[_integrands[i].Once];

        // Nodes that do not exist yet need only be apart: no order in use reaches them.
        for (var j = 0; j < Terms; j++)
            _ages[j] = j;
        _control.Start(allowed[0] / Vec3<T>.Load(state, 0).Norm);
    }

    /// <summary>The first step is of order 1, so its error is about (h speed)^2 / size.</summary>
    public T FirstLength(T size, T speed) => 0.5 * T.Sqrt(size) / speed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, T length)
    {
        // The nodes must be where the rounded times put them, or high differences would magnify the rounding.
        var end = time + length;
        Time = time;
        Length = end - time;
        state.CopyTo(_before);
        PlaceNodes();
        Predict();
        ode.Derivative(end, _after, _rate);
        Correct();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Error(ReadOnlySpan<T> allowed)
    {
        Span<T> errors = _errors;
        errors.Clear();
        for (var i = 0; i < _integrands.Length; i++)
        {
            // A position's error is about h / 4 times its velocity's, the ratio of their weights at high orders.
            var (once, twice) = _integrands[i];
            if (once >= allowed.Length && (uint)twice >= allowed.Length)
                continue;
            var ofVelocity = once < allowed.Length ? Length / allowed[once] : default;
            var ofPosition = (uint)twice < allowed.Length ? 0.25 * Length * Length / allowed[twice] : default;
            var weight = T.Fma(ofVelocity, ofVelocity, ofPosition * ofPosition);
            var differences = Row(_differencesAfter, i);
            for (var j = 0; j < errors.Length; j++)
                errors[j] = T.Fma(differences[j] * differences[j], weight, errors[j]);
        }

        T perComponent = 1.0 / allowed.Length;
        for (var j = 0; j < errors.Length; j++)
            errors[j] *= _weights.Once[j] * _weights.Once[j] * perComponent;
        return _control.Judge(errors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Conclude(T accepted, T error, T length, T proposed)
    {
        var moved = accepted & ~T.Equal(Length, 0.0);
        Span<T> differences = _differences.Span, after = _differencesAfter.Span;
        for (var i = 0; i < differences.Length; i++)
            differences[i] = T.Select(moved, after[i], differences[i]);
        for (var j = 1; j < Terms; j++)
            _ages[j] = T.Select(moved, _agesAfter[j - 1], _ages[j]);
        return T.Select(accepted & ~moved, proposed, _control.Adapt(moved, error, length, proposed));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(T time, Span<T> state)
    {
        _weights.Integrate(_ratios, ~T.Equal(Length, 0.0) & ((time - Time) / Length));
        Sum(time - Time, state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Row(in AlignedArray<T> table, int integrand) => table.Span.Slice(integrand * Terms, Terms);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceNodes()
    {
        // Any length keeps the weights finite in a lane that stands still.
        var length = T.Select(T.Equal(Length, 0.0), 1.0, T.Abs(Length));
        T rescaling = 1.0, order = _control.Order, index = default;
        for (var j = 0; j < Terms; j++)
        {
            _agesAfter[j] = _ages[j] + length;
            _ratios[j] = length / _agesAfter[j];
            if (j > 0)
                rescaling *= _agesAfter[j - 1] / _ages[j];
            _rescaling[j] = rescaling;
            _predicting[j] = index < order;
            _correcting[j] = T.Equal(index, order);
            index += 1.0;
        }

        _weights.Integrate(_ratios, 1.0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict()
    {
        ReadOnlySpan<T> predicting = _predicting.AsSpan(0, Terms), rescaling = _rescaling.AsSpan(0, Terms);
        for (var i = 0; i < _integrands.Length; i++)
        {
            Span<T> differences = Row(_differences, i), summed = Row(_summed, i);
            for (var j = 0; j < Terms; j++)
                summed[j] = predicting[j] & (differences[j] * rescaling[j]);
        }

        Sum(Length, _after);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct()
    {
        ReadOnlySpan<T> correcting = _correcting.AsSpan(0, Terms), rescaling = _rescaling.AsSpan(0, Terms);
        for (var i = 0; i < _integrands.Length; i++)
        {
            Span<T> differences = Row(_differences, i), after = Row(_differencesAfter, i), summed = Row(_summed, i);
            var difference = _rate[_integrands[i].Once];
            for (var j = 0; j < Terms; j++)
            {
                after[j] = difference;
                summed[j] |= correcting[j] & difference;
                difference -= differences[j] * rescaling[j];
            }
        }

        Sum(Length, _after);
    }

    /// <summary>The state some time into the step, for which the weights have been integrated. Small terms are added first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(T elapsed, Span<T> state)
    {
        ReadOnlySpan<T> onceWeights = _weights.Once.AsSpan(0, Terms), twiceWeights = _weights.Twice.AsSpan(0, Terms);
        for (var i = 0; i < _integrands.Length; i++)
        {
            var summed = Row(_summed, i);
            T first = default, second = default;
            for (var j = Terms - 1; j >= 0; j--)
            {
                first = T.Fma(summed[j], onceWeights[j], first);
                second = T.Fma(summed[j], twiceWeights[j], second);
            }

            var (once, twice) = _integrands[i];
            state[once] = T.Fma(first, Length, _before[once]);
            if (twice >= 0)
                state[twice] = _before[twice] + T.Fma(_before[once], elapsed, second * Length * Length);
        }
    }
}
