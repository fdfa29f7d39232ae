using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results;

/// <summary>One run computed again with its time histories, and compared with the row that the campaign holds.</summary>
/// <param name="Comparison">Null if the campaign has no result of this run to compare with.</param>
/// <param name="StoredBuild">The build that computed the stored row.</param>
internal sealed record Replay(
    Run Run, IReadOnlyList<Column> Row, IReadOnlyList<string> Files, RowComparison? Comparison, string? StoredBuild)
{
    /// <summary>Refuses any folder but an unused one or an earlier replay's.</summary>
    public static async Task RequireRoomAsync(IResultStore target)
    {
        if (await StoredCampaign.ReadManifestAsync(target) is not { } manifest)
            await Admission.RequireUnusedAsync(target);
        else if (manifest.ReplayOf is null)
            throw new Location(target.Location).Error("This folder holds a campaign's results. Give the replay an --out of its own.");
    }

    public static async Task<Replay> RunAsync(StoredCampaign campaign, long number, IResultStore target, string build, StudyContext context)
    {
        var id = campaign.Plan.Id(number);
        var range = new RunRange(campaign.Order.PositionOf(id), 1);
        var runs = campaign.Plan.CreateRuns([id]);
        campaign.Plan.Study.Evaluate(runs, context);
        var (comparison, storedBuild) = await PartReader.UseAsync(campaign, async reader =>
        {
            var rows = new RowComparison(reader);
            var piece = reader.Parts.SelectMany(part => part.Pieces).FirstOrDefault(piece => piece.Range.Contains(range));
            return (await rows.AddAsync(range.First, () => runs[0]) ? rows : null, (string?)piece.Build);
        });

        var manifest = campaign.Manifest with { ReplayOf = number, Builds = [build], MovedOutputs = [] };
        var encoded = EncodedPart.Of(campaign.Plan, new Piece(range, build), runs, isReplay: true);
        var keys = EncodedPart.KeysOf(encoded.Part);
        var row = EncodedPart.RunColumns(campaign.Plan, runs);
        foreach (var file in campaign.Plan.Campaign.Files)
            await target.WriteAsync(StoredCampaign.InputKey(file.Sha256), file.ReadStored());
        await target.WriteAsync(Manifest.Key, manifest.Encode());
        await target.DeleteAsync((await target.ListAsync("")).Where(Part.IsRunFile));
        foreach (var (key, content) in keys.Zip(encoded.Contents))
            await target.WriteAsync(key, content);
        await target.WriteAsync(Reports.Report.Key, Reports.Report.OfReplay(campaign, build, runs[0], row));
        return new Replay(runs[0], row, [.. keys, Reports.Report.Key], comparison, storedBuild);
    }
}
