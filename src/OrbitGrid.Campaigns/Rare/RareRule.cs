using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Summaries;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>A campaign's <c>rare</c>: the event whose chance is wanted in every case, and how hard to look.</summary>
internal sealed record RareRule(Field Metric, bool IsAbove, double Limit)
{
    /// <summary>How many small probes check every search.</summary>
    public const int Scouts = 8;

    private const int UsualRepetitions = 20, UsualLevelRuns = 1000, MostLevelRuns = 20_000;
    private const double UsualFloor = 1e-12, UsualMostRuns = 2e7;

    public static IReadOnlyList<string> Keys { get; } =
        ["metric", "above", "below", "relative_half_width", "repetitions", "runs_per_level", "down_to", "max_runs"];

    /// <summary>What a requirement calls the event's chance.</summary>
    public static Field Chance { get; } = new("rare", typeof(bool), new OutputAttribute("The event of 'rare'"), _ => null);

    public double? RelativeHalfWidth { get; init; }

    /// <summary>The fewest.</summary>
    public int Repetitions { get; init; } = UsualRepetitions;

    public int LevelRuns { get; init; } = UsualLevelRuns;

    public double Floor { get; init; } = UsualFloor;

    /// <summary>No repetitions are added to a case beyond this.</summary>
    public long MostRuns { get; init; } = (long)UsualMostRuns;

    /// <summary>A value as a score, which rises towards the event; and a score as a value.</summary>
    public double Signed(double value) => IsAbove ? value : -value;

    /// <summary>The limit, which for an angle is in the same turn as these runs' values.</summary>
    public double LimitIn(Evidence evidence) => evidence.LimitOnCircle(Limit, isLowerLimit: !IsAbove);

    /// <summary>Whether each of some plain runs has the event.</summary>
    public Evidence EventsIn(Evidence evidence) => evidence.Beyond(LimitIn(evidence), IsAbove, Chance);

    public static RareRule Read(Node node, ValueReader values)
    {
        var map = node.AsMap("rare", "{metric: margin_m, below: 0}").Only("rare", Keys);
        var metric = values.FindMetric(map.Required("metric", "rare"));
        var isFlag = metric.Kind == FieldKind.Boolean;
        if (map["above"] is null == map["below"] is null && (!isFlag || map["above"] is not null))
            throw map.At.Error("rare needs one of 'above' and 'below', and not both.");
        var side = map["below"] is null ? "above" : "below";
        var limit = map[side]?.AsNumber(side) ?? 0.5;
        if (isFlag && !(side == "above" ? limit is >= 0 and < 1 : limit is > 0 and <= 1))
            throw map[side]!.At.Error($"{metric.Name} is true or false, which count as 1 and 0. Write {side}: 0.5.");
        var width = Share("relative_half_width", 0.005, 1, "0.3 for 30 %");

        // A level's own choice of its threshold biases a repetition by a share of about 10 over its runs.
        var levelRuns = map["runs_per_level"]?.AsWhole("runs_per_level", 100, MostLevelRuns)
            ?? (long)Math.Clamp(0.1 / (width ?? 1) * UsualLevelRuns, UsualLevelRuns, MostLevelRuns);
        return new(metric, side == "above", limit)
        {
            RelativeHalfWidth = width,
            Repetitions = (int)(map["repetitions"]?.AsWhole("repetitions", 8, 10_000) ?? UsualRepetitions),
            LevelRuns = (int)(levelRuns - levelRuns % SubsetSimulation.ChainLength),
            Floor = Share("down_to", 1e-20, 0.01, "1e-9") ?? UsualFloor,
            MostRuns = map["max_runs"]?.AsWhole("max_runs", 1, Limits.Runs) ?? (long)UsualMostRuns,
        };

        double? Share(string key, double least, double most, string example) => map[key] is not { IsNull: false } given ? null
            : given.AsNumber(key) is var share && share >= least && share <= most ? share
            : throw given.At.Error($"{key} is a fraction from {least:G} to {most:G}, such as {example}.");
    }

