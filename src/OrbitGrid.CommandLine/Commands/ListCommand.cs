using System.CommandLine;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Hosting;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class ListCommand : Command
{
    public ListCommand() : base("list", "List a cluster's campaigns and silos.")
    {
        var (options, json) = (new ClusterOptions(this), new Option<bool>("--json") { Description = "Print one JSON object." });
        Add(json);
        SetAction(async (parsed, interrupt) =>
        {
            var cluster = await ClusterClient.ConnectAsync(options.Require(parsed), interrupt);
            Console.Write(
                await ClusterClient.RetryAsync(() => ListAsync(cluster, parsed.GetValue(json)), ClusterCampaign.Patience, null, interrupt));
        });
    }

    private static async Task<string> ListAsync(ClusterClient cluster, bool asJson)
    {
        var silos = await cluster.Grains.Registry().Workers();
        var campaigns =
            await Task.WhenAll((await cluster.Grains.Registry().All()).Select(record => ClusterCampaign.AskAsync(cluster, record, silos)));
        if (asJson)
        {
            return new JsonObject
            {
                ["results"] = cluster.Root,
                ["campaigns"] = new JsonArray([.. campaigns.Select(campaign => campaign.ToJson())]),
                ["silos"] = new JsonArray(
                    [.. silos.Select(s =>
                        new JsonObject { ["address"] = $"{s.Silo.Endpoint}", ["build"] = s.Build, ["threads"] = s.Threads })]),
            }.ToString() + "\n";
        }

        var rows = campaigns.Select(c =>
            new[] { c.Record.Key, c.Record.Study, c.State, $"{c.Progress.Done:N0}", $"{c.Progress.Runs:N0}", $"{c.Progress.Failed:N0}" });
        return new TextTable($"Campaigns in {cluster.Root}", ["name", "study", "state", "done", "runs", "failed"], [.. rows], 3) + "\n"
            + new TextTable("Silos", ["address", "build", "threads"],
                [.. silos.Select(s => new[] { $"{s.Silo.Endpoint}", s.Build, $"{s.Threads}" })], 2);
    }
}
