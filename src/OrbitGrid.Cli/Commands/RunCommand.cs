using System.CommandLine;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Cli.Terminal;
using OrbitGrid.Grains;
using OrbitGrid.Grains.Hosting;
using OrbitGrid.Results;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Cli.Commands;

internal sealed partial class RunCommand : Command
{
    private readonly StudyCatalog _studies;
    private readonly CampaignOptions _campaign;
    private readonly ComputeOptions _compute;
    private readonly Option<string> _out = new("--out") { Description = "The result folder. Default: results/<name>.", HelpName = "DIR" };

    public RunCommand(StudyCatalog studies) : base("run", "Run a campaign, or resume or extend the one in its result folder.")
    {
        Add(_out);
        (_studies, _campaign, _compute) = (studies, new CampaignOptions(this), new ComputeOptions(this));
        SetAction(RunAsync);
    }

    // A campaign's name is the user's text, and must not steer a path.
    private static string FolderName(string name) => UnsafeInAPath().Replace(name, "-").Trim('.', '-') is { Length: > 0 } safe ? safe[..Math.Min(safe.Length, 80)] : "campaign";

    [GeneratedRegex(@"[^\w.+-]+")]
    private static partial Regex UnsafeInAPath();

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupt)
    {
        var plan = new Plan(_campaign.Read(parsed, _studies));
        var store = new FolderStore(parsed.GetValue(_out) ?? $"results/{FolderName(plan.Campaign.Name)}");
        var settings = new EngineSettings(_studies, _ => store) { Threads = _compute.Threads(parsed), LaneCount = _compute.LaneCount(parsed) };
        using var display = new ProgressDisplay();
        try
        {
            return await Task.Run(() => RunHereAsync(plan, store, settings, display, interrupt), interrupt).WaitAsync(interrupt);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            display.Say($"Interrupted. Finished runs are kept in {store.Location}; the same command resumes.");
            return ExitCode.Interrupted;
        }
    }

    // The silo is never shut down: the store is safe at every instant, and the process ends sooner without.
    private async Task<int> RunHereAsync(Plan plan, FolderStore store, EngineSettings settings, ProgressDisplay display, CancellationToken interrupt)
    {
        var starting = Task.Run(() => EmbeddedSilo.StartAsync(settings), interrupt);
        var context = new StudyContext { LaneCount = settings.LaneCount, Cancellation = interrupt, Cache = settings.Cache };
        plan.Check(context);
        display.Warn(context.Warnings);
        var manifest = await Admission.ReviewAsync(store, plan.Campaign, _studies);
        if (manifest.ToolVersions.Count > 1)
            display.Warn([$"This folder was begun by OrbitGrid {manifest.ToolVersions[0]}, whose runs may differ in their last digits."]);
        using var held = FolderLock.Take(store.Location);
        await Admission.StoreInputsAsync(store, plan.Campaign);
        var silo = await starting;
        if (await silo.SubmitAsync(manifest) is { } refusal)
            throw new InputException(refusal);
        display.Say($"{CampaignOptions.Describe(plan)}, on {Amounts.Count(settings.Threads, "thread")}");
        return await new Follower(silo.Coordinator, display, store.Location).FollowAsync(interrupt);
    }
}
