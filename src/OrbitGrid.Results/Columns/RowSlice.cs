namespace OrbitGrid.Results.Columns;

/// <summary>Consecutive rows of one row group. It can be read until the next slice is asked for.</summary>
internal readonly record struct RowSlice(ParquetSource Source, int Group, int Start, int Count)
{
    public bool IsWholeGroup => Count == Source.Groups[Group].NumRows;

    public static IEnumerable<RowSlice> AllOf(ParquetSource source) =>
        source.Groups.Select((group, index) => new RowSlice(source, index, 0, (int)group.NumRows));
}
