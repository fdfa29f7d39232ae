using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>derived.parquet: each run's formulas, for other programs to read. OrbitGrid itself computes them from the runs.</summary>
internal static class FormulaFile
{
    public const string Key = "derived.parquet";

    // Groups of a fixed length make the same bytes however the parts were cut.
    private const int RowsPerGroup = 1 << 16;

    public static Task WriteAsync(Stream stream, PartReader reader)
    {
        var plan = reader.Campaign.Plan;
        var formulas = new FormulaColumns(plan);
        var stored = EncodedPart.RunColumns(plan, []).Where((column, i) => i < 3 || formulas.Needed.Contains(column.Name)).ToList();
        var buffer = new RowBuffer(stored);
        return ParquetFile.WriteAsync(stream, Derived(stored), async file =>
        {
            var rows = 0;
            await foreach (var whole in reader.RowsAsync(null))
            {
                for (var slice = whole; slice.Count > 0;)
                {
                    var count = Math.Min(slice.Count, RowsPerGroup - rows);
                    await buffer.AddAsync(slice with { Count = count });
                    slice = slice with { Start = slice.Start + count, Count = slice.Count - count };
                    rows = (rows + count) % RowsPerGroup;
                    if (rows == 0)
                        await file.AddAsync(Derived(buffer.Take()));
                }
            }

            if (rows > 0)
                await file.AddAsync(Derived(buffer.Take()));
        });

        Column[] Derived(IReadOnlyList<Column> columns) =>
            [.. columns.Take(3), .. formulas.Of(columns.ToDictionary(column => column.Name))];
    }
}
