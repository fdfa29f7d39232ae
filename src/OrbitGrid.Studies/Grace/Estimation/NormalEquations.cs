using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>
/// The whole system of Kim (2005), eq. 16, for one pair of weights: tiles are added, each arc's own parameters are eliminated, and
/// Cholesky's method solves it. Every sum has a fixed order.
/// </summary>
internal sealed class NormalEquations(Partition partition, Weights weights, int rightHandSides, DenseOptions options)
{
    // Below this share of its diagonal entry, a pivot is rounding left by the elimination and not information.
    private const double LeastPivot = 1e-11;

    private readonly Matrix _normals = new(partition.Unknowns.Count, partition.Unknowns.Count);
    private readonly Matrix _solutions = new(partition.Unknowns.Count, rightHandSides);
    private readonly List<Matrix> _eliminated = [];

    /// <summary>One unit's share of a tile: the arcs' design matrices times themselves.</summary>
    public static Matrix Accumulate(
        Tile tile, Partition partition, IEnumerable<(ArcModel Model, GroundPoint[][] Points)> arcs, DenseOptions options)
    {
        var (sum, unknowns) = (new Matrix(tile.Rows.Columns, tile.Columns.Columns), partition.Unknowns);
        var (left, right) =
            (new DesignRows(unknowns, tile.Rows, options.LaneCount), new DesignRows(unknowns, tile.Columns, options.LaneCount));
        foreach (var (model, points) in arcs)
        {
            var terms = tile.IsGps ? model.Gps : model.Ranging;
            if (tile.IsDiagonal)
            {
                foreach (var (_, rows) in left.Blocks(points, terms))
                    Products.AddGram(sum, rows, 1, options);
            }
            else
            {
                foreach (var (a, b) in left.Blocks(points, terms).Zip(right.Blocks(points, terms)))
                    Products.AddTransposed(sum, a.Rows, b.Rows, 1, options);
            }
        }

        return sum;
    }

    public Matrix AddTile(Tile tile, BinaryReader stored) => stored.AddMatrix(
        _normals.Slice(tile.Rows.FirstColumn, tile.Columns.FirstColumn, tile.Rows.Columns, tile.Columns.Columns),
        tile.IsGps ? weights.Gps : weights.Ranging, tile.IsDiagonal);

    /// <summary>With C = L L' the local normals and B their border, the arc takes Z' Z from the matrix, where Z = L^-1 B.</summary>
    /// <param name="border">The projection of the local parameters' own columns.</param>
    /// <param name="residuals">The projection of the right-hand sides.</param>
    public void AddArc(Projection border, Projection residuals)
    {
        var ((coupling, localNormals), (global, local)) = (border.Combine(weights), residuals.Combine(weights));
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
