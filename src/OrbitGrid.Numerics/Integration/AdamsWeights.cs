using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Integration;

/// <summary>The integrals over a step of Newton's basis polynomials through unevenly spaced earlier steps.</summary>
/// <remarks>
/// With s the share of a step h, and a(j) = h / (the time from the j-th node back to the step's end), the basis is
/// c(0) = 1 and c(j) = c(j-1) (1 - a(j) (1 - s)). Its moments g(j, q), the integrals of (x - s)^(q-1) c(j) from 0 to x, obey
/// <code>g(0, q) = x^q / q,    g(j, q) = (1 - a(j) (1 - x)) g(j-1, q) - a(j) g(j-1, q+1).</code>
/// q = 1 integrates once and q = 2 twice. Krogh (1974); Shampine and Gordon (1975), chapter 5.
/// </remarks>
internal sealed class AdamsWeights<T>(int count) where T : unmanaged, ILanes<T>
{
    private readonly double[] _reciprocals = [.. Enumerable.Range(1, count + 1).Select(q => 1.0 / q)];
    private readonly T[] _moments = new T[count + 1];

    public T[] Once { get; } = new T[count];

    public T[] Twice { get; } = new T[count];

    /// <param name="ratios">a(1), a(2) and so on.</param>
    /// <param name="share">x.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(ReadOnlySpan<T> ratios, T share)
    {
        Span<T> moments = _moments;
        var power = share;
        for (var q = 0; q < moments.Length; q++)
        {
            moments[q] = power * _reciprocals[q];
            power *= share;
        }

        for (var j = 0; j < Once.Length; j++)
        {
            Once[j] = moments[0];
            Twice[j] = moments[1];
            var minusRatio = -ratios[j];
            var kept = T.Fma(minusRatio, 1.0 - share, 1.0);
            var moment = moments[0];
            var higher = moments[1..^j];
            for (var q = 0; q < higher.Length; q++)
            {
                var next = higher[q];
                moments[q] = T.Fma(minusRatio, next, kept * moment);
                moment = next;
            }
        }
    }
}
