using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>A system of first-order differential equations, one to a lane. Lanes may be at different times.</summary>
internal interface IOde<T> where T : unmanaged, ILanes<T>
{
    int Dimension { get; }

    void Derivative(T time, ReadOnlySpan<T> state, Span<T> rate);

    /// <summary>Writes the error that one step may make in each of the leading components, and returns how many those are.</summary>
    int Tolerances(ReadOnlySpan<T> state, Span<T> allowed);

    /// <summary>A bound on the next step's length, for trouble ahead that an error estimate would miss.</summary>
    /// <param name="direction">1 forwards in time, -1 backwards.</param>
    T LongestStep(T time, ReadOnlySpan<T> state, T direction) => double.PositiveInfinity;
}

/// <summary>Which changes of sign count, as time runs forwards.</summary>
internal enum CrossingDirection { Any, Rising, Falling }

/// <summary>Something that happens when a function of the state changes sign.</summary>
/// <remarks>Two changes within one step go unseen, unless it is an <see cref="IGrazingEvent{T}"/>.</remarks>
internal interface IEvent<T> where T : unmanaged, ILanes<T>
{
    CrossingDirection Crossing { get; }

    T Value(T time, ReadOnlySpan<T> state);

    /// <summary>Called at the root, which only the lanes in the mask have reached. Returns the mask of those that stop there.</summary>
    T Occur(T mask, T time, ReadOnlySpan<T> state);
}

/// <summary>
/// An event whose function, such as a height, can dip below zero and recover within one step. Its rate shows where the
/// minimum lies, so that such a dip is found too.
/// </summary>
internal interface IGrazingEvent<T> : IEvent<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The function, with its derivative by time.</summary>
    T Value(T time, ReadOnlySpan<T> state, out T rate);
}
