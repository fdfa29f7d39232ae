using MathNet.Numerics.LinearAlgebra;
using OrbitGrid.Numerics.Dense;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Numerics.Tests;

public class DenseTests
{
    private static readonly DenseOptions[] Machines = [new(1), new(2, 2), new(4, 3), new(8), new(8, 2)];

    [Theory]
    [InlineData(1, 1, 1), InlineData(7, 25, 3), InlineData(201, 193, 385), InlineData(790, 1, 800)]
    public void Products_match_MathNet_with_the_same_bits_on_any_machine(int rows, int columns, int depth)
    {
        var (a, b) = (Draw(depth, rows, "a"), Draw(depth, columns, "b"));
        var product = SameEverywhere(options => With(Draw(rows, columns, "c"), c => Products.AddTransposed(c, a, b, -0.5, options)));
        AssertClose(Copy(Draw(rows, columns, "c")) - 0.5 * Copy(a).TransposeThisAndMultiply(Copy(b)), product);
        var gram = SameEverywhere(options => With(Draw(rows, rows, "c"), c => Products.AddGram(c, a, 2, options)));
        AssertClose(Copy(Draw(rows, rows, "c")) + 2 * Copy(a).TransposeThisAndMultiply(Copy(a)).LowerTriangle(), gram);
    }

    [Theory]
    [InlineData(1), InlineData(25), InlineData(333)]
    public void Factor_solution_and_inverse_match_MathNet(int n)
    {
        var expected = Copy(Normals(n)).Cholesky();
        AssertClose(expected.Factor, SameEverywhere(options => Factored(n, options)).LowerTriangle());
        AssertClose(expected.Solve(Copy(Draw(n, 3, "b"))),
            SameEverywhere(options => With(Draw(n, 3, "b"), x => Cholesky.Solve(Factored(n, options), x, options))));
        AssertClose(Copy(Normals(n)).Inverse().Diagonal().ToRowMatrix(), SameEverywhere(options => InverseDiagonal(n, options)));
    }

    [Fact]
    public void Threads_change_no_bit_of_a_large_inverse() =>
        Assert.Equal(Copy(InverseDiagonal(1700, new(Simd.Lanes.Widest))), Copy(InverseDiagonal(1700, new(Simd.Lanes.Widest, 3))));

    [Fact]
    public void A_dependent_column_is_found()
    {
        var a = Draw(200, 100, "a");
        for (var k = 0; k < a.Rows; k++)
            a[k, 61] = a[k, 3] - 2 * a[k, 40];
        Assert.Equal(61, Cholesky.Factor(With(new Matrix(100, 100), c => Products.AddGram(c, a, 1, new(4))), 1e-11, new(4)));
        Assert.Equal(61, new LeastSquares(Copy(a).ToColumnArrays()).Undetermined);
    }

    [Fact]
    public void Least_squares_match_MathNet()
    {
        var (a, y) = (Copy(Draw(51, 6, "a")), Copy(Draw(51, 1, "y")).Column(0));
        var problem = new LeastSquares(a.ToColumnArrays());
        AssertClose(a.QR().Solve(y).ToRowMatrix(), CreateVector.Dense(problem.Solve(y.ToArray())).ToRowMatrix());
        AssertClose(a.TransposeThisAndMultiply(a).Inverse(), CreateMatrix.DenseOfArray(problem.Covariance()));
    }

    private static Matrix<double> SameEverywhere(Func<DenseOptions, Matrix> compute) =>
        Assert.Single(Machines.Select(options => Copy(compute(options))).Distinct());

    private static void AssertClose(Matrix<double> expected, Matrix<double> actual) =>
        Assert.InRange((expected - actual).FrobeniusNorm(), 0, 1e-12 * expected.FrobeniusNorm());

    private static Matrix Normals(int n) => With(new Matrix(n, n), c =>
    {
        var a = Draw(2 * n, n, "design");
        Products.AddTransposed(c, a, a, 1, new(Simd.Lanes.Widest));
    });

    private static Matrix Factored(int n, DenseOptions options) =>
        With(Normals(n), c => Assert.Equal(-1, Cholesky.Factor(c, 1e-11, options)));

    private static Matrix InverseDiagonal(int n, DenseOptions options) =>
        With(new Matrix(1, n), row => Cholesky.InverseDiagonal(Factored(n, options), options).CopyTo(row.Row(0)));

    private static Matrix Draw(int rows, int columns, string name) => With(new Matrix(rows, columns), matrix =>
    {
        for (var i = 0; i < rows; i++)
            new RandomStream(1, i, name).FillNormal(matrix.Row(i));
    });

    private static Matrix With(Matrix matrix, Action<Matrix> change)
    {
        change(matrix);
        return matrix;
    }

    private static Matrix<double> Copy(Matrix matrix) => CreateMatrix.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);
}
