using OrbitGrid.Testing;

namespace OrbitGrid.Benchmarks;

/// <summary>The least coverage of each kind of interval, over designs, sizes and outputs.</summary>
internal sealed class CoverageBenchmark : IBenchmark
{
    private const int Seeds = 2000;

    public string Name => "coverage";

    public IEnumerable<Figure> Measure()
    {
        var settings =
            from sampling in new[] { "random", "lhs", "sobol" }
            from inputs in new[] { 2, 9, 30 }
            from replicates in new[] { 20, 64, 100, 512 }
            select (sampling, inputs, replicates);
        var found = settings.AsParallel().AsOrdered()
            .SelectMany(at => new CoverageTrial(at.sampling, at.inputs, at.replicates).Run(Seeds).Select(coverage => (at, coverage)));
        return
            from result in found.ToList()
            group result by (result.coverage.Interval, result.at.sampling) into alike
            orderby alike.Key.Interval
            let worst = alike.MinBy(result => result.coverage.Share)
            select new Figure($"{alike.Key.Interval}, {alike.Key.sampling}",
                $"least {100 * worst.coverage.Share:0.0} % ({worst.coverage.Output}; {worst.at.inputs} inputs, "
                + $"{worst.at.replicates} runs); "
                + $"{100 * alike.Average(result => (double)result.coverage.Flagged / result.coverage.Trials):0} % marked or withheld",
                "93 %");
    }
}
