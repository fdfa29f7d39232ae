using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Empty files that say "this range is being computed". One that stays behind tells the next coordinator of a crash.</summary>
internal static class CrashMarks
{
    private const string Prefix = Ledger.StagingFolder + "/started.";

    public static Task SetAsync(IResultStore store, Lease lease) => store.WriteAsync(Key(lease), ReadOnlyMemory<byte>.Empty);

    public static Task RemoveAsync(IResultStore store, Lease lease) => store.DeleteAsync(Key(lease));

    /// <summary>The range that a file marks; null for any other file.</summary>
    public static RunRange? RangeOf(string key) =>
        key.StartsWith(Prefix, StringComparison.Ordinal) && key.Split('.') is [_, var range, _]
            ? Part.ParseName(range + ".parquet")?.Range
            : null;

    private static string Key(Lease lease) => $"{Prefix}{lease.Range}.{lease.Id}";
}
