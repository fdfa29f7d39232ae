using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace OrbitGrid.Testing;

/// <summary>
/// Redis and silos as processes of their own, on loopback or on the hosts of a <see cref="PrivateNetwork"/>. Silos work in another
/// folder than the client, as on other machines.
/// </summary>
internal sealed class LocalCluster : IDisposable
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(5) };

    // Below the ephemeral range, so that no outgoing connection takes one while its server restarts.
    private static int s_lastPort = 12_000 + System.Environment.ProcessId % 60 * 300;

    private readonly string _folder;
    private readonly PrivateNetwork _network;
    private readonly string[] _redisOptions;
    private readonly List<Silo> _silos = [];
    private ToolProcess _redis;

    /// <param name="redisOptions">Replace the default, a plain port; {port} stands for its number.</param>
    public LocalCluster(string folder, params string[] redisOptions) : this(folder, null, redisOptions)
    {
    }

    /// <param name="network">Gives each silo a host of its own. Redis and the clients are on its hub.</param>
    public LocalCluster(string folder, PrivateNetwork network, string[] redisOptions)
    {
        _folder = folder;
        _network = network;
        _redisOptions = redisOptions is [] ? ["--port", "{port}"] : redisOptions;
        Results = Directory.CreateDirectory(Path.Combine(folder, "silo", "results")).FullName;
        Environment["ORBITGRID_CLUSTER"] = $"{(network is null ? "127.0.0.1" : PrivateNetwork.Hub)}:{RedisPort}";
        RestartRedis();
    }

    public static bool HasRedis => System.Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
        .Any(dir => File.Exists(Path.Combine(dir, "redis-server")));

    public int RedisPort { get; } = FreePort();

    public string Results { get; set; }

    /// <summary>For silos and clients alike.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public IReadOnlyList<Silo> Silos => [.. _silos.Where(silo => !silo.Tool.Process.HasExited)];

    public string Logs => string.Concat(_silos.Select(silo => $"--- {silo.Address}\n{silo.Tool.Error}"));

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref s_lastPort);
            if (!Accepts(port))
                return port;
        }
    }

    /// <summary>Kills Redis and starts it again, empty.</summary>
    public void RestartRedis()
    {
        StopRedis();
        string[] addresses = _network is null ? ["127.0.0.1"] : ["127.0.0.1", PrivateNetwork.Hub];
        _redis = new ToolProcess(_folder,
            ["redis-server", "--bind", .. addresses, "--save", "", .. _redisOptions.Select(o => o.Replace("{port}", $"{RedisPort}"))]);
        ToolProcess.Until(() => Accepts(RedisPort), "Redis");
    }

    public void StopRedis()
    {
        _redis?.Dispose();
        _redis = null;
    }

    public Silo StartSilo(string options = "--threads 1 --failure-seconds 4")
    {
        var (port, gateway, http) = (FreePort(), FreePort(), FreePort());
        string[] arguments =
        [
            "silo", "--results", Results, .. $"--silo-port {port} --gateway-port {gateway} --http-port {http} {options}".Split(' '),
        ];
        var host = _network?.NextHost(Silos.Select(silo => silo.Host));
        string[] command = host is null
            ? [.. ToolProcess.Tool, .. arguments]
            : [.. host.Enter, .. ToolProcess.Tool, .. arguments, "--address", host.Address];
        var tool = new ToolProcess(Path.Combine(_folder, "silo"), command, Environment);
        _silos.Add(new Silo(tool, $"{host?.Address ?? "127.0.0.1"}:{port}", http) { Host = host });
        return _silos[^1];
    }

    /// <summary>Starts silos until there are this many, and waits until all are ready.</summary>
    public void Fill(int silos, string options = "--threads 1 --failure-seconds 4")
    {
        for (var missing = silos - Silos.Count; missing > 0; missing--)
            StartSilo(options);
        ToolProcess.Until(() => Silos.Count < silos
            ? throw new InvalidOperationException(Logs)
            : Silos.All(silo => silo.Get("readyz") is not null), "the silos");
    }

    public ToolProcess Start(string command) => new(_folder, [.. ToolProcess.Tool, .. command.Split(' ')], Environment);

    public ToolProcess Run(string command, int exitCode = 0) => Start(command).Expect(exitCode);

    public JsonNode Status(string campaign) => JsonNode.Parse(Run($"status {campaign} --json").Output);

    public void Dispose()
    {
        foreach (var silo in _silos)
            silo.Tool.Dispose();
        StopRedis();
    }

    private static bool Accepts(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    internal sealed record Silo(ToolProcess Tool, string Address, int HttpPort)
    {
        /// <summary>Null on loopback.</summary>
        public PrivateNetwork.Host Host { get; init; }

        /// <summary>The page, or null unless the silo answers 200.</summary>
        public string Get(string path)
        {
            try
            {
                return Http.GetStringAsync($"http://{Address.Split(':')[0]}:{HttpPort}/{path}").GetAwaiter().GetResult();
            }
            catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
            {
                return null;
            }
        }
    }
}
