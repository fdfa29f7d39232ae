using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results;
using OrbitGrid.Results.Comparing;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;
using OrbitGrid.Studies;
using OrbitGrid.Testing.Simulation;

namespace OrbitGrid.Testing;

/// <summary>Runs a campaign on one thread into a store in memory, through the engine's own parts and summaries.</summary>
internal static class InProcessCampaign
{
    private const string Build = "test";

    private static readonly StudyCatalog Studies = new(BuiltInStudies.All);

    /// <summary>The analysis, whose summaries are still to be read.</summary>
    public static async Task<Analysis> RunAsync(string yaml, params string[] assignments)
    {
        var store = new SimulatedStore(null, new Medium(IsObjectStore: false, FaultChance: 0, PlantedFault.None), null);
        var plan = new Plan(CampaignReader.ReadText(yaml, "c.yaml", Studies, new Overrides(assignments)));
        var check = new StudyContext();
        plan.Check(check);
        var manifest = Manifest.Of(plan.Campaign with { Warnings = [.. check.Warnings] }) with { Builds = [Build] };
        foreach (var file in plan.Campaign.Files)
            await store.WriteAsync(StoredCampaign.InputKey(file.Sha256), file.ReadStored());
        var campaign = await Admission.AdmitAsync(store, manifest, Studies);

        List<Part> parts = [];
        while (await Rounds.NextAsync(Reader(), default) is [_, ..] wanted)
        {
            foreach (var piece in Part.Joined(wanted.Select(range => new Piece(range, Build))))
                parts.Add(await ComputeAsync(campaign, piece));
        }

        var kept = new ErrandFiles(store, Build);
        foreach (var errand in campaign.Plan.Searches().Select(campaign.Plan.Of))
            await kept.WriteAsync(kept.Key(errand.Name), errand.Result(new()));
        return await Analysis.OfAsync(Reader(), threads: 1, default);

        PartReader Reader() => new(campaign, [.. parts.OrderBy(part => part.First)]);
    }

    /// <summary>Runs a campaign, and writes the files that follow from its runs.</summary>
    public static async Task<Analysis> FinishAsync(string yaml, params string[] assignments)
    {
        var analysis = await RunAsync(yaml, assignments);
        foreach (var (index, key) in (await DerivedFiles.StageAsync(analysis, Build)).Index())
            await analysis.Campaign.Store.MoveAsync(Ledger.StagedKey(Build, index), key);
        return analysis;
    }

    public static async Task<FolderComparison> CompareAsync(string first, string second)
    {
        using var a = await FinishAsync(first);
        using var b = await FinishAsync(second);
        return await FolderComparison.OfAsync(a.Reader, b.Reader, tolerance: 0, default);
    }

    private static async Task<Part> ComputeAsync(StoredCampaign campaign, Piece piece)
    {
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(piece.Range));
        var context = new StudyContext();
        campaign.Plan.Study.Evaluate(runs, context);
        var (part, contents) = EncodedPart.Of(campaign.Plan, piece, runs, warnings: context.Warnings);
        foreach (var (key, content) in EncodedPart.KeysOf(part).Zip(contents))
            await campaign.Store.WriteAsync(key, content);
        return part;
    }
}
