using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Reports;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Summaries;

/// <summary>What a campaign tells its user.</summary>
/// <param name="Worst">The worst verdict on any requirement.</param>
internal sealed record Conclusion(IReadOnlyList<TextTable> Tables, long FailedRuns, Outcome Worst, IReadOnlyList<string> Warnings)
{
    private const string RequirementsKey = "requirements.parquet", DifferencesKey = "differences.parquet",
        SensitivityKey = "sensitivity.parquet";

    /// <summary>Every file that is derived from the runs.</summary>
    public static IReadOnlyList<string> Keys { get; } = [SummaryFile.Key, RequirementsKey, DifferencesKey, SensitivityKey, Report.Key];

    /// <summary>Writes the statistics and the report of a campaign whose every run is committed.</summary>
    public static async Task<Conclusion> WriteAsync(StoredCampaign campaign, CancellationToken cancellation)
    {
        var (store, plan) = (campaign.Store, campaign.Plan);
        var analysis = await Analysis.OfAsync(campaign, await PartLedger.ReconcileAsync(campaign), cancellation);
        if (analysis.Done != campaign.Order.Count && plan.Campaign.Stop is null)
            throw new IOException($"Parts have vanished from {store.Location}/{Part.RunsFolder} during the run.");
        await store.WriteAsync(SummaryFile.Key, stream =>
            ParquetFile.WriteAsync(stream, analysis.Summaries().Select(rows => SummaryFile.Columns(plan, rows)).ToAsyncEnumerable()));
        await WriteAsync(RequirementsKey, analysis.Verdicts, v => v.Case, rows =>
        [
            Column.Text("requirement", rows, v => v.Requirement.ToString()),
            Column.Text("verdict", rows, v => v.Outcome.ToString().ToLowerInvariant()),
            .. Bounded("estimate", rows, v => v.Bounds),
            Column.Integer("missing", rows, v => v.Missing), Column.Text("note", rows, v => v.Note == "" ? null : v.Note),
        ]);
        await WriteAsync(DifferencesKey, analysis.Differences, d => d.Case, rows =>
        [
            Column.Integer("baseline_case", rows, d => d.Baseline), Column.Text("metric", rows, d => d.Metric),
            Column.Integer("count", rows, d => d.Count),
            .. Bounded("difference", rows, d => d.Mean),
            Column.Integer("missing", rows, d => d.Missing), SummaryFile.CautionColumn(rows, d => d.Caution),
        ]);
        await WriteAsync(SensitivityKey, analysis.Sensitivities, s => s.Case, rows =>
        [
            Column.Text("metric", rows, s => s.Metric), Column.Text("input", rows, s => s.Input),
            Column.Integer("count", rows, s => s.Count),
            .. Bounded("first_order", rows, s => s.First), .. Bounded("total", rows, s => s.Total),
            SummaryFile.CautionColumn(rows, s => s.Caution),
        ]);
        await PartLedger.ClearStagingAsync(store);
        await store.DeleteFolderAsync(StoreWorkspace.RootFolder);
        await store.WriteAsync(Report.Key, Report.Of(analysis, isFinished: true));
        return Of(analysis);

        Task WriteAsync<T>(string key, List<T> rows, Func<T, int> @case, Func<List<T>, Column[]> columns) =>
            rows is [] ? store.DeleteAsync(key)
                : store.WriteAsync(key,
                    ParquetFile.Encode([.. SummaryFile.CaseColumns(plan, rows, @case).Concat(columns(rows)).DistinctBy(c => c.Name)]));
    }

    /// <summary>Analyses the runs so far, and writes nothing.</summary>
    public static async Task<Analysis> AnalyseAsync(StoredCampaign campaign, CancellationToken cancellation)
    {
        var analysis = await Analysis.OfAsync(campaign, await PartLedger.CommittedAsync(campaign), cancellation);
        _ = analysis.Summaries().Count();
        return analysis;
    }

    public static Conclusion Of(Analysis analysis) =>
        new([.. new Findings(analysis).All], analysis.Failures.Total,
            analysis.Verdicts.Select(verdict => verdict.Outcome).DefaultIfEmpty().Max(), [.. analysis.Doubts.Warnings]);

    private static Column[] Bounded<T>(string name, List<T> rows, Func<T, Estimate> of) =>
        [
            Column.Real(name, rows, row => of(row).Value), Column.Real(name + "_low", rows, row => of(row).Low),
            Column.Real(name + "_high", rows, row => of(row).High),
        ];
}
