using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Keeps a session's <see cref="Heartbeat"/>, unless its process holds the folder's lock. A missed beat does no harm.</summary>
internal sealed class Presence(IResultStore store, SessionTools tools)
{
    private Task _writing = Task.CompletedTask;
    private bool _isSilent = !tools.IsCluster && store is FolderStore;

    public Task BeatAsync() =>
        _isSilent || !_writing.IsCompleted ? Task.CompletedTask : _writing = TryAsync(() => Heartbeat.BeatAsync(store, tools.IsCluster));

    /// <param name="forGood">Whether no other coordinator will follow, so that nobody need wait to see.</param>
    public async Task LeaveAsync(bool forGood)
    {
        _isSilent = true;
        await _writing;
        if (forGood)
            await TryAsync(() => store.DeleteAsync(Heartbeat.Key));
    }

    private Task<bool> TryAsync(Func<Task> request) => tools.TryAsync(store, request);
}
