namespace OrbitGrid.EndToEnd.Tests;

/// <summary>Whatever dies, the rows are those of the embedded run: none missing, and none twice.</summary>
public abstract class ClusterFaults : ClusterTest
{
    private static readonly Dictionary<string, Action<ClusterFaults, Random>> Faults = new()
    {
        ["kill a worker"] = (test, random) => Pick(test.Cluster.Silos.Except([test.CoordinatorOf("c")]), random).Tool.Kill(),
        ["kill the coordinator"] = (test, _) => test.CoordinatorOf("c").Tool.Kill(),
        ["kill all silos"] = (test, _) => test.Cluster.Silos.ToList().ForEach(silo => silo.Tool.Kill()),
        ["freeze the coordinator"] = (test, _) => test.Freeze(test.CoordinatorOf("c"), () => test.AwaitParts("c", 8)),
        ["freeze briefly"] = (test, random) => test.Freeze(Pick(test.Cluster.Silos, random), () => Thread.Sleep(random.Next(5000))),
        ["restart Redis"] = (test, _) => test.RestartRedis(),
        ["kill the client"] = (test, _) => test.ReplaceClient(),
        ["drain"] = (test, random) => Drain(Pick(test.Cluster.Silos, random)),
    };

    private ToolProcess _client;
    private string _size;

    protected static IReadOnlyList<string> AllFaults => [.. Faults.Keys];

    public override void Dispose()
    {
        _client?.Dispose();
        base.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Survive(IReadOnlyList<string> faults, int seed)
    {
        var random = new Random(seed);

        // More work than the faults take. A silo with many threads finishes it once they are over.
        _size = $" --replicates {4000 * (faults.Count + 1)}";
        Cluster.Fill(3);
        ReplaceClient();
        foreach (var fault in faults)
        {
            AwaitParts("c");
            Thread.Sleep(random.Next(1000));
            Assert.False(IsFinished("c"), "The campaign ended before its faults did.");
            var clock = System.Diagnostics.Stopwatch.StartNew();
            Faults[fault](this, random);
            Cluster.Fill(3);
            AwaitParts("c", 4);
            TestContext.Current.TestOutputHelper.WriteLine($"{fault}: three silos and new parts after {clock.Elapsed.TotalSeconds:0.0} s");
        }

        Cluster.Fill(4, "--threads 100 --failure-seconds 4");
        _client.Expect(0, 600);
        AssertEmbeddedRows("c", _size);
    }

    private static LocalCluster.Silo Pick(IEnumerable<LocalCluster.Silo> silos, Random random) =>
        silos.ElementAt(random.Next(silos.Count()));

    private static void Drain(LocalCluster.Silo silo)
    {
        silo.Tool.Signal("TERM");
        Assert.Contains("Draining", silo.Tool.Expect(0).Error);
    }

    private void Freeze(LocalCluster.Silo silo, Action meanwhile)
    {
        silo.Tool.Signal("STOP");
        meanwhile();
        silo.Tool.Signal("CONT");
        AwaitParts("c");
    }

    private void RestartRedis()
    {
        var joins = Cluster.Silos.ToDictionary(silo => silo, Joins);
        Cluster.RestartRedis();
        ToolProcess.Until(() => joins.All(before => Joins(before.Key) > before.Value), "the silos to join again");

        // A second listener would be the silo's former membership, which takes calls and never answers.
        var listeners = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.All(joins.Keys, silo => Assert.InRange(listeners.Count(listener => listener.ToString() == silo.Address), 0, 1));

        static int Joins(LocalCluster.Silo silo) => silo.Tool.Error.Split('\n').Count(line => line.Contains("has joined"));
    }

    private void ReplaceClient()
    {
        if (_client is not null)
        {
            _client.Dispose();
            AwaitParts("c");
        }

        _client = Cluster.Start("run c.yaml" + _size);
        ToolProcess.Until(() => _client.Error.Contains(" runs, on ") || _client.Process.HasExited, "the submission");
    }
}

public class KilledSiloTests : ClusterFaults
{
    [Fact]
    public void Killed_silos_cost_no_row() => Survive(["kill a worker", "kill the coordinator", "kill all silos"], seed: 1);
}

/// <summary>tests/soak.sh replaces these faults with a long random series of every kind.</summary>
public class DisturbedClusterTests : ClusterFaults
{
    [Fact]
    public void Disturbances_cost_no_row()
    {
        var seed = SoakSetting("SEED") ?? 1;
        Survive(SoakSetting("FAULTS") is { } count
            ? new Random(seed).GetItems([.. AllFaults], count)
            : ["freeze the coordinator", "restart Redis", "kill the client", "drain"], seed);
    }

    private static int? SoakSetting(string name) =>
        Environment.GetEnvironmentVariable($"ORBITGRID_SOAK_{name}") is { } text ? int.Parse(text) : null;
}
