namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>How the normal matrix is cut into units of work: groups of arcs times tiles. It depends on the parameters alone.</summary>
internal sealed class Partition
{
    public Partition(GraceParameters p)
    {
        Unknowns = new(p.Degree);
        var panels = Unknowns.Panels(p.TileColumns);
        List<Tile> tiles = [.. panels.SelectMany((rows, i) => panels[..(i + 1)].Select(columns => new Tile(rows, columns, IsGps: false)))];

        // Each group stores a whole matrix, so there are no more than keep the units short and a few cores busy. GPS has far fewer rows.
        var size = p.ArcsPerUnit ?? Math.Clamp(p.Arcs * tiles.Count / 8, 1, 10);
        var ranging = from arcs in Enumerable.Range(0, p.Arcs).Chunk(size) from tile in tiles select (Arcs: arcs, Tile: tile);
        var gps =
            from arcs in Enumerable.Range(0, p.Arcs).Chunk(4 * size)
            from tile in tiles
            select (Arcs: arcs, Tile: tile with { IsGps = true });

        // The longest units go first, so that the cores finish together.
        Units = [.. ranging.OrderByDescending(unit => unit.Arcs.Length * unit.Tile.Entries), .. gps];
    }

    public Unknowns Unknowns { get; }

    public IReadOnlyList<(int[] Arcs, Tile Tile)> Units { get; }
}

/// <summary>A block of the lower triangle of the ranging normals or of the GPS ones, which are weighted only when they are added.</summary>
internal readonly record struct Tile(Panel Rows, Panel Columns, bool IsGps)
{
    public bool IsDiagonal => Rows == Columns;

    public double Entries => (double)Rows.Columns * Columns.Columns / (IsDiagonal ? 2 : 1);
}
