namespace OrbitGrid.Results.Storage;

internal readonly record struct StoredFile(string Key, long Bytes);

/// <summary>
/// Named files, keyed by relative paths with forward slashes. A file appears whole or not at all, and survives a crash once
/// its write has returned. Every fault of the medium is an <see cref="IOException"/>.
/// </summary>
internal interface IResultStore
{
    /// <summary>The folder or address, as messages show it.</summary>
    string Location { get; }

    /// <summary>For how long a request that failed, or whose sender died, may still take effect.</summary>
    int LateWriteSeconds => 0;

    /// <summary>The part of this store under a prefix.</summary>
    IResultStore Within(string prefix);

    /// <summary>A seekable stream, or null if there is no such file.</summary>
    Task<Stream?> OpenAsync(string key);

    /// <summary>A stretch of a file, cut short at its end; null if there is no such file.</summary>
    Task<byte[]?> ReadAsync(string key, long offset, int count);

    /// <summary>Creates or replaces a file with what <paramref name="write"/> puts out.</summary>
    Task WriteAsync(string key, Func<Stream, Task> write);

    /// <summary>Renames a file, replacing any at the new name. False if there is no such file.</summary>
    Task<bool> MoveAsync(string key, string newKey);

    /// <summary>Deleting what is not there does nothing.</summary>
    Task DeleteAsync(string key);

    /// <summary>The files at any depth under a folder ("" for all), in the ordinal order of their keys.</summary>
    Task<IReadOnlyList<StoredFile>> ListFilesAsync(string folder);

    /// <summary>Deletes everything under a folder.</summary>
    async Task DeleteFolderAsync(string folder) => await this.DeleteAsync(await this.ListAsync(StoreKey.Checked(folder)));
}

internal static class ResultStoreExtensions
{
    public static Task WriteAsync(this IResultStore store, string key, ReadOnlyMemory<byte> content) =>
        store.WriteAsync(key, stream => stream.WriteAsync(content).AsTask());

    public static async Task<byte[]?> ReadAsync(this IResultStore store, string key)
    {
        await using var stream = await store.OpenAsync(key);
        if (stream is null)
            return null;
        var content = new byte[stream.Length];
        await stream.ReadExactlyAsync(content);
        return content;
    }

    public static async Task<bool> ExistsAsync(this IResultStore store, string key) => await store.ReadAsync(key, 0, 1) is not null;

    public static async Task<IReadOnlyList<string>> ListAsync(this IResultStore store, string folder) =>
        [.. (await store.ListFilesAsync(folder)).Select(file => file.Key)];

    public static Task DeleteAsync(this IResultStore store, IEnumerable<string> keys) => Requests.ForEachAsync(keys, store.DeleteAsync);
}
