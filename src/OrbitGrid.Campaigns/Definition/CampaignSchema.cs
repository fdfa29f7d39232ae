using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Solving;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>
/// A JSON Schema of campaign files, from the studies' declarations. It holds the usual spellings; the reader accepts more.
/// </summary>
internal static class CampaignSchema
{
    public const string Title = "OrbitGrid campaign";

    public static JsonObject Of(StudyCatalog studies)
    {
        var schema = Map(
            ("name", Type("string")), ("study", Words(studies.All.Select(study => study.Name))), ("model", Type("object")),
            ("seed", Type("integer")),
            ("replicates", Type("integer", "Runs per case")), ("run_timeout_s", Type("integer")),
            ("parameters", Type("object", "Fixed values")),
            ("sweep", Type("object", "A full grid of cases")),
            ("cases", Either(Type("string", "A CSV file"), Type("array", "Rows, crossed with the sweep"))),
            ("disperse", Type("object", "Drawn for each replicate")), ("sampling", Words(Enum.GetNames<Sampling>().Select(Names.Kebab))),
            ("sensitivity", Type("boolean")),
            ("correlate",
                List(Map(("parameters", List(Type("string"))), ("correlation", Matrix()), ("covariance", Matrix()),
                    ("mean", List(Number()))))),
            ("stop",
                Map(("metric", Type("string")), ("half_width", Number()), ("relative_half_width", Number()),
                    ("first_check", Type("integer")))),
            ("percentiles", List(Number())),
            ("tolerance",
                Map(("coverage", Number()), ("confidence", Number()), ("sides", Words(Enum.GetNames<Sides>().Select(Names.Kebab))))),
            ("requirements", Type("array")), ("compare", Type("object", "Each case is compared with the one that has these values")),
            ("derive", Type("object", "New outputs, as formulas")),
            ("rare", Map(RareRule.Keys.Select(key => (key, key == "metric" ? Type("string") : Number())))),
            ("solve", Map(SolveRule.Keys.Select(key => (key, key is "metric" or "parameter" ? Type("string") : Number())))),
            ("question", Type("string", "What the campaign is run to answer")),
            ("plots", List(
                Map(PlotReader.Keys.Select(key => (key, key == "percentile" ? Number() : Type(key == "where" ? "object" : "string")))))),
            ("history", Map(("interval_s", Number()))),
            ("samples", Either(Type("string", "A CSV or Parquet file, with a row for each replicate"),
                Map(("file", Type("string")), ("order", Words(["rows", "random"])), ("columns", List(Type("string"))),
                    ("nominal_row", Type("integer"))))),
            ("show", Type("array", "Tables to print")));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", Title);
        schema["required"] = new JsonArray("study");
        schema["definitions"] = Object(studies.All.SelectMany(Definitions).Concat([("range", Range()), ("law", Law())]));
        schema["allOf"] = new JsonArray([.. studies.All.Select(study => new JsonObject
        {
            ["if"] = new JsonObject { ["properties"] = Object([("study", Words([study.Name]))]), ["required"] = new JsonArray("study") },
            ["then"] = new JsonObject
            {
                ["properties"] = KeysOf(study),

                // A campaign's own formulas are outputs too, and a schema cannot know their names.
                ["if"] = Either(
                    new JsonObject { ["required"] = new JsonArray("derive") }, new JsonObject { ["required"] = new JsonArray("rare") }),
                ["else"] = new JsonObject { ["properties"] = Object(Tables(study, () => Reference($"{study.Name}-metric"))) },
            },
        })]);
        return schema;

        static JsonObject Matrix() => List(List(Number()));
    }

    public static JsonObject Type(string type, string? description = null) =>
        description is null ? new() { ["type"] = type } : new() { ["type"] = type, ["description"] = description };

    public static JsonObject List(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    /// <summary>A mapping with no other keys.</summary>
    public static JsonObject Map(params IEnumerable<(string Key, JsonObject Value)> keys) =>
        new() { ["type"] = "object", ["properties"] = Object(keys), ["additionalProperties"] = false };

    private static JsonObject Object(IEnumerable<(string Key, JsonObject Value)> keys) =>
        new(keys.Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Value)));

    private static JsonObject Number() => Type("number");

    private static JsonObject Words(IEnumerable<string> words) => new()
    {
        ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]),
    };

    private static JsonObject Either(params JsonObject[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static IEnumerable<(string, JsonObject)> Definitions(Study study) => study is IDefinedStudy
        ? [(study.Name, Type("object")), ($"{study.Name}-metric", Type("string"))]
        :
        [
            (study.Name, Map(study.Parameters.Select(p => (p.Name, Value(p))))),
            ($"{study.Name}-metric", Words(study.Metrics.Select(metric => metric.Name))),
        ];

    private static JsonObject KeysOf(Study study) => Object(
    [
        .. study is IDefinedStudy defined
            ? [("model", defined.Schema)]
            : new (string, JsonObject)[]
            {
                ("sweep",
                    Map(study.Parameters.Select(p =>
                        (p.Name, Described(p, Either(List(Of(study, p)), Of(study, p), Reference("range"))))))),
                ("disperse", Map(study.Parameters.Select(p => (p.Name, Described(p, Either(Reference("law"))))))),
            },
        ("parameters", Reference(study.Name)), ("compare", Reference(study.Name)),
        ("cases", Either(Type("string"), List(Reference(study.Name)))),
        .. Tables(study, () => Type("string")),
    ]);

    private static (string, JsonObject)[] Tables(Study study, Func<JsonObject> metric) =>
    [
        ("requirements", List(Map(
            ("metric", metric()), ("percentile", Number()), ("at_least", Number()), ("at_most", Number()), ("confidence", Number()),
            ("where", Reference(study.Name))))),
        ("show", List(Map(
            ("title", Type("string")), ("where", Reference(study.Name)), ("columns", Type("string")), ("metrics", List(metric())),
            ("reaches", Either(Number(), Map(("at_least", Number()), ("at_most", Number()))))))),
    ];

    private static JsonObject Of(Study study, Parameter p) => Reference($"{study.Name}/properties/{p.Name}");

    private static JsonObject Value(Parameter p)
    {
        var value = p.Choices.Count > 0 ? Words(p.Choices)
            : Type(p.Kind switch
            {
                FieldKind.Real => "number",
                FieldKind.Integer => "integer",
                FieldKind.Boolean =>
                "boolean",
                _ => "string"
            });
        foreach (var (key, bound) in new[]
        {
            ("minimum", p.Bounds.Min), ("exclusiveMinimum", p.Bounds.Above), ("maximum", p.Bounds.Max),
        }.Where(limit => double.IsFinite(limit.Item2)))
            value[key] = bound;
        value = Described(p, p.IsOptional ? Either(value, Type("null")) : value);
        value["default"] = CampaignJson.Value(p, p.Default);
        return value;
    }

    private static JsonObject Described(Parameter p, JsonObject schema)
    {
        schema["description"] = p.Unit == "" ? p.Help : $"{p.Help} ({p.Unit})";
        return schema;
    }

    private static JsonObject Range() =>
        Map(("from", []), ("to", []), ("count", Type("integer")), ("step", Number()), ("step_days", Number()),
            ("scale", Words(["linear", "log"])));

    private static JsonObject Law() => Map(DistributionReader.Laws.Select(law => (law.Key, law.Key == "choice"
        ? Either(Type("array"), Map(("values", Type("array")), ("weights", List(Number()))))
        : Map(law.Value.Select(argument => (argument, argument is "sigma" or "mu" ? Number() : Either(Number(), Type("string"))))))));
}
