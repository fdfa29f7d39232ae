using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>
/// The whole system of Kim (2005), eq. 16, for one pair of weights: tiles are added, each arc's own parameters are eliminated, and
/// Cholesky's method solves it. Every sum has a fixed order.
/// </summary>
/// <param name="locals">For each arc, its local parameters' normals, and as one more column the right-hand side of its first fit.</param>
internal sealed class NormalEquations(Partition partition, Weights weights, Matrix[] locals, int rightHandSides, DenseOptions options)
{
    // Below this share of its diagonal entry, a pivot is rounding left by the elimination and not information.
    private const double LeastPivot = 1e-11;

    private readonly Matrix _normals = new(partition.Unknowns.Count, partition.Unknowns.Count);
    private readonly Matrix _solutions = new(partition.Unknowns.Count, rightHandSides);
    private readonly Matrix[] _borders = Array.ConvertAll(locals, local => new Matrix(partition.Unknowns.Count, local.Columns));
    private readonly List<Matrix> _eliminated = [];

    /// <summary>Adds what a <see cref="TileSum"/> of these arcs wrote.</summary>
    public Matrix AddTile(Tile tile, int[] arcs, BinaryReader stored)
    {
        var (rows, weight) = (tile.Rows, tile.IsGps ? weights.Gps : weights.Ranging);
        stored.AddMatrix(
            _normals.Slice(rows.FirstColumn, tile.Columns.FirstColumn, rows.Columns, tile.Columns.Columns), weight, tile.IsDiagonal);
        foreach (var arc in tile.IsDiagonal ? arcs : [])
            stored.AddMatrix(_borders[arc].Slice(rows.FirstColumn, 0, rows.Columns, _borders[arc].Columns), weight);
        return _normals;
    }

    /// <summary>
    /// After the tiles. With C = L L' the local normals and B their border, the arc takes Z' Z from the matrix, where Z = L^-1 B.
    /// </summary>
    /// <param name="residuals">The right-hand sides, or null for that of the first fit.</param>
    public void Eliminate(int arc, Projection? residuals)
    {
        var (own, count) = (new Projection(_borders[arc], locals[arc]), locals[arc].Rows);
        var ((coupling, localNormals), (global, local)) = (own.Columns(0, count), residuals ?? own.Columns(count, 1));
        _borders[arc] = default;
        if (Cholesky.Factor(localNormals, LeastPivot, options) >= 0)
            throw new RunFailedException("The system is singular: with the estimated weights, an arc cannot determine its own parameters.");
        var z = coupling.Transposed();
        for (var j = 0; j < global.Rows; j++)
            Blobs.Add(_solutions.Row(j), global.Row(j), 1);
        Triangular.SolveLeft(localNormals, z, transposed: false, options);
        Triangular.SolveLeft(localNormals, local, transposed: false, options);
        Products.AddTransposed(_solutions, z, local, -1, options);
        _eliminated.Add(z);
    }

    /// <summary>One column of corrections for each right-hand side.</summary>
    /// <exception cref="RunFailedException">The data do not determine some coefficient.</exception>
    public Matrix Solve()
    {
        Products.AddGram(_normals, Stack(_eliminated), -1, options);
        if (Cholesky.Factor(_normals, LeastPivot, options) is >= 0 and var column)
        {
            var (n, m, _) = partition.Unknowns.Terms[column];
            throw new RunFailedException($"The system is singular at degree {n}, order {m}: the ground track does not determine it. " +
                "Lower degree, raise days, or choose an orbit that covers the Earth.");
        }

        Cholesky.Solve(_normals, _solutions, options);
        return _solutions;
    }

    /// <summary>After <see cref="Solve"/>; it uses up the factor.</summary>
    public double[] FormalErrors() => Array.ConvertAll(Cholesky.InverseDiagonal(_normals, options), Math.Sqrt);

    private static Matrix Stack(List<Matrix> blocks)
    {
        var (stack, filled) = (new Matrix(blocks.Sum(block => block.Rows), blocks[0].Columns), 0);
        foreach (var block in blocks)
        {
            for (var i = 0; i < block.Rows; i++)
                block.Row(i).CopyTo(stack.Row(filled++));
        }

        return stack;
    }
}
