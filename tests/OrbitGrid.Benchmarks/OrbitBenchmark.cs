using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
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
        foreach (var figure in Methods(leo with { SrpAreaM2 = 0 }))
            yield return figure;
    }

    // A lone run in a register of spare lanes takes as long as the full register, so that is its rival.
    private static IEnumerable<Figure> Methods(OrbitParameters leo)
    {
        var width = Lanes.Widest;
        var rungeKutta = leo with { Integrator = OrbitIntegrator.Dop853 };
        var seconds = Timing.MedianSeconds(
            9, Batch(rungeKutta, width, width), Batch(leo, width, width), Batch(leo, 1, width),
            Batch(leo with { DragAreaM2 = 10 }, width, width));
        var exact = Ends(rungeKutta with { ToleranceM = 1e-8 });
        yield return new(
            "That low day, the default against `dop853`, with the RMS error over 16 orbit planes",
            $"{seconds[0] / seconds[1]:0.00} times the rate; {Error(leo):G2} m against {Error(rungeKutta):G2} m", "2.5 times");
        yield return new(
            "The same alone, against `dop853` in a register of spare lanes",
            $"{1e3 * seconds[2]:G3} ms, {seconds[0] / seconds[2]:0.0} times the rate", "5 times");
        yield return new("The same in lanes with drag", $"{seconds[3] / seconds[1]:0.00} times as long", "2 times");

        double Error(OrbitParameters p) => Math.Sqrt(Ends(p).Zip(exact, (end, right) => (end - right).Dot(end - right)).Average());
    }

    private static List<Vec3> Ends(OrbitParameters p) =>
    [
        .. from plane in Enumerable.Range(0, 16)
           let tilted =
               p with { SemiMajorAxisKm = 6828, Eccentricity = 0.001, InclinationDeg = 10 + 6 * plane, RaanDeg = 137 * plane % 360 }
           let end = Study.Evaluate(tilted)[0].Result!
           select new Vec3(end.FinalXM, end.FinalYM, end.FinalZM),
    ];

    private static Action Batch(OrbitParameters nominal, int runs, int lanes)
    {
        var context = new StudyContext { LaneCount = lanes };
        return () => Study.Evaluate(
            [.. Enumerable.Range(0, runs).Select(i => Study.NewRun(new(i, 0, i), 1, nominal with { XM = nominal.XM + 100 * i }))],
            context);
    }

    private static Figure Time(string work, OrbitParameters nominal, int runs, string target = "")
    {
        var seconds = Timing.MedianSeconds(5, Batch(nominal, runs, Lanes.Widest), Batch(nominal, runs, 1));
        var (milliseconds, gain) = (seconds[0] / runs * 1e3, seconds[1] / seconds[0]);
        return new(work, $"{milliseconds:G3} ms per run in {Lanes.Widest} lanes, {gain:0.0} times one lane", target);
    }
}
