using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>One step of a method in every lane: its result, its error, the solution in between, and the length of the next.</summary>
internal interface IStep<T> where T : unmanaged, ILanes<T>
{
    T Time { get; }

    /// <summary>Signed, and zero in lanes that stand still.</summary>
    T Length { get; }

    Span<T> After { get; }

    Span<T> RateAfter { get; }

    /// <summary>Forgets all earlier steps.</summary>
    void Start(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, ReadOnlySpan<T> allowed);

    /// <summary>A length to begin with, from the size of the state and of its rate, both in units of the allowed error.</summary>
    T FirstLength(T size, T speed);

    void Take(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rate, T length);

    /// <summary>The root mean square of each component's estimated error over what it is allowed. A good step has 1 or less.</summary>
    T Error(ReadOnlySpan<T> allowed);

    /// <summary>Keeps the step in the lanes that accepted it, and returns the length to try next.</summary>
    /// <param name="length">What was tried, without its sign.</param>
    /// <param name="proposed">What the method had asked for, which is more if something cut the step short.</param>
    T Conclude(T accepted, T error, T length, T proposed);

    /// <summary>The solution at a time within the step.</summary>
    void Interpolate(T time, Span<T> state);
}
