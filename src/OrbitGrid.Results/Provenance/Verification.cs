using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Reports;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Provenance;

/// <summary>Whether every file of a result folder is there and whole. It reads them all, and changes nothing.</summary>
internal sealed record Verification(PartReader Reader, IReadOnlyList<string> Faults)
{
    public static async Task<Verification> OfAsync(StoredCampaign campaign, StudyContext context)
    {
        var inventory = await Inventory.TakeAsync(campaign);
        var reader = new PartReader(campaign, inventory.Parts) { Staged = inventory.Staged };
        var damaged = await PartCheck.FindDamagedAsync(reader, context.Cancellation);
        var inputs = await FaultsAsync(campaign.Store,
            campaign.Manifest.DataFiles.Values.Distinct().Select(hash => new Companion(StoredCampaign.InputKey(hash), new(0, hash))));
        List<string> faults = [.. inventory.Faults, .. damaged.Select(part => part.Fault), .. inputs];
        if (faults is [])
        {
            faults.AddRange((await PartCheck.FindLostTablesAsync(reader, context)).Select(part => part.Fault));
            faults.AddRange(inventory.Leftovers.Select(key => $"{key} belongs to no committed part, or doubles one."));
            faults.AddRange(await MissingRunsAsync(reader, context.Cancellation));
        }

        faults.AddRange(inventory.Staged.Keys.Select(key => $"{key} is not yet in place."));
        faults.AddRange(
            inventory.Strays.Select(key => $"{key} is no part of this campaign, and readers of *.parquet would count it. Move it away."));
        faults.AddRange(await DerivedFaultsAsync(campaign));
        return new(reader, faults);
    }

    private static async Task<string[]> MissingRunsAsync(PartReader reader, CancellationToken cancellation)
    {
        var order = reader.Campaign.Order;
        if (reader.Campaign.Manifest.ReplayOf is { } run)
            return reader.Runs == 1 ? [] : [$"The row of run {run} is missing."];
        var gaps = await Rounds.NextAsync(reader, cancellation);
        return gaps is []
            ? []
            : [$"{gaps.Sum(gap => gap.Count):N0} of the runs are missing, such as run {order.At(gaps[0].First).Number}."];
    }

    private static async Task<List<string>> DerivedFaultsAsync(StoredCampaign campaign)
    {
        var store = campaign.Store;
        List<Companion> files = [new(Report.Key, new(0, ""))];
        if (campaign.Manifest.ReplayOf is not null)
            return await FaultsAsync(store, files);
        if (campaign.Manifest.Format == 1)
            return await FaultsAsync(store, [.. files, new(SummaryFile.Key, new(0, ""))]);
        if (await store.ReadAsync(DerivedFiles.ChecksumsKey) is not { } listed)
            return [$"{DerivedFiles.ChecksumsKey} is missing: the campaign has not finished."];
        foreach (var line in Encoding.UTF8.GetString(listed).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Split("  ") is not [{ Length: 64 } hash, var key] || !(key == Manifest.Key || DerivedFiles.Keys.Contains(key)))
                return [$"{DerivedFiles.ChecksumsKey} is damaged."];
            files.Add(new(key, new(0, hash)));
        }

        return files.Exists(file => file.Name == Manifest.Key)
            ? await FaultsAsync(store, files)
            : [$"{DerivedFiles.ChecksumsKey} is cut short."];
    }

    private static async Task<List<string>> FaultsAsync(IResultStore store, IEnumerable<Companion> files)
    {
        List<string> faults = [];
        foreach (var file in files)
        {
            try
            {
                await using var stream = await PartCheck.OpenAsync(store, file);
                if (file.Name == SummaryFile.Key)
                    await (await ParquetSource.OpenAsync(store, file.Name, stream)).DisposeAsync();
                else if (file.Name == Report.Key && !EndsAsAPage(stream))
                    faults.Add($"{file.Name} is cut short.");
            }
            catch (DamagedFileException error)
            {
                faults.Add($"{file.Name} {error.Fault}.");
            }
        }

        return faults;
    }

    private static bool EndsAsAPage(Stream stream) =>
        new StreamReader(stream).ReadToEnd().TrimEnd().EndsWith("</html>", StringComparison.Ordinal);
}
