using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Comparing;

/// <summary>What one run has stored in one table, by column. In the histories, each series counts as a column.</summary>
internal sealed class RunCells
{
    /// <summary>The run's numeric cells by column name, with NaN for null and one for true.</summary>
    public Dictionary<string, List<double>> Numbers { get; } = [];

    /// <summary>The run's text cells by column name.</summary>
    public Dictionary<string, List<string?>> Texts { get; } = [];

    public int Rows { get; private set; }

    /// <summary>Reads some runs, in the order given.</summary>
    /// <param name="table">Null for the runs' own rows.</param>
    /// <param name="isWanted">Chooses the columns.</param>
    public static async Task<List<RunCells>> ReadAsync(PartReader reader, string? table, List<long> runs, Func<string, bool> isWanted)
    {
        var stored = await reader.RowsOfAsync([.. runs], table);
        return runs.ConvertAll(run =>
        {
            var cells = new RunCells();
            foreach (var (group, row) in stored[run])
            {
                cells.Rows++;
                if (table == Series.TracksTable)
                    cells.AddHistory(group, row);
                else
                    cells.AddRow(group.Values.Where(column => isWanted(column.Name)), row);
            }

            return cells;
        });
    }

    private static List<T> ListOf<T>(Dictionary<string, List<T>> columns, string name) =>
        columns.TryGetValue(name, out var list) ? list : columns[name] = [];

    private void AddHistory(Dictionary<string, Column> group, int row)
    {
        var series = TrackColumns.Metric(group, row);
        Numbers[series] = [.. TrackColumns.Values(group["values"], row)];
        Numbers[$"{series}, first step"] = [TrackColumns.FirstStep(group, row)];
    }

    private void AddRow(IEnumerable<Column> columns, int row)
    {
        foreach (var column in columns)
        {
            if (column.Values is string?[] texts)
                ListOf(Texts, column.Name).Add(texts[row]);
            else
                ListOf(Numbers, column.Name).Add(column.Values.GetValue(row) is { } value ? Convert.ToDouble(value) : double.NaN);
        }
    }
}
