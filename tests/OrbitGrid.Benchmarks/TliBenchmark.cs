using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Tli;

namespace OrbitGrid.Benchmarks;

internal sealed class TliBenchmark : IBenchmark
{
    private const int Flights = 256;

    public string Name => "tli";

    public IEnumerable<Figure> Measure()
    {
        var free = new TliParameters { FreeRaan = true, Ignition = IgnitionRule.Free };
        var seconds = Timing.MedianSeconds(9, Cold(new()), Cold(free), Dispersed(Lanes.Widest), Dispersed(1));
        yield return new("A cold finite-burn solve with its impulse and its sky table, one core", $"{1e3 * seconds[0]:0} ms", "20 ms");
        yield return new("The same with free node and ignition", $"{1e3 * seconds[1]:0} ms");
        yield return new("Dispersed flights with their corrections, one core",
            $"{Flights / seconds[2]:N0} runs/s, {seconds[3] / seconds[2]:0.0} times scalar", "4 times");

        static Action Cold(TliParameters p) => () => new TliStudy().Evaluate(p);

        static Action Dispersed(int lanes)
        {
            var context = new StudyContext { LaneCount = lanes };
            return () => new TliDispersionStudy().Evaluate(new(), Flights, context: context);
        }
    }
}
