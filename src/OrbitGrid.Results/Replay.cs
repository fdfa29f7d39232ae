using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results;

/// <summary>One run computed again with its time histories, and compared with the row that the campaign holds.</summary>
/// <param name="Comparison">Null if the campaign has no result of this run to compare with.</param>
/// <param name="StoredBuild">The build that computed the stored row.</param>
internal sealed record Replay(
    Run Run, IReadOnlyList<Column> Row, IReadOnlyList<string> Files, RowComparison? Comparison, string? StoredBuild)
{
    /// <summary>For a run of a rare event's search: whether it gave the value that the search found.</summary>
    public bool? RepeatsEvent { get; init; }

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
        var example = number < campaign.Plan.RunCount ? null : await ExampleAsync(campaign, id);
        var range = new RunRange(example is null ? campaign.Order.PositionOf(id) : 0, 1);
        var runs = example is null ? campaign.Plan.CreateRuns([id]) : [new RareSearch(campaign.Plan, id.Case).RunOf(example)];
        runs[0].IsReplayed = true;
        runs[0].HistoryIntervalS = campaign.Plan.Campaign.HistoryIntervalS;
        campaign.Plan.Study.Evaluate(runs, context);
        var (comparison, storedBuild) = example is not null
            ? (null, campaign.Manifest.Builds[^1])
            : await PartReader.UseAsync(campaign, async reader =>
        {
            var rows = new RowComparison(reader);
            var piece = reader.Parts.SelectMany(part => part.Pieces).FirstOrDefault(piece => piece.Range.Contains(range));
            return (await rows.AddAsync(range.First, () => runs[0]) ? rows : null, (string?)piece.Build);
        });

        var manifest = campaign.Manifest with { ReplayOf = number, Builds = [build], MovedOutputs = [] };
        var encoded = EncodedPart.Of(campaign.Plan, new Piece(range, build), runs, isReplay: true);
        var keys = EncodedPart.KeysOf(encoded.Part);
        var row = FormulaColumns.Added(campaign.Plan, EncodedPart.RunColumns(campaign.Plan, runs));
        foreach (var file in campaign.Plan.Campaign.Files)
            await target.WriteAsync(StoredCampaign.InputKey(file.Sha256), file.ReadStored());
        await target.WriteAsync(Manifest.Key, manifest.Encode());
        await target.DeleteAsync((await target.ListAsync("")).Where(Part.IsRunFile));
        foreach (var (key, content) in keys.Zip(encoded.Contents))
            await target.WriteAsync(key, content);
        await target.WriteAsync(Reports.Report.Key, Reports.Report.OfReplay(campaign, build, runs[0], row));
        return new Replay(runs[0], row, [.. keys, Reports.Report.Key], comparison, storedBuild)
        {
            RepeatsEvent = example is null ? null : Repeats(example, campaign.Plan.Campaign.Rare!, row),
        };
    }

    private static bool Repeats(Example example, RareRule rule, IReadOnlyList<Column> row) =>
        row.Single(column => column.Name == rule.Metric.Name).Numbers()[0] is var value && double.IsNaN(value)
            ? double.IsInfinity(example.Score)
            : (double.IsInfinity(example.Score) && rule.Metric.MayBeCensored)
                || Math.Abs(Circle.ShortestTurn(rule.Signed(value) - example.Score, rule.Metric.Period))
                <= 1e-9 * Math.Abs(value) + rule.Metric.Rounding;

    private static async Task<Example> ExampleAsync(StoredCampaign campaign, RunId id) =>
        (RareSearch.Cases(campaign.Plan)
            .Contains(id.Case) ? await RareFindings.ReadAsync(campaign, new RareSearch(campaign.Plan, id.Case)) : null)?.Examples()
            .FirstOrDefault(example => example.Replicate == id.Replicate)
        ?? throw new Location(campaign.Store.Location).Error(
            $"There is no run {id.Number}. Give one from 0 to {campaign.Plan.RunCount - 1}, or one that {RareTables.RunsKey} lists.");
}
