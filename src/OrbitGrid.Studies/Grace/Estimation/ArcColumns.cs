using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>
/// A few columns with an entry for each of an arc's rows, to be multiplied into a design matrix that is never held whole.
/// </summary>
/// <param name="ByKind">The ranging, GPS and prior rows.</param>
internal sealed record ArcColumns(Matrix[] ByKind)
{
    public int Count => ByKind[0].Columns;

    public static ArcColumns Of(ArcModel model, double[][] columns)
    {
        var rows = new Matrix(columns.Length, model.Rows);
        foreach (var (j, column) in columns.Index())
            column.CopyTo(rows.Row(j));
        var all = rows.Transposed();
        return new(
        [
            Part(0, model.RangingRows), Part(model.RangingRows, model.GpsRows), Part(model.Rows - ArcModel.PriorRows, ArcModel.PriorRows),
        ]);

        Matrix Part(int first, int count) => all.Slice(first, 0, count, all.Columns);
    }

    /// <summary>The other columns, transposed, times these: one product for each kind of row.</summary>
    public Matrix[] Into(ArcColumns others, DenseOptions options) => [.. others.ByKind.Zip(ByKind, (other, own) =>
    {
        var product = new Matrix(other.Columns, Count);
        Products.AddTransposed(product, other, own, 1, options);
        return product;
    })];

    /// <summary>Likewise the design matrix, which has no prior rows.</summary>
    public Matrix[] IntoDesign(ArcModel model, GroundPoint[][] points, Unknowns unknowns, DenseOptions options)
    {
        var design = new DesignRows(unknowns, unknowns.All, options.LaneCount);
        Matrix[] products = [new(unknowns.Count, Count), new(unknowns.Count, Count)];
        foreach (var (kind, terms) in new[] { model.Ranging, model.Gps }.Index())
        {
            foreach (var block in design.Blocks(points, terms))
                AddBlock(products[kind], block, isGps: kind == 1, options);
        }

        return products;
    }

    /// <summary>Adds a block of design rows, transposed, times the same rows of these columns.</summary>
    public void AddBlock(Matrix product, (int FirstRow, Matrix Rows) block, bool isGps, DenseOptions options) =>
        Products.AddTransposed(product, block.Rows, ByKind[isGps ? 1 : 0].Slice(block.FirstRow, 0, block.Rows.Rows, Count), 1, options);
}
