using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>
/// Files to delete, and staged ones to put in their place. It is written down first, so that whoever comes next can finish it;
/// and it deletes first, so that a reader of <c>runs/*.parquet</c> never sees a run twice.
/// </summary>
/// <param name="Moves">With the file of runs last.</param>
internal sealed record Swap(IReadOnlyList<string> Deletions, IReadOnlyList<(string From, string To)> Moves)
{
    /// <summary>Each is followed by an owner's name, and that of a swap then by a dot and a word of its own.</summary>
    public const string Prefix = Ledger.StagingFolder + "/swap.", TermPrefix = Ledger.StagingFolder + "/term.";

    /// <summary>The swaps that are written down among these files, by owners whose terms are too.</summary>
    public static async Task<List<Swap>> ReadAllAsync(IResultStore store, IEnumerable<string> stagingKeys)
    {
        var whole = stagingKeys.Where(key => !key.EndsWith(FolderStore.UnfinishedSuffix, StringComparison.Ordinal)).ToList();
        var terms = whole.Where(key => key.StartsWith(TermPrefix, StringComparison.Ordinal)).ToHashSet();
        var keys = whole.Where(key => key.StartsWith(Prefix, StringComparison.Ordinal) && terms.Contains(TermPrefix + key.Split('.')[1]));
        return [.. (await Requests.SelectAsync(keys, store.ReadAsync)).Select(Parse).OfType<Swap>()];
    }

    /// <summary>Whether each new file is still staged or already in place. If not, the swap never began, or is long superseded.</summary>
    public bool CanFinish(Func<string, bool> exists) => Moves.All(move => exists(move.From) || exists(move.To));

    public byte[] Encode() => System.Text.Encoding.UTF8.GetBytes(new JsonObject
    {
        ["delete"] = new JsonArray([.. Deletions.Select(key => (JsonNode)key)]),
        ["move"] = new JsonArray([.. Moves.Select(move => new JsonArray(move.From, move.To))]),
    }.ToJsonString());

    /// <summary>Safe to repeat, also by two at once.</summary>
    public async Task ApplyAsync(IResultStore store)
    {
        var isRuns = Deletions.ToLookup(key => key.StartsWith(Part.RunsFolder + "/", StringComparison.Ordinal));
        await store.DeleteAsync(isRuns[true]);
        await store.DeleteAsync(isRuns[false]);
        foreach (var (from, to) in Moves)
            await store.MoveAsync(from, to);
    }

    private static Swap? Parse(byte[]? content)
    {
        try
        {
            var json = JsonNode.Parse(content ?? [])!;
            var swap = new Swap([.. json["delete"]!.AsArray().GetValues<string>()],
                [.. json["move"]!.AsArray().Select(move => ((string)move![0]!, (string)move[1]!))]);
            return swap.Deletions.Concat(swap.Moves.Select(move => move.To)).All(Part.IsRunFile) ? swap : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or NullReferenceException or ArgumentException)
        {
            // Finished meanwhile, or damaged. In the second case its runs are found missing, and computed again.
            return null;
        }
    }
}
