using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi;

namespace OrbitGrid.Benchmarks;

internal sealed class GeoFdiBenchmark : IBenchmark
{
    private const int Replicates = 128;
    private static readonly GeoFdiStudy Study = new();
    private static readonly GeoFdiParameters Step = new() { Fault = FaultKind.Step };

    public string Name => "geo-fdi";

    public IEnumerable<Figure> Measure()
    {
        int[] widths = [.. new[] { 1, 2, 4, 8 }.Where(lanes => lanes <= Lanes.Widest)];
        GeoFdiParameters[] sizes = [.. Enumerable.Range(1, 10).Select(i => Step with { FaultSizeM = 5 * i })];
        var seconds = Timing.MedianSeconds(9, [.. widths.Select(lanes => Batch(lanes, Step)), Batch(Lanes.Widest, sizes)]);
        foreach (var (lanes, time) in widths.Zip(seconds))
        {
            yield return new($"1,380 epochs with `delayed`, one core, {lanes} {(lanes == 1 ? "lane" : "lanes")}",
                $"{Replicates / time:N0} runs/s, {seconds[0] / time:0.0} times scalar", lanes == 8 ? "2,000 runs/s, 4 times" : "");
        }

        yield return new("The same over ten fault sizes, which share the time before the fault",
            $"{sizes.Length * Replicates / seconds[^1]:N0} runs/s");
    }

    private static Action Batch(int lanes, params GeoFdiParameters[] cases)
    {
        var context = new StudyContext { LaneCount = lanes };
        return () =>
            Study.Evaluate([.. from p in cases from i in Enumerable.Range(0, Replicates) select Study.NewRun(new(i, 0, i), 1, p)], context);
    }
}
