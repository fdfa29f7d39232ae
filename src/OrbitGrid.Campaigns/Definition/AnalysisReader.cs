using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Solving;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>Reads the keys that choose a campaign's design and statistics.</summary>
internal static class AnalysisReader
{
    // A sensitivity design takes two dimensions for each.
    private const int MaxSobolInputs = Numerics.Random.SobolSequence.Dimensions / 2;

    public static IReadOnlyList<string> Keys { get; } =
        ["sampling", "correlate", "sensitivity", "stop", "percentiles", "tolerance", "requirements", "compare", "rare", "solve", "history"];

    public static Campaign Read(Campaign campaign, MapNode root, ValueReader values, IReadOnlyCollection<Parameter> assigned)
    {
        foreach (var entry in Given("correlate")?.AsList() ?? [])
            campaign = CorrelationReader.Add(campaign, entry, values, assigned);
        var rare = Given("rare") is { } search ? RareRule.Read(search, values) : null;
        var selections = new SelectionReader(campaign, values);
        var history = Given("history")?.AsMap("history", "{interval_s: 600}").Only("history", "interval_s", "given");
        campaign = campaign with
        {
            Rare = rare,
            Solve = Given("solve") is { } solve ? SolveRule.Read(solve, values, campaign) : null,
            HistoryIntervalS = history is null ? null : ReadInterval(history),
            HistorySelection = history is null ? null : selections.Read(history),
            Sampling = Word<Sampling>(Given("sampling"), "sampling"),
            Sensitivity = Given("sensitivity") is { } flag
                && flag.At.Read(() => Scalars.Boolean(flag.AsText("sensitivity"), "sensitivity")),
            Stop = Given("stop") is { } stop ? ReadStop(stop, values) : null,
            Percentiles = Given("percentiles")?.AsList().Select(Percentile).Distinct().ToList() ?? [],
            Tolerance = Given("tolerance") is { } tolerance ? ReadTolerance(tolerance) : null,
            Requirements = [.. (Given("requirements")?.AsList() ?? [])
                .Select(node => ReadRequirement(node, values, selections, rare))],
            Baseline = [.. (Given("compare")?.AsMap("compare", "{detector: none}").Entries ?? []).Select(values.ReadSetting)
                .Where(s => !assigned.Contains(s.Parameter))],
        };
        Refuse("sampling", campaign.Sampling != Sampling.Random && campaign.Dispersions.Count == 0 && assigned.Count == 0,
            "spreads the parameters under 'disperse', and there are none. Add some, or remove it.");
        Refuse("sampling", campaign.Sampling == Sampling.Sobol && campaign.Dispersions.Count > MaxSobolInputs,
            $"can be sobol for at most {MaxSobolInputs:N0} inputs. Use lhs.");
        Refuse("sensitivity", campaign.Sensitivity && campaign.Correlations.Count > 0,
            "needs independent inputs. Remove it, or 'correlate'.");
        Refuse("sensitivity", campaign.Sensitivity && campaign.Stop is not null,
            "needs every replicate of every design. Remove it, or 'stop'.");
        Refuse("stop", campaign.Stop is not null && campaign.Study is IStagedStudy,
            $"saves nothing in {campaign.Study.Name}, whose replicates share their work. Remove it.");
        Refuse("rare", rare is not null && campaign.IsExact, "needs something random, and this campaign has nothing. Add 'disperse'.");
        Refuse("history", campaign.HistoryIntervalS is not null && campaign.Study.TimeSeries.Count == 0,
            $"needs a series over time, and {campaign.Study.Name} has none. "
            + (campaign.Study.StartsPrograms ? "Declare an output of the type series." : "Remove it."));
        Refuse("sensitivity", campaign.Sensitivity && campaign.Samples is not null,
            "needs independent inputs, which the rows of a table are not. Remove it, or 'samples'.");
        Refuse("correlate",
            campaign.Correlations.Any(joint => joint.Parameters.Intersect(campaign.Samples?.Parameters ?? []).Any()),
            "cannot change how the columns of 'samples' go together. Leave them out of it.");
        Refuse("sampling", campaign.Sampling != Sampling.Random && campaign.Samples is { IsRandom: false } table
            && table.Parameters.Count == campaign.Dispersions.Count, "has no effect on rows that are taken in order. Remove it.");
        Refuse("rare", rare is not null && campaign.Formulas.Any(formula => formula.Name == "rare"),
            "is also the name of a formula, so a requirement could mean either. Rename the formula.");
        Refuse("percentiles", campaign.Percentiles.Count > 20, "holds more than the limit of 20. Remove some.");
        return campaign;

        Node? Given(string key) => root[key] is { IsNull: false } node ? node : null;

        void Refuse(string key, bool wrong, string why)
        {
            if (wrong)
                throw root[key]!.At.Error($"{key} {why}");
        }
    }

