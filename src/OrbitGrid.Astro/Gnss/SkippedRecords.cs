using OrbitGrid.Astro.Formats;

namespace OrbitGrid.Astro.Gnss;

/// <summary>
/// Turns the error of one damaged record of a GNSS file into a warning, so that the rest of the file is read.
/// </summary>
internal sealed class SkippedRecords
{
    // Causes quote the damaged text, so each may be a message of its own. Later ones share one message.
    private const int MaxCausesNamed = 3;

    /// <summary>The first error, with which to refuse a file that has nothing else.</summary>
    public InvalidDataException? FirstError { get; private set; }

    public int Count { get; private set; }

    /// <summary>Calls <paramref name="read"/>, and returns false after a warning if it finds damage.</summary>
    /// <param name="start">The first line of the record.</param>
    /// <param name="what">What is left out, as in "this epoch".</param>
    public bool Try(TextRecord start, string what, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InvalidDataException error)
        {
            Add(start, what, error);
            return false;
        }
    }

    /// <summary>Warns that a record is left out because of this error.</summary>
    public void Add(TextRecord start, string what, InvalidDataException error)
    {
        FirstError ??= error;
        Count++;
        var cause = Count <= MaxCausesNamed ? CauseOf(error, start) : "it is damaged";
        start.Warn($"{what} is left out: {cause}");
    }

    /// <summary>
    /// The indices of the longest subsequence whose times rise, so that one wrong date costs one epoch and not all
    /// that follow it. Of equal times, the first is kept.
    /// </summary>
    public static HashSet<int> LongestRising(IReadOnlyList<double> times)
    {
        // Patience sorting: ends[k] is the least time at which a rising subsequence of k + 1 epochs ends.
        List<double> ends = [];
        List<int> endIndices = [];
        var previous = new int[times.Count];
        for (var index = 0; index < times.Count; index++)
        {
            var length = ~ends.BinarySearch(times[index]);
            if (length < 0)
                continue;
            previous[index] = length == 0 ? -1 : endIndices[length - 1];
            if (length == ends.Count)
            {
                ends.Add(0);
                endIndices.Add(0);
            }

            ends[length] = times[index];
            endIndices[length] = index;
        }

        HashSet<int> kept = [];
        for (var index = endIndices.LastOrDefault(-1); index >= 0; index = previous[index])
            kept.Add(index);
        return kept;
    }

    /// <summary>An error reads "file:line: cause. Cure." This is its cause, with its line if that is another.</summary>
    private static string CauseOf(InvalidDataException error, TextRecord start)
    {
        var parts = error.Message[(start.File.Length + 1)..].Split(": ", 2);
        var text = parts[^1].TrimEnd('.');
        var cure = text.LastIndexOf(". ", StringComparison.Ordinal);
        var cause = cure < 0 ? text : text[..cure];
        return parts[0] == $"{start.Number}" ? cause : $"on line {parts[0]}, {cause}";
    }
}
