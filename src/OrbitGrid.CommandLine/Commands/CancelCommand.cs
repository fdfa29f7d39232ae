using System.CommandLine;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Hosting;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class CancelCommand : Command
{
    public CancelCommand() : base("cancel", "Stop a campaign in a cluster. Its finished runs are kept.")
    {
        var (options, name) = (new ClusterOptions(this), new Argument<string>("NAME") { Description = "A name from 'orbitgrid list'." });
        Add(name);
        SetAction(async (parsed, interrupt) =>
        {
            var cluster = await ClusterClient.ConnectAsync(options.Require(parsed), interrupt);
            var key = (await ClusterCampaign.FindAsync(cluster, parsed.GetRequiredValue(name), interrupt)).Record.Key;
            var cancelled =
                await ClusterClient.RetryAsync(cluster.Grains.Coordinator(key).Cancel, ClusterCampaign.Patience, null, interrupt);
            (await ClusterCampaign.FindAsync(cluster, key, interrupt)).Print(asJson: false);
            Console.Error.WriteLine(cancelled ? "Submitting it again resumes it." : "It was not running.");
        });
    }
}
