using System.Diagnostics;

namespace OrbitGrid.Testing;

/// <summary>
/// Hosts in network namespaces, joined by a bridge in this process's namespace, which must be a new one. A host lasts as long as a
/// process that reads a pipe from this one, so nothing is left behind however the test ends.
/// </summary>
internal sealed class PrivateNetwork : IDisposable
{
    public const string Hub = "10.77.0.1", Everyone = "10.77.0.0/24";

    private readonly Queue<Host> _hosts = [];

    public PrivateNetwork()
    {
        if (Execute(["ip", "-oneline", "address"]) != "" || Execute(["ip", "-oneline", "link", "show", "up"]) != "")
            throw new InvalidOperationException("This process has a network already. Start it with tests/soak.sh --namespaces.");
        Ip([], "link set lo up", "link add hub type bridge", $"address add {Hub}/24 dev hub", "link set hub up");
        for (var number = 2; number < 10; number++)
            _hosts.Enqueue(new Host(number));
    }

    /// <summary>Hosts take turns, so that a silo's successor has another address, as a new pod does.</summary>
    public Host NextHost(IEnumerable<Host> taken)
    {
        var host = _hosts.Dequeue();
        _hosts.Enqueue(host);
        return taken.Contains(host) ? NextHost(taken) : host;
    }

    public void Dispose()
    {
        foreach (var host in _hosts)
            host.Dispose();
    }

    private static void Ip(string[] enter, params string[] commands)
    {
        foreach (var command in commands)
            Execute([.. enter, "ip", .. command.Split(' ')]);
    }

    private static string Execute(string[] command)
    {
        using var process = new ToolProcess("/", command);
        return process.Expect(0).Output;
    }

    internal sealed class Host : IDisposable
    {
        private readonly Process _holder = Process.Start(new ProcessStartInfo("unshare", ["--net", "sh", "-c", "echo ready; exec cat"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });

        public Host(int number)
        {
            if (_holder.StandardOutput.ReadLine() is null)
                throw new InvalidOperationException("No network namespace could be made.");
            Address = $"10.77.0.{number}";
            Ip([], $"link add host{number} type veth peer name eth0 netns {_holder.Id}", $"link set host{number} master hub up");
            Ip(Enter, "link set lo up", $"address add {Address}/24 dev eth0", "link set eth0 up");
        }

        public string Address { get; }

        /// <summary>Put before a command, runs it on this host.</summary>
        public string[] Enter => ["nsenter", $"--net=/proc/{_holder.Id}/ns/net"];

        /// <summary>Drops the packets from these addresses without a word, and unless one-way, those to them.</summary>
        public void Cut(string peers, bool oneWay) => Execute([.. Enter, "nft", $$"""
            table ip cut {
                chain incoming { type filter hook input priority 0; iifname eth0 ip saddr {{peers}} drop; }
                chain outgoing { type filter hook output priority 0; {{(oneWay ? "" : $"oifname eth0 ip daddr {peers} drop;")}} }
            }
            """]);

        public void Mend() => Execute([.. Enter, "nft", "delete table ip cut"]);

        /// <summary>Each listening socket, as address:port.</summary>
        public IEnumerable<string> Listeners() => Execute([.. Enter, "ss", "--no-header", "--listening", "--tcp", "--numeric"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3]);

        public void Dispose()
        {
            _holder.StandardInput.Close();
            _holder.WaitForExit();
            _holder.Dispose();
        }
    }
}
