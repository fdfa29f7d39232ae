using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Grains.Work;
using OrbitGrid.Results;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>
/// The parts of a session's campaign: it commits, checks, merges and discards them, all through the <see cref="Ledger"/>.
/// </summary>
internal sealed class PartKeeper(StoredCampaign campaign, SessionTools tools, Pulse pulse, ChoreBoard chores, Action<string> warn)
{
    private const int MostTries = 4, MostMerges = 8, MostFalseAlarms = 8;

    private readonly Ledger _ledger = new(campaign, tools.NewId);
    private readonly Dictionary<string, Part> _parts = [];
    private readonly HashSet<Part> _merging = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<long, int> _damageAt = [];
    private bool _mergesFormat1;
    private long _settledAt;
    private int _falseAlarms;

    public long Done { get; private set; }

    /// <summary>Changes whenever the set of runs does.</summary>
    public long Version { get; private set; }

    public int Merges { get; private set; }

    public PartReader Reader() => new(campaign, [.. _parts.Values.OrderBy(part => part.First)]);

    /// <summary>Takes the store over, and returns the ranges that were being computed when an earlier coordinator died.</summary>
    public async Task<List<RunRange>> OpenAsync(bool recovered)
    {
        List<RunRange> marked = [];
        var hadOwner = await tools.OffloadAsync(() => _ledger.ClaimAsync(key =>
        {
            marked.AddRange(recovered && CrashMarks.RangeOf(key) is { } range ? [range] : []);
            return key == Heartbeat.Key || (recovered && CrashMarks.RangeOf(key) is not null);
        }));
        if (hadOwner || recovered)
            ExpectLateWrites();
        Adopt(await tools.OffloadAsync(() => _ledger.ReconcileAsync([])));
        _mergesFormat1 = tools.Compaction.WillMergeFormat1(_parts.Values);
        return marked;
    }

    /// <summary>False if the staged files are gone.</summary>
    public async Task<bool> CommitAsync(WorkReport report)
    {
        var part = _ledger.Named(PartOf(report)!);
        var moved = false;
        try
        {
            moved = await tools.OffloadAsync(() => _ledger.CommitAsync(report.Attempt, EncodedPart.KeysOf(part)));
        }
        catch (IOException)
        {
            await TakeBackAsync(part);
            ExpectLateWrites();
            throw;
        }

        if (moved)
            Replace([], part);
        else
            await TakeBackAsync(part);
        return moved;
    }

    /// <summary>Has the silos hold the stored parts to their checksums, and drops what must be computed again.</summary>
    public async Task AuditAsync(Audit audit, CancellationToken cancellation)
    {
        var forRetry = audit == Audit.ChecksumsAndFailures;

        // A merge reads its sources as closely as a check does.
        var parts = Reader().Parts.Where(part => forRetry || !(part.IsFormat1 && _mergesFormat1));
        var reports = await chores.RunAsync(
            [.. tools.Compaction.Pack(parts)
                .Where(some => some.Length > 0).Select(some => new Chore(ChoreKind.Check, some) { ForRetry = forRetry })]);
        await DropDamagedAsync(reports.SelectMany(report => report.Damaged));
        if (_parts.Values.Any(part => part.IsFormat1))
        {
            var (reader, context) = (Reader(), new StudyContext { Cancellation = cancellation });
            await DropAsync(await PersistAsync(() => tools.ComputeAsync(() => PartCheck.FindLostTablesAsync(reader, context))));
        }

        var withFailures = reports.SelectMany(report => report.WithFailures).Select(_parts.GetValueOrDefault).OfType<Part>().ToList();
        await Requests.ForEachAsync(withFailures, async part =>
        {
            while (_parts.ContainsKey(part.Name))
                await MergeAsync(new Chore(ChoreKind.Merge, [part]) { ForRetry = true });
        });
    }

    /// <summary>Starts the merges that are due. The caller must see to their failures.</summary>
    public List<Task> StartMerges(bool isLast) =>
        Merges >= MostMerges ? []
        : [.. tools.Compaction.Choose(_parts.Values.Where(part => !_merging.Contains(part)), isLast, _mergesFormat1)
            .Take(MostMerges - Merges).Select(sources => MergeAsync(new Chore(ChoreKind.Merge, sources)))];

    /// <summary>Waits out late writes, and then makes the store and this agree. True if they did not.</summary>
    public async Task<bool> SettleAsync()
    {
        await pulse.UntilAsync(() => pulse.Ticks >= _settledAt);
        var known = _parts.Values.ToList();
        var inventory = await PersistAsync(() => tools.OffloadAsync(() => _ledger.ReconcileAsync(known)));
        var hasChanged = !inventory.Parts.Select(part => part.Name).ToHashSet().SetEquals(_parts.Keys);
        Adopt(inventory);
        return hasChanged;
    }

