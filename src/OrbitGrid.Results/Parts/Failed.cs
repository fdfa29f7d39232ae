namespace OrbitGrid.Results.Parts;

/// <summary>Finds the failed runs of some parts.</summary>
internal static class Failed
{
    public static async IAsyncEnumerable<(long Position, string Reason)> RunsAsync(PartReader reader)
    {
        await foreach (var (positions, column) in reader.ColumnAsync("error"))
        {
            var reasons = column.Values as string?[] ?? [];
            var row = 0;
            foreach (var range in positions)
            {
                for (var position = range.First; position < range.End && row < reasons.Length; position++)
                {
                    if (reasons[row++] is { } reason)
                        yield return (position, reason);
                }
            }
        }
    }

    public static ValueTask<HashSet<long>> PositionsAsync(PartReader reader, Func<string, bool> byReason) =>
        RunsAsync(reader).Where(run => byReason(run.Reason)).Select(run => run.Position).ToHashSetAsync();
}
