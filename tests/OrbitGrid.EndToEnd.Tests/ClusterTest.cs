namespace OrbitGrid.EndToEnd.Tests;

/// <summary>A test with a cluster of its own. The runs sleep, so that there is time for things to go wrong on any machine.</summary>
public abstract class ClusterTest : ToolTest
{
    private LocalCluster _cluster;

    protected ClusterTest()
    {
        NeedsPosix();
        Assert.SkipUnless(LocalCluster.HasRedis, "Needs redis-server on the PATH.");
        Folder.Write("data.bin", new byte[5_000_000]);
        Folder.Write("c.yaml", """
            study: probe
            replicates: 600
            parameters: {rows: 2, sleep_ms: 10, data_file: data.bin}
            sweep: {negate: [false, true]}
            disperse: {x_m: {normal: {mean: 0, sigma: 1}}}
            """);
    }

    internal LocalCluster Cluster { get => _cluster ??= new LocalCluster(Folder.Path); set => _cluster = value; }

    public override void Dispose()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(_cluster?.Logs ?? "");
        _cluster?.Dispose();
        base.Dispose();
        GC.SuppressFinalize(this);
    }

    internal string ResultsOf(string name) => Path.Combine(Cluster.Results, name);

    internal bool IsFinished(string name) => File.Exists(Path.Combine(ResultsOf(name), "report.html"));

    internal void AwaitParts(string name, int more = 3)
    {
        // Counted by name, since merging makes them fewer.
        var seen = Duck.PartFiles(ResultsOf(name)).ToHashSet();
        ToolProcess.Until(() => (more -= Duck.PartFiles(ResultsOf(name)).Count(seen.Add)) <= 0 || IsFinished(name), $"progress of {name}");
    }

    /// <summary>Waits for the campaign, and holds it to the rows of an embedded run.</summary>
    internal void AssertEmbeddedRows(string name, string options = "")
    {
        Run($"run c.yaml --set sleep_ms=0 --out embedded{options}");
        ToolProcess.Until(() => IsFinished(name), $"the end of {name}", 240);
        Duck.AssertSameResults(Folder["embedded"], ResultsOf(name));
    }

    internal LocalCluster.Silo CoordinatorOf(string name)
    {
        var address = (string)Cluster.Status(name)["coordinator"];
        return Cluster.Silos.Single(silo => silo.Address == address);
    }
}
