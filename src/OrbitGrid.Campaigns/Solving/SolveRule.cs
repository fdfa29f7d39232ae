using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Campaigns.Solving;

/// <summary>A campaign's <c>solve</c>: the value of a parameter at which an output's mean, rate or percentile meets a target.</summary>
internal sealed record SolveRule(Parameter Parameter, double From, double To, Field Metric, double Target, Location At)
{
    private const int UsualPoints = 9, MostReplicates = 200_000;

    public static IReadOnlyList<string> Keys { get; } = ["parameter", "from", "to", "metric", "equals", "percentile", "points", "given"];

    public double? Percentile { get; init; }

    /// <summary>The runs that the statistic describes; null for all.</summary>
    public Selection? Selection { get; init; }

    /// <summary>Of the first scan, which is all that sees a second crossing.</summary>
    public int Points { get; init; } = UsualPoints;

    public bool IsLogarithmic => From > 0 && To >= 10 * From;

    public IReadOnlyList<object?> Ends => [Parameter.FromNumber(From), Parameter.FromNumber(To)];

    public string Statistic =>
        $"{(Percentile is { } percent ? $"percentile {percent}" : Metric.Kind == FieldKind.Boolean ? "rate" : "mean")} of {Metric.Name}"
        + (Selection is null ? "" : $", given {Selection},");

    public static SolveRule Read(Node node, ValueReader values, Campaign campaign)
    {
        var map = node.AsMap("solve", "{parameter: thrust_n, from: 5000, to: 100000, metric: loss_m_s, equals: 20}").Only("solve", Keys);
        var name = map.Required("parameter", "solve");
        var parameter = values.Find(Entry.Normalise(name.AsText("parameter")), name.At);
        if (!parameter.IsNumber)
            throw name.At.Error($"{parameter.Name} is not a number, so it cannot be solved for. Sweep it.");
        if (campaign.Sweep.Any(axis => axis.Parameter == parameter) || campaign.Dispersions.Any(one => one.Parameter == parameter)
            || campaign.CaseRows.Any(row => row.Any(setting => setting.Parameter == parameter)))
            throw name.At.Error($"solve chooses {parameter.Name}, so it cannot also be swept, dispersed or set by cases. Keep one.");
        if (campaign.Replicates > MostReplicates)
            throw map.At.Error($"solve repeats the replicates at some tens of values, and takes at most {MostReplicates:N0}. Use fewer.");

        var metric = values.FindMetric(map.Required("metric", "solve"));
        var rule = new SolveRule(parameter, End("from"), End("to"), metric, map.Required("equals", "solve").AsNumber("equals"), map.At)
        {
            Percentile = map["percentile"] is { IsNull: false } percent ? AnalysisReader.Percentile(percent) : null,
            Points = (int)(map["points"]?.AsWhole("points", 2, 200) ?? UsualPoints),
            Selection = new SelectionReader(campaign, values).Read(map),
        };
        if (rule.From >= rule.To)
            throw map.At.Error("solve needs 'from' below 'to'.");
        return metric.Kind == FieldKind.Boolean && (rule.Percentile is not null || rule.Target is <= 0 or >= 1)
            ? throw map.At.Error(
                $"{metric.Name} is true or false, so 'equals' is its rate: a fraction between 0 and 1, with no percentile.")
            : rule;

        double End(string key) => Convert.ToDouble(
            values.Read(parameter, map.Required(key, "solve")) ?? throw map[key]!.At.Error($"{key} needs a number."));
    }

    /// <summary>The same cases and draws, with the parameter at one value.</summary>
    public Plan PlanAt(Plan plan, double value) => new(plan.Campaign with
    {
        Fixed = [.. plan.Campaign.Fixed.Where(setting => setting.Parameter != Parameter), new(Parameter, Parameter.FromNumber(value), At)],
        HistoryIntervalS = null,
    });

    public JsonObject ToJson() => CampaignJson.WithGiven(Selection, new()
    {
        ["parameter"] = Parameter.Name,
        ["from"] = From,
        ["to"] = To,
        ["metric"] = Metric.Name,
        ["equals"] = Target,
        ["percentile"] = Percentile,
        ["points"] = Points,
    });

    public override string ToString() => $"{Parameter.Name} at which the {Statistic} is {Target}";
}
