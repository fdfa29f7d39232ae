using System.Runtime.CompilerServices;

namespace OrbitGrid.Results.Storage;

internal static class ResultStores
{
    /// <summary>The store at <c>s3://bucket/prefix</c> or in a folder. Nothing is touched until the store is used.</summary>
    public static IResultStore Open(string location) => IsS3(location) ? OpenS3(location) : new FolderStore(location);

    /// <summary>True for <c>s3:/bucket</c> too: that slip deserves an error, not a folder named <c>s3:</c>.</summary>
    public static bool IsS3(string location) => location.StartsWith("s3:", StringComparison.OrdinalIgnoreCase);

    // Kept out of line, so that the AWS assemblies load only when they are used.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static S3Store OpenS3(string address) => S3Store.Open(address, Environment.GetEnvironmentVariable);
}
