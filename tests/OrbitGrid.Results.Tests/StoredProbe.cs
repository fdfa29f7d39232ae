using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Tests;

/// <summary>A campaign of the probe study in a store, with a ledger that owns it.</summary>
internal sealed record StoredProbe(StoredCampaign Campaign, Ledger Ledger)
{
    public IResultStore Store => Campaign.Store;

    public static async Task<StoredProbe> NewAsync(IResultStore store, int replicates = 300)
    {
        var yaml = $$"""
            {study: probe, replicates: {{replicates}}, parameters: {rows: 2, mischief: fail, mischief_replicate: 200}, sweep: {x_m: [1, 2, 3]} }
            """;
        var manifest = Manifest.Of(CampaignReader.ReadText(yaml, "c.yaml", ProbeStudy.Catalog, Overrides.None)) with { Builds = ["a"] };
        return await ClaimAsync(await Admission.AdmitAsync(store, manifest, ProbeStudy.Catalog));
    }

    public static async Task<StoredProbe> ClaimAsync(StoredCampaign campaign)
    {
        var ledger = new Ledger(campaign, () => $"{Guid.NewGuid():N}");
        await ledger.ClaimAsync(_ => false);
        return new(campaign, ledger);
    }

    public async Task<Part> StageAsync(RunRange range, string attempt)
    {
        var runs = Campaign.Plan.CreateRuns(Campaign.Order.Runs(range));
        Campaign.Plan.Study.Evaluate(runs, new StudyContext());
        var (part, contents) = EncodedPart.Of(Campaign.Plan, new Piece(range, "a"), runs);
        foreach (var (index, content) in contents.Index())
            await Store.WriteAsync(Ledger.StagedKey(attempt, index), content);
        return Ledger.Named(part);
    }

    public async Task<List<Part>> CommitAsync(params RunRange[] ranges)
    {
        List<Part> parts = [];
        foreach (var range in ranges)
        {
            parts.Add(await StageAsync(range, "attempt"));
            Assert.True(await Ledger.CommitAsync("attempt", EncodedPart.KeysOf(parts[^1])));
        }

        return parts;
    }

    public async Task<Swap> StageMergeAsync(IEnumerable<Part> parts, params long[] dropped)
    {
        var merged =
            await new PartMerge(Campaign, [.. parts.OrderBy(part => part.First)], dropped.ToHashSet(), default).StageAsync("merge");
        return await Ledger.PrepareAsync(parts, Ledger.Named(merged), "merge");
    }

    public async Task<PartReader> ReaderAsync() => PartReader.Of(Campaign, await Inventory.TakeAsync(Campaign));

    public async Task<string> CsvAsync(string table = null)
    {
        using var csv = new StringWriter();
        await CsvExport.WriteAsync((await ReaderAsync()).RowsAsync(table), [], csv, default);
        return csv.ToString();
    }
}
