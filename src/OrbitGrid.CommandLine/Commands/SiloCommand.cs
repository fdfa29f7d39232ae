using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains;
using OrbitGrid.Grains.Hosting;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class SiloCommand : Command
{
    private readonly Option<string> _results =
        Value("--results", "DIR", "The result root: a folder that all silos share, or s3://bucket/prefix.");
    private readonly Option<string> _address =
        Value("--address", "IP", "Advertised and listened on: an address, a host name or auto. Default: 127.0.0.1.");
    private readonly Option<string> _siloPort = Value("--silo-port", "N", "For other silos. Default: 11111.");
    private readonly Option<string> _gatewayPort = Value("--gateway-port", "N", "For clients. Default: 30000.");
    private readonly Option<string> _httpPort = Value("--http-port", "N", "For /healthz, /readyz and /metrics. Default: 8080.");
    private readonly Option<string> _drain = Value("--drain-seconds", "N", "How long work in hand may go on after SIGTERM. Default: 20.");
    private readonly Option<string> _failure =
        Value("--failure-seconds", "N", "Silence after which a silo is taken for dead. Default: 10.");

    private readonly Option<bool> _commands = new("--allow-commands")
    {
        Description = "Run campaigns that start programs. Whoever can submit may then run anything as this silo.",
    };

    public SiloCommand(StudyCatalog studies) : base("silo", "Be a member of a cluster. Each option can also be set as ORBITGRID_<OPTION>.")
    {
        var (cluster, compute) = (new ClusterOptions(this), new ComputeOptions(this));
        foreach (var option in new[] { _results, _address, _siloPort, _gatewayPort, _httpPort, _drain, _failure })
            Add(option);
        Add(_commands);
        SetAction(async (parsed, terminate) =>
        {
            var access = cluster.Require(parsed);
            var root = parsed.Text(_results)
                ?? throw new InputException("A silo needs --results: a folder that all silos share, or s3://bucket/prefix.");
            var engine = EngineSettings.ForCluster(studies,
                ResultStores.Open(ResultStores.HasScheme(root) ? root : Path.GetFullPath(root))) with
            {
                Threads = compute.Threads(parsed),
                LaneCount = compute.LaneCount(parsed),
                AllowsCommands = parsed.Flag(_commands),
                LeaseSeconds = parsed.Whole(_failure, 3, 3600, 10),
            };
            int[] ports =
            [
                parsed.Whole(_siloPort, 1, 65535, 11111), parsed.Whole(_gatewayPort, 1, 65535, 30000),
                parsed.Whole(_httpPort, 1, 65535, 8080),
            ];
            if (ports.Distinct().Count() < ports.Length)
                throw new InputException("--silo-port, --gateway-port and --http-port need three different ports.");
            var options = new SiloOptions(access, engine, Address(parsed.Text(_address) ?? "127.0.0.1"), ports[0], ports[1], ports[2])
            {
                Drain = TimeSpan.FromSeconds(parsed.Whole(_drain, 0, 86_400, 20)),
            };
            try
            {
                await SiloProcess.RunAsync(options, terminate);
            }
            catch (Exception) when (terminate.IsCancellationRequested)
            {
                // Told to stop before it had joined.
            }
        });
    }

    private static Option<string> Value(string name, string helpName, string description) => new(name)
    {
        HelpName = helpName,
        Description = description,
    };

    private static IPAddress Address(string text)
    {
        try
        {
            var candidates = IPAddress.TryParse(text, out var literal) ? [literal]
                : text != "auto" ? Dns.GetHostAddresses(text)
                : from network in NetworkInterface.GetAllNetworkInterfaces()
                  where network.OperationalStatus != OperationalStatus.Down
                  from unicast in network.GetIPProperties().UnicastAddresses
                  where !IPAddress.IsLoopback(unicast.Address) && !unicast.Address.IsIPv6LinkLocal
                  select unicast.Address;
            return candidates.Except([IPAddress.Any, IPAddress.IPv6Any])
                .OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                $"--address: {Quote.Of(text)} gives no address at which other silos could reach this one. Name this machine's own.");
        }
    }
}
