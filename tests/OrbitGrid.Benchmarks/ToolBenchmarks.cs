namespace OrbitGrid.Benchmarks;

internal sealed class MillionBenchmark : IBenchmark
{
    public string Name => "million";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        foreach (var runs in new[] { 100_000, 1_000_000 })
        {
            var (seconds, megabytes, _) = scratch.Run($"{{study: geo-fdi, replicates: {runs}, parameters: {{fault: step}}}}");
            yield return new($"{runs:N0} `geo-fdi` runs of one case, start to exit", $"{seconds:0} s, {megabytes:0} MB",
                runs == 1_000_000 ? "180 s, 500 MB" : "");
        }
    }
}

/// <summary>The installed tool is a launcher and these same assemblies.</summary>
internal sealed class StartBenchmark : IBenchmark
{
    public string Name => "start";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        var seconds = Timing.MedianSeconds(9, () => scratch.Run("study: orbit"), () => scratch.Run("study: geo-fdi"));
        yield return new("One run with its summary and report, start to exit: `orbit`, `geo-fdi`",
            $"{seconds[0]:0.00} s, {seconds[1]:0.00} s", "1.5 s");
    }
}
