using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>A component whose rate is integrated, and the component that is in turn its integral, or -1 if there is none.</summary>
internal readonly record struct Integrand(int Once, int Twice);

/// <summary>Finds the second-order equations within a first-order system: those whose rate is just another component.</summary>
internal static class SecondOrderForm
{
    private const int Axes = 3, Motion = 2 * Axes;

    /// <summary>
    /// Evaluates the system once with a different mark in each component after the velocity, and sees which marks come back as rates.
    /// So the columns of a transition matrix are found however they are laid out.
    /// </summary>
    public static Integrand[] Find<T>(IOde<T> ode, T time, ReadOnlySpan<T> state) where T : unmanaged, ILanes<T>
    {
        T[] marked = [.. state], rate = new T[state.Length];
        for (var i = Motion; i < marked.Length; i++)
            marked[i] = 1000 + Math.Sqrt(i + 0.1);
        ode.Derivative(time, marked, rate);
        if (marked.Length < Motion || Enumerable.Range(0, Axes).Any(axis => !IsRateOf(axis, Axes + axis)))
            throw new ArgumentException("The multistep method needs a state that opens with a position and its velocity.", nameof(ode));

        List<Integrand> found = [.. Enumerable.Range(0, Axes).Select(axis => new Integrand(Axes + axis, axis))];
        var unpaired = Enumerable.Range(Motion, marked.Length - Motion).ToList();
        for (var position = Motion; position < marked.Length; position++)
        {
            var at = unpaired.FindIndex(other => other != position && IsRateOf(position, other));
            if (at < 0 || !unpaired.Contains(position))
                continue;
            found.Add(new(unpaired[at], position));
            unpaired.RemoveAt(at);
            unpaired.Remove(position);
        }

        return [.. found, .. unpaired.Select(component => new Integrand(component, -1))];

        bool IsRateOf(int position, int velocity) => rate[position][0].Equals(marked[velocity][0]);
    }
}
