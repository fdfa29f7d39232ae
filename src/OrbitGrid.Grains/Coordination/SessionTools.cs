using Microsoft.Extensions.Logging;
using OrbitGrid.Grains.Work;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Everything in a session that is neither its own logic nor its store. A simulation replaces these.</summary>
internal class SessionTools(ILogger logger)
{
    public ILogger Logger => logger;

    public Compaction Compaction { get; init; } = new();

    /// <summary>Whether it is a cluster's session, to which other silos may yet come.</summary>
    public bool IsCluster { get; init; }

    public virtual string NewId() => Guid.NewGuid().ToString("N");

    /// <summary>Off the grain's scheduler, so that a slow store holds up no other turn.</summary>
    public virtual Task<T> OffloadAsync<T>(Func<Task<T>> requests) => Task.Run(requests);

    /// <summary>For work that also computes, which would starve the thread pool.</summary>
    public virtual Task<T> ComputeAsync<T>(Func<Task<T>> work) => OwnThread.StartAsync(work);

    /// <summary>For requests whose failure does no harm. False if they failed.</summary>
    public Task<bool> TryAsync(IResultStore store, Func<Task> requests) => OffloadAsync(async () =>
    {
        try
        {
            await requests();
            return true;
        }
        catch (IOException error)
        {
            logger.CallFailed(store.Location, error);
            return false;
        }
    });

    /// <summary>Stages the derived files of a finished campaign.</summary>
    public virtual Task<StagedConclusion> ConcludeAsync(PartReader reader, ChoreBoard chores, CancellationToken cancellation) =>
        Summarising.RunAsync(reader, chores, this, cancellation);
}
