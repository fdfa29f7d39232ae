using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>Reads one entry of <c>correlate:</c>.</summary>
internal static class CorrelationReader
{
    // What rounding to two decimals can do to a correlation. A matrix that is further off is wrong, not rounded.
    private const double MostMended = 0.01;

    private const double Exact = 1e-12;

    public static Campaign Add(Campaign campaign, Node entry, ValueReader values, IReadOnlyCollection<Parameter> assigned)
    {
        var map = entry.AsMap("An entry of correlate", "{parameters: [a, b], correlation: [[1, 0.5], [0.5, 1]]}")
            .Only("An entry of correlate", "parameters", "correlation", "covariance", "mean");
        var parameters = map.Required("parameters", "correlate").AsList()
            .Select(node => values.Find(Entry.Normalise(node.AsText("A parameter")), node.At)).ToList();
        if (map["correlation"] is null == map["covariance"] is null || map["mean"] is null != map["covariance"] is null)
            throw map.At.Error("correlate needs either 'correlation', for parameters under 'disperse', or 'mean' and 'covariance'.");
        var source = map["correlation"] ?? map["covariance"]!;
        var matrix = ReadMatrix(source, parameters.Count);
        var sigmas = Sigmas(matrix, parameters, isCorrelation: map["mean"] is null, source.At);

        // What --set has fixed drops out, and the others keep their joint law.
        var kept = Enumerable.Range(0, parameters.Count).Where(i => !assigned.Contains(parameters[i])).ToArray();
        if (map["mean"] is { } mean)
        {
            var means = Numbers(mean, parameters.Count);
            var normals = kept.Select(i => DistributionReader.Normal(parameters[i], means[i], sigmas[i], map.At, values));
            campaign = campaign with { Dispersions = [.. campaign.Dispersions, .. normals] };
        }

        var taken = campaign.Correlations.SelectMany(other => other.Parameters).ToHashSet();
        List<Parameter> joined = [.. kept.Select(i => parameters[i])];
        if (joined.Find(p => !taken.Add(p) || campaign.Dispersions.All(d => d.Parameter != p)) is { } stray)
            throw map.At.Error($"{stray.Name} must be under 'disperse', and stand only once in 'correlate'.");
        if (joined is [])
            return campaign;
        double[][] correlation = [.. kept.Select(i => kept.Select(j => Scaled(Math.Max(i, j), Math.Min(i, j))).ToArray())];
        var asymmetry = kept.Max(i => kept.Max(j => Math.Abs(Scaled(i, j) - Scaled(j, i))));
        if (asymmetry > MostMended)
            throw source.At.Error("The matrix must be symmetric. Correct it, or give only its lower triangle.");
        return campaign with { Correlations = [.. campaign.Correlations, Factored(joined, correlation, asymmetry, source.At)] };

        double Scaled(int i, int j) => i == j ? 1 : matrix[i][j] == 0 ? 0 : matrix[i][j] / (sigmas[i] * sigmas[j]);
    }

    private static Correlation Factored(List<Parameter> parameters, double[][] correlation, double asymmetry, Location at)
    {
        var (factor, change) = CorrelationFactor.Of(correlation);
        if (!(change <= MostMended))
            throw at.Error("The matrix is not positive definite, by more than rounding explains: no variables can have these "
                + "correlations. Check its entries and their units.");
        var fault = change > Exact ? "positive semi-definite" : asymmetry > 1e-9 ? "symmetric" : null;
        return new(parameters, correlation, factor)
        {
            Warning = fault is null ? null
                : $"{at}: The matrix is not quite {fault}, as happens when it is rounded. It is mended by changing correlations by up to "
                + $"{Math.Max(change, asymmetry):0.#e0}. Give more digits if its thinnest directions matter.",
        };
    }

    private static double[] Sigmas(double[][] matrix, List<Parameter> parameters, bool isCorrelation, Location at)
    {
        foreach (var (i, row) in matrix.Index())
        {
            var name = parameters[i].Name;
            if (isCorrelation && Math.Abs(row[i] - 1) > 1e-3)
                throw at.Error($"A correlation has ones on its diagonal, and {name} has {row[i]}. For a covariance, give 'mean' too.");
            if (row[i] < 0)
                throw at.Error($"The variance of {name} is {row[i]}. It must be zero or more.");
            if (row[i] == 0 && (row.Any(entry => entry != 0) || matrix.Any(other => other[i] != 0)))
                throw at.Error($"The variance of {name} is zero, so its covariances must be zero too. Give the variance more digits.");
        }

        return [.. matrix.Select((row, i) => Math.Sqrt(row[i]))];
    }

    // In full, or as the lower triangle that CCSDS messages give.
    private static double[][] ReadMatrix(Node node, int size)
    {
        var rows = Sized(node, size);
        if (size == 0 || rows[0].AsList().Count != 1)
            return [.. rows.Select(row => Numbers(row, size))];
        var lower = rows.Select((row, i) => Numbers(row, i + 1)).ToArray();
        return [.. lower.Select((_, i) => lower.Select((_, j) => lower[Math.Max(i, j)][Math.Min(i, j)]).ToArray())];
    }

    private static IReadOnlyList<Node> Sized(Node node, int size) =>
        node.AsList() is var items && items.Count == size
            ? items
            : throw node.At.Error($"This needs {size} entries, one for each parameter.");

    private static double[] Numbers(Node node, int size) => [.. Sized(node, size).Select(item => item.AsNumber("An entry"))];
}
