using System.Text;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Reports;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Summaries;

/// <summary>The files that follow from the runs of a finished campaign.</summary>
internal static class DerivedFiles
{
    /// <summary>
    /// In the format of <c>sha256sum</c>. It is put in place last, and leaves out the report, which may be written again.
    /// </summary>
    public const string ChecksumsKey = "checksums.sha256";

    public const string RequirementsKey = "requirements.parquet", DifferencesKey = "differences.parquet",
        SensitivityKey = "sensitivity.parquet", BuildsKey = "builds.parquet";

    public static IReadOnlyList<string> Keys { get; } =
    [
        ChecksumsKey, SummaryFile.Key, FormulaFile.Key, RequirementsKey, DifferencesKey, SensitivityKey, BuildsKey, RareTables.Key,
        RareTables.RunsKey, RareTables.InputsKey, RareTables.CurveKey, Solutions.Key, Solutions.CurveKey, Envelopes.Key, Report.Key,
        SummaryFile.ConditionalKey,
    ];

    /// <summary>Stages them for <see cref="Ledger.CommitAsync"/>, and returns their keys.</summary>
    public static async Task<List<string>> StageAsync(Analysis analysis, string attempt)
    {
        var store = analysis.Campaign.Store;
        List<(string Key, Checksum Sum)> streamed = [];
        await StreamAsync(SummaryFile.Key, stream => ParquetFile.WriteAsync(stream, SummaryFile.Columns(analysis.Plan, []), async file =>
        {
            foreach (var rows in analysis.Summaries())
                await file.AddAsync(SummaryFile.Columns(analysis.Plan, rows));
        }));
        if (analysis.Plan.Campaign.Formulas.Count > 0)
            await StreamAsync(FormulaFile.Key, stream => FormulaFile.WriteAsync(stream, analysis.Reader));
        if (analysis.Plan.Campaign.HistoryIntervalS is not null)
            await StreamAsync(Envelopes.Key, analysis.WriteEnvelopesAsync);
        List<(string Key, byte[] Content)> files =
            [.. Tables(analysis).Concat(RareTables.Files(analysis.Plan, analysis.Rare)).Concat(analysis.Solutions.Files)
                .Where(table => table.Columns[0].Values.Length > 0).Select(table => (table.Key, ParquetFile.Encode(table.Columns)))];
        var sums = streamed.Concat(files.Append((Manifest.Key, analysis.Campaign.Manifest.Encode()))
            .Select(file => (Key: file.Item1, Sum: Checksum.Of(file.Item2))))
            .Select(file => $"{file.Sum.Sha256}  {file.Key}\n").ToList();
        files.Add((Report.Key, Report.Of(analysis, isFinished: true)));
        files.Add((ChecksumsKey, Encoding.UTF8.GetBytes(string.Concat(sums))));
        await Requests.ForEachAsync(files.Index(), file =>
            store.WriteAsync(Ledger.StagedKey(attempt, streamed.Count + file.Index), file.Item.Content));
        return [.. streamed.Select(file => file.Key), .. files.Select(file => file.Key)];

        async Task StreamAsync(string key, Func<Stream, Task> write) =>
            streamed.Add((key, await Checksum.WriteAsync(store, Ledger.StagedKey(attempt, streamed.Count), write)));
    }

    private static IEnumerable<(string Key, Column[] Columns)> Tables(Analysis analysis)
    {
        var plan = analysis.Plan;
        yield return (RequirementsKey, SummaryFile.ByCase(plan, analysis.Verdicts, v => v.Case, rows =>
        [
            Column.Text("requirement", rows, v => v.Requirement.ToString()),
            Column.Text("verdict", rows, v => v.Outcome.ToString().ToLowerInvariant()),
            .. Bounded("estimate", rows, v => v.Bounds),
            Column.Integer("missing", rows, v => v.Missing),
            Column.Text("note", rows, v => v.Note == "" ? null : v.Note),
            Column.Integer("count", rows, v => v.Count),
            Column.Integer("censored", rows, v => v.Censored),
        ]));
        yield return (SummaryFile.ConditionalKey, SummaryFile.ConditionalColumns(plan, analysis.Conditionals));
        yield return (DifferencesKey, SummaryFile.ByCase(plan, analysis.Differences, d => d.Case, rows =>
        [
            Column.Integer("baseline_case", rows, d => d.Baseline),
            Column.Text("metric", rows, d => d.Metric),
            Column.Integer("count", rows, d => d.Count),
            .. Bounded("difference", rows, d => d.Mean),
            Column.Integer("missing", rows, d => d.Missing),
            SummaryFile.CautionColumn(rows, d => d.Caution),
        ]));
        yield return (SensitivityKey, SummaryFile.ByCase(plan, analysis.Sensitivities, s => s.Case, rows =>
        [
            Column.Text("metric", rows, s => s.Metric),
            Column.Text("input", rows, s => s.Input),
            Column.Integer("count", rows, s => s.Count),
            .. Bounded("first_order", rows, s => s.First),
            .. Bounded("total", rows, s => s.Total),
            SummaryFile.CautionColumn(rows, s => s.Caution),
        ]));
        yield return (BuildsKey, Mixture.Columns(analysis.Reader));
    }

    private static Column[] Bounded<T>(string name, List<T> rows, Func<T, Estimate> of) =>
    [
        Column.Real(name, rows, row => of(row).Value),
        Column.Real(name + "_low", rows, row => of(row).Low),
        Column.Real(name + "_high", rows, row => of(row).High),
    ];
}
