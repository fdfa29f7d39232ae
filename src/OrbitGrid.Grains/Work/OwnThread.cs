using System.Collections.Concurrent;

namespace OrbitGrid.Grains.Work;

/// <summary>Keeps asynchronous work on one thread between its requests to the store, so that it never computes on the pool.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A late post must not fail, and no handle is held.")]
internal sealed class OwnThread : SynchronizationContext
{
    private readonly BlockingCollection<(SendOrPostCallback Callback, object? State)> _posted = [];

    public static Task<T> StartAsync<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(() => Run(work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>On the calling thread, which it blocks.</summary>
    public static T Run<T>(Func<Task<T>> work)
    {
        var previous = Current;
        var context = new OwnThread();
        SetSynchronizationContext(context);
        try
        {
            var task = work();
            task.ContinueWith(_ => context.Post(_ => { }, null), TaskScheduler.Default);
            while (!task.IsCompleted)
            {
                var (callback, state) = context._posted.Take();
                callback(state);
            }

            return task.GetAwaiter().GetResult();
        }
        finally
        {
            SetSynchronizationContext(previous);
        }
    }

    public override void Post(SendOrPostCallback d, object? state) => _posted.Add((d, state));
}
