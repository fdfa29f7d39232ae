using OrbitGrid.CommandLine;

[assembly: CaptureConsole]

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

    /// <summary>
    /// Runs the tool in this process, which spares compiling it again, and returns what the test has printed so far.
    /// </summary>
    /// <param name="command">Arguments, split at spaces. Those that start with ./ lie in the test's folder.</param>
    internal async Task<string> CallAsync(string command)
    {
        var arguments = command.Split(' ').Select(word => word is ['.', '/', .. var name] ? Folder[name] : word);
        Assert.Equal(0, await OrbitGridTool.RunAsync([.. arguments]));
        return TestContext.Current.TestOutputHelper.Output;
    }
}
