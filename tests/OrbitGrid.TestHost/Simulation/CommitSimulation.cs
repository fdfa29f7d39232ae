using System.Collections.Concurrent;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Grains;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Work;
using OrbitGrid.Results;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Testing.Simulation;

/// <param name="Fault">What went wrong; null if nothing did.</param>
internal sealed record ScheduleResult(int Seed, string Fault, int Crashes, int Rivals, int LateWrites, int Merges);

/// <summary>
/// One campaign under one seeded schedule of crashes, freezes, failing requests, late writes and rival coordinators. The session, ledger,
/// compaction and the workers' delivery and chores are the product's. The clock, the store, the grains' calls and the summary are not.
/// </summary>
internal sealed class CommitSimulation
{
    private const string Build = "simulated";
    private const int LeaseSeconds = 4;

    private static readonly Manifest Manifest = Manifest.Of(CampaignReader.ReadText(
        "{study: probe, replicates: 4, parameters: {rows: 2}, sweep: {x_m: [1, 2]}}", "c", ProbeStudy.Catalog, Overrides.None))
        with
    { Builds = [Build] };

    private static readonly ConcurrentDictionary<RunRange, (IReadOnlyList<byte[]>, WorkReport)> Computed = [];

    private readonly World _world;
    private readonly Medium _medium;
    private readonly StoredCampaign _asItStands;
    private readonly List<Coordinator> _coordinators = [];
    private readonly List<RunRange> _acknowledged = [];
    private readonly double _mishapChance;
    private Coordinator _current;
    private string _fault;
    private bool _isFinished;
    private int _crashes, _rivals, _merges, _silos;

    private CommitSimulation(int seed, PlantedFault planted)
    {
        _world = new World(seed);
        _world.CalmFrom = _world.Between(5, 90);
        _medium = new Medium(IsObjectStore: _world.Random.Next(3) > 0, FaultChance: Pick(0, 0.01, 0.04), planted);
        _medium.Files[Manifest.Key] = Manifest.Encode();
        _mishapChance = Pick(0, 0.01, 0.03);
        _asItStands = CampaignOf(null);
    }

    public static ScheduleResult Run(int seed, PlantedFault planted = PlantedFault.None)
    {
        var simulation = new CommitSimulation(seed, planted);
        var outside = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(simulation._world);
        try
        {
            simulation.Run();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outside);
        }

