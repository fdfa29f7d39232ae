using OrbitGrid.Results.Storage;

namespace OrbitGrid.Testing.Simulation;

/// <summary>A fault put into the protocol on purpose, which the simulation must catch.</summary>
internal enum PlantedFault
{
    None,

    /// <summary>A coordinator always believes that it still owns the store.</summary>
    NoFence,

    /// <summary>Nobody waits for a copy that lands after its time-out.</summary>
    NoWaitForLateCopies,

    /// <summary>A part gets the same name whoever commits it, so a late rollback can hit its successor's files.</summary>
    ReusedNames,
}

/// <summary>The files that all processes share.</summary>
/// <param name="IsObjectStore">As S3: a move is a copy and a deletion, and a request may land after it has failed.</param>
internal sealed record Medium(bool IsObjectStore, double FaultChance, PlantedFault Planted)
{
    public const int LateSeconds = 6;

    public SortedDictionary<string, byte[]> Files { get; } = new(StringComparer.Ordinal);

    public int LateWrites { get; set; }
}

/// <summary>One process's view of a medium. Without a process, it answers at once and never fails.</summary>
internal sealed class SimulatedStore(World world, Medium medium, Process process) : IResultStore
{
    public const string Failure = "The request timed out.";

    private byte[] _ownClaim;

    public string Location => "simulated";

    public int LateWriteSeconds => medium.IsObjectStore && medium.Planted != PlantedFault.NoWaitForLateCopies ? Medium.LateSeconds : 0;

    public IResultStore Within(string prefix) => throw new NotSupportedException();

    public async Task<Stream> OpenAsync(string key) => await GetAsync(key) is { } content ? new MemoryStream(content) : null;

    public async Task<byte[]> ReadAsync(string key, long offset, int count) =>
        await GetAsync(key) is { } content ? content[(int)offset..(int)Math.Min(content.Length, offset + count)] : null;

    public async Task WriteAsync(string key, Func<Stream, Task> write)
    {
        using var stream = new MemoryStream();
        await write(stream);
        var content = stream.ToArray();
        _ownClaim = key == "staging/owner" ? content : _ownClaim;
        await RequestAsync<bool>(() => (true, () => medium.Files[key] = content));
    }

    public async Task<bool> MoveAsync(string key, string newKey)
    {
        var found = await RequestAsync<bool>(() => !medium.Files.TryGetValue(key, out var content) ? (false, null) : (true, () =>
        {
            medium.Files[newKey] = content;
            if (!medium.IsObjectStore)
                medium.Files.Remove(key);
        }
        ));
        if (found && medium.IsObjectStore)
            await DeleteAsync(key);
        return found;
    }

    public Task DeleteAsync(string key) => RequestAsync<bool>(() => (true, () => medium.Files.Remove(key)));

    public Task<IReadOnlyList<StoredFile>> ListFilesAsync(string folder) => RequestAsync<IReadOnlyList<StoredFile>>(() => ([..
        from file in medium.Files
        where folder == "" || file.Key.StartsWith(folder + "/", StringComparison.Ordinal)
        select new StoredFile(file.Key, file.Value.Length)], null));

    private Task<byte[]> GetAsync(string key) => RequestAsync<byte[]>(() =>
        (key == "staging/owner" && medium.Planted == PlantedFault.NoFence ? _ownClaim : medium.Files.GetValueOrDefault(key), null));

    /// <param name="accept">What the store does when the request arrives: it finds the answer, and the change that is to land.</param>
    private Task<T> RequestAsync<T>(Func<(T Answer, Action Land)> accept)
    {
        if (process is null)
        {
            var (known, now) = accept();
            now?.Invoke();
            return Task.FromResult(known);
        }

        var reply = new TaskCompletionSource<T>();
        process.BeforeRequest?.Invoke();
        process.After(Latency(), () =>
        {
            var fails = world.Strikes(medium.FaultChance);
            var (answer, land) = fails && world.Random.Next(3) == 0 ? default : accept();
            var isSlow = medium.IsObjectStore && land is not null && (fails || world.Strikes(0.03));
            var delay = isSlow ? world.Between(0, Medium.LateSeconds) : 0;
            medium.LateWrites += fails && isSlow ? 1 : 0;
            if (isSlow)
                world.After(delay, land);
            else
                land?.Invoke();
            if (fails)
                process.After(Latency(), () => reply.SetException(new IOException(Failure)));
            else
                process.After(delay + Latency(), () => reply.SetResult(answer));
        });
        return reply.Task;
    }

    private double Latency() => world.Strikes(0.01) ? world.Between(0, 3) : world.Between(0.001, 0.03);
}
