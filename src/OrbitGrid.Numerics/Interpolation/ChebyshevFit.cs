namespace OrbitGrid.Numerics.Interpolation;

/// <summary>The polynomial through a few Chebyshev nodes of [-1, 1], which is close to the best fit over the whole interval.</summary>
internal sealed class ChebyshevFit(int count)
{
    public IReadOnlyList<double> Nodes { get; } = [.. Enumerable.Range(0, count).Select(i => -Elementary.Cos(Math.PI * (i + 0.5) / count))];

    /// <summary>Turns the values at the nodes into the coefficients of 1, x, x^2 and so on.</summary>
    /// <remarks>Björck and Pereyra (1970): divided differences, then Newton's form multiplied out.</remarks>
    public void Powers(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        values.CopyTo(coefficients);
        for (var level = 1; level < count; level++)
        {
            for (var i = count - 1; i >= level; i--)
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (Nodes[i] - Nodes[i - level]);
        }

        for (var level = count - 2; level >= 0; level--)
        {
            for (var i = level; i < count - 1; i++)
                coefficients[i] -= Nodes[level] * coefficients[i + 1];
        }
    }
}
