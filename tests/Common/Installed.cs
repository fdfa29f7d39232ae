namespace OrbitGrid.Testing;

/// <summary>Finds the outside programs that tests use, and skips the test when one is absent.</summary>
internal static class Installed
{
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {name} on the PATH.");
        return path;
    }

    /// <summary>Path of a script in tests/tools, which needs this npm package.</summary>
    public static string NodeScript(string name, string package)
    {
        var tools = Path.Combine(Repository.Root, "tests", "tools");
        Assert.SkipUnless(Directory.Exists(Path.Combine(tools, "node_modules", package)), $"Needs {package}; run 'npm ci' in tests/tools.");
        return Path.Combine(tools, name);
    }
}
