using OrbitGrid.Numerics.Dense;
using OrbitGrid.Numerics.Estimation;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>Multiplies an arc's design matrix, which is never held whole, into a few columns.</summary>
internal sealed class ArcDesign(Mission mission, int arc, ArcFit fit, Observations observed, Unknowns unknowns, DenseOptions options)
{
    private readonly ArcModel _model = fit.Model;
    private readonly GroundPoint[][] _points = GroundPoint.Along(mission, arc, fit.Model.Reference);

    public LeastSquares Local { get; } = fit.LocalParameters(observed, mission.Parameters.Observable, arc);

    public Projection Project(double[][] columns)
    {
        var (given, basis) = (AsMatrix(columns), AsMatrix(Local.Q));
        (int First, int Count)[] kinds =
        [
            (0, _model.RangingRows), (_model.RangingRows, _model.GpsRows), (_model.Rows - ArcModel.PriorRows, ArcModel.PriorRows),
        ];
        var design = new DesignRows(unknowns, unknowns.All, options.LaneCount);
        return new(Times(design, _model.Ranging, Rows(given, 0)), Times(design, _model.Gps, Rows(given, 1)),
            [.. kinds.Select((_, kind) => Product(Rows(basis, kind), Rows(given, kind)))]);

        Matrix Rows(Matrix matrix, int kind) => matrix.Slice(kinds[kind].First, 0, kinds[kind].Count, matrix.Columns);
    }

    private static Matrix AsMatrix(double[][] columns)
    {
        var rows = new Matrix(columns.Length, columns[0].Length);
        foreach (var (j, column) in columns.Index())
            column.CopyTo(rows.Row(j));
        return rows.Transposed();
    }

    private Matrix Product(Matrix transposed, Matrix by)
    {
        var product = new Matrix(transposed.Columns, by.Columns);
        Products.AddTransposed(product, transposed, by, 1, options);
        return product;
    }

    private Matrix Times(DesignRows design, RowKind kind, Matrix by)
    {
        var product = new Matrix(unknowns.Count, by.Columns);
        foreach (var (first, rows) in design.Blocks(_points, kind))
            Products.AddTransposed(product, rows, by.Slice(first, 0, rows.Rows, by.Columns), 1, options);
        return product;
    }
}