    /// <summary>About how many runs a case needs, if the event has this chance.</summary>
    public long RunsFor(double chance)
    {
        // What each level adds to a repetition's squared relative error, times its runs, on smooth problems.
        const double VariancePerLevel = 22;
        const int UsualProbeSteps = 5;
        var levels = Math.Ceiling(Numerics.Elementary.Log(1 / chance) / Numerics.Elementary.Log(SubsetSimulation.ChainLength));
        var each = LevelRuns * (1 + (levels - 1) * (1 - 1.0 / SubsetSimulation.ChainLength));
        var needed = chance <= Floor ? 0 : 4 * VariancePerLevel * levels / LevelRuns / (RelativeHalfWidth * RelativeHalfWidth) ?? 0;
        var probes = levels > 1 ? Scouts * ProbeSize.ToScout(LevelRuns, inputs: 1).Runs * UsualProbeSteps : 0;
        return (long)Math.Max(Repetitions * each + probes, Math.Min(MostRuns, Math.Ceiling(needed) * each + probes));
    }

    public JsonObject ToJson() => new()
    {
        ["metric"] = Metric.Name,
        [IsAbove ? "above" : "below"] = Limit,
        ["relative_half_width"] = RelativeHalfWidth,
        ["repetitions"] = Repetitions,
        ["runs_per_level"] = LevelRuns,
        ["down_to"] = Floor,
        ["max_runs"] = MostRuns,
    };

    /// <summary>A requirement as a limit on the event's chance; null if it is about something else, or selects runs.</summary>
    /// <remarks>
    /// That is a limit on the rate of the event or of its opposite, or on the percentile of the output at the event's limit.
    /// </remarks>
    public Requirement? Restated(Requirement r)
    {
        if (r.Selection is not null)
            return null;
        if (r.Percentile / 100 is { } below)
        {
            return r.Metric != Metric || r.Limit != Limit ? null
                : r with { Metric = Chance, Percentile = null, Limit = IsAbove ? 1 - below : below, AtLeast = r.AtLeast == IsAbove };
        }

        bool? isEvent = r.Metric == Chance ? true
            : r.Metric == Metric && Metric.Kind == FieldKind.Boolean ? IsAbove
            : r.Metric is Formula { Threshold: { } t } && t.Field == Metric && t.Limit == Limit && Metric.Period == 0
                && (Metric.Kind == FieldKind.Real || t.Includes == (t.IsAbove != IsAbove)) ? t.IsAbove == IsAbove
            : null;
        return isEvent is null
            ? null
            : isEvent.Value ? r with { Metric = Chance } : r with { Metric = Chance, Limit = 1 - r.Limit, AtLeast = !r.AtLeast };
    }

    /// <summary>
    /// Whether a requirement that is restated would count a run at the limit itself as an event, which the search does not.
    /// </summary>
    public bool CountsLimit(Requirement r) => r.Percentile is not null ? r.AtLeast == IsAbove
        : r.Metric != Metric && r.Metric is Formula { Threshold: { } t } && t.Includes == (t.IsAbove == IsAbove);

    /// <summary>The largest chance that one dispersion is drawn outside its parameter's range, which fails the run.</summary>
    public static double OutOfRangeChance(Campaign campaign) => (
        from dispersion in campaign.Dispersions
        let law = dispersion.Distribution as Continuous
        where law is not null
        from side in new[] { -1, 1 }
        select Enumerable.Range(1, 160).Select(step => Numerics.Functions.StandardNormal.Cdf(-step / 20.0))
            .FirstOrDefault(tail => !dispersion.Parameter.Allows(law.Quantile(side < 0 ? tail : 1 - tail)))).DefaultIfEmpty().Max();

    public override string ToString() => Metric.Kind == FieldKind.Boolean
        ? $"{Metric.Name} is {(IsAbove ? "true" : "false")}"
        : $"{Metric.Name} {(IsAbove ? ">" : "<")} {Limit:G10}";
}
