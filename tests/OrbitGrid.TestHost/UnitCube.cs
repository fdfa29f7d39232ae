using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;

namespace OrbitGrid.Testing;

internal static class UnitCube
{
    /// <summary>A campaign of the probe study, with so many uniform inputs x0, x1, ... that are only ever drawn.</summary>
    public static Campaign Cube(string sampling, int inputs, int replicates) => new("cube", ProbeStudy.Catalog.All[0], new("cube"))
    {
        Sampling = Enum.Parse<Sampling>(sampling, ignoreCase: true),
        Replicates = replicates,
        Dispersions = [.. Enumerable.Range(0, inputs).Select(i => new Dispersion(
            new Parameter($"x{i}", typeof(double), new ParameterAttribute(""), _ => 0.0, (_, _) => { }, new object()),
            new Continuous("uniform", new Dictionary<string, double>(), uniform => uniform), new("cube")))],
    };
}
