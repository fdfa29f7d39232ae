using System.CommandLine;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains.Hosting;
using OrbitGrid.Results;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class StatusCommand : Command
{
    public StatusCommand(StudyCatalog studies) : base("status", "Say how far the campaign in a result folder has come.")
    {
        var folder = new Argument<string>("DIR") { Description = "A result folder; with --cluster, a campaign's name there." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        Add(folder);
        Add(json);
        var cluster = new ClusterOptions(this);
        SetAction(async (parsed, interrupt) =>
        {
            var (location, asJson) = (parsed.GetRequiredValue(folder), parsed.GetValue(json));
            if (cluster.Read(parsed) is { } access)
                (await ClusterCampaign.FindAsync(await ClusterClient.ConnectAsync(access, interrupt), location, interrupt)).Print(asJson);
            else
                await ShowAsync(await StoredCampaign.OpenAsync(ResultStores.Open(location), studies), asJson);
        });
    }

    private static async Task ShowAsync(StoredCampaign campaign, bool asJson)
    {
        var plan = campaign.Plan;
        var (reader, failures) = await PartReader.UseAsync(campaign, async reader => (reader, await Failures.ReadAsync(reader)));
        var done = reader.Runs;
        var isWhole = reader.Faults.Count == 0 && (done == plan.RunCount || plan.Campaign.Stop is not null);
        var state = campaign.Manifest.ReplayOf is not null ? "replay"
            : isWhole && await campaign.Store.ExistsAsync(SummaryFile.Key) ? "finished"
            : FolderLock.IsHeld(campaign.Store) || await Heartbeat.IsRecentAsync(campaign.Store) ? "running"
            : "unfinished";
        if (asJson)
        {
            Console.WriteLine(new JsonObject
            {
                ["name"] = plan.Campaign.Name,
                ["study"] = plan.Study.Name,
                ["state"] = state,
                ["cases"] = plan.CaseCount,
                ["replicates"] = plan.Campaign.Replicates,
                ["runs"] = plan.RunCount,
                ["done"] = done,
                ["failed"] = failures.Total,
                ["failures"] = new JsonArray([.. failures.ByReason.Select(group =>
                    new JsonObject { ["reason"] = group.Reason, ["count"] = group.Count, ["first_run"] = group.FirstRun })]),
                ["runs_by_build"] =
                    new JsonObject(reader.RunsByBuild.Select(build => KeyValuePair.Create(build.Key, (JsonNode?)build.Value))),
                ["damage"] = new JsonArray([.. reader.Faults.Select(fault => (JsonNode)fault)]),
            });
            return;
        }

        Console.WriteLine(Quote.Printable(CampaignOptions.Describe(plan)));
        Console.WriteLine($"{state}: {done:N0} of {plan.RunCount:N0} runs done, {failures.Total:N0} failed");
        foreach (var group in failures.ByReason)
            Console.WriteLine($"  {group.Count:N0} like run {group.FirstRun}: {Quote.Printable(group.Reason)}");
        foreach (var fault in reader.Faults.Take(20))
            Console.WriteLine(Quote.Printable($"  {fault}"));
        if (Mixture.Warning(reader) is { } mixture)
            Console.WriteLine(Quote.Printable(mixture));
    }
}
