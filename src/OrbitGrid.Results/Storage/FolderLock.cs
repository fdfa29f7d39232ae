using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

/// <summary>Holds a result folder for one process. The operating system lets go when the process ends, however it ends.</summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".lock";

    private readonly FileStream _file;

    private FolderLock(FileStream file) => _file = file;

    /// <summary>Null for a store that is no folder, and has no locks.</summary>
    public static FolderLock? Take(IResultStore store)
    {
        if (store is not FolderStore { Location: var folder })
            return null;
        var path = Path.Join(folder, FileName);
        try
        {
            Folders.Create(folder);
            return new FolderLock(new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            throw new Location(folder)
                .Error("Another process is writing this result folder. Wait for it, stop it, or choose another --out.");
        }
        catch (Exception error) when (error is UnauthorizedAccessException || (error is IOException && !Directory.Exists(folder)))
        {
            throw new Location(folder).Error($"This cannot be a result folder: {error.Message} Choose another --out.");
        }
    }

    public static bool IsHeld(IResultStore store)
    {
        if (store is not FolderStore { Location: var folder })
            return false;
        try
        {
            File.OpenHandle(Path.Join(folder, FileName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return IsSharingViolation(error);
        }
    }

    public void Dispose() => _file.Dispose();

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsSharingViolation(Exception error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
