using System.Text;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>Another coordinator has claimed the store, and this one must leave it alone.</summary>
internal sealed class SupersededException(IResultStore store)
    : Exception($"Another process has taken over {store.Location}");

/// <summary>The only writer of a campaign's parts. It stays right when it dies, stalls or has a rival, on a store without locks.</summary>
/// <remarks>
/// Four rules do that.
/// <list type="number">
/// <item>A part gets into place only by a move from <c>staging/</c>, and under a name that was never used before.</item>
/// <item>A new owner writes its name, then empties <c>staging/</c>, and only then lists the parts. An owner reads that name back after
/// files were staged and before it moves them. So a stale owner's move either comes before its successor's listing, or finds
/// nothing.</item>
/// <item>A deletion is written down as a <see cref="Swap"/> before that reading back, and a new owner finishes all swaps. So it never
/// counts on a file that a stale owner may yet delete.</item>
/// <item>A swap counts only while its author's term is on file, and a new owner removes the earlier terms before it lists the parts.
/// So a swap that a stale owner writes down later, from a stale view, is never carried out.</item>
/// </list>
/// That leaves a copy which the store has accepted and not yet shown. The caller waits out <see cref="IResultStore.LateWriteSeconds"/>.
/// </remarks>
/// <param name="newId">Gives a different word of hexadecimal digits each time.</param>
internal sealed class Ledger(StoredCampaign campaign, Func<string> newId)
{
    public const string StagingFolder = "staging";

    private const string OwnerKey = StagingFolder + "/owner";

    private readonly IResultStore _store = campaign.Store;
    private readonly string _owner = newId();

    /// <summary>Where a worker leaves one of the files of an attempt, whose name is never used again.</summary>
    public static string StagedKey(string attempt, int index) => $"{StagingFolder}/{attempt}.{index}";

    /// <summary>Takes the store over, and finishes or clears what earlier owners left.</summary>
    /// <param name="spares">Which other files in the staging folder must stay.</param>
    /// <returns>Whether there was an owner that had not finished.</returns>
    public async Task<bool> ClaimAsync(Func<string, bool> spares)
    {
        var hadOwner = await _store.ExistsAsync(OwnerKey);
        await _store.WriteAsync(OwnerKey, Encoding.ASCII.GetBytes(_owner));
        await _store.WriteAsync(Swap.TermPrefix + _owner, Encoding.ASCII.GetBytes(_owner));
        if ((await StoredCampaign.ReadManifestAsync(_store))?.Revision != campaign.Revision)
            throw new SupersededException(_store);
        var staged = await _store.ListAsync(StagingFolder);
        var swaps = await Swap.ReadAllAsync(_store, staged);
        await RequireOwnershipAsync();
        foreach (var swap in swaps)
        {
            // In this order, so that a file which a stale owner moves meanwhile is seen at one of its two places.
            HashSet<string> present = [.. staged];
            foreach (var (_, to) in swap.Moves)
                present.UnionWith(await _store.ExistsAsync(to) ? [to] : []);

            // Written down again as this owner's, since its author's term may be removed while it is half done.
            if (swap.CanFinish(present.Contains))
                await SwapAsync(swap);
        }

        var old = staged.Where(key => key != OwnerKey && key != Swap.TermPrefix + _owner && !spares(key))
            .ToLookup(key => key.StartsWith(Swap.TermPrefix, StringComparison.Ordinal));
        await _store.DeleteAsync(old[true]);

        // A successor that still saw those terms may need the staged files.
        await RequireOwnershipAsync();
        await _store.DeleteAsync(old[false]);
        return hadOwner;
    }

    /// <summary>Takes the inventory and deletes its leftovers, so that each run stands once. No commit may be under way.</summary>
    public async Task<Inventory> ReconcileAsync(IEnumerable<Part> known)
    {
        var inventory = await Inventory.TakeAsync(campaign, known, []);
        await DiscardAsync(inventory.Leftovers);
        return inventory;
    }

    /// <summary>The part under the name that it will have.</summary>
    public Part Named(Part part) => part with { Tag = newId()[..8] };

    /// <summary>Moves an attempt's staged files to these keys, the last one last. False if one of them is gone.</summary>
    public async Task<bool> CommitAsync(string attempt, IReadOnlyList<string> keys)
    {
        await RequireOwnershipAsync();
        var moved = await Requests.SelectAsync(Enumerable.Range(0, keys.Count - 1), Move);
        if (moved.Contains(false) || !await Move(keys.Count - 1))
            return false;

        // A slow copy may have landed after a successor's listing, and must then not be called committed.
        await RequireOwnershipAsync();
        return true;

        Task<bool> Move(int index) => _store.MoveAsync(StagedKey(attempt, index), keys[index]);
    }

    /// <summary>The swap that puts an attempt's staged part in the place of others; null if one of its files is gone.</summary>
    public async Task<Swap?> PrepareAsync(IEnumerable<Part> old, Part? replacement, string attempt)
    {
        List<(string From, string To)> moves = [.. (replacement?.Keys ?? []).Select((key, index) => (StagedKey(attempt, index), key))];
        var areStaged = await Requests.SelectAsync(moves, move => _store.ExistsAsync(move.From));
        return areStaged.Contains(false) ? null : new Swap([.. old.SelectMany(part => part.Keys)], moves);
    }

    /// <summary>Safe to repeat after a failure.</summary>
    public async Task SwapAsync(Swap swap)
    {
        var key = $"{Swap.Prefix}{_owner}.{newId()}";
        await _store.WriteAsync(key, swap.Encode());
        await RequireOwnershipAsync();
        await swap.ApplyAsync(_store);
        await _store.DeleteAsync(key);
    }

    public Task DiscardAsync(IEnumerable<string> keys) => keys.ToList() is [_, ..] some ? SwapAsync(new(some, [])) : Task.CompletedTask;

    /// <summary>Removes the engine's own files from a finished campaign.</summary>
    public async Task ReleaseAsync()
    {
        await RequireOwnershipAsync();
        await _store.DeleteFolderAsync(StoreWorkspace.RootFolder);
        await _store.DeleteFolderAsync(StagingFolder);
    }

    private async Task RequireOwnershipAsync()
    {
        if (await _store.ReadAsync(OwnerKey) is not { } owner || Encoding.ASCII.GetString(owner) != _owner)
            throw new SupersededException(_store);
    }
}
