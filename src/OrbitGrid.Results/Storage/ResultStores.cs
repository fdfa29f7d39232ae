using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

internal static partial class ResultStores
{
    /// <summary>The store at <c>s3://bucket/prefix</c> or in a folder. Nothing is touched until the store is used.</summary>
    /// <exception cref="InputException">The location has a URI scheme other than s3.</exception>
    public static IResultStore Open(string location)
    {
        if (IsS3(location))
            return OpenS3(location);
        if (!HasScheme(location))
            return new FolderStore(location);
        var scheme = Scheme().Match(location).Groups["scheme"].Value;
        var cure = scheme.Equals("file", StringComparison.OrdinalIgnoreCase)
            ? "Give the folder's path without it."
            : "Give a folder, or s3://BUCKET/PREFIX. A folder with such a name needs ./ before it.";
        throw new InputException(
            $"{Quote.Of(location)} has the scheme {Quote.Of(scheme)}, where results cannot be kept. {cure}");
    }

    /// <summary>A path that can only be on this machine.</summary>
    /// <exception cref="InputException">It is written as a URI.</exception>
    public static string LocalPath(string path) =>
        HasScheme(path) ? throw new InputException($"{Quote.Of(path)} is a URI. Give a path on this machine.") : path;

    /// <summary>Whether a location is written as a URI, and so must never be taken for a relative path.</summary>
    public static bool HasScheme(string location) => IsS3(location) || Scheme().IsMatch(location);

    /// <summary>True for <c>s3:/bucket</c> too: that slip deserves an error, not a folder named <c>s3:</c>.</summary>
    public static bool IsS3(string location) => location.StartsWith("s3:", StringComparison.OrdinalIgnoreCase);

    // Kept out of line, so that the AWS assemblies load only when they are used.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static S3Store OpenS3(string address) => S3Store.Open(address, Environment.GetEnvironmentVariable);

    // One letter is a Windows drive. Without a slash, only the names of well-known stores count: run:1 is a folder.
    [GeneratedRegex(
        @"\A\s*((?<scheme>[a-z][\w+.:-]+):[/\\]|(?<scheme>[a-z])://"
            + @"|(?<scheme>s3[an]?|gc?s|az|abfss?|wasbs?|hdfs|file):)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();
}
