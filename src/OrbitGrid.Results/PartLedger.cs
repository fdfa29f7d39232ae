using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results;

/// <summary>
/// Which ranges a store holds, and how one gets there: a worker stages its files, and the coordinator moves them into place.
/// A worker that was given up for dead can thus never add a run that has since been done by another.
/// </summary>
internal static class PartLedger
{
    public const string StagingFolder = "staging";

    /// <summary>The committed ranges in order, without those nested in another.</summary>
    public static async Task<List<RunRange>> CommittedAsync(StoredCampaign campaign)
    {
        List<RunRange> ranges = [];
        var named = (await campaign.Store.ListAsync(Part.RunsFolder))
            .Where(key => Part.RangeOf(key) is { } range && key == Part.RunsKey(range));
        foreach (var range in named.Select(key => Part.RangeOf(key)!.Value).OrderBy(range => range.First)
            .ThenByDescending(range => range.Count))
        {
            if (ranges.Count > 0 && ranges[^1].Contains(range))
                continue;
            if (range.End > campaign.Order.Count || (ranges.Count > 0 && ranges[^1].Overlaps(range)))
                throw new IOException($"{campaign.Store.Location}/{Part.RunsKey(range)} is not a part of this campaign. Move it away.");
            ranges.Add(range);
        }

        return ranges;
    }

    /// <summary>Removes nested parts and the tables of parts that were never committed, so that each run stands once.</summary>
    public static async Task<List<RunRange>> ReconcileAsync(StoredCampaign campaign)
    {
        // Listed before the ranges are, so that a part committed in between is not taken for an orphan.
        string[] keys = [.. await campaign.Store.ListAsync(Part.RunsFolder), .. await campaign.Store.ListAsync(Part.TablesFolder)];
        var ranges = await CommittedAsync(campaign);
        var kept = ranges.ToHashSet();
        foreach (var key in keys.Where(key => Part.RangeOf(key) is { } range && !kept.Contains(range)))
            await campaign.Store.DeleteAsync(key);
        return ranges;
    }

    public static async Task StageAsync(IResultStore store, string attempt, Part part)
    {
        foreach (var (index, file) in part.Files.Index())
            await store.WriteAsync(StagedKey(attempt, index), file.Content);
    }

    /// <summary>Moves an attempt's staged files to these keys. False, with nothing left behind, if one is gone.</summary>
    public static async Task<bool> CommitAsync(IResultStore store, string attempt, IReadOnlyList<string> keys)
    {
        var moved = 0;
        try
        {
            while (moved < keys.Count && await store.MoveAsync(StagedKey(attempt, moved), keys[moved]))
                moved++;
            return moved == keys.Count;
        }
        finally
        {
            if (moved < keys.Count && !await store.ExistsAsync(keys[^1]))
            {
                foreach (var key in keys.Take(moved))
                    await store.DeleteAsync(key);
            }
        }
    }

    public static async Task DiscardAsync(IResultStore store, string attempt, int files)
    {
        for (var index = 0; index < files; index++)
            await store.DeleteAsync(StagedKey(attempt, index));
    }

    /// <summary>Removes what unfinished attempts left behind.</summary>
    public static Task ClearStagingAsync(IResultStore store) => store.DeleteFolderAsync(StagingFolder);

    private static string StagedKey(string attempt, int index) => $"{StagingFolder}/{attempt}.{index}";
}
