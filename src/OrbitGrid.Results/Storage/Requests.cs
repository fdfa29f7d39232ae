namespace OrbitGrid.Results.Storage;

/// <summary>Keeps many requests to a store in flight, to hide their latency. It starts no thread, so a simulation can drive it.</summary>
internal static class Requests
{
    public const int InFlight = 48;

    /// <summary>Starts no more after a failure, and ends only when none is in flight.</summary>
    public static async Task<TResult[]> SelectAsync<T, TResult>(IEnumerable<T> items, Func<T, Task<TResult>> request)
    {
        var all = items.ToArray();
        var results = new TResult[all.Length];
        var next = -1;
        await Task.WhenAll(Enumerable.Range(0, Math.Min(InFlight, all.Length)).Select(async _ =>
        {
            try
            {
                for (int i; (i = Interlocked.Increment(ref next)) < all.Length;)
                    results[i] = await request(all[i]);
            }
            finally
            {
                Volatile.Write(ref next, all.Length);
            }
        }).ToArray());
        return results;
    }

    public static Task ForEachAsync<T>(IEnumerable<T> items, Func<T, Task> request) => SelectAsync(items, async item =>
    {
        await request(item);
        return true;
    });

    /// <summary>The results in order, with the next few requested ahead as far as their bytes allow.</summary>
    public static async IAsyncEnumerable<TResult> AheadAsync<T, TResult>(
        IReadOnlyList<T> items, Func<T, long> bytes, Func<T, Task<TResult>> request)
    {
        const long BytesAhead = 16 << 20;
        Queue<Task<TResult>> started = [];
        var ahead = 0L;
        try
        {
            for (int given = 0, next = 0; given < items.Count; given++)
            {
                while (next < items.Count && (next == given || (started.Count < InFlight && ahead + bytes(items[next]) <= BytesAhead)))
                {
                    ahead += bytes(items[next]);
                    started.Enqueue(request(items[next++]));
                }

                ahead -= bytes(items[given]);
                yield return await started.Dequeue();
            }
        }
        finally
        {
            foreach (var unused in started)
            {
                await ((Task)unused)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
                if (unused is { IsCompletedSuccessfully: true, Result: IAsyncDisposable resource })
                    await resource.DisposeAsync();
            }
        }
    }
}
