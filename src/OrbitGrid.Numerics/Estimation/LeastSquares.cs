using System.Runtime.CompilerServices;

namespace OrbitGrid.Numerics.Estimation;

/// <summary>
/// A tall least-squares problem of a few parameters, factored as Q R by Gram-Schmidt done twice. It never forms normal equations,
/// and its sums have a fixed order.
/// </summary>
internal sealed class LeastSquares
{
    private const double LeastIndependence = 1e-12;
    private readonly double[,] _r;

    /// <param name="columns">The weighted partials of each parameter. They become Q.</param>
    public LeastSquares(double[][] columns)
    {
        (Q, _r) = (columns, new double[columns.Length, columns.Length]);
        for (var j = 0; j < columns.Length && Undetermined is null; j++)
        {
            var size = Math.Sqrt(Dot(columns[j], columns[j]));
            for (var i = 0; i < 2 * j; i++)
                _r[i % j, j] += Remove(columns[j], columns[i % j]);
            _r[j, j] = Math.Sqrt(Dot(columns[j], columns[j]));
            if (!(_r[j, j] > LeastIndependence * size))
                Undetermined = j;
            foreach (ref var value in columns[j].AsSpan())
                value /= _r[j, j];
        }
    }

    /// <summary>An orthonormal basis of the columns.</summary>
    public double[][] Q { get; }

    /// <summary>The first parameter that the data cannot tell from those before it. If there is one, nothing else here holds.</summary>
    public int? Undetermined { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        var i = 0;
        for (; i + 4 <= a.Length; i += 4)
            (s0, s1, s2, s3) = (s0 + a[i] * b[i], s1 + a[i + 1] * b[i + 1], s2 + a[i + 2] * b[i + 2], s3 + a[i + 3] * b[i + 3]);
        for (; i < a.Length; i++)
            s0 += a[i] * b[i];
        return s0 + s1 + (s2 + s3);
    }

    /// <summary>Takes out of the weighted residuals what the parameters can explain, and returns the parameters that do it.</summary>
    public double[] Solve(Span<double> residuals)
    {
        var x = new double[Q.Length];
        for (var j = 0; j < x.Length; j++)
            x[j] = Remove(residuals, Q[j]);
        return BackSubstitute(x);
    }

    /// <summary>The squared length of a change of the parameters, in their standard deviations.</summary>
    public double NormalisedSquare(double[] change) =>
        Enumerable.Range(0, Q.Length).Sum(i => Elementary.Pow(Enumerable.Range(i, Q.Length - i).Sum(j => _r[i, j] * change[j]), 2));

    /// <summary>The parameters' covariance.</summary>
    public double[,] Covariance()
    {
        var n = Q.Length;
        var covariance = new double[n, n];
        for (var k = 0; k < n; k++)
        {
            var column = BackSubstitute([.. Enumerable.Range(0, n).Select(i => i == k ? 1.0 : 0)]);
            for (var i = 0; i < n * n; i++)
                covariance[i / n, i % n] += column[i / n] * column[i % n];
        }

        return covariance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Remove(Span<double> from, double[] direction)
    {
        var along = Dot(from, direction);
        for (var i = 0; i < from.Length; i++)
            from[i] -= along * direction[i];
        return along;
    }

    private double[] BackSubstitute(double[] x)
    {
        for (var j = x.Length - 1; j >= 0; j--)
        {
            for (var k = j + 1; k < x.Length; k++)
                x[j] -= _r[j, k] * x[k];
            x[j] /= _r[j, j];
        }

        return x;
    }
}
