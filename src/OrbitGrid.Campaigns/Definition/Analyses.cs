using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Rare;

namespace OrbitGrid.Campaigns.Definition;

internal enum Sampling { Random, Lhs, Sobol }

internal enum Sides { Upper, Lower, Both }

/// <summary>Dispersed parameters whose underlying normal draws have this correlation matrix.</summary>
/// <param name="Factor">F in F F' = matrix: the lower Cholesky factor if there is one.</param>
internal sealed record Correlation(IReadOnlyList<Parameter> Parameters, double[][] Matrix, double[][] Factor)
{
    /// <summary>Says how the matrix was mended, if it had to be.</summary>
    public string? Warning { get; init; }
}

/// <summary>Wilks's bounds: this share of all possible runs lies within them, with this confidence.</summary>
internal sealed record Tolerance(double Coverage, double Confidence, Sides Sides);

/// <summary>A limit on an output's mean, rate or percentile, in the cases that match.</summary>
internal sealed record Requirement(
    Field Metric, double? Percentile, bool AtLeast, double Limit, double Confidence, IReadOnlyList<Setting> Where)
{
    /// <summary>The runs of each case that it is about; null for all.</summary>
    public Selection? Selection { get; init; }

    /// <summary>The cases that it is for, as words to append; empty if it is for all.</summary>
    public string Scope
    {
        get
        {
            var ofCases = Where.Where(setting => Selection?.Drawn.Contains(setting.Parameter) != true)
                .Select(setting => $"{setting.Parameter.Name} = {setting.Parameter.Label(setting.Value)}").ToList();
            return ofCases.Count == 0 ? "" : $", where {string.Join(" and ", ofCases)}";
        }
    }

    public override string ToString()
    {
        var statistic = Percentile is { } percent ? $"percentile {percent}" : Metric.Kind == FieldKind.Boolean ? "rate" : "mean";
        var subject = Metric == RareRule.Chance ? "chance of the rare event" : $"{statistic} of {Metric.Name}";
        var condition = Selection is null ? "" : $", given {Selection},";
        return $"{subject}{condition} at {(AtLeast ? "least" : "most")} {Limit}, at {Math.Round(100 * Confidence, 10)} % confidence";
    }
}

/// <summary>Ends a case at the first checkpoint where the 95 % interval of an output's mean is this narrow. Checkpoints double.</summary>
internal sealed record StopRule(Field Metric, double HalfWidth, bool IsRelative, long FirstCheck);
