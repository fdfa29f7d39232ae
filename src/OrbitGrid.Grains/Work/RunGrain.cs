using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Results;
using Orleans.Concurrency;

namespace OrbitGrid.Grains.Work;

/// <summary>Owns a range of runs, or a unit of a staged job, keyed by its lease: computes it, stores it and has it committed.</summary>
internal interface IRunGrain : IGrainWithStringKey
{
    [ResponseTimeout("20.00:00:00")]
    Task Run();
}

/// <remarks>
/// A stateless worker lives on its caller's silo, the one with the free core, and needs no directory that a lost silo could stall.
/// </remarks>
[StatelessWorker(1)]
internal sealed class RunGrain(Worker worker, ComputeThreads threads, EngineSettings settings, ILogger<RunGrain> logger) : Grain, IRunGrain
{
    private const int MaxStagings = 4;

    public async Task Run()
    {
        DeactivateOnIdle();
        var assignment = worker.Find(this.GetPrimaryKeyString());
        var lease = assignment.Lease;
        using var trace = Telemetry.Traces.StartActivity("range", ActivityKind.Internal, lease.TraceParent)
            ?.SetTag("orbitgrid.campaign", lease.Campaign).SetTag("orbitgrid.first", lease.First).SetTag("orbitgrid.count", lease.Count);
        try
        {
            await RunAsync(assignment, await assignment.Campaign);
        }
        catch (Exception error)
        {
            var setback = error is TimeoutException ? Setback.TimedOut : assignment.Revoked.IsCancellationRequested ? Setback.Returned
                : Setback.Fault;
            trace?.SetStatus(ActivityStatusCode.Error, error.Message);
            if (setback == Setback.Fault)
                worker.Rest(lease.Campaign);
            await TellAsync(assignment, coordinator => coordinator.Abandon(lease, setback, error.Message));
        }
    }

    private async Task RunAsync(Assignment assignment, StoredCampaign campaign)
    {
        var (lease, store) = (assignment.Lease, campaign.Store);
        if (!settings.MayRun(campaign.Plan.Study.Name))
            throw new InvalidOperationException("This silo does not allow commands.");
        if (lease.Marked)
            await Task.Run(() => CrashMarks.SetAsync(store, lease));
        var (part, report) = await ComputeAsync(assignment, campaign);
        try
        {
            for (var (tries, settled) = (0, false); !settled && !assignment.Revoked.IsCancellationRequested; tries++)
            {
                if (tries == MaxStagings)
                    throw new IOException(
                        $"The coordinator does not see this silo's files in {store.Location}. All silos need the same result root.");
                await Task.Run(() => PartLedger.StageAsync(store, lease.Id, part));
                await TellAsync(assignment, async coordinator => settled = await coordinator.Commit(worker.Info, lease, report));
            }
        }
        finally
        {
            // Nothing is left after a commit; a late or failed result is.
            await Task.Run(() => PartLedger.DiscardAsync(store, lease.Id, part.Files.Count));
        }
    }

    private async Task<(Part, RangeReport)> ComputeAsync(Assignment assignment, StoredCampaign campaign)
    {
        var lease = assignment.Lease;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(assignment.Revoked.Token);
        limit.CancelAfter(TimeSpan.FromSeconds(campaign.Plan.Campaign.RunTimeoutSeconds));
        var block = lease.Runs > 0 ? lease.Range : campaign.Order.BlockAt(UnitPosition.Split(lease.First).BlockFirst);
        var context = new StudyContext
        {
            LaneCount = settings.LaneCount,
            Threads = settings.Threads,
            Cancellation = limit.Token,
            Cache = settings.Cache,
            Workspace = new StoreWorkspace(campaign.Store, settings.Build, block),
        };
        try
        {
            return await threads.RunAsync(
                () => lease.Runs > 0 ? Compute(campaign, lease, context) : ComputeUnit(campaign, block, lease, context), limit.Token);
        }
        catch (Exception) when (limit.IsCancellationRequested && !assignment.Revoked.IsCancellationRequested)
        {
            throw new TimeoutException($"It took more than {campaign.Plan.Campaign.RunTimeoutSeconds} s.");
        }
        finally
        {
            assignment.FreeCores();
            if (lease.Marked)
                await Task.Run(() => CrashMarks.RemoveAsync(campaign.Store, lease));
        }
    }

    private static (Part, RangeReport) Compute(StoredCampaign campaign, Lease lease, StudyContext context)
    {
        var clock = Stopwatch.StartNew();
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(lease.Range));
        if (lease.Verdict is { } reason)
            Array.ForEach(runs, run => run.Fail(reason));
        campaign.Plan.Study.Evaluate(runs, context);
        var part = Part.Encode(campaign.Plan, lease.Range, runs);
        var seconds = clock.Elapsed.TotalSeconds;
        Telemetry.RunDuration.Record(seconds / runs.Length);
        return (part, new RangeReport([.. part.Files.Select(file => file.Key)], part.FailedRuns, seconds, [.. context.Warnings]));
    }

    private static (Part, RangeReport) ComputeUnit(StoredCampaign campaign, RunRange block, Lease lease, StudyContext context)
    {
        var clock = Stopwatch.StartNew();
        var unit = UnitPosition.UnitsOf(campaign, block)[UnitPosition.Split(lease.First).Index];
        new Checkpoints(unit.Job, context.Workspace!, context).Compute(unit, lease.Verdict);
        return (new Part([], 0), new RangeReport([], 0, clock.Elapsed.TotalSeconds, [.. context.Warnings]));
    }

    // The coordinator may be moving to another silo; finished work is worth waiting for it.
    private async Task TellAsync(Assignment assignment, Func<ICoordinatorGrain, Task> call)
    {
        do
        {
            try
            {
                await call(GrainFactory.Coordinator(assignment.Lease.Campaign));
                return;
            }
            catch (Exception error)
            {
                logger.CallFailed(assignment.Lease.Campaign, error);
                await Task.Delay(250);
            }
        }
        while (!assignment.Revoked.IsCancellationRequested);
    }
}
