using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results;

/// <summary>The files of one finished range. The one in <c>runs/</c> comes last, because its presence is the commit.</summary>
internal sealed record Part(IReadOnlyList<(string Key, byte[] Content)> Files, int FailedRuns)
{
    public const string RunsFolder = "runs";
    public const string TablesFolder = "tables";
    public const string FilesFolder = "files";

    public static string RunsKey(RunRange range) => $"{RunsFolder}/{range}.parquet";

    /// <summary>The range in the name of a part's file; null for any other file.</summary>
    public static RunRange? RangeOf(string key) =>
        key.Split('/')[^1].Split('-', '.') is [var first, var count, "parquet"] && long.TryParse(first, out var f)
            && long.TryParse(count, out var c) && c > 0
            ? new RunRange(f, c)
            : null;

    /// <summary>Whether the engine wrote this file for some runs.</summary>
    public static bool IsRunFile(string key) =>
        key.Split('/')[0] is FilesFolder || (key.Split('/')[0] is RunsFolder or TablesFolder && RangeOf(key) is not null);

    public static Part Encode(Plan plan, RunRange range, IReadOnlyList<Run> runs, bool isReplay = false)
    {
        List<(string, byte[])> files = [];
        foreach (var table in plan.Study.Tables.Where(table => isReplay || !table.ReplayOnly))
        {
            var rows = (from run in runs from row in run.Rows where row.Table == table select (run.Id.Number, row.Row)).ToList();
            if (rows.Count > 0)
            {
                files.Add(($"{TablesFolder}/{table.Name}/{range}.parquet", ParquetFile.Encode(
                    [
                        Column.Integer("run", rows, row => row.Number),
                        .. table.Fields.Select(field => Column.Of(field, rows, row => row.Row)),
                    ])));
            }
        }

        files.AddRange(
            from run in runs
            from file in run.Files
            select ($"{FilesFolder}/{run.Id.Number}/{file.Name}", Encoding.UTF8.GetBytes(file.Text)));
        files.Add((RunsKey(range), ParquetFile.Encode(RunColumns(plan, runs))));
        return new Part(files, runs.Count(run => run.Error is not null));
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
}
