using System.Collections.Concurrent;

namespace OrbitGrid.Grains.Work;

/// <summary>Threads that only compute, so that the thread pool stays free to answer grain calls.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly BlockingCollection<Func<bool>> _queue = [];
    private int _stuck;

    public ComputeThreads(EngineSettings settings)
    {
        for (var i = 0; i < settings.Threads; i++)
            StartThread();
    }

    /// <summary>Threads that ignored their cancellation and were replaced. Each may still be using a core.</summary>
    public int Stuck => _stuck;

    /// <summary>Ends soon after a cancellation, even if the work pays it no heed.</summary>
    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() => Perform(work, result), CancellationToken.None);
        await ((Task)result.Task).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((Task)result.Task).WaitAsync(Patience, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (result.TrySetCanceled(cancellation))
        {
            Interlocked.Increment(ref _stuck);
            StartThread();
        }

        return await result.Task;
    }

    public void Dispose() => _queue.CompleteAdding();

    // False if the work was given up, and its thread replaced.
    private static bool Perform<T>(Func<T> work, TaskCompletionSource<T> result)
    {
        Telemetry.BusyWorkers.Add(1);
        try
        {
            return result.TrySetResult(work());
        }
        catch (Exception error)
        {
            return result.TrySetException(error);
        }
        finally
        {
            Telemetry.BusyWorkers.Add(-1);
        }
    }

    private void StartThread() => new Thread(() =>
    {
        while (_queue.TryTake(out var perform, Timeout.Infinite) && perform())
        {
        }

        if (!_queue.IsCompleted)
            Interlocked.Decrement(ref _stuck);
    }, maxStackSize: 16 << 20)
    { IsBackground = true, Name = "OrbitGrid compute" }.UnsafeStart();
}
