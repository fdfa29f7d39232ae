using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>The resolved form of a campaign: a campaign file itself, with defaults, ranges and CSV rows written out.</summary>
internal static class CampaignJson
{
    public static JsonObject Write(Campaign campaign)
    {
        var varied = campaign.Sweep.Select(axis => axis.Parameter).Concat(campaign.Dispersions.Select(dispersion => dispersion.Parameter));
        var settings = campaign.Study.Parameters.Except(varied)
            .Select(parameter =>
                campaign.Fixed.FirstOrDefault(s => s.Parameter == parameter) ?? new Setting(parameter, parameter.Default, campaign.At));
        var json = new JsonObject
        {
            ["name"] = campaign.Name,
            ["study"] = campaign.Study.Name,
            ["model"] = (campaign.Study as IDefinedStudy)?.Definition,
            ["seed"] = campaign.Seed,
            ["replicates"] = campaign.Replicates,
            ["run_timeout_s"] = campaign.RunTimeoutSeconds,
            ["parameters"] = Map(settings),
            ["sweep"] = Map(campaign.Sweep, axis => axis.Parameter.Name, axis => List(axis.Values, value => Value(axis.Parameter, value))),
            ["cases"] = List(campaign.CaseRows, Map),
            ["disperse"] = Map(campaign.Dispersions.Where(one => one.Distribution is not Tabulated), one => one.Parameter.Name, Law),
            ["sampling"] = Names.Kebab(campaign.Sampling.ToString()),
            ["correlate"] = List(campaign.Correlations, correlation => new JsonObject
            {
                ["parameters"] = List(correlation.Parameters, parameter => parameter.Name),
                ["correlation"] = List(correlation.Matrix, row => List(row, entry => entry)),
            }),
            ["sensitivity"] = campaign.Sensitivity,
            ["stop"] = campaign.Stop is not { } stop ? null
                : new JsonObject
                {
                    ["metric"] = stop.Metric.Name,
                    [stop.IsRelative ? "relative_half_width" : "half_width"] = stop.HalfWidth,
                    ["first_check"] = stop.FirstCheck,
                },
            ["percentiles"] = List(campaign.Percentiles, percentile => percentile),
            ["tolerance"] = campaign.Tolerance is not var (coverage, confidence, sides) ? null
                : new JsonObject { ["coverage"] = coverage, ["confidence"] = confidence, ["sides"] = Names.Kebab(sides.ToString()) },
            ["requirements"] = List(campaign.Requirements, requirement => WithGiven(requirement.Selection, new()
            {
                ["metric"] = requirement.Metric.Name,
                ["percentile"] = requirement.Percentile,
                [requirement.AtLeast ? "at_least" : "at_most"] = requirement.Limit,
                ["confidence"] = requirement.Confidence,
                ["where"] = Map(requirement.Where),
            })),
            ["compare"] = Map(campaign.Baseline),
            ["show"] = List(campaign.Show, table => WithGiven(table.Selection, new()
            {
                ["title"] = table.Title,
                ["where"] = Map(table.Where),
                ["columns"] = table.Columns?.Name,
                ["metrics"] = List(table.Metrics, metric => metric.Name),
                ["reaches"] = table.ReachesDown ? new JsonObject { ["at_most"] = table.Reaches } : table.Reaches,
            })),
        };
        if (campaign.Formulas.Any(formula => formula.IsOutput))
            json["derive"] = Formulas(campaign.Formulas);
        if (campaign.Rare is { } rare)
            json["rare"] = rare.ToJson();
        if (campaign.Question is { } question)
            json["question"] = question;
        if (campaign.Plots.Count > 0)
            json["plots"] = List(campaign.Plots, plot => WithGiven(plot.Selection, plot.ToJson(Map(plot.Where))));
        if (campaign.Solve is { } solve)
            json["solve"] = solve.ToJson();
        if (campaign.HistoryIntervalS is { } interval)
            json["history"] = WithGiven(campaign.HistorySelection, new() { ["interval_s"] = interval });
        if (campaign.Samples is { } samples)
            json["samples"] = samples.ToJson();
        return json;
    }

    /// <summary>The first difference that would change a row of the stored campaign, in words; null if there is none.</summary>
    public static string? Difference(Campaign stored, Campaign wanted)
    {
        return Differences("", Essence(stored), Essence(wanted)).FirstOrDefault()?.ToString();

        static JsonObject Essence(Campaign campaign)
        {
            campaign = campaign with
            {
                Replicates = 1,
                Show = [],
                RunTimeoutSeconds = 1,
                Percentiles = [],
                Tolerance = null,
                Requirements = [],
                Baseline = [],
                Rare = null,
                Solve = null,
                Plots = [],
                Question = null,
                HistorySelection = null,

                // Only those that decide which runs there are.
                Formulas = campaign.Stop is { } stop ? Formula.Behind(stop.Metric) : [],
            };
            var json = Write(campaign);
            json["model"] = (campaign.Study as IDefinedStudy)?.Essence;
            if ((campaign.Sampling == Sampling.Sobol && campaign.HasLegacySampler) || campaign.Sensitivity)
                json["the order of disperse"] = string.Join(", ", campaign.Dispersions.Select(dispersion => dispersion.Parameter.Name));
            json["the order of the sweep"] = string.Join(", ", campaign.Sweep.Select(axis => axis.Parameter.Name));
            json["the content of"] = Map(campaign.Files, file => file.Name, file => file.Sha256[..12]);
            return json;
        }
    }

