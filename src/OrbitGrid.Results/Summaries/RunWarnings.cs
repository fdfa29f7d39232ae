using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>Gathers the warnings of runs: those kept with their parts, and those in a table of <see cref="Cautions"/>.</summary>
internal static class RunWarnings
{
    private const int MostShown = 20, MostGroups = 200;

    public static async Task<List<string>> ReadAsync(PartReader reader)
    {
        var plan = reader.Campaign.Plan;
        OrderedDictionary<string, SortedSet<int>> cases = [];
        foreach (var table in plan.Study.Figures.OfType<Cautions>().Select(figure => figure.Table))
        {
            await foreach (var slice in reader.RowsAsync(table.Name).Take(MostGroups))
            {
                var columns = await slice.Source.ReadAsync(slice.Group);
                foreach (var (row, run) in columns["run"].Numbers().Index())
                {
                    var text = columns["text"].Text(row) ?? "";
                    cases.TryAdd(text, []);
                    cases[text].Add(plan.Id((long)run).Case);
                }
            }
        }

        var all = cases.OrderBy(entry => entry.Value.Min).Select(entry => entry.Key + Where(entry.Value)).ToList();
        var ofParts = reader.Parts.SelectMany(part => part.Warnings).Distinct().Order(StringComparer.Ordinal).ToList();
        return
        [
            .. Shown(ofParts, "The runs gave more warnings than can be shown. Deal with these, and run the campaign again."),
            .. Shown(all, "There are more warnings than can be shown. The table warnings has all."),
        ];

        static List<string> Shown(List<string> warnings, string more) =>
            warnings.Count <= MostShown ? warnings : [.. warnings.Take(MostShown), more];

        string Where(SortedSet<int> some) => some.Count == plan.CaseCount ? ""
            : $" (Case {some.Min}: {plan.Label(some.Min)}{(some.Count > 1 ? $"; and {some.Count - 1:N0} more" : "")}.)";
    }
}
