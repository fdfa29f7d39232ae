using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Grains.Coordination;

/// <summary>A campaign from the moment that a coordinator loads it until it ends. Used only from that grain's turns.</summary>
internal sealed class CampaignSession : IDisposable
{
    private const int MaxWarnings = 20;

    private readonly string _key;
    private readonly ILogger _logger;
    private readonly Schedule _schedule;
    private readonly StageBoard? _board;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _cancellation = new();
    private readonly List<string> _warnings = [];
    private readonly Dictionary<string, long> _runsBySilo = [];
    private readonly Activity? _trace;
    private readonly bool _recovered;
    private Task _concluding = Task.CompletedTask;
    private int _commits;
    private int _faultsInARow;
    private long _failed;
    private long _backlog;

    private CampaignSession(string key, StoredCampaign campaign, Schedule schedule, StageBoard? board, bool recovered, ILogger logger)
    {
        (_key, Campaign, _schedule, _board, _recovered, _logger) = (key, campaign, schedule, board, recovered, logger);
        _trace = Telemetry.Traces.StartActivity("campaign")?.SetTag("orbitgrid.campaign", key)
            .SetTag("orbitgrid.study", campaign.Plan.Study.Name);
        logger.Coordinating(key, schedule.Done, campaign.Order.Count);
        Advance();
    }

    public StoredCampaign Campaign { get; }

    public CampaignState State { get; private set; } = CampaignState.Running;

    public string? Message { get; private set; }

    public Conclusion? Conclusion { get; private set; }

    public Task Ended => _ended.Task;

    public CampaignProgress Progress => new(State, State == CampaignState.Finished ? _schedule.Done : Campaign.Order.Count, _schedule.Done)
    {
        Failed = Conclusion?.FailedRuns ?? _failed,
        Message = Message,
        PartlyDone = _board?.PartlyDone ?? 0,
        Stage = _board?.Stage,
        Warnings = [.. _warnings],
        RunsBySilo = new(_runsBySilo),
    };

    /// <param name="recovered">Whether an earlier coordinator left it unfinished, and nobody has submitted it since.</param>
    public static async Task<CampaignSession> OpenAsync(CampaignRecord record, StoredCampaign campaign, bool recovered, ILogger logger)
    {
        if (!recovered)
            await PartLedger.ClearStagingAsync(campaign.Store);
        var marked = await CrashMarks.RecoverAsync(campaign.Store);
        var (committed, staged) = (await PartLedger.ReconcileAsync(campaign), campaign.Plan.Study is IStagedStudy);
        var schedule = new Schedule(campaign.Order, campaign.Plan.Study.BatchSize, committed, staged,
            inRounds: campaign.Plan.Campaign.Stop is not null);
        foreach (var range in marked)
            schedule.Suspects.Add(staged ? range with { Count = 1 } : range, Setback.Lost);
        var board = staged
            ? new StageBoard(campaign, schedule, record.Build, committed, await campaign.Store.ListAsync(StoreWorkspace.RootFolder))
            : null;
        return new CampaignSession(record.Key, campaign, schedule, board, recovered, logger);
    }

    public Lease? Take(WorkerInfo worker)
    {
        _board?.EnsureWork();
        return State == CampaignState.Running && _schedule.Take(worker) is { } lease
            ? lease with { Campaign = _key, Revision = Campaign.Revision, Marked = _recovered || lease.Alone, TraceParent = _trace?.Id }
            : null;
    }

    public bool Renew(WorkerInfo worker, Lease lease) => IsCurrent(lease) && _schedule.Renew(lease, worker);