        return new(seed, simulation._fault, simulation._crashes, simulation._rivals, simulation._medium.LateWrites, simulation._merges);
    }

    private void Run()
    {
        Activate(recovered: false);
        for (var i = _world.Random.Next(2, 4); i > 0; i--)
            StartWorker();
        _world.After(_world.Between(1, 20), () => _fault ??= Oracle.LostAcknowledged(_asItStands, _acknowledged));
        _world.Run(() => _isFinished || _fault is not null, latest: _world.CalmFrom + 600);
        _fault ??= _isFinished ? Oracle.WrongRows(_asItStands, _medium) : "It hangs.";

        // What is frozen thaws, and what is on its way lands.
        var finished = _world.Now;
        _world.Run(() => _fault is not null || (_world.Now > finished + 2 * Medium.LateSeconds && _coordinators.TrueForAll(c => c.IsOver)),
            finished + 200);
        _fault ??= Oracle.WrongRows(_asItStands, _medium);
    }

    private double Pick(params double[] values) => values[_world.Random.Next(values.Length)];

    private StoredCampaign CampaignOf(Process process) => new(new SimulatedStore(_world, _medium, process), Manifest, ProbeStudy.Catalog);

    // As Orleans does when it believes the last activation gone, rightly or not.
    private void Activate(bool recovered)
    {
        if (_isFinished)
            return;
        var coordinator = _current = new Coordinator(new Process(_world));
        _coordinators.Add(coordinator);
        coordinator.Process.BeforeRequest = () => MaybeStrike(coordinator);
        Watch(CoordinateAsync(coordinator, recovered));
    }

    private void MaybeStrike(Coordinator coordinator)
    {
        if (!_world.Strikes(_mishapChance))
            return;
        var kind = _world.Random.Next(3);
        if (kind == 0)
            coordinator.Process.Kill();
        else if (kind == 1)
            coordinator.Process.Freeze(_world.Between(1, 60));
        _crashes += kind == 0 ? 1 : 0;
        _rivals += kind == 0 ? 0 : 1;
        Succeed(coordinator);
    }

    private void Succeed(Coordinator coordinator) => _world.After(_world.Between(0, 3), () =>
    {
        if (_current == coordinator)
            Activate(recovered: true);
    });

    private async Task CoordinateAsync(Coordinator coordinator, bool recovered)
    {
        var tools = new Tools(_world, _medium.Planted) { IsCluster = true, Compaction = new(Batch: _world.Random.Next(2, 5), MostLeft: 1) };
        var record = new CampaignRecord(
            "c", CampaignState.Running, Build, "probe", 8)
        { Audit = _world.Strikes(0.2) ? Audit.Checksums : Audit.None };
        try
        {
            var session = coordinator.Session = await CampaignSession.OpenAsync(record, CampaignOf(coordinator.Process), recovered, tools);
            while (!session.Ended.IsCompleted)
            {
                await coordinator.Process.DelayAsync(1);
                session.Tick(LeaseSeconds, _ => false);
            }

            _isFinished |= session.State == CampaignState.Finished;

            // A store that keeps failing may stop a campaign, and the user then submits it again. Nothing else may.
            if (session.State == CampaignState.Stopped && session.Message != SimulatedStore.Failure)
                _fault ??= $"It stopped: {session.Message}";
            await session.CloseAsync(CampaignState.Running);
        }
        catch (Exception error) when (error is IOException or SupersededException)
        {
            // The next request for work opens it again.
        }

        coordinator.Process.Kill();
        Succeed(coordinator);
    }

    private void StartWorker()
    {
        var process = new Process(_world);
        process.BeforeRequest = () =>
        {
            if (_world.Strikes(_mishapChance / 2))
                process.Freeze(_world.Between(1, 30));
            if (process.IsDead || !_world.Strikes(_mishapChance / 2))
                return;
            process.Kill();
            _crashes++;
            _world.After(1, StartWorker);
        };
        Watch(WorkAsync(process, new WorkerInfo(SiloAddress.New(IPAddress.Loopback, ++_silos, 1), Build, 1)));
    }

    private async Task WorkAsync(Process process, WorkerInfo info)
    {
        var campaign = CampaignOf(process);
        var believed = _current;
        while (!_isFinished || !believed.IsOver)
        {
            if (await CallAsync(session => Task.FromResult(session.Take(info))) is not (true, { } lease))
            {
                await process.DelayAsync(0.5);
                continue;
            }

            var isHeld = true;
            Watch(RenewAsync());
            try
            {
                await DoAsync(lease with { Verdict = null });
            }
            catch (IOException error)
            {
                await CallAsync(session => Task.FromResult(Abandon(session, lease, error)));
            }

            isHeld = false;

            async Task RenewAsync()
            {
                for (; isHeld; await process.DelayAsync(1))
                    await CallAsync(session => Task.FromResult(session.Renew(info, lease)));
            }
        }

        async Task DoAsync(Lease lease)
        {
            if (lease.Chore is { } text)
            {
                var chore = Chore.Parse(text);
                _merges += chore.Kind == ChoreKind.Merge ? 1 : 0;
                await CommitAsync(lease, await chore.DoAsync(campaign, lease.Id, default));
                return;
            }

            // A claimed time decides how the next ranges are cut, so coordinators cut differently.
            var (files, report) = Computed.GetOrAdd(lease.Range, _ => Delivery.Compute(campaign, lease, Build, new StudyContext()));
            await process.DelayAsync(_world.Between(0, 2));
            await Delivery.DeliverAsync(campaign.Store, lease, files, report with { Seconds = lease.Count * Pick(0.02, 0.04, 2) },
                staged => CommitAsync(lease, staged));
        }

        async Task<CommitReply> CommitAsync(Lease lease, WorkReport report)
        {
            for (var tries = 0; tries < 20; tries++)
            {
                if (await CallAsync(session => session.CommitAsync(info, lease, report)) is not (true, var reply))
                    continue;
                if (reply == CommitReply.Taken && lease.Runs > 0)
                    _acknowledged.Add(lease.Range);
                return reply;
            }

            return CommitReply.Unwanted;
        }

        // A worker may go on talking to an activation that has been replaced. A call may be lost either way, or time out.
        Task<(bool IsAnswered, T Answer)> CallAsync<T>(Func<CampaignSession, Task<T>> call)
        {
            believed = believed.IsOver || !_world.Strikes(0.9) ? _current : believed;
            var (callee, reply) = (believed, new TaskCompletionSource<(bool, T)>());
            process.After(3, () => reply.TrySetResult(default));
            if (!_world.Strikes(0.02))
                callee.Process.After(_world.Between(0.001, 0.02), () => Watch(AnswerAsync()));
            return reply.Task;

            async Task AnswerAsync()
            {
                if (callee.Session is null)
                    return;
                var answer = await call(callee.Session);
                if (!_world.Strikes(0.02))
                    process.After(_world.Between(0.001, 0.02), () => reply.TrySetResult((true, answer)));
            }
        }

        static bool Abandon(CampaignSession session, Lease lease, IOException error)
        {
            session.Abandon(lease, Setback.Fault, error.Message);
            return true;
        }
    }

    private async void Watch(Task task)
    {
        try
        {
            await task;
        }
        catch (Exception error)
        {
            _fault ??= error.ToString();
        }
    }

    private sealed class Coordinator(Process process)
    {
        public Process Process => process;

        public CampaignSession Session { get; set; }

        public bool IsOver => process.IsDead;
    }

    private sealed class Tools(World world, PlantedFault planted) : SessionTools(NullLogger.Instance)
    {
        // A part's tag is the first eight digits.
        public override string NewId() => $"{(planted == PlantedFault.ReusedNames ? 0 : world.Random.Next()):x8}{world.Random.Next():x8}";

        public override Task<T> OffloadAsync<T>(Func<Task<T>> requests) => requests();

        public override Task<T> ComputeAsync<T>(Func<Task<T>> work) => work();

        public override async Task<StagedConclusion> ConcludeAsync(PartReader reader, ChoreBoard chores, CancellationToken cancellation)
        {
            var attempt = NewId();
            await reader.Campaign.Store.WriteAsync(Ledger.StagedKey(attempt, 0), BitConverter.GetBytes(reader.Runs));
            return new(new Conclusion([], 0, Outcome.Pass, []), attempt, [SummaryFile.Key]);
        }
    }
}
