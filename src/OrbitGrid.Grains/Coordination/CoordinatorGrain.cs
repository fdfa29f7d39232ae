using Microsoft.Extensions.Logging;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;
using Orleans.Concurrency;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Keeps a campaign's session alive. Workers keep asking for work, and that is what revives it after its silo dies.</summary>
[Reentrant]
internal sealed class CoordinatorGrain(EngineSettings settings, ISiloStatusOracle silos, ILogger<CoordinatorGrain> logger)
    : Grain, ICoordinatorGrain, IDisposable
{
    // Loading, submitting and cancelling take turns; all else interleaves.
    private readonly SemaphoreSlim _changing = new(1);
    private readonly DataFiles _uploads = new();
    private CampaignRecord? _record;
    private CampaignSession? _session;
    private bool _loaded;

    private string Key => this.GetPrimaryKeyString();

    private IResultStore Store => settings.StoreOf(Key);

    private IRegistryGrain Registry => GrainFactory.Registry();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var second = TimeSpan.FromSeconds(1);
        this.RegisterGrainTimer(TickAsync, new GrainTimerCreationOptions(second, second) { Interleave = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        // The registry still says "running", so another activation takes over.
        (var session, _session) = (_session, null);
        return session?.CloseAsync(CampaignState.Running) ?? Task.CompletedTask;
    }

    public Task<SubmitReply> Submit(byte[] manifest) => Exclusively(async () =>
    {
        try
        {
            var campaign = new StoredCampaign(Store, Manifest.Parse(manifest, new Location("The submitted campaign")), settings.Studies);
            var admitted = await Admission.ReviewAsync(Store, campaign.Plan.Campaign, settings.Studies);
            var (build, refusal) = await Registry.ChooseBuild(Key, campaign.Manifest.ToolVersions[^1], settings.Build);
            if (settings.RegistryStore is not null && FolderLock.IsHeld(Store))
                refusal =
                    $"{Store.Location}: A process outside the cluster is writing this result folder. Wait for it, or choose another --out.";
            if (!settings.MayRun(campaign.Plan.Study.Name) && !(await Registry.Workers()).Any(worker => worker.AllowsCommands))
                refusal =
                    "This campaign starts a program, which no silo of the cluster allows. "
                    + "Its operator can start silos with --allow-commands.";
            if (refusal is not null)
                return new SubmitReply(refusal, []);
            if (await Task.Run(() => DataFiles.MissingAsync(Store, admitted)) is [_, ..] missing)
                return new SubmitReply(null, missing);
            if (_session is { Ended.IsCompleted: false } running && running.Campaign.Revision == admitted.Revision
                && _record?.Build == build)
                return SubmitReply.Running;

            await ReplaceSessionAsync(null);
            var stored = await Admission.AdmitAsync(Store, admitted, settings.Studies);
            await RecordAsync(new CampaignRecord(Key, CampaignState.Running, build, stored.Plan.Study.Name, stored.Order.Count));
            await ReplaceSessionAsync(await CampaignSession.OpenAsync(_record!, stored, recovered: false, logger));
            return SubmitReply.Running;
        }
        catch (InputException refusal)
        {
            return new SubmitReply(refusal.Message, []);
        }
    });

    public Task Upload(string sha256, int length, int offset, byte[] piece) => _uploads.AddAsync(Store, sha256, length, offset, piece);

    public async Task<bool> Cancel()
    {
        await SessionAsync();
        return await Exclusively(async () =>
        {
            if (_record?.State != CampaignState.Running)
                return false;
            await (_session?.CloseAsync(CampaignState.Cancelled) ?? Task.CompletedTask);
            await RecordAsync(_record with { State = _session?.State ?? CampaignState.Cancelled, Done = _session?.Progress.Done ?? 0 });
            return _record.State == CampaignState.Cancelled;
        });
    }

    public async Task<CampaignProgress> Watch(TimeSpan wait)
    {
        if (await SessionAsync() is { } watched)
            await Task.WhenAny(watched.Ended, Task.Delay(wait));
        await RecordEndAsync();
        var progress = _session?.Progress
            ?? new CampaignProgress(_record?.State ?? CampaignState.Unknown, _record?.Runs ?? 0, _record?.Done ?? 0)
            {
                Failed = _record?.Failed ?? 0,
                Message = _record?.Message,
                RunsBySilo = _record?.RunsBySilo ?? [],
            };
        return progress with { Coordinator = silos.SiloAddress.Endpoint.ToString() };
    }

    public async Task<CampaignOutcome> Outcome()
    {
        var conclusion = _session?.Conclusion ?? await Task.Run(async () =>
            Conclusion.Of(await Conclusion.AnalyseAsync(await StoredCampaign.OpenAsync(Store, settings.Studies), default)));
        return new CampaignOutcome(string.Join('\n', conclusion.Tables), conclusion.FailedRuns,
            conclusion.Worst == Campaigns.Summaries.Outcome.Fail, conclusion.Worst == Campaigns.Summaries.Outcome.Undecided)
        {
            Warnings = [.. conclusion.Warnings],
        };
    }

    public async Task<Lease?> Take(WorkerInfo worker) => (await SessionForAsync(worker))?.Take(worker);

    public async Task<string[]> Renew(WorkerInfo worker, Lease[] leases)
    {
        var session = await SessionForAsync(worker);
        return [.. leases.Where(lease => session?.Renew(worker, lease) != true).Select(lease => lease.Id)];
    }

    public async Task<bool> Commit(WorkerInfo worker, Lease lease, RangeReport report) =>
        await SessionForAsync(worker) is not { } session || await session.CommitAsync(worker, lease, report);

    public async Task Abandon(Lease lease, Setback setback, string? reason) => (await SessionAsync())?.Abandon(lease, setback, reason);

    public void Dispose() => _changing.Dispose();

    private async Task<CampaignSession?> SessionForAsync(WorkerInfo worker) =>
        await SessionAsync() is { } session && worker.Build == _record?.Build ? session : null;

    private async Task<CampaignSession?> SessionAsync() => _loaded ? _session : await Exclusively(async () =>
    {
        if (_loaded)
            return _session;
        _record = await Registry.Find(Key);
        try
        {
            if (_record?.State == CampaignState.Running)
                await ReplaceSessionAsync(
                    await CampaignSession.OpenAsync(_record, await StoredCampaign.OpenAsync(Store, settings.Studies),
                        recovered: true, logger));
        }
        catch (InputException error)
        {
            await RecordAsync(_record! with { State = CampaignState.Stopped, Message = error.Message });
        }

        _loaded = true;
        return _session;
    });

    private async Task ReplaceSessionAsync(CampaignSession? session)
    {
        (var old, _session, _loaded) = (_session, session, session is not null);
        await (old?.CloseAsync(CampaignState.Running) ?? Task.CompletedTask);
        old?.Dispose();
    }

    private async Task TickAsync()
    {
        _session?.Tick(settings.LeaseSeconds, silos.IsDeadSilo);
        if (_session is { Ended.IsCompleted: false })
            DelayDeactivation(TimeSpan.FromMinutes(1));
        await RecordEndAsync();
    }

    private async Task RecordEndAsync() => await Exclusively(async () =>
    {
        if (_session is not { Ended.IsCompleted: true, Progress: var end } || _record?.State != CampaignState.Running)
            return false;
        try
        {
            await RecordAsync(_record with
            {
                State = end.State,
                Runs = end.Runs,
                Done = end.Done,
                Failed = end.Failed,
                Message = end.Message,
                RunsBySilo = end.RunsBySilo,
            });
            return true;
        }
        catch (IOException error)
        {
            // A failing store may be why it ended, and the user must still hear that. The next tick tries again.
            logger.CallFailed(Key, error);
            return false;
        }
    });

    private async Task RecordAsync(CampaignRecord record)
    {
        await Registry.Put(record);
        _record = record;
        if (record.State != CampaignState.Running)
            logger.CampaignEnded(Key, record.State, record.Message ?? "");
    }

    private async Task<T> Exclusively<T>(Func<Task<T>> change)
    {
        await _changing.WaitAsync();
        try
        {
            return await change();
        }
        finally
        {
            _changing.Release();
        }
    }
}
