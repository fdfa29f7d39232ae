using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>Failed runs whose reasons differ only in their figures. The reason shown is that of the first.</summary>
internal sealed record FailureGroup(string Reason, long Count, long FirstRun);

/// <summary>The failed runs of a campaign, counted by case and by reason.</summary>
internal sealed partial record Failures(Dictionary<int, long> ByCase, IReadOnlyList<FailureGroup> ByReason)
{
    private const int MaxReasons = 50;

    public long Total => ByReason.Sum(group => group.Count);

    public string? RetryHint => ByReason.Where(group => Mishaps.Includes(group.Reason)).Sum(group => group.Count) is > 0 and var runs
        ? $"{runs:N0} of the runs timed out or lost their silo. 'run --retry-failed' tries them again."
        : null;

    public static async Task<Failures> ReadAsync(PartReader reader)
    {
        Dictionary<int, long> byCase = [];
        Dictionary<string, FailureGroup> groups = [];
        await foreach (var (position, reason) in Failed.RunsAsync(reader))
            Add(reason, position);
        return new Failures(byCase, [.. groups.Values.OrderByDescending(group => group.Count).ThenBy(group => group.FirstRun)]);

        void Add(string reason, long position)
        {
            var id = reader.Campaign.Order.At(position);
            byCase[id.Case] = byCase.GetValueOrDefault(id.Case) + 1;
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
