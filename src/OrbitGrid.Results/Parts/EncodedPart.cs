using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Parts;

/// <summary>The files of a range that has just been computed.</summary>
/// <param name="Contents">In the order of <see cref="KeysOf"/>.</param>
internal sealed record EncodedPart(Part Part, IReadOnlyList<byte[]> Contents)
{
    /// <summary>Where a new part's files belong. The one in <c>runs/</c> comes last, because its presence is the commit.</summary>
    public static IReadOnlyList<string> KeysOf(Part part) => [.. part.Files.Select(file => file.Name), .. part.Keys];

    public static EncodedPart Of(
        Plan plan, Piece piece, IReadOnlyList<Run> runs, bool isReplay = false, IEnumerable<string>? warnings = null)
    {
        var files = (
            from run in runs
            from file in run.Files.Reverse().DistinctBy(file => file.Name)
            select (Name: $"{Part.FilesFolder}/{run.Id.Number}/{file.Name}", file.Content)).ToList();
        var tables = (
            from table in plan.Study.AllTables
            where isReplay || !table.ReplayOnly
            let columns = TableColumns(table, runs)
            where columns[0].Values.Length > 0
            select (table.Name, Content: ParquetFile.Encode(columns))).ToList();
        if (plan.Campaign.HistoryIntervalS is not null && TrackColumns.Of(runs) is [{ Values.Length: > 0 }, ..] tracks)
            tables.Add((Series.TracksTable, ParquetFile.Encode(tracks)));
        var part = new Part([piece], Listed(tables), Listed(files)) { Warnings = [.. (warnings ?? []).Except(plan.Campaign.Warnings)] };
        var rows = ParquetFile.Encode(RunColumns(plan, runs), KeyValuePair.Create(Part.FooterKey, part.ToFooter(plan)));
        return new(part with { Checksum = Checksum.Of(rows) }, [.. files.Concat(tables).Select(file => file.Content), rows]);

        static Companion[] Listed(List<(string Name, byte[] Content)> contents) =>
            [.. contents.Select(file => new Companion(file.Name, Checksum.Of(file.Content)))];
    }

    public static IReadOnlyList<Column> RunColumns(Plan plan, IReadOnlyList<Run> runs) =>
    [
        Column.Integer("run", runs, run => run.Id.Number),
        Column.Integer("case", runs, run => run.Id.Case),
        Column.Integer("replicate", runs, run => run.Id.Replicate),
        .. SummaryFile.DesignColumn(plan, runs, run => run.Id.Case),
        Column.Text("status", runs, run => run.Error is null ? "ok" : "failed"),
        Column.Text("error", runs, run => run.Error),
        .. plan.VaryingParameters.Select(parameter => Column.Of(parameter, runs, run => run.BoxedParameters)),
        .. plan.Study.Outputs.Select(output => Column.Of(output, runs, run => run.BoxedResult)),
    ];

    public static IReadOnlyList<Column> TableColumns(Table table, IReadOnlyList<Run> runs)
    {
        var rows = (from run in runs from row in run.Rows where row.Table == table select (run.Id.Number, row.Row)).ToList();
        return [Column.Integer("run", rows, row => row.Number), .. table.Fields.Select(field => Column.Of(field, rows, row => row.Row))];
    }

    /// <summary>The columns that this build gives a table, or the runs if that is null.</summary>
    public static IReadOnlyList<Column> SchemaOf(Plan plan, string? table) => table is null ? RunColumns(plan, [])
        : table == Series.TracksTable && plan.Campaign.HistoryIntervalS is not null ? TrackColumns.Of([])
        : plan.Study.AllTables.FirstOrDefault(known => known.Name == table) is { } declared ? TableColumns(declared, [])
        : [new Column("run", Array.Empty<long?>())];
}
