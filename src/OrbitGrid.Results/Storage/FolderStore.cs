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

    public async Task<byte[]?> ReadAsync(string key, long offset, int count)
    {
        await using var file = await OpenAsync(key);
        if (file is null)
            return null;
        var content = new byte[Math.Clamp(file.Length - offset, 0, count)];
        file.Position = offset;
        file.ReadExactly(content);
        return content;
    }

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

            Rename(temporary, final);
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
            Rename(PathOf(key), WithFolder(PathOf(newKey)));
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

    public Task<IReadOnlyList<StoredFile>> ListFilesAsync(string folder) => Guarded(() =>
    {
        var start = new DirectoryInfo(folder == "" ? path : PathOf(folder));
        List<StoredFile> files = [];
        try
        {
            foreach (var file in start.EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.Exists))
                files.Add(new(Path.GetRelativePath(path, file.FullName).Replace(Path.DirectorySeparatorChar, '/'), file.Length));
        }
        catch (DirectoryNotFoundException) when (!Directory.Exists(start.FullName))
        {
            // It holds nothing.
        }

        return Task.FromResult<IReadOnlyList<StoredFile>>([.. files.OrderBy(file => file.Key, StringComparer.Ordinal)]);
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
        Folders.Create(Path.GetDirectoryName(file)!);
        return file;
    }

    private static void Rename(string from, string to)
    {
        File.Move(from, to, overwrite: true);
        Folders.Flush(Path.GetDirectoryName(to)!);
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
