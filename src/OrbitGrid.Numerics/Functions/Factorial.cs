namespace OrbitGrid.Numerics.Functions;

internal static class Factorial
{
    /// <summary>log n!, from the product while that is exact, and then from Stirling's series.</summary>
    public static double Log(long n)
    {
        if (n <= 22)
        {
            var product = 1.0;
            for (var factor = 2; factor <= n; factor++)
                product *= factor;
            return Elementary.Log(product);
        }

        double x = n;
        var z = 1 / (x * x);
        var series = (1.0 / 12 + z * (-1.0 / 360 + z * (1.0 / 1260 + z * (-1.0 / 1680 + z / 1188)))) / x;
        return Math.FusedMultiplyAdd(x, Elementary.Log(x) - 1, Elementary.Log(Math.Tau * x) / 2 + series);
    }
}