    public async Task<bool> CommitAsync(WorkerInfo worker, Lease lease, RangeReport report)
    {
        if (!IsCurrent(lease) || !_schedule.BeginCommit(lease, worker))
            return true;
        _commits++;
        try
        {
            // Off the grain's scheduler, so that a slow store holds up no other turn.
            var moved = await Task.Run(() => PartLedger.CommitAsync(Campaign.Store, lease.Id, report.Keys));
            if (moved && _board is not null && lease.Runs > 0)
                await Task.Run(() => Campaign.Store.DeleteFolderAsync(_board.Workspace(lease.Range).Folder))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (moved)
                Complete(worker, lease, report);
            else
                _schedule.UndoCommit(lease);
            return moved;
        }
        catch (IOException error)
        {
            _schedule.UndoCommit(lease);
            Abandon(lease, Setback.Fault, error.Message);
            return true;
        }
        finally
        {
            _commits--;
        }
    }

    public void Abandon(Lease lease, Setback setback, string? reason)
    {
        var threads = _schedule.Threads;
        if (!IsCurrent(lease) || !_schedule.Release(lease, setback))
            return;
        Telemetry.RunsRetried.Add(lease.Count);
        _logger.Retrying(_key, lease.First, lease.Count, setback, reason);

        // One sick silo must not stop a campaign, and a full disk must.
        if (setback == Setback.Fault && ++_faultsInARow > 2 * threads + 2)
            End(CampaignState.Stopped, reason);
    }

    public void Tick(int leaseSeconds, Func<SiloAddress, bool> isDead)
    {
        foreach (var (lease, setback) in State == CampaignState.Running ? _schedule.Tick(leaseSeconds, isDead) : [])
            Abandon(lease with { Revision = Campaign.Revision }, setback, "Its lease lapsed.");
    }

    public void End(CampaignState state, string? message = null)
    {
        if (Ended.IsCompleted)
            return;
        (State, Message) = (state, message);
        _cancellation.Cancel();
        Telemetry.Backlog.Add(-_backlog);
        _trace?.SetTag("orbitgrid.state", state.ToString()).Dispose();
        _ended.SetResult();
    }

    /// <summary>Ends the session, and waits until it has stopped touching the store.</summary>
    public async Task CloseAsync(CampaignState state)
    {
        End(state);
        while (_commits > 0)
            await Task.Delay(5);
        await _concluding;
    }

    public void Dispose() => _cancellation.Dispose();

    private bool IsCurrent(Lease lease) => State == CampaignState.Running && lease.Revision == Campaign.Revision;

    private void Complete(WorkerInfo worker, Lease lease, RangeReport report)
    {
        _schedule.Complete(lease, report.Seconds);
        _board?.Complete(lease.Range);
        (_faultsInARow, _failed) = (0, _failed + report.FailedRuns);
        var silo = worker.Silo.Endpoint.ToString();
        _runsBySilo[silo] = _runsBySilo.GetValueOrDefault(silo) + lease.Runs;
        _warnings.AddRange(report.Warnings.Except(_warnings).Take(MaxWarnings - _warnings.Count).ToList());
        Telemetry.RunsDone.Add(lease.Runs);
        Telemetry.RunsFailed.Add(report.FailedRuns);
        if (State == CampaignState.Running)
            Advance();
    }

    private void Advance()
    {
        var backlog = Campaign.Order.Count - _schedule.Done;
        Telemetry.Backlog.Add(backlog - _backlog);
        _backlog = backlog;
        if (_schedule.IsComplete || (Campaign.Plan.Campaign.Stop is not null && _schedule.IsIdle))
            _concluding = ConcludeAsync();
    }

    private async Task ConcludeAsync()
    {
        State = CampaignState.Summarising;
        var token = _cancellation.Token;
        try
        {
            if (await OnOwnThread(async () => Rounds.Next(Campaign, await PartLedger.CommittedAsync(Campaign))) is [_, ..] round
                && !_schedule.IsComplete)
            {
                round.ForEach(_schedule.Offer);
                State = Ended.IsCompleted ? State : CampaignState.Running;
                return;
            }

            Conclusion = await OnOwnThread(() => Conclusion.WriteAsync(Campaign, token));
            End(CampaignState.Finished);
        }
        catch (Exception error)
        {
            End(CampaignState.Stopped, error.Message);
        }

        Task<T> OnOwnThread<T>(Func<Task<T>> work) =>
            Task.Factory.StartNew(work, token, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
    }
}
