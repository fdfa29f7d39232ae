using System.Text;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

/// <summary>A file that a writer without a <see cref="FolderLock"/> keeps changing, so that others can tell that it lives.</summary>
internal static class Heartbeat
{
    public const string Key = Parts.Ledger.StagingFolder + "/heartbeat";

    // A cluster may be between two coordinators for this long. One process never pauses for more than a few beats.
    private static readonly TimeSpan ClusterSilence = TimeSpan.FromSeconds(20), ProcessSilence = TimeSpan.FromSeconds(4);

    public static Task BeatAsync(IResultStore store, bool isCluster) =>
        store.WriteAsync(Key, Encoding.ASCII.GetBytes($"{(isCluster ? "cluster" : "process")} {DateTime.UtcNow:O}"));

    /// <summary>By this machine's clock, which is good enough for a status.</summary>
    public static async Task<bool> IsRecentAsync(IResultStore store) => await ReadAsync(store) is { } beat && beat.Age < beat.Silence;

    /// <summary>Returns once the last writer is known to be gone. It watches for a change, since the clocks may differ.</summary>
    /// <exception cref="InputException">The writer is alive.</exception>
    public static async Task RequireSilenceAsync(IResultStore store, Action<string> say, CancellationToken cancellation)
    {
        if (await ReadAsync(store) is not { } first)
            return;
        var patience = TimeSpan.FromSeconds(
            Math.Clamp((first.Silence - first.Age).TotalSeconds, ProcessSilence.TotalSeconds, first.Silence.TotalSeconds));
        say($"{first.Writer} was writing {store.Location}. Watching for up to {patience.TotalSeconds:0} s whether it still is.");
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.Elapsed < patience;)
        {
            await Task.Delay(250, cancellation);
            if (await ReadAsync(store) is not { } next)
                return;
            if (next.Time != first.Time)
                throw new Location(store.Location).Error($"{next.Writer} is writing this result folder. "
                    + (next.IsCluster ? "Follow it with --cluster, cancel it there," : "Wait for it, stop it,")
                    + " or choose another --out.");
        }
    }

    private static async Task<Beat?> ReadAsync(IResultStore store) =>
        await store.ReadAsync(Key) is { } content && Encoding.ASCII.GetString(content).Split(' ') is [var writer, var text]
            && DateTimeOffset.TryParse(text, out var time)
            ? new Beat(writer == "cluster", time)
            : null;

    private sealed record Beat(bool IsCluster, DateTimeOffset Time)
    {
        public string Writer => IsCluster ? "A cluster" : "Another process";

        public TimeSpan Silence => IsCluster ? ClusterSilence : ProcessSilence;

        public TimeSpan Age => DateTimeOffset.UtcNow - Time;
    }
}
