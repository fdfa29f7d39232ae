using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Reports;

namespace OrbitGrid.Results.Summaries;

/// <summary>What a finished campaign tells its user.</summary>
internal sealed record Conclusion(IReadOnlyList<TextTable> Tables, long FailedRuns)
{
    /// <summary>Writes the summary and the report of a campaign whose every run is committed.</summary>
    public static async Task<Conclusion> WriteAsync(StoredCampaign campaign, CancellationToken cancellation)
    {
        var ranges = await PartLedger.ReconcileAsync(campaign);
        if (ranges.Sum(range => range.Count) != campaign.Order.Count)
            throw new IOException($"Parts have vanished from {campaign.Store.Location}/{Part.RunsFolder} during the run.");
        var failures = await Failures.ReadAsync(campaign, ranges);
        await SummaryFile.WriteAsync(campaign, ranges, failures, cancellation);
        var conclusion = await ReadAsync(campaign, failures);
        await PartLedger.ClearStagingAsync(campaign.Store);
        await campaign.Store.DeleteFolderAsync(StoreWorkspace.RootFolder);
        await Report.WriteAsync(campaign, conclusion.Tables);
        return conclusion;
    }

    public static async Task<Conclusion> ReadAsync(StoredCampaign campaign) =>
        await ReadAsync(campaign, await Failures.ReadAsync(campaign, await PartLedger.CommittedAsync(campaign)));

    private static async Task<Conclusion> ReadAsync(StoredCampaign campaign, Failures failures)
    {
        List<TextTable> tables = [.. new SummaryTables(campaign.Plan, await SummaryFile.ReadAsync(campaign.Store, SummaryTables.MaxCases)).Build()];
        if (failures.Total > 0)
        {
            tables.Add(new TextTable(
                $"Failed runs: {failures.Total:N0} of {campaign.Order.Count:N0}, left out of the statistics", ["runs", "first run", "reason"],
                [.. failures.ByReason.Select(group => new[] { group.Count.ToString("N0"), group.FirstRun.ToString(), group.Reason })], 3));
        }

        return new Conclusion(tables, failures.Total);
    }
}