    private static T Word<T>(Node? node, string name) where T : struct, Enum =>
        node is null ? default : Enum.Parse<T>(node.AsWord(name, [.. Enum.GetNames<T>().Select(Names.Kebab)]), ignoreCase: true);

    private static double ReadInterval(MapNode history)
    {
        var interval = history.Required("interval_s", "history");
        return interval.AsNumber("interval_s") is >= 1e-9 and <= 1e12 and var seconds
            ? seconds
            : throw interval.At.Error("interval_s is a time from 1e-9 to 1e12 s, such as 600.");
    }

    public static double Percentile(Node node) =>
        node.AsNumber("A percentile") is > 0 and < 100 and var percent
            ? percent
            : throw node.At.Error("A percentile lies between 0 and 100, such as 99.");

    private static double Share(MapNode map, string key, double least = 0) =>
        (map[key]?.AsNumber(key) ?? 0.95) is var share && share > least && share < 1
            ? share
            : throw map[key]!.At.Error($"{key} is a fraction between {least} and 1, such as 0.95.");

    private static Tolerance ReadTolerance(Node node)
    {
        var map = node.AsMap("tolerance", "{coverage: 0.95, confidence: 0.95}").Only("tolerance", "coverage", "confidence", "sides");
        return new(Share(map, "coverage"), Share(map, "confidence", 0.5), Word<Sides>(map["sides"], "sides"));
    }

    private static (string Key, double Value) OneOf(MapNode map, string owner, string first, string second) =>
        map[first] is null == map[second] is null
            ? throw map.At.Error($"{owner} needs either '{first}' or '{second}'{(map[first] is null ? "" : ", not both")}.")
            : map[first] is { } node ? (first, node.AsNumber(first)) : (second, map[second]!.AsNumber(second));

    private static StopRule ReadStop(Node node, ValueReader values)
    {
        var map = node.AsMap("stop", "{metric: detected, half_width: 0.01}")
            .Only("stop", "metric", "half_width", "relative_half_width", "first_check");
        var (key, width) = OneOf(map, "stop", "half_width", "relative_half_width");
        return width > 0
            ? new(values.FindMetric(map.Required("metric", "stop")), width, key != "half_width",
                map["first_check"]?.AsWhole("first_check", 32, Limits.Runs) ?? 128)
            : throw map.At.Error($"{key} must be above zero.");
    }

    private static Requirement ReadRequirement(Node node, ValueReader values, SelectionReader selections, RareRule? rare)
    {
        const string Owner = "A requirement";
        var map = node.AsMap(Owner, "{metric: detected, at_least: 0.99}")
            .Only(Owner, "metric", "percentile", "at_least", "at_most", "confidence", "where", "given");
        var name = Entry.Normalise(map.Required("metric", Owner).AsText("A metric"));
        var isOfChance = rare is not null && name is "rare" or "probability" && values.Metrics.All(one => one.Name != name);
        var metric = isOfChance ? RareRule.Chance : values.FindMetric(map["metric"]!);
        var (key, limit) = OneOf(map, Owner, "at_least", "at_most");
        var percentile = map["percentile"] is { IsNull: false } given ? Percentile(given) : (double?)null;
        return metric.Kind == FieldKind.Boolean && (percentile is not null || limit is <= 0 or >= 1)
            ? throw map.At.Error(
                $"{metric.Name} is true or false, so a requirement limits its rate: a fraction between 0 and 1, with no percentile.")
            : new(metric, percentile, key == "at_least", limit, Share(map, "confidence", 0.5), selections.ReadWhere(map))
            {
                Selection = selections.Read(map),
            };
    }
}
