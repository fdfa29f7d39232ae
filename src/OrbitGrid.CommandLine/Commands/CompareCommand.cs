using System.CommandLine;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Comparing;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class CompareCommand : Command
{
    private const int MostRows = 60;

    public CompareCommand(StudyCatalog studies)
        : base("compare", "Say what differs between two result folders. Exit 1 if their results do.")
    {
        var first = new Argument<string>("DIR1") { Description = "The result folder to compare with." };
        var second = new Argument<string>("DIR2") { Description = "Differences are this one's results less the first's." };
        var json = new Option<bool>("--json") { Description = "Print it all as JSON." };
        var tolerance = new Option<string>("--tolerance")
        {
            Description = "The share of its size by which an output may move, such as 0.001. Default: rounding.",
            HelpName = "SHARE",
        };
        Add(first);
        Add(second);
        Add(json);
        Add(tolerance);
        SetAction(async (parsed, interrupt) =>
        {
            var share = new ScalarNode(new Location(tolerance.Name), parsed.GetValue(tolerance) ?? "0").AsNumber("tolerance");
            if (share is < 0 or >= 1)
                throw new Location(tolerance.Name).Error("This is a fraction from 0 to 1, such as 0.01 for 1 %.");
            var a = await Donor.RequireCampaignAsync(ResultStores.Open(parsed.GetRequiredValue(first)), studies);
            var b = await Donor.RequireCampaignAsync(ResultStores.Open(parsed.GetRequiredValue(second)), studies);
            var comparison = await PartReader.UseAsync(a, one =>
                PartReader.UseAsync(b, other => FolderComparison.OfAsync(one, other, share, interrupt)));
            Console.WriteLine(
                parsed.GetValue(json) ? Json(comparison).ToJsonString(JsonRows.Indented) : string.Join('\n', Text(comparison)));
            return comparison.Differs ? ExitCode.Failure : ExitCode.Done;
        });
    }

    private static JsonObject Json(FolderComparison comparison) => new()
    {
        ["same"] = !comparison.Differs,
        ["paired"] = comparison.IsPaired,
        ["changes"] = new JsonArray([.. comparison.Changes.Select(change =>
            new JsonObject { ["key"] = change.Key, ["first"] = change.First, ["second"] = change.Second })]),
        ["only_in_first"] = List(comparison.Cases.OnlyInFirst),
        ["only_in_second"] = List(comparison.Cases.OnlyInSecond),
        ["gaps"] = List(comparison.Gaps),
        ["notes"] = List(comparison.Notes),
        ["files"] = new JsonArray([.. comparison.Files.Select(change =>
            new JsonObject { ["case"] = change.Case, ["file"] = change.File, ["item"] = change.Item, ["how"] = change.How })]),
        ["differences"] =
            new JsonArray([.. JsonRows.Of(SummaryFile.ByCase(comparison.Second, comparison.Outputs, one => one.Cases.Second, rows =>
        [
            Column.Integer("first_case", rows, one => one.Cases.First),
            Column.Text("metric", rows, one => one.Metric),
            Column.Integer("count", rows, one => one.Count),
            Column.Real("first_mean", rows, one => one.FirstMean),
            Column.Real("second_mean", rows, one => one.SecondMean),
            Column.Real("difference", rows, one => one.Difference.Value),
            Column.Real("difference_low", rows, one => one.Difference.Low),
            Column.Real("difference_high", rows, one => one.Difference.High),
            Column.Integer("runs_moved", rows, one => one.Moved),
            Column.Flag("differs", rows, one => one.Differs),
            Column.Text("differs_in", rows, one => one.Aspect),
        ]))]),
    };

    private static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static IEnumerable<string> Text(FolderComparison comparison)
    {
        yield return comparison.Changes is [] ? "The campaigns, the data files and the build are the same.\n"
            : Table("What changed", ["setting", "first", "second"], 3,
                [.. comparison.Changes.Select(change => new[] { change.Key, Brief(change.First), Brief(change.Second) })]);
        (string Which, List<string> Cases)[] unmatched =
            [("first", comparison.Cases.OnlyInFirst), ("second", comparison.Cases.OnlyInSecond)];
        foreach (var (which, cases) in unmatched.Where(side => side.Cases.Count > 0))
            yield return Table("", [$"cases only in the {which}"], 1, [.. cases.Select(label => new[] { label })]);

        // Runs that are the same say nothing more in a table.
        var shown = comparison.Outputs.Where(one => one.Moved != 0 && (one.Count > 0 || one.Differs)).OrderBy(one => !one.Differs).ToList();
        if (shown.Count > 0)
        {
            yield return Table($"The second less the first, {(comparison.IsPaired ? "run by run" : "with other draws")}",
                ["case", "output", "differs", "first", "second", "difference (95 % interval)"], 3,
                [.. shown.Select(one => Row(comparison, one))]);
        }

        if (comparison.Files.Count > 0)
        {
            yield return Table("Other results that differ", ["case", "file", "item", "how"], 4,
                comparison.Files.ConvertAll(one => new[] { comparison.Second.Label(one.Case), one.File, Brief(one.Item), one.How }));
        }

        var files = string.Join(", ", comparison.Files.Select(one => one.File).Distinct());
        var differing = comparison.Outputs.Count(one => one.Differs);
        foreach (var gap in comparison.Notes.Concat(comparison.Gaps))
            yield return Quote.Printable(gap);
        yield return differing > 0 ? $"The results differ, in {differing:N0} of {comparison.Outputs.Count:N0} outputs of the cases in both."
            : files != "" ? $"The results differ, in {files}."
            : comparison.Differs ? "The results cannot be said to agree."
            : comparison.IsPaired ? "The cases in both folders have the same results, run by run."
            : "The cases in both folders differ by no more than their draws explain.";
    }

    private static string[] Row(FolderComparison comparison, OutputChange one)
    {
        var (value, low, high) = one.Difference;
        var scatter = high - low is > 0 and var width ? width / 2 : 1e-3 * Math.Abs(value);
        return
        [
            comparison.Second.Label(one.Cases.Second), one.Metric, one.Moved is { } moved
                ? $"in {Terminal.Amounts.Count(moved, "run")}"
                : one.Differs ? $"yes: {one.Aspect}" : one.HasTooFewValues ? "cannot tell" : "no",
            Figure(one.FirstMean), Figure(one.SecondMean), low < high
                ? $"{Figure(value)} ({Figure(low)} to {Figure(high)})"
                : Figure(value),
        ];

        string Figure(double number) => SummaryTables.Figure(number, scatter);
    }

    private static string Brief(string? text) => text is null ? "not set" : text.Length > 60 ? text[..57] + "..." : text;

    private static string Table(string title, string[] header, int labels, List<string[]> rows) => new TextTable(
        title, header, [.. rows.Take(MostRows)], labels, rows.Count > MostRows
            ? $"And {rows.Count - MostRows:N0} more, which --json gives."
            : "").ToString();
}
