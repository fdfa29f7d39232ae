using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>
/// One start of a program in a temporary folder. Disposing of it, or leaving this process, ends all that the program started.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    public const int MaxError = 2000;

    /// <summary>How many of the last characters that a program prints are kept.</summary>
    public const int MaxOutput = 1 << 24;

    private const int KillSignal = 9;

    // In a session of its own, the program's descendants can be ended together even after it has gone, and Ctrl-C does not reach it.
    private static readonly string? SetSid = OperatingSystem.IsLinux() ? Find("setsid") : null;
    private static readonly HashSet<ChildProcess> Live = [];
    private static bool s_exiting;

    private Process? _process;

    static ChildProcess() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
    {
        lock (Live)
        {
            s_exiting = true;
            foreach (var child in Live.ToList())
                child.Dispose();
        }
    };

    public string Folder { get; } = Directory.CreateTempSubdirectory("orbitgrid-run-").FullName;

    /// <summary>The full path of a program that is given by its full path, or by a name on the PATH.</summary>
    public static string? Find(string program) => (
        from folder in Path.IsPathRooted(program)
            ? [""]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted)
        select Path.Combine(folder, OperatingSystem.IsWindows() && !program.EndsWith(".exe", StringComparison.OrdinalIgnoreCase)
            ? program + ".exe"
            : program)).FirstOrDefault(File.Exists);

    /// <param name="content">Null for a folder.</param>
    public void Put(string place, byte[]? content, bool isExecutable = true)
    {
        var path = Path.Join(Folder, Layout.Inside(place) is { Length: > 0 } inside
            ? inside
            : throw new RunFailedException($"{Quote.Of(place)} is no name of a file."));
        Directory.CreateDirectory(content is null ? path : Path.GetDirectoryName(path)!);
        if (content is null)
            return;

        // A process that another thread starts meanwhile would hold the file open, and a program that is open cannot be run.
        lock (isExecutable ? Live : new object())
            File.WriteAllBytes(path, content);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | (isExecutable ? UnixFileMode.UserExecute : 0));
    }

    /// <summary>A failed row's reason, which must not depend on where the run took place.</summary>
    public RunFailedException Failure(string fault, string errorOutput) => s_exiting ? throw new IOException("OrbitGrid is stopping.")
        : new($"The program {fault}. {WithoutFolder(errorOutput).Trim()}".TrimEnd());

    public string WithoutFolder(string text) => text.Replace(Folder + Path.DirectorySeparatorChar, "");

    /// <summary>What the program printed.</summary>
    /// <exception cref="RunFailedException">It failed or took too long; the reason ends with its error output.</exception>
    public string Run(string program, IEnumerable<string> arguments, byte[] input, TimeSpan limit, CancellationToken cancellation)
    {
        var process = Start(program, arguments);
        var (output, error) = (TailAsync(process.StandardOutput, MaxOutput), TailAsync(process.StandardError, MaxError));

        // A program need not read its input, so a broken pipe is no fault.
        _ = Task.Run(() =>
        {
            using var pipe = process.StandardInput.BaseStream;
            pipe.Write(input);
        }, CancellationToken.None);

        var (clock, ended) = (Stopwatch.StartNew(), false);
        while (!(ended = process.WaitForExit(50)) && clock.Elapsed < limit)
            cancellation.ThrowIfCancellationRequested();

        // Where Ctrl-C reaches the program too, its end must not become a row before this process has stopped.
        if (ended && process.ExitCode != 0 && SetSid is null)
            cancellation.WaitHandle.WaitOne(300);
        Kill();
        var drained = Task.WaitAll([output, error], 5000, cancellation);
        if (s_exiting)
            throw new IOException("OrbitGrid is stopping.");

        var fault = !ended ? $"took more than timeout_s, {limit.TotalSeconds} s"
            : process.ExitCode != 0 ? $"ended with exit code {process.ExitCode}"
            : !drained ? "left a process behind that holds its output open"
            : null;
        return fault is null ? output.Result : throw Failure(fault, drained ? error.Result : "");
    }

    public void Dispose()
    {
        lock (Live)
            Live.Remove(this);
        Kill();
        try
        {
            Directory.Delete(Folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A folder left behind is no reason to lose the run.
        }

        if (!s_exiting)
            _process?.Dispose();
    }

    public static async Task<string> TailAsync(StreamReader reader, int most)
    {
        var (text, buffer) = (new StringBuilder(), new char[4096]);
        for (int read; (read = await reader.ReadAsync(buffer)) > 0;)
        {
            if (text.Append(buffer, 0, read).Length > 2 * most)
                text.Remove(0, text.Length - most);
        }

        return text.ToString(Math.Max(0, text.Length - most), Math.Min(most, text.Length));
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    public Process Start(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(SetSid ?? program, SetSid is null ? arguments : arguments.Prepend(program))
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // Python would hold a worker's answer back until it had many.
        start.Environment["PYTHONUNBUFFERED"] = "1";
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("ORBITGRID_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);

        try
        {
            lock (Live)
            {
                Live.Add(this);
                return _process = s_exiting ? throw new IOException("OrbitGrid is stopping.") : Process.Start(start)!;
            }
        }
        catch (Win32Exception error)
        {
            throw new IOException($"The program cannot be started: {error.Message}");
        }
    }

    public void Kill()
    {
        try
        {
            if (_process is { HasExited: false })
                _process.Kill(entireProcessTree: true);
            if (_process is not null && SetSid is not null)
                _ = Signal(-_process.Id, KillSignal);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has gone already.
        }
    }
}
