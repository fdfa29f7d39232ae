using OrbitGrid.Astro;
using OrbitGrid.Numerics;

namespace OrbitGrid.Studies.Grace;

/// <summary>The geoid error in millimetres on a grid of 1.5 degrees, from the errors of the coefficients.</summary>
internal static class ErrorMap
{
    private const int Steps = 120;

    public static double[,] Grid(Func<string, double[]> column)
    {
        var (degrees, orders, c, s) = (column("degree"), column("order"), column("error_c"), column("error_s"));
        var (top, grid) = ((int)degrees.Max(), new double[2 * Steps + 1, Steps + 1]);
        for (var row = 0; row <= Steps; row++)
        {
            var (legendre, byOrder) = (Legendre(top, Math.PI * row / Steps - Math.PI / 2), new (double C, double S)[top + 1]);
            foreach (var (i, m) in orders.Select(order => (int)order).Index())
                byOrder[m] = (byOrder[m].C + c[i] * legendre[(int)degrees[i], m], byOrder[m].S + s[i] * legendre[(int)degrees[i], m]);
            for (var east = 0; east <= 2 * Steps; east++)
            {
                var turns = (double)east / Steps - 1;
                grid[east, row] = 1e3 * Earth.Radius
                    * byOrder.Select((sum, m) => sum.C * Elementary.CosPi(m * turns) + sum.S * Elementary.SinPi(m * turns)).Sum();
            }
        }

        return grid;
    }

    private static double[,] Legendre(int top, double latitude)
    {
        var ((sin, cos), p) = (Elementary.SinCos(latitude), new double[top + 1, top + 1]);
        for (var m = 0; m <= top; m++)
        {
            p[m, m] = m == 0 ? 1 : p[m - 1, m - 1] * cos * Math.Sqrt((2.0 * m + 1) / (m == 1 ? 1 : 2 * m));
            for (var n = m + 1; n <= top; n++)
                p[n, m] = Step(n) * (sin * p[n - 1, m] - (n == m + 1 ? 0 : p[n - 2, m] / Step(n - 1)));

            double Step(int n) => Math.Sqrt((4.0 * n * n - 1) / (n * n - m * m));
        }

        return p;
    }
}
