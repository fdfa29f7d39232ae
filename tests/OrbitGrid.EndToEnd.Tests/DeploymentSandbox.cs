using System.Text.RegularExpressions;

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>Runs the command lines of containers as local processes, with their addresses, ports and mounted paths replaced.</summary>
internal sealed partial class DeploymentSandbox(TempFolder folder) : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(20) };
    private readonly Dictionary<string, string> _ports = [];
    private readonly Stack<ToolProcess> _processes = [];

    /// <summary>Gives each of these ports a free one to stand for it.</summary>
    public void MapPorts(params IEnumerable<int> ports)
    {
        foreach (var port in ports)
            _ports[$"{port}"] = $"{LocalCluster.FreePort()}";
    }

    /// <param name="command">The program's name in its image, then its arguments.</param>
    /// <param name="environment">The container's variables.</param>
    /// <param name="mounts">The local folder for each mounted path.</param>
    public ToolProcess Start(IEnumerable<string> command, IDictionary<string, string> environment, IDictionary<string, string> mounts)
    {
        string Local(string value)
        {
            if (value.StartsWith('/'))
            {
                var mount = Assert.Single(mounts, mount => $"{value}/".StartsWith($"{mount.Key}/", StringComparison.Ordinal));
                return mount.Value + value[mount.Key.Length..];
            }

            var address = Address().Match(value);
            return value == "auto" ? "127.0.0.1"
                : address.Success ? $"{address.Groups["scheme"]}127.0.0.1:{_ports[address.Groups["port"].Value]}"
                : _ports.GetValueOrDefault(value, value);
        }

        var arguments = command.Skip(1).Select(Local);
        string[] line = command.First() switch
        {
            "orbitgrid" => [ToolProcess.Tool[0], Path.Combine(AppContext.BaseDirectory, "OrbitGrid.Cli.dll"), .. arguments],
            "redis-server" => [Installed.Program("redis-server"), .. arguments, "--bind", "127.0.0.1"],
            var program => [Installed.Program(program), .. arguments],
        };
        var variables = environment.ToDictionary(pair => pair.Key, pair => pair.Key == "AWS_ENDPOINT_URL" ? pair.Value : Local(pair.Value));
        variables["AWS_EC2_METADATA_DISABLED"] = "true";
        _processes.Push(new ToolProcess(folder.Path, line, variables));
        return _processes.Peek();
    }

    public string LocalPort(int port) => _ports[$"{port}"];

    /// <summary>The body of a successful answer, or null.</summary>
    public string Get(int port, string path)
    {
        try
        {
            return _http.GetStringAsync($"http://127.0.0.1:{LocalPort(port)}{path}").GetAwaiter().GetResult();
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public static void AwaitProbe(ToolProcess server, Func<bool> passes) => ToolProcess.Until(
        () => server.Process.HasExited
            ? throw new InvalidOperationException($"The server ended.\n{server.Error}{server.Output}")
            : passes(),
        "a probe");

    public static bool Succeeds(ToolProcess process) => process.Process.WaitForExit(20_000) && process.Process.ExitCode == 0;

    public void Dispose()
    {
        while (_processes.TryPop(out var process))
            process.Dispose();
        _http.Dispose();
    }

    [GeneratedRegex(@"^(?<scheme>http://)?[a-z-]+:(?<port>\d+)$")]
    private static partial Regex Address();
}
