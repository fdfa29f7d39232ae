namespace OrbitGrid.Testing;

/// <summary>Rare events with known chances.</summary>
/// <remarks>
/// Those named RP are of the TNO reliability challenge, with chances by quadrature that lie within otbenchmark's ranges. In
/// the others, the margin that is lower in ordinary runs is not the one that fails most often.
/// </remarks>
internal static class RareProblems
{
    public static readonly Dictionary<string, (string Yaml, double Chance)> All = new()
    {
        ["RP107"] = (Campaign(10, $"5 * sqrt(10) - ({Sum(1, 10, "")})"), 2.8665e-7),
        ["RP111"] = (Campaign(2, "12.5 - abs(x1 * x2)"), 8.035e-7),
        ["RP28"] = (Campaign(2, "(78064 + 11710 * x1) * (0.0104 + 0.00156 * x2) - 146.14"), 1.4533e-7),
        ["RP63"] = (Campaign(100, $"0.1 * ({Sum(2, 100, "^2")}) - 4.5 - x1"), 3.77e-4),
        ["RP110"] = (Campaign(2, "min(if(x1 <= 3.5, 0.85 - 0.1 * x1, 4 - x1), if(x2 <= 2, 2.3 - x2, 0.5 - 0.1 * x2))"), 3.1958e-5),
        ["two margins"] = (Campaign(2, "min(5 - x1, 10 * (4.3 - x2))"), 8.8266e-6),
        ["lognormal margin"] = (Campaign(2, "min(5 - x1, (exp(4.2) - exp(x2)) / 2.1612)"), 1.3632e-5),
        ["two margins of ten inputs"] =
            (Campaign(20, $"min(5 - ({Sum(1, 10, "")}) / sqrt(10), 10 * (4.3 - ({Sum(11, 20, "")}) / sqrt(10)))"), 8.8266e-6),
    };

    /// <summary>Standard normal inputs x1, x2 ..., and the event that g is below zero.</summary>
    public static string Campaign(int inputs, string g) =>
        $"study: formula\nmodel: {{inputs: [{Sum(1, inputs, "").Replace(" +", ",")}]}}\nderive:\n  g: {g}\ndisperse:\n"
        + string.Concat(Enumerable.Range(1, inputs).Select(i => $"  x{i}: {{normal: {{mean: 0, sigma: 1}}}}\n"))
        + "rare: {metric: g, below: 0}\n";

    private static string Sum(int first, int last, string power) =>
        string.Join(" + ", Enumerable.Range(first, last - first + 1).Select(i => $"x{i}{power}"));
}
