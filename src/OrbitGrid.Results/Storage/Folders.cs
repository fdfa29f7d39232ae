using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace OrbitGrid.Results.Storage;

/// <summary>A new name survives a power cut only once its folder has been flushed too.</summary>
internal static class Folders
{
    public static void Create(string folder)
    {
        if (Directory.Exists(folder))
            return;
        var parent = Path.GetDirectoryName(Path.GetFullPath(Path.TrimEndingDirectorySeparator(folder)))!;
        Create(parent);
        Directory.CreateDirectory(folder);
        Flush(parent);
    }

    /// <summary>Windows journals its folders, and cannot flush one.</summary>
    public static void Flush(string folder)
    {
        const int ReadOnly = 0;
        if (OperatingSystem.IsWindows())
            return;

        // .NET refuses to open a folder. One that is gone or unreadable has nothing that we could flush.
        var descriptor = open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor < 0)
            return;
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(handle);
    }

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);
}
