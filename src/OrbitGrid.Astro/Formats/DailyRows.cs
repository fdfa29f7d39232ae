using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Leaves out the damaged rows of a daily series, so that one bad day does not refuse a whole file.</summary>
/// <remarks>Many damaged rows are a sign of another layout or unit, and still refuse it.</remarks>
internal sealed class DailyRows
{
    /// <summary>The longest span between two rows that is interpolated.</summary>
    public const int LongestGapDays = 10;

    private const int RowsNamed = 3, RowsPerDamagedRow = 5;

    private readonly SortedDictionary<int, InvalidDataException> _damaged = [];

    /// <summary>What a line holds; null if it is damaged, which is noted.</summary>
    public T? Read<T>(TextRecord line, Func<TextRecord, T?> read) where T : struct
    {
        try
        {
            return read(line);
        }
        catch (InvalidDataException error)
        {
            _damaged.TryAdd(line.Number, error);
            return null;
        }
    }

    public void LeaveOut(TextRecord line, string cause) => _damaged.TryAdd(line.Number, line.Damaged(cause));

    /// <summary>The rows without those whose date does not fit between their neighbours' dates.</summary>
    /// <param name="longestStep">The most days that rows may lie apart.</param>
    public List<T> InOrder<T>(IReadOnlyList<T> rows, Func<T, (double Mjd, TextRecord Line)> dated, int longestStep)
    {
        List<T> kept = [];
        for (var index = 0; index < rows.Count; index++)
        {
            var (mjd, line) = dated(rows[index]);
            var before = kept is [] ? double.NaN : dated(kept[^1]).Mjd;
            var next = MjdAt(index + 1);
            if (next == mjd && dated(rows[index + 1]).Line.Text != line.Text)
            {
                // Nothing says which of the two is right, so they count as one damaged row.
                LeaveOut(line, $"the next row gives other values for {Date(mjd)}, and is not used either");
                index++;
            }
            else if (mjd <= before)
            {
                LeaveOut(line, $"{Date(mjd)} follows {Date(before)}, but the dates must rise");
            }
            else if (IsMisplaced(before, mjd, next, MjdAt(index + 2), longestStep))
            {
                LeaveOut(line, $"{Date(mjd)} does not fit the dates of the rows beside it");
            }
            else
            {
                kept.Add(rows[index]);
            }
        }

        return kept;

        double MjdAt(int index) => index < rows.Count ? dated(rows[index]).Mjd : double.NaN;
    }

    /// <summary>A warning for each of the first rows that were left out, and one that counts the others.</summary>
    /// <exception cref="InvalidDataException">Too many rows are damaged, or too few are left.</exception>
    public List<string> Warnings(string file, int rowsKept)
    {
        var tolerated = rowsKept < 2 ? 0 : Math.Max(1, (rowsKept + _damaged.Count) / RowsPerDamagedRow);
        if (_damaged.Count > tolerated)
            throw _damaged.First().Value;
        var warnings = _damaged.Values.Take(RowsNamed)
            .Select(error => $"{error.Message.Replace($" {TextRecord.Cure}.", "")} The line is left out.").ToList();
        if (_damaged.Count > RowsNamed)
        {
            warnings.Add($"{file}: {_damaged.Count - RowsNamed} more damaged lines are left out, "
                + $"the last being line {_damaged.Keys.Last()}.");
        }

        return warnings;
    }

    public static string Date(double mjd) => EpochText.Date((long)mjd);

    // A neighbour that is not there is NaN, with which every comparison is false.
    private static bool IsMisplaced(double before, double mjd, double next, double afterNext, int longestStep)
    {
        if (double.IsNaN(before))
            return Follows(next, afterNext) && (mjd > afterNext || next - mjd > longestStep);
        if (double.IsNaN(next))
            return mjd - before > longestStep;
        return Follows(before, next) && mjd > next;

        bool Follows(double first, double second) => second > first && second - first <= longestStep;
    }
}
