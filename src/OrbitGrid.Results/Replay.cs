using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results;

/// <summary>One run computed again with its time histories, and compared with the row that the campaign holds.</summary>
/// <param name="Differences">The columns that differ from the stored row; null if the campaign has not done this run.</param>
internal sealed record Replay(Run Run, IReadOnlyList<Column> Row, IReadOnlyList<string> Files, IReadOnlyList<string>? Differences)
{
    /// <summary>Refuses any folder but an unused one or an earlier replay's.</summary>
    public static async Task RequireRoomAsync(IResultStore target)
    {
        if (await StoredCampaign.ReadManifestAsync(target) is not { } manifest)
            await Admission.RequireUnusedAsync(target);
        else if (manifest.ReplayOf is null)
            throw new Location(target.Location).Error("This folder holds a campaign's results. Give the replay an --out of its own.");
    }

    public static async Task<Replay> RunAsync(StoredCampaign campaign, long number, IResultStore target, StudyContext context)
    {
        var id = campaign.Plan.Id(number);
        var range = new RunRange(campaign.Order.PositionOf(id), 1);
        var runs = campaign.Plan.CreateRuns([id]);
        campaign.Plan.Study.Evaluate(runs, context);
        var row = Part.RunColumns(campaign.Plan, runs);
        var differences = await CompareAsync(campaign, range, row);

        var part = Part.Encode(campaign.Plan, range, runs, isReplay: true);
        foreach (var file in campaign.Plan.Campaign.Files)
            await target.WriteAsync(StoredCampaign.InputKey(file.Sha256), file.ReadStored());
        await target.WriteAsync(Manifest.Key, (campaign.Manifest with { ReplayOf = number }).Encode());
        foreach (var stale in (await target.ListAsync("")).Where(Part.IsRunFile))
            await target.DeleteAsync(stale);
        foreach (var (key, content) in part.Files)
            await target.WriteAsync(key, content);
        await target.WriteAsync(Reports.Report.Key, Reports.Report.OfReplay(campaign, runs[0], row));
        return new Replay(runs[0], row, [.. part.Files.Select(file => file.Key), Reports.Report.Key], differences);
    }

    private static async Task<List<string>?> CompareAsync(StoredCampaign campaign, RunRange run, IReadOnlyList<Column> row)
    {
        foreach (var range in (await PartLedger.CommittedAsync(campaign)).Where(range => range.Contains(run)))
        {
            await foreach (var stored in ParquetFile.ReadAsync(campaign.Store, Part.RunsKey(range)))
            {
                return [..
                    from column in row
                    where stored.TryGetValue(column.Name, out var old)
                        && !Equals(old.Values.GetValue(run.First - range.First), column.Values.GetValue(0))
                    select column.Name];
            }
        }

        return null;
    }
}
