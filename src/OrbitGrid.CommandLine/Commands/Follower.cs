using System.Diagnostics;
using OrbitGrid.CommandLine.Terminal;
using OrbitGrid.Grains;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Hosting;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>Shows a submitted campaign's progress until it ends, and then its tables.</summary>
internal sealed class Follower(ICoordinatorGrain coordinator, ProgressDisplay display, string location)
{
    public async Task<int> FollowAsync(CancellationToken interrupt)
    {
        var clock = Stopwatch.StartNew();
        var progress = await AskAsync(() => coordinator.Watch(TimeSpan.Zero), interrupt);
        while (progress.IsActive)
        {
            display.Show(progress);
            progress = await AskAsync(() => coordinator.Watch(TimeSpan.FromMilliseconds(200)), interrupt);
        }

        display.Warn(progress.Warnings);
        if (progress.State != CampaignState.Finished)
        {
            display.Say($"Stopped: {progress.Message?.TrimEnd('.') ?? "the campaign was cancelled"}.");
            display.Say($"{progress.Done:N0} of {progress.Runs:N0} runs are kept in {location}; the same command resumes.");
            return ExitCode.Failure;
        }

        var outcome = await AskAsync(coordinator.Outcome, interrupt);
        var computed = progress.RunsBySilo.Values.Sum();
        var earlier = computed < progress.Runs ? $" ({progress.Runs - computed:N0} of them earlier)" : "";
        display.Say($"Finished {Amounts.Count(progress.Runs, "run")}{earlier} in {Amounts.Time(clock.Elapsed.TotalSeconds)}. "
            + $"Results and report.html are in {location}");
        Console.Out.Write(outcome.Text);
        display.Warn(outcome.Warnings);
        return outcome.Unmet ? ExitCode.RequirementFailed : outcome.Undecided ? ExitCode.RequirementUndecided
            : outcome.FailedRuns > 0 ? ExitCode.FailedRuns : ExitCode.Done;
    }

    private Task<T> AskAsync<T>(Func<Task<T>> call, CancellationToken interrupt) => ClusterClient.RetryAsync(
        call, TimeSpan.FromMinutes(10), () => display.Warn(["The cluster does not answer. Waiting up to ten minutes for it."]), interrupt);
}
