using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Inspection;

/// <summary>What a data file was understood to hold.</summary>
/// <param name="Kind">One of the words that <c>inspect --json</c> promises.</param>
/// <param name="RecordsAre">What is counted, in the plural.</param>
internal sealed record FileFacts(string Kind, string Format, long Records, string RecordsAre)
{
    /// <summary>The first and the last time; null if the file has none.</summary>
    public (string First, string Last)? Span { get; init; }

    /// <summary>Numbers and texts, by their names in snake_case.</summary>
    public IReadOnlyList<(string Name, object Value)> Details { get; init; } = [];

    /// <summary>Whatever a study would leave out or refuse. Null stands for nothing.</summary>
    public IReadOnlyList<string?> Notes { get; init; } = [];

    public static (string, string)? SpanOf(IEnumerable<Epoch> epochs) =>
        epochs.ToList() is [_, ..] all ? (Text(all.Min()), Text(all.Max())) : null;

    /// <summary>How often each word occurs, as in "GPS 3, GALILEO 2".</summary>
    public static string Tally(IEnumerable<string> words) =>
        string.Join(", ", words.CountBy(word => word).Take(60).Select(count => $"{count.Key} ({count.Value})"));

    private static string Text(Epoch epoch) => epoch.ToString(epoch.Scale, 3).Replace(".000", "");
}