    /// <summary>Drops those of these parts that the coordinator finds damaged too. A silo may only have been slow to see a file.</summary>
    public async Task DropDamagedAsync(IEnumerable<string> names)
    {
        var reader = new PartReader(campaign, [.. names.Select(_parts.GetValueOrDefault).OfType<Part>()]);
        if (reader.Parts.Count == 0)
            return;
        var damaged = await PersistAsync(() => tools.ComputeAsync(() => PartCheck.FindDamagedAsync(reader, CancellationToken.None)));
        if (damaged is [] && ++_falseAlarms > MostFalseAlarms)
            throw new IOException($"The silos cannot read {campaign.Store.Location}/{reader.Parts[0].RunsKey}, although it is whole.");
        await (damaged is [] ? pulse.WaitAsync(_falseAlarms * _falseAlarms / 2) : DropAsync(damaged));
    }

    /// <summary>Puts the derived files in place and gives the store up. False if they are no longer staged.</summary>
    public async Task<bool> PublishAsync(StagedConclusion staged)
    {
        if (!await tools.OffloadAsync(() => _ledger.CommitAsync(staged.Attempt, staged.Keys)))
            return false;
        await tools.TryAsync(campaign.Store, _ledger.ReleaseAsync);
        return true;
    }

    /// <summary>Repeats requests that are safe to repeat, so that one failure of the store does not stop a long campaign.</summary>
    public async Task<T> PersistAsync<T>(Func<Task<T>> requests)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await requests();
            }
            catch (IOException error) when (attempt < MostTries && error is not Results.Columns.DamagedFileException)
            {
                tools.Logger.CallFailed(campaign.Store.Location, error);
                ExpectLateWrites();
                await pulse.WaitAsync(attempt - 1);
            }
        }
    }

    private static Part? PartOf(WorkReport report) => report.Part is null ? null : Part.FromJson(JsonNode.Parse(report.Part)!);

    private async Task MergeAsync(Chore chore)
    {
        Merges++;
        _merging.UnionWith(chore.Parts);
        try
        {
            var report = (await chores.RunAsync(chore))[0];
            if (report.Damaged is [_, ..])
            {
                await DropDamagedAsync(report.Damaged);
                return;
            }

            var merged = PartOf(report) is { } part ? _ledger.Named(part) : null;
            if (await PersistAsync(() => tools.OffloadAsync(() => _ledger.PrepareAsync(chore.Parts, merged, report.Attempt))) is { } swap)
            {
                await SwapAsync(swap);
                Replace(chore.Parts, merged);
            }
            else if (++_falseAlarms > MostFalseAlarms)
            {
                throw new IOException(
                    $"The coordinator does not see a silo's files in {campaign.Store.Location}. All need the same result root.");
            }
        }
        finally
        {
            _merging.ExceptWith(chore.Parts);
            Merges--;
        }
    }

    private async Task DropAsync(List<(Part Part, string Fault)> damaged)
    {
        if (damaged is [])
            return;
        var parts = damaged.Select(entry => entry.Part).Distinct().ToList();
        foreach (var (part, fault) in damaged)
        {
            warn($"{fault} The runs of that part are computed again.");
            if ((_damageAt[part.First] = _damageAt.GetValueOrDefault(part.First) + 1) > MostTries)
                throw new IOException($"{campaign.Store.Location} keeps damaging the files that are written to it. {fault}");
        }

        await SwapAsync(new Swap([.. parts.SelectMany(part => part.Keys)], []));
        Replace(parts, null);
    }

    private Task<bool> SwapAsync(Swap swap) => PersistAsync(() => tools.OffloadAsync(async () =>
    {
        await _ledger.SwapAsync(swap);
        return true;
    }));

    // What this misses, the last reconciliation finds.
    private Task<bool> TakeBackAsync(Part part) => tools.TryAsync(campaign.Store, () => _ledger.DiscardAsync(part.Keys));

    // One more, since the next tick may be about to come.
    private void ExpectLateWrites() => _settledAt = campaign.Store.LateWriteSeconds is > 0 and var seconds ? pulse.Ticks + seconds + 1 : 0;

    private void Adopt(Inventory inventory)
    {
        var before = Inventory.RangesOf(_parts.Values);
        _parts.Clear();
        foreach (var part in inventory.Parts)
            _parts[part.Name] = part;
        Done = inventory.Parts.Sum(part => part.Runs);
        Version += before.SequenceEqual(Inventory.RangesOf(inventory.Parts)) ? 0 : 1;
        foreach (var fault in inventory.Faults)
            warn($"{fault} The runs of that part are computed again.");
        foreach (var key in inventory.Strays)
            warn($"{key} is no part of this campaign, and is left out. Move it away, since readers of *.parquet would count it.");
    }

    private void Replace(IEnumerable<Part> old, Part? replacement)
    {
        var change = replacement?.Runs ?? 0;
        foreach (var part in old.Where(part => _parts.Remove(part.Name)))
            change -= part.Runs;
        if (replacement is not null)
            _parts[replacement.Name] = replacement;
        Done += change;
        Version += change == 0 ? 0 : 1;
    }
}
