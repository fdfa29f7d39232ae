namespace OrbitGrid.Benchmarks;

internal sealed class GraceReplicatesBenchmark : IBenchmark
{
    public string Name => "grace-replicates";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        var (one, hundred) = (Seconds(1), Seconds(100));
        yield return new("A month to degree 60, start to exit: 100 replicates against one",
            $"{hundred:0} s against {one:0} s: {hundred / one:0.0} times", "3 times");

        double Seconds(int replicates) => scratch.Run($"{{study: grace, replicates: {replicates}, parameters: {{degree: 60}}}}").Seconds;
    }
}

internal sealed class GraceMonthBenchmark : IBenchmark
{
    private const double UpdateGigaflop = 1e-9 * 14_637 * 14_638 * 259_200;

    public string Name => "grace-month";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        var before = DenseBenchmark.Rates().OpenBlas;
        var (seconds, megabytes, _) = scratch.Run("study: grace");
        var update = UpdateGigaflop / (Environment.ProcessorCount * (before + DenseBenchmark.Rates().OpenBlas) / 2);
        yield return new("A month to degree 120, start to exit, against the update alone at OpenBLAS's rate on every core",
            $"{seconds:0} s against {update:0} s: {seconds / update:0.00} times, {megabytes / 1000:0.0} GB", "1.4 times, 4 GB");
    }
}
