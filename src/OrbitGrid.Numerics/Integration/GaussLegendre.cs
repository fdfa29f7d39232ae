using MathNet.Numerics.Integration;

namespace OrbitGrid.Numerics.Integration;

/// <summary>Gauss-Legendre quadrature, of the orders that MathNet has in tables. It finds the others with the C library's cosine.</summary>
internal static class GaussLegendre
{
    public const int HighestOrder = 20;

#pragma warning disable RS0030 // Tabulated orders only.
    public static double Integrate(Func<double, double> function, double from, double to, int order) =>
        GaussLegendreRule.Integrate(function, from, to, Tabulated(order));

    public static (double[] Nodes, double[] Weights) Rule(double from, double to, int order)
    {
        var rule = new GaussLegendreRule(from, to, Tabulated(order));
        return (rule.Abscissas, rule.Weights);
    }
#pragma warning restore RS0030

    private static int Tabulated(int order) =>
        order is >= 2 and <= HighestOrder ? order : throw new ArgumentOutOfRangeException(nameof(order), order, "No table has this order.");
}
