using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>One unit's share of a tile: its arcs' design matrices times themselves.</summary>
/// <remarks>
/// The diagonal tiles between them make every partial once, so they also multiply it into each arc's own columns, which spares a pass.
/// </remarks>
internal sealed class TileSum(Tile tile, Unknowns unknowns, DenseOptions options)
{
    private readonly DesignRows _left = new(unknowns, tile.Rows, options.LaneCount),
        _right = new(unknowns, tile.Columns, options.LaneCount);
    private readonly Matrix _sum = new(tile.Rows.Columns, tile.Columns.Columns);
    private readonly List<Matrix> _borders = [];

    public void AddArc(ArcModel model, GroundPoint[][] points, ArcColumns own)
    {
        var terms = tile.IsGps ? model.Gps : model.Ranging;
        if (!tile.IsDiagonal)
        {
            foreach (var (a, b) in _left.Blocks(points, terms).Zip(_right.Blocks(points, terms)))
                Products.AddTransposed(_sum, a.Rows, b.Rows, 1, options);
            return;
        }

        _borders.Add(new(tile.Rows.Columns, own.Count));
        foreach (var block in _left.Blocks(points, terms))
        {
            Products.AddGram(_sum, block.Rows, 1, options);
            own.AddBlock(_borders[^1], block, tile.IsGps, options);
        }
    }

    /// <summary>As <see cref="NormalEquations.AddTile"/> reads it.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteMatrix(_sum, lowerOnly: tile.IsDiagonal);
        _borders.ForEach(border => writer.WriteMatrix(border));
    }
}
