using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Empty files that say "this range is being computed". One that stays behind tells the next coordinator of a crash.</summary>
internal static class CrashMarks
{
    private const string Prefix = PartLedger.StagingFolder + "/started.";

    public static Task SetAsync(IResultStore store, Lease lease) => store.WriteAsync(Key(lease), ReadOnlyMemory<byte>.Empty);

    public static Task RemoveAsync(IResultStore store, Lease lease) => store.DeleteAsync(Key(lease));

    /// <summary>Returns the marked ranges, and deletes all other staged files so that an earlier coordinator cannot commit them.</summary>
    public static async Task<List<RunRange>> RecoverAsync(IResultStore store)
    {
        List<RunRange> marked = [];
        foreach (var key in await store.ListAsync(PartLedger.StagingFolder))
        {
            if (key.StartsWith(Prefix, StringComparison.Ordinal) && key.Split('.') is [_, var range, _]
                && Part.RangeOf(range + ".parquet") is { } found)
                marked.Add(found);
            else
                await store.DeleteAsync(key);
        }

        return marked;
    }

    private static string Key(Lease lease) => $"{Prefix}{lease.Range}.{lease.Id}";
}
