using System.Collections.Concurrent;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Testing.Simulation;

/// <summary>What must hold of a simulated store. Each check gives what is wrong, or null.</summary>
internal static class Oracle
{
    private static readonly ConcurrentDictionary<string, List<string>> RowsByContent = [];
    private static Dictionary<string, List<string>> s_expected;

    /// <summary>Reads the files as a user's pattern does, with no help from the ledger.</summary>
    public static string WrongRows(StoredCampaign campaign, Medium medium)
    {
        foreach (var (folder, expected) in s_expected ??= Expected(campaign))
        {
            var rows = medium.Files.Where(file => file.Key.StartsWith(folder, StringComparison.Ordinal))
                .SelectMany(file => RowsByContent.GetOrAdd(Checksum.Of(file.Value).Sha256, _ => Decode(campaign.Store, file.Value)))
                    .ToList();
            if (!rows.Order().SequenceEqual(expected))
                return $"{folder} has {rows.Count} rows for {expected.Count}: {expected.Except(rows).Count()} lost, "
                    + $"{rows.Count - rows.Distinct().Count()} doubled, {rows.Except(expected).Count()} changed.";
        }

        return medium.Files.TryGetValue(SummaryFile.Key, out var summary) && BitConverter.ToInt64(summary) == campaign.Order.Count ? null
            : "The summary is missing, or not of all runs.";
    }

    /// <summary>At any instant, a reader must find every run whose commit was acknowledged.</summary>
    public static string LostAcknowledged(StoredCampaign campaign, IEnumerable<RunRange> acknowledged)
    {
        var present = Inventory.RangesOf(Inventory.TakeAsync(campaign).Result.Parts);
        return acknowledged.Where(range => !present.Exists(kept => kept.Contains(range)))
            .Select(range => $"{range} was committed, and is gone.")
            .FirstOrDefault();
    }

    private static Dictionary<string, List<string>> Expected(StoredCampaign campaign)
    {
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(new(0, campaign.Order.Count)));
        campaign.Plan.Study.Evaluate(runs, new StudyContext());
        return new()
        {
            ["runs/"] = [.. Rows(EncodedPart.RunColumns(campaign.Plan, runs)).Order()],
            ["tables/"] = [.. Rows(EncodedPart.TableColumns(campaign.Plan.Study.Tables[0], runs)).Order()],
        };
    }

    private static List<string> Decode(IResultStore store, byte[] content)
    {
        var source = ParquetSource.OpenAsync(store, "a part", new MemoryStream(content)).Result;
        return [.. Enumerable.Range(0, source.Groups.Count).SelectMany(group => Rows([.. source.ReadAsync(group).Result.Values]))];
    }

    private static IEnumerable<string> Rows(IReadOnlyList<Column> columns) =>
        Enumerable.Range(0, columns[0].Values.Length).Select(row => string.Join(',', columns.Select(column => column.Text(row))));
}
