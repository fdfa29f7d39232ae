using System.Runtime.CompilerServices;

namespace OrbitGrid.Numerics.Dense;

/// <summary>A = L L' for a symmetric positive definite matrix, in place on its lower triangle.</summary>
internal static class Cholesky
{
    /// <returns>-1, or the first row whose pivot is not above this share of its diagonal entry.</returns>
    public static int Factor(Matrix a, double tolerance, DenseOptions options) =>
        Factor(a, [.. Enumerable.Range(0, a.Rows).Select(i => Math.Max(0, tolerance * a[i, i]))], 0, options);

    public static void Solve(Matrix factor, Matrix rightHandSides, DenseOptions options)
    {
        Triangular.SolveLeft(factor, rightHandSides, transposed: false, options);
        Triangular.SolveLeft(factor, rightHandSides, transposed: true, options);
    }

    /// <summary>The diagonal of the inverse of A. The factor is left inverted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] InverseDiagonal(Matrix factor, DenseOptions options)
    {
        Triangular.Invert(factor, options);
        var diagonal = new double[factor.Rows];
        for (var i = 0; i < factor.Rows; i++)
        {
            var row = factor.Row(i);
            for (var j = 0; j <= i; j++)
                diagonal[j] += row[j] * row[j];
        }

        return diagonal;
    }

    private static int Factor(Matrix a, double[] leastPivots, int first, DenseOptions options)
    {
        if (a.Rows <= Triangular.Smallest)
            return FactorSmall(a, leastPivots, first);
        var (top, corner, bottom) = Triangular.Halve(a);
        if (Factor(top, leastPivots, first, options) is >= 0 and var failed)
            return failed;
        Triangular.SolveRight(top, corner, transposed: true, options);
        Products.Add(bottom, new(corner, SumsAlongRows: true), new(corner, SumsAlongRows: true), -1, options, lowerOnly: true);
        return Factor(bottom, leastPivots, first + top.Rows, options);
    }

    private static int FactorSmall(Matrix a, double[] leastPivots, int first)
    {
        for (var i = 0; i < a.Rows; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = a[i, j];
                for (var k = 0; k < j; k++)
                    sum -= a[i, k] * a[j, k];
                if (j == i && !(sum > leastPivots[first + i]))
                    return first + i;
                a[i, j] = j == i ? Math.Sqrt(sum) : sum / a[j, j];
            }
        }

        return -1;
    }
}
