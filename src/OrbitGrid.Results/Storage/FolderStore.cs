namespace OrbitGrid.Results.Storage;

/// <summary>A result store in a local or shared folder.</summary>
internal sealed class FolderStore(string path) : IResultStore
{
    /// <summary>Ends the name of a file that is still being written, so that no <c>*.parquet</c> pattern sees it.</summary>
    public const string UnfinishedSuffix = ".writing";

    public string Location => path;

    public IResultStore Within(string prefix) => new FolderStore(PathOf(prefix));

    public Task<Stream?> OpenAsync(string key) => Guarded(() =>
    {
        try
        {
            return Task.FromResult<Stream?>(
                new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return Task.FromResult<Stream?>(null);
        }
    });

    public Task WriteAsync(string key, Func<Stream, Task> write) => Guarded(async () =>
    {
        var final = WithFolder(PathOf(key));
        var temporary = $"{final}.{Guid.NewGuid():N}{UnfinishedSuffix}";
        try
        {
            await using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete))
            {
                await write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, final, overwrite: true);
            return true;
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // How .NET reports EFBIG.
            throw new IOException($"File too large for this disk or quota: '{final}'", error);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    public Task<bool> MoveAsync(string key, string newKey) => Guarded(() =>
    {
        try
        {
            File.Move(PathOf(key), WithFolder(PathOf(newKey)), overwrite: true);
            return Task.FromResult(true);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return Task.FromResult(false);
        }
    });

    public Task DeleteAsync(string key) => Guarded(() =>
    {
        if (File.Exists(PathOf(key)))
            File.Delete(PathOf(key));
        return Task.FromResult(true);
    });

    public Task<IReadOnlyList<string>> ListAsync(string folder) => Guarded(() =>
    {
        var start = folder == "" ? path : PathOf(folder);
        var files = Directory.Exists(start) ? Directory.EnumerateFiles(start, "*", SearchOption.AllDirectories) : [];
        return Task.FromResult<IReadOnlyList<string>>(
            [.. files.Select(file => Path.GetRelativePath(path, file).Replace(Path.DirectorySeparatorChar, '/'))
                .Order(StringComparer.Ordinal)]);
    });

    public Task DeleteFolderAsync(string folder) => Guarded(() =>
    {
        try
        {
            Directory.Delete(PathOf(folder), recursive: true);
        }
        catch (IOException)
        {
            // It is not there, or a late worker has just put a file in it, which the next clearing takes.
        }

        return Task.FromResult(true);
    });

    private static string WithFolder(string file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return file;
    }

    private static async Task<T> Guarded<T>(Func<Task<T>> operation)
    {
        try
        {
            return await operation();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private string PathOf(string key) => Path.Join(path, StoreKey.Checked(key));
}
