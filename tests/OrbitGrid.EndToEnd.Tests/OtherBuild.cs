namespace OrbitGrid.EndToEnd.Tests;

/// <summary>The test host as if it had been compiled again: a copy whose assembly has another module id.</summary>
internal static class OtherBuild
{
    public static string Path { get; } = Make();

    private static string Make()
    {
        var source = new DirectoryInfo(AppContext.BaseDirectory);
        var folder = Directory.CreateDirectory(System.IO.Path.TrimEndingDirectorySeparator(source.FullName) + "-other-build");
        foreach (var file in source.GetFiles())
            file.CopyTo(System.IO.Path.Join(folder.FullName, file.Name), overwrite: true);
        var assembly = typeof(ProbeStudy).Assembly;
        var content = File.ReadAllBytes(assembly.Location);
        content[content.AsSpan().IndexOf(assembly.ManifestModule.ModuleVersionId.ToByteArray())] ^= 1;
        var path = System.IO.Path.Join(folder.FullName, System.IO.Path.GetFileName(assembly.Location));
        File.WriteAllBytes(path, content);
        return path;
    }
}
