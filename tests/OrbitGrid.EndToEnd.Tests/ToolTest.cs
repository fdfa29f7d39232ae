namespace OrbitGrid.EndToEnd.Tests;

/// <summary>A test that uses the tool as a user does, from an empty folder of its own.</summary>
public abstract class ToolTest : IDisposable
{
    internal TempFolder Folder { get; } = new();

    public virtual void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static void NeedsPosix() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals and a shell.");

    /// <param name="command">Arguments, split at spaces.</param>
    internal ToolProcess Run(string command, int exitCode = 0) => Start(command).Expect(exitCode);

    internal ToolProcess Start(string command) => ToolProcess.Start(Folder.Path, command.Split(' '));
}
