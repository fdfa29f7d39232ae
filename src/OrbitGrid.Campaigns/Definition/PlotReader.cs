using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>A figure that a campaign asks for.</summary>
/// <param name="X">A parameter that varies, or an output. Null for the distribution of <paramref name="Y"/>.</param>
/// <param name="Y">An output; or, with <paramref name="Colour"/>, a second swept parameter.</param>
/// <param name="Log">The letters of the logarithmic axes; null to leave the choice open.</param>
internal sealed record Plot(string Title, Field? X, Field Y, Field? Colour, double? Percentile, string? Log, IReadOnlyList<Setting> Where)
{
    /// <summary>The runs of each case that it draws; null for all.</summary>
    public Selection? Selection { get; init; }

    public IEnumerable<Field> Metrics => new[] { Colour, Y, X }.OfType<Field>().Where(one => one is not Parameter);

    public JsonObject ToJson(JsonObject where) => new()
    {
        ["title"] = Title,
        ["x"] = X?.Name,
        ["y"] = Y.Name,
        ["colour"] = Colour?.Name,
        ["percentile"] = Percentile,
        ["log"] = Log,
        ["where"] = where,
    };
}

/// <summary>Reads a campaign's <c>plots</c>, and its question.</summary>
internal static class PlotReader
{
    private const int MostPlots = 24, LongestQuestion = 400;

    public static IReadOnlyList<string> Keys { get; } = ["title", "x", "y", "colour", "percentile", "log", "where", "given"];

    /// <summary>A plot's percentile is added to the campaign's, so that the summary has it.</summary>
    public static Campaign Read(Campaign campaign, MapNode root, ValueReader values, IReadOnlyCollection<Parameter> assigned)
    {
        var nodes = root["plots"]?.AsList() ?? [];
        if (nodes.Count > MostPlots)
            throw root["plots"]!.At.Error($"plots holds more than the limit of {MostPlots}. Remove some.");
        var question = root["question"] is { IsNull: false } given ? given.AsText("question").Trim() : null;
        if (question?.Length > LongestQuestion)
            throw root["question"]!.At.Error($"question may have {LongestQuestion} characters. Shorten it.");

        // One whose axis the command line has fixed has nothing left to show.
        List<Plot> plots = [.. nodes.Select(node => ReadPlot(node, campaign, values, assigned))
            .Where(plot => !assigned.Contains(plot.X) && !assigned.Contains(plot.Y))];
        var percentiles = campaign.Percentiles.Union(plots.Select(plot => plot.Percentile).OfType<double>());
        return campaign with { Plots = plots, Question = question, Percentiles = [.. percentiles] };
    }

    /// <summary>The first sentence of a file's opening comment, if that is a question.</summary>
    public static string? QuestionIn(string yaml)
    {
        var comment = string.Join(' ', yaml.Split('\n').Select(line => line.Trim()).TakeWhile(line => line is "" or ['#', ..])
            .Where(line => !line.Contains("yaml-language-server", StringComparison.Ordinal)).Select(line => line.TrimStart('#', ' ')))
                .Trim();
        return comment.IndexOf('?') is > 0 and < LongestQuestion and var end
            && !comment[..end].Split(". ").Skip(1).Any(rest => rest is [var first, ..] && char.IsUpper(first))
            ? comment[..(end + 1)]
            : null;
    }

    private static Plot ReadPlot(Node node, Campaign campaign, ValueReader values, IReadOnlyCollection<Parameter> assigned)
    {
        var map = node.AsMap("An entry of plots", "{x: thrust_n, y: loss_m_s}").Only("An entry of plots", [.. Keys, "color"]);
        var colour = Given("colour") ?? Given("color");
        var selections = new SelectionReader(campaign, values);
        var plot = new Plot(
            Given("title")?.AsText("title") ?? "", Given("x") is { } x ? Find(x) : null, Find(map.Required("y", "A plot")),
            colour is null
                ? null
                : values.FindMetric(colour), Given("percentile") is { } percent ? AnalysisReader.Percentile(percent) : null,
            Given("log")?.AsWord("log", "x", "y", "xy", "none"),
            selections.ReadWhere(map))
        {
            Selection = selections.Read(map),
        };
        var isOfCases = IsOfCases(plot.X);
        var fault = colour is not null ? (isOfCases && IsOfCases(plot.Y) && plot.Log is null
            ? null
            : "With 'colour', x and y are two swept parameters, and there is no 'log'.")
            : plot.Y is Parameter ? "y is an output. For a map of two swept parameters, add 'colour' with the output."
            : plot.X is Parameter across && !isOfCases && !campaign.Dispersions.Any(one => one.Parameter == across && across.IsNumber)
                ? $"{across.Name} does not vary as a number or between cases, so it cannot be x. Sweep or disperse it."
            : null;
        fault ??= plot.Percentile is not null && (!isOfCases || (plot.Colour ?? plot.Y).Kind == FieldKind.Boolean)
            ? "'percentile' needs a swept x and an output that is a number." : null;
        fault ??= plot is { X: null, Log: "y" or "xy" } ? "A distribution takes 'log: x' or 'log: none'." : null;
        return fault is null ? plot : throw map.At.Error(fault);

        Node? Given(string key) => map[key] is { IsNull: false } value ? value : null;

        bool IsOfCases(Field? field) => assigned.Contains(field) || campaign.Sweep.Any(axis => axis.Parameter == field)
            || campaign.CaseRows.Any(row => row.Any(setting => setting.Parameter == field));

        Field Find(Node name) =>
            campaign.Study.Parameters.FirstOrDefault(parameter => parameter.Name == Entry.Normalise(name.AsText("An axis")))
                ?? values.FindMetric(name);
    }
}
