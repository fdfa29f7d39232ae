using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Hosting;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>A campaign as its cluster reports it.</summary>
/// <param name="HasSilos">Whether any silo is of the build that it runs on.</param>
internal sealed record ClusterCampaign(CampaignRecord Record, CampaignProgress Progress, bool HasSilos)
{
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(30);

    public string State => Progress.State.ToString().ToLowerInvariant();

    public string? Message => Progress.IsActive && !HasSilos
        ? $"No silo is of its build, {Record.Build}. Start one, or submit the campaign again to go on with the present build."
        : Progress.Message;

    public static Task<ClusterCampaign> FindAsync(ClusterClient cluster, string location, CancellationToken interrupt) =>
        ClusterClient.RetryAsync(async () =>
        {
            var (key, records) = (CampaignKey.From(location, cluster.Root), await cluster.Grains.Registry().All());
            var record = records.FirstOrDefault(record => record.Key == key)
                ?? throw new InputException($"The cluster has no campaign {Quote.Of(key)}. " +
                (Suggestion.Nearest(key, records.Select(record => record.Key)) is { } near
                    ? $"Did you mean '{near}'?"
                    : "'orbitgrid list' shows those it has."));
            return await AskAsync(cluster, record, await cluster.Grains.Registry().Workers());
        }, Patience, null, interrupt);

    public static async Task<ClusterCampaign> AskAsync(ClusterClient cluster, CampaignRecord record, WorkerInfo[] workers)
    {
        var progress = new CampaignProgress(record.State, record.Runs, record.Done)
        {
            Failed = record.Failed,
            Message = record.Message,
            RunsBySilo = record.RunsBySilo,
        };
        try
        {
            if (record.State == CampaignState.Running)
                progress = await cluster.Grains.Coordinator(record.Key).Watch(TimeSpan.Zero);
        }
        catch (IOException error)
        {
            // One campaign's broken folder must not hide the others.
            progress = progress with { Message = error.Message };
        }

        return new(record, progress, workers.Any(worker => worker.Build == record.Build));
    }

    public JsonObject ToJson() => new()
    {
        ["name"] = Record.Key,
        ["study"] = Record.Study,
        ["state"] = State,
        ["runs"] = Progress.Runs,
        ["done"] = Progress.Done,
        ["failed"] = Progress.Failed,
        ["message"] = Message,
        ["build"] = Record.Build,
        ["coordinator"] = Progress.Coordinator,
        ["runs_by_silo"] = new JsonObject(Progress.RunsBySilo.Select(silo => KeyValuePair.Create(silo.Key, (JsonNode?)silo.Value))),
    };

    public void Print(bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(ToJson());
            return;
        }

        Console.WriteLine($"{Record.Key}: study {Record.Study}");
        Console.WriteLine(
            Quote.Printable($"{State}: {Progress.Done:N0} of {Progress.Runs:N0} runs done, {Progress.Failed:N0} failed. {Message}")
                .TrimEnd());
        foreach (var (silo, runs) in Progress.RunsBySilo.OrderBy(silo => silo.Key, StringComparer.Ordinal))
            Console.WriteLine($"  {silo}: {runs:N0} runs");
    }
}