    public static JsonObject Formulas(IEnumerable<Formula> formulas) =>
        Map(formulas.Where(formula => formula.IsOutput), formula => formula.Name, FormulaReader.ToJson);

    /// <summary>Adds the key <c>given</c> to an entry that has one.</summary>
    public static JsonObject WithGiven(Selection? selection, JsonObject entry)
    {
        if (selection?.Given is { } given)
            entry["given"] = given;
        return entry;
    }

    public static JsonNode? Value(Field field, object? value) => value switch
    {
        null => null,
        double number => number,
        int or long => Convert.ToInt64(value),
        bool flag => flag,
        _ => field.Format(value),
    };

    /// <summary>What decides the rows of a case, besides its own parameters.</summary>
    public static JsonObject Draws(Campaign campaign)
    {
        var whole = Write(campaign with { CaseRows = [], Sweep = [], HistorySelection = null });
        string[] keys = ["study", "seed", "disperse", "samples", "sampling", "correlate", "sensitivity", "history"];
        var json = Map(keys, key => key, key => whole[key]?.DeepClone());
        json["model"] = (campaign.Study as IDefinedStudy)?.Essence;
        json["keep"] = whole["model"]?["keep"]?.DeepClone();

        // A case has the values that these stand in for.
        foreach (var input in json["model"]?["inputs"]?.AsObject() ?? [])
            input.Value!.AsObject().Remove("default");
        json["the version of the sampler"] = campaign.Sampling == Sampling.Random ? null : campaign.Sampler;
        json["the scoring of the first release"] = campaign.KeepsFirstRules;
        if (campaign.HasLegacySampler || campaign.Sensitivity)
            json["the order of disperse"] = string.Join(", ", campaign.Dispersions.Select(dispersion => dispersion.Parameter.Name));
        var files =
            (campaign with { Fixed = [], CaseRows = [], Sweep = [], Baseline = [], Show = [], Plots = [], Requirements = [] }).Files;
        json["the content of"] = Map(files, file => file.Name, file => file.Sha256[..12]);
        return json;
    }

    public static IEnumerable<Change> Differences(string path, JsonNode? stored, JsonNode? wanted)
    {
        if (stored is JsonObject a && wanted is JsonObject b)
            return a.Concat(b).Select(entry => entry.Key).Distinct().SelectMany(key => Differences($"{path} {key}", a[key], b[key]));
        if (stored is JsonArray x && wanted is JsonArray y && x.Count == y.Count)
            return x.SelectMany((item, i) => Differences($"{path} {i + 1}", item, y[i]));
        return stored?.ToJsonString() == wanted?.ToJsonString() ? [] : [new(path.Trim(), Text(stored), Text(wanted))];

        static string? Text(JsonNode? node) => node is JsonValue ? node.ToString() : node?.ToJsonString();
    }

    public static JsonObject Law(Dispersion dispersion) => dispersion.Distribution switch
    {
        Continuous law => new JsonObject { [law.Law] = Map(law.Arguments, argument => argument.Key, argument => argument.Value) },
        OverEpochs law => new JsonObject { [law.Law] = Map(law.Arguments, argument => argument.Key, argument => argument.Value) },
        Tabulated column => new JsonObject { ["samples"] = column.Table.File.Name },
        Choice choice => new JsonObject
        {
            ["choice"] = new JsonObject
            {
                ["values"] = List(choice.Values, value => Value(dispersion.Parameter, value)),
                ["weights"] = List(choice.Weights, weight => weight),
            },
        },
        _ => throw new ArgumentOutOfRangeException(nameof(dispersion)),
    };

    private static JsonObject Map(IEnumerable<Setting> settings) => Map(settings, s => s.Parameter.Name, s => Value(s.Parameter, s.Value));

    private static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> value) => new([.. items.Select(value)]);
}

/// <summary>A setting that differs between two campaigns. Null is one that is not set.</summary>
internal sealed record Change(string Key, string? First, string? Second)
{
    public override string ToString() => $"{Key} is {Show(First)} there and {Show(Second)} here";

    private static string Show(string? text) => text is null ? "not set" : Quote.Of(text);
}
