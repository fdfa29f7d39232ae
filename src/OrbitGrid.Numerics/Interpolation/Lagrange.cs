using OrbitGrid.Numerics.Integration;

namespace OrbitGrid.Numerics.Interpolation;

/// <summary>Weights that come from the polynomial through equally spaced values, at nodes first, first + 1 and so on.</summary>
internal static class Lagrange
{
    public static double Basis(int first, int count, int index, double x)
    {
        var product = 1.0;
        for (var other = 0; other < count; other++)
            product *= other == index ? 1 : (x - (first + other)) / (index - other);
        return product;
    }

    /// <summary>Each value's weight in the integral from zero to <paramref name="end"/>, or in the repeated integral.</summary>
    public static double[] IntegralWeights(int first, int count, double end, bool twice = false) =>
        [.. Enumerable.Range(0, count).Select(index =>
            end == 0 ? 0 : GaussLegendre.Integrate(x => (twice ? end - x : 1) * Basis(first, count, index, x), 0, end, order: 16))];
}
