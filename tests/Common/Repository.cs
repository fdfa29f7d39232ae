using System.IO.Compression;

namespace OrbitGrid.Testing;

/// <summary>Finds the checkout, and the real public data files that are kept outside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Path of a real data file, such as <c>gnss/yuma.txt</c>. Skips the test when the file is absent.</summary>
    public static string DataFile(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("ORBITGRID_TEST_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Assert.SkipUnless(
            File.Exists(path), $"Needs the public data file {relativePath}; set ORBITGRID_TEST_DATA to a folder that has it.");
        return path;
    }

    /// <summary>That file's content, unpacked if it is gzipped.</summary>
    public static string DataText(string relativePath)
    {
        using var file = File.OpenRead(DataFile(relativePath));
        using var reader = new StreamReader(relativePath.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(file, CompressionMode.Decompress)
            : file);
        return reader.ReadToEnd();
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "OrbitGrid.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the checkout.");
        return folder.FullName;
    }
}
