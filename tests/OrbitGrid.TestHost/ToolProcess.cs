using System.Diagnostics;
using System.Text;

namespace OrbitGrid.Testing;

/// <summary>A child process with its output captured; by default the test host, which is the tool plus the probe study.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly StringBuilder _output = new(), _error = new();

    public ToolProcess(string folder, IEnumerable<string> command, IReadOnlyDictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(command.First(), command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "ORBITGRID" or "OTEL" or "AWS").ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        Process = Process.Start(start);
        Process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        Process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public static string[] Tool { get; } =
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
                ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "OrbitGrid.TestHost.dll"),
        ];

    public Process Process { get; }

    public string Output => Text(_output);

    public string Error => Text(_error);

    public static ToolProcess Start(string folder, params string[] arguments) => new(folder, [.. Tool, .. arguments]);

    /// <summary>Runs the tool to its end, which must be this exit code, with no stack trace.</summary>
    public static ToolProcess Run(string folder, int exitCode, params string[] arguments) => Start(folder, arguments).Expect(exitCode);

    public static void Until(Func<bool> condition, string what, double seconds = 120)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            if (clock.Elapsed.TotalSeconds > seconds)
                throw new TimeoutException($"Waited {seconds} s for {what}.");
        }
    }

    public ToolProcess Expect(int exitCode, double seconds = 240)
    {
        if (!Process.WaitForExit(TimeSpan.FromSeconds(seconds)))
            Kill();
        Process.WaitForExit();
        return Process.ExitCode == exitCode && !Error.Contains("   at ")
            ? this
            : throw new InvalidOperationException($"Expected exit code {exitCode}, got {Process.ExitCode}.\n{Error}\n{Output}");
    }

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    /// <summary>Sends a POSIX signal, named as in INT or STOP.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Ctrl-C. A test runner started in the background passes SIGINT on as ignored; SIGTERM takes the same path.</summary>
    public void Interrupt() => Signal(IgnoresSigint() ? "TERM" : "INT");

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }

    private bool IgnoresSigint() => OperatingSystem.IsLinux()
        && (Convert.ToInt64(File.ReadLines($"/proc/{Process.Id}/status")
            .First(line => line.StartsWith("SigIgn", StringComparison.Ordinal))[8..], 16) & 2) != 0;

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
            text.Append(line is null ? "" : line + "\n");
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}
