using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

internal enum LaneOutcome { Running, Finished, StoppedByEvent, Diverged, OutOfSteps }

/// <summary>
/// Adaptive integration, forwards or backwards, with events and dense output. Each lane has its own time, step length
/// and outcome, so its bits never depend on its neighbours. For one thread; <see cref="Start"/> may be called again.
/// </summary>
internal sealed class Integrator<T> where T : unmanaged, ILanes<T>
{
    private readonly IOde<T> _ode;
    private readonly IStep<T> _step;
    private readonly EventFinder<T> _events;
    private readonly T[] _state, _rate, _allowed;
    private T _time, _end, _direction, _proposed, _running, _stopped, _diverged, _exhausted;
    private int _attempts;

    public Integrator(IOde<T> ode, IntegrationMethod method, params IEvent<T>[] events)
    {
        _ode = ode;
        _step = method.NewStep(ode);
        _events = new(events, _step);
        (_state, _rate, _allowed) = (new T[ode.Dimension], new T[ode.Dimension], new T[ode.Dimension]);
    }

    /// <summary>With infinite tolerances, this is the fixed step of a Runge-Kutta method.</summary>
    public T MaxStep { get; init; } = double.PositiveInfinity;

    /// <summary>The most steps, good or bad, that a lane may try.</summary>
    public T MaxAttempts { get; init; } = 1e7;

    public CancellationToken Cancellation { get; init; }

    public T Time => _time;

    public ReadOnlySpan<T> State => _state;

    /// <summary>The mask of the lanes that the last <see cref="Step"/> moved.</summary>
    public T Advanced { get; private set; }

    /// <summary>How many steps have moved each lane.</summary>
    public T Steps { get; private set; }

    public LaneOutcome Outcome(int lane) =>
        _diverged[lane] != 0 ? LaneOutcome.Diverged
        : _stopped[lane] != 0 ? LaneOutcome.StoppedByEvent
        : _exhausted[lane] != 0 ? LaneOutcome.OutOfSteps
        : _running[lane] != 0 ? LaneOutcome.Running
        : LaneOutcome.Finished;

    public void Start(T time, ReadOnlySpan<T> state, T end)
    {
        state.CopyTo(_state);
        (_time, _end, _direction) = (time, end, T.Select(end < time, -1.0, 1.0));
        (_running, _attempts) = (~T.Equal(time, end), 0);
        _stopped = _diverged = _exhausted = Advanced = Steps = default;
        _ode.Derivative(time, _state, _rate);
        _events.Start(time, _state);
        var allowed = _allowed.AsSpan(0, _ode.Tolerances(_state, _allowed));
        _step.Start(time, _state, _rate, allowed);
        _proposed = FirstStep(allowed);
    }

    /// <summary>Steps until every lane has an outcome.</summary>
    public void Finish()
    {
        while (Step())
        {
        }
    }

    /// <summary>Tries one step in each running lane. False when none was left to try.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step()
    {
        if (!T.Any(_running))
            return false;
        Cancellation.ThrowIfCancellationRequested();
        _attempts++;
        var remaining = T.Abs(_end - _time);
        var longest = LaneMath.Min(_ode.LongestStep(_time, _state, _direction), MaxStep);
        var length = _running & LaneMath.Min(longest, LaneMath.Min(_proposed, remaining));
        var allowed = _allowed.AsSpan(0, _ode.Tolerances(_state, _allowed));
        _step.Take(_time, _state, _rate, length * _direction);
        var error = _step.Error(allowed);
        Advance(_running & (error <= 1.0), length >= remaining);
        Adapt(length, error);
        return true;
    }

    /// <summary>
    /// The state at a time within the last step, in the lanes that it <see cref="Advanced"/>. Give the others their
    /// <see cref="Time"/>.
    /// </summary>
    public void Interpolate(T time, Span<T> state) => _step.Interpolate(time, state);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(T accepted, T last)
    {
        Span<T> after = _step.After, rate = _step.RateAfter;
        for (var i = 0; i < after.Length; i++)
        {
            _state[i] = T.Select(accepted, after[i], _state[i]);
            _rate[i] = T.Select(accepted, rate[i], _rate[i]);
        }

        _time = T.Select(accepted, T.Select(last, _end, _time + _step.Length), _time);
        Advanced = accepted;
        Steps += accepted & 1.0;
        _stopped |= _events.Search(accepted, ref _time, _state);
        _running &= ~(_stopped | (accepted & last));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Adapt(T length, T error)
    {
        _proposed = _step.Conclude(Advanced, error, length, _proposed);
        _diverged |= _running & ~(_proposed > T.Fma(T.Abs(_time), 1e-14, 1e-100));
        _exhausted |= _running & (MaxAttempts <= _attempts);
        _running &= ~(_diverged | _exhausted);
    }

    private T FirstStep(ReadOnlySpan<T> allowed)
    {
        T size = default, speed = default;
        for (var i = allowed.Length - 1; i >= 0; i--)
        {
            size = LaneMath.Max(T.Abs(_state[i]) / allowed[i], size);
            speed = LaneMath.Max(T.Abs(_rate[i]) / allowed[i], speed);
        }

        return T.Select((size > 1.0) & (speed > 0.0), _step.FirstLength(size, speed), T.Abs(_end - _time));
    }
}
