using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;

namespace OrbitGrid.Results.Summaries;

/// <summary>Failed runs whose reasons differ only in their figures. The reason shown is that of the first.</summary>
internal sealed record FailureGroup(string Reason, long Count, long FirstRun);

/// <summary>The failed runs of a campaign, counted by case and by reason.</summary>
internal sealed partial record Failures(int[] ByCase, IReadOnlyList<FailureGroup> ByReason)
{
    private const int MaxReasons = 50;

    public long Total => ByReason.Sum(group => group.Count);

    public static async Task<Failures> ReadAsync(StoredCampaign campaign, IEnumerable<RunRange> ranges)
    {
        var byCase = new int[campaign.Plan.CaseCount];
        Dictionary<string, FailureGroup> groups = [];
        foreach (var range in ranges)
        {
            var position = range.First;
            await foreach (var columns in ParquetFile.ReadAsync(campaign.Store, Part.RunsKey(range), ["error"]))
            {
                foreach (var reason in columns.GetValueOrDefault("error")?.Values as string?[] ?? [])
                {
                    if (reason is not null && position < range.End)
                        Add(reason, position);
                    position++;
                }
            }

            if (position != range.End)
                throw new IOException($"{campaign.Store.Location}/{Part.RunsKey(range)} does not hold its {range.Count} runs. "
                    + "Delete it, and run the campaign again.");
        }

        return new Failures(byCase, [.. groups.Values.OrderByDescending(group => group.Count).ThenBy(group => group.FirstRun)]);

        void Add(string reason, long position)
        {
            var id = campaign.Order.At(position);
            byCase[id.Case]++;
            var kind = Figures().Replace(reason, "#");
            if (groups.Count >= MaxReasons && !groups.ContainsKey(kind))
                (kind, reason) = ("", "Other reasons.");
            var group = groups.GetValueOrDefault(kind);
            groups[kind] = group is null || id.Number < group.FirstRun
                ? new FailureGroup(reason, (group?.Count ?? 0) + 1, id.Number)
                : group with { Count = group.Count + 1 };
        }
    }

    [GeneratedRegex(@"(?<!\w)-?\d[\d,]*(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Figures();
}
