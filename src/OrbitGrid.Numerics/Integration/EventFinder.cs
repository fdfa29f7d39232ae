using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>Finds the events within each step on its dense output, and reports each lane's in the order they happen.</summary>
internal sealed class EventFinder<T>(IEvent<T>[] events, IStep<T> step) where T : unmanaged, ILanes<T>
{
    private const int MaxIterations = 60;
    private const double Resolution = 1e-12;

    private readonly T[] _values = new T[events.Length];
    private readonly IGrazingEvent<T>?[] _grazing = Array.ConvertAll(events, one => one as IGrazingEvent<T>);
    private readonly T[] _rates = new T[events.Length];
    private readonly T[] _shares = new T[events.Length];
    private readonly T[] _state = new T[step.After.Length];

    public void Start(T time, ReadOnlySpan<T> state)
    {
        for (var i = 0; i < events.Length; i++)
            _values[i] = Evaluate(i, time, state, out _rates[i]);
    }

    /// <summary>
    /// Looks at the step just taken. Returns the mask of lanes that an event stopped, with their time and state set back to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Search(T accepted, ref T time, Span<T> state)
    {
        var found = false;
        for (var i = 0; i < events.Length; i++)
        {
            T before = _values[i], after = Evaluate(i, time, state, out var rate);
            var crossed = accepted & Crossed(events[i].Crossing, before, after);
            found |= T.Any(crossed);
            _shares[i] = T.Any(crossed) ? Locate(i, crossed, 0.0, 1.0, before, after) : double.PositiveInfinity;
            if (_grazing[i] is not null)
            {
                var dipping = accepted & MayDip(before, after, _rates[i], rate);
                found |= T.Any(dipping) && SearchDip(i, dipping, after, rate);
                _rates[i] = T.Select(accepted, rate, _rates[i]);
            }

            _values[i] = T.Select(accepted, after, before);
        }

        return found ? Report(ref time, state) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Evaluate(int index, T time, ReadOnlySpan<T> state, out T rate)
    {
        rate = default;
        return _grazing[index] is { } grazing ? grazing.Value(time, state, out rate) : events[index].Value(time, state);
    }

    /// <summary>
    /// The lanes whose function is positive at both ends, with a minimum between that could reach zero.
    /// </summary>
    /// <remarks>
    /// A convex function lies above its tangents. They are taken twice as steep, to allow for one that is not.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T MayDip(T before, T after, T rateBefore, T rateAfter)
    {
        var fall = -rateBefore * step.Length;
        var rise = rateAfter * step.Length;
        var hasMinimum = (fall > 0.0) & (rise > 0.0);
        return hasMinimum & (before > 0.0) & (after > 0.0) & ((before < fall * 2.0) | (after < rise * 2.0));
    }

    /// <summary>Finds the minimum and, where it lies below zero, the root on the side of it that counts.</summary>
    /// <returns>Whether any lane has such a root.</returns>
    private bool SearchDip(int index, T lanes, T after, T rateAfter)
    {
        var before = _values[index];
        var lowest = lanes & Locate(index, lanes, 0.0, 1.0, _rates[index], rateAfter, ofRate: true);
        var least = events[index].Value(MoveTo(lowest), _state);
        var entering = lanes & Crossed(events[index].Crossing, before, least);
        var leaving = lanes & ~entering & Crossed(events[index].Crossing, least, after);
        if (T.Any(entering))
            _shares[index] = T.Select(entering, Locate(index, entering, 0.0, lowest, before, least), _shares[index]);
        if (T.Any(leaving))
            _shares[index] = T.Select(leaving, Locate(index, leaving, lowest, 1.0, least, after), _shares[index]);
        return T.Any(entering | leaving);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Crossed(CrossingDirection crossing, T before, T after)
    {
        T up = (before < 0.0) & (after >= 0.0), down = (before > 0.0) & (after <= 0.0);
        var forwards = step.Length > 0.0;
        return crossing == CrossingDirection.Any
            ? up | down
            : T.Select(crossing == CrossingDirection.Rising ? forwards : ~forwards, up, down);
    }

    /// <summary>The root's share of the step, by the Illinois method; infinity in other lanes. It lies on or just past the root.</summary>
    /// <remarks>The root lies between the shares a and b, and is that of the event's function or of its rate.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Locate(int index, T lanes, T a, T b, T atA, T atB, bool ofRate = false)
    {
        var open = lanes & ~T.Equal(atB, 0.0);
        for (var iteration = 0; iteration < MaxIterations && T.Any(open); iteration++)
        {
            var secant = b - atB * (b - a) / (atB - atA);
            var x = open & T.Select((secant - a) * (secant - b) <= 0.0, secant, (a + b) * 0.5);
            var function = Evaluate(index, MoveTo(x), _state, out var rate);
            var value = ofRate ? rate : function;
            var passed = open & (value * atB <= 0.0);
            a = T.Select(passed, b, a);
            atA = T.Select(passed, atB, atA * 0.5);
            var moved = T.Abs(x - b) > Resolution;
            b = T.Select(open, x, b);
            atB = T.Select(open, value, atB);
            open &= moved & ~T.Equal(value, 0.0);
        }

        // Stepping past the root keeps a restart from there from finding it again.
        return T.Select(lanes, LaneMath.Min(b + Resolution, 1.0), double.PositiveInfinity);
    }

    private T Report(ref T time, Span<T> state)
    {
        T stopped = default;
        for (var round = 0; round < events.Length; round++)
        {
            T earliest = double.PositiveInfinity;
            foreach (var share in _shares)
                earliest = LaneMath.Min(share, earliest);
            var due = ~stopped & (earliest <= 1.0);
            if (!T.Any(due))
                break;
            var when = MoveTo(due & earliest);
            for (var i = 0; i < events.Length; i++)
            {
                var mask = due & T.Equal(_shares[i], earliest);
                _shares[i] = T.Select(mask, double.PositiveInfinity, _shares[i]);
                if (T.Any(mask))
                    stopped |= mask & events[i].Occur(mask, when, _state);
            }

            time = T.Select(due & stopped, when, time);
            for (var i = 0; i < state.Length; i++)
                state[i] = T.Select(due & stopped, _state[i], state[i]);
        }

        return stopped;
    }

    private T MoveTo(T share)
    {
        var time = T.Fma(share, step.Length, step.Time);
        step.Interpolate(time, _state);
        return time;
    }
}
