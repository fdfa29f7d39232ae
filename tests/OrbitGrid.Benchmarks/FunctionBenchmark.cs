using OrbitGrid.Numerics;

namespace OrbitGrid.Benchmarks;

internal sealed class FunctionBenchmark : IBenchmark
{
    private const int Calls = 1_000_000;

    public string Name => "functions";

    public IEnumerable<Figure> Measure() =>
    [
        Compare("Sine", x => Elementary.Sin(20 * x), x => Math.Sin(20 * x)),
        Compare("Sine and cosine", x => Sum(Elementary.SinCos(20 * x)), x => Sum(Math.SinCos(20 * x))),
        Compare("Arcsine", x => Elementary.Asin(x), x => Math.Asin(x)),
        Compare("Arctangent of two sides", x => Elementary.Atan2(x, 0.5 - x), x => Math.Atan2(x, 0.5 - x)),
        Compare("Exponential", x => Elementary.Exp(20 * x), x => Math.Exp(20 * x)),
        Compare("Logarithm", x => Elementary.Log(20 * x), x => Math.Log(20 * x)),
        Compare("Power", x => Elementary.Pow(20 * x, x), x => Math.Pow(20 * x, x)),
    ];

    private static double Sum((double Sin, double Cos) pair) => pair.Sin + pair.Cos;

    private static Figure Compare(string name, Func<double, double> ours, Func<double, double> platform)
    {
        var seconds = Timing.MedianSeconds(9, () => Sweep(ours), () => Sweep(platform));
        return new($"{name}, one call", $"{1e9 * seconds[0] / Calls:0.0} ns; the C library's {1e9 * seconds[1] / Calls:0.0} ns");
    }

    private static void Sweep(Func<double, double> function)
    {
        for (var i = 1; i <= Calls; i++)
            function(i * (1.0 / Calls));
    }
}
