using MathNet.Numerics.LinearAlgebra;
using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Numerics.Statistics;

/// <summary>A matrix F with F F' = C, which turns independent normals into normals of the correlation C.</summary>
internal static class CorrelationFactor
{
    /// <summary>The factor, and the most that any correlation had to change for there to be one.</summary>
    /// <remarks>
    /// Cholesky's where it exists. Otherwise V sqrt(L), from the eigenvectors V and the eigenvalues L with the negative ones set to zero,
    /// and with its rows scaled to unit length so that every variance is kept.
    /// </remarks>
    public static (double[][] Factor, double Change) Of(double[][] correlation)
    {
        var size = correlation.Length;
        var lower = new Dense.Matrix(size, size);
        foreach (var (i, row) in correlation.Index())
            row.CopyTo(lower.Row(i));
        if (Cholesky.Factor(lower, 1e-14, new(1)) < 0)
            return ([.. correlation.Select((_, i) => lower.Row(i)[..(i + 1)].ToArray())], 0);
        if (correlation.Any(row => row.Any(entry => !(Math.Abs(entry) < 2))))
            return ([], double.PositiveInfinity);

        var given = Matrix<double>.Build.DenseOfRowArrays(correlation);
        var eigen = given.Evd(Symmetricity.Symmetric);

        // The root of an eigenvalue that is mere rounding would be a scatter of 1e-8 where there is none.
        var roots = eigen.D.Map(value => value > 1e-14 ? Math.Sqrt(value) : 0);
        var rows = (eigen.EigenVectors * roots).ToRowArrays();
        double[][] factor = [.. rows.Select(row => Scaled(row, 1 / Math.Sqrt(Dot(row, row))))];
        return (factor, factor.Index().Max(a => factor.Index().Max(b => Math.Abs(Dot(a.Item, b.Item) - correlation[a.Index][b.Index]))));
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Scaled(double[] row, double scale) => Array.ConvertAll(row, entry => entry * scale);
}
