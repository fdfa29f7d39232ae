using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Orbit;

namespace OrbitGrid.Benchmarks;

/// <summary>A day's propagation on one core at the default tolerance, with dispersed states so that the lanes step apart.</summary>
internal sealed class OrbitBenchmark : IBenchmark
{
    private static readonly OrbitStudy Study = new();

    public string Name => "orbit";

    public IEnumerable<Figure> Measure()
    {
        yield return Time("COMS, one day, 20x20, Sun, Moon, radiation pressure", new(), runs: 256, "0.5 ms");
        var leo = new OrbitParameters { XM = 6826137, YM = 0, ZM = 0, VxMS = 0, VyMS = 200.1, VzMS = 7642.7, GravityDegree = 70 };
        yield return Time("Low orbit, one day, 70x70, Sun, Moon", leo with { SrpAreaM2 = 0 }, runs: 8, "15 ms");
        yield return Time("The same with radiation pressure and eclipses", leo, runs: 8);
    }

    private static Figure Time(string work, OrbitParameters nominal, int runs, string target = "")
    {
        var seconds = Timing.MedianSeconds(5, At(Lanes.Widest), At(1));
        var (milliseconds, gain) = (seconds[0] / runs * 1e3, seconds[1] / seconds[0]);
        return new(work, $"{milliseconds:G3} ms per run in {Lanes.Widest} lanes, {gain:0.0} times scalar", target);

        Action At(int lanes)
        {
            var context = new StudyContext { LaneCount = lanes };
            return () => Study.Evaluate(
                [.. Enumerable.Range(0, runs).Select(i => Study.NewRun(new(i, 0, i), 1, nominal with { XM = nominal.XM + 100 * i }))],
                context);
        }
    }
}
