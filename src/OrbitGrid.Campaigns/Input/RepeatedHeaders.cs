namespace OrbitGrid.Campaigns.Input;

/// <summary>Handles a table that was joined from several, each with its header, as a comment or a plain row.</summary>
internal static class RepeatedHeaders
{
    /// <summary>The first row of a part of the table that stands above a header; null if there is none.</summary>
    public static int? FindEarlierRow(string[] lines, int header, IReadOnlyCollection<string> columns)
    {
        var chosen = Readings(lines[header]).MaxBy(names => names.Count(columns.Contains))!;
        for (var index = 0; index < header; index++)
        {
            var row = NextRow(lines, index);
            if (row < 0 || row >= header)
                return null;
            var rowReadings = Readings(lines[row]);
            foreach (var names in Readings(lines[index]))
            {
                var cells = rowReadings.Find(reading => reading.Length == names.Length);
                if (cells is null || cells.Any(columns.Contains) || !names.Intersect(chosen).Any(columns.Contains))
                    continue;
                var isOtherHeader = 2 * names.Count(columns.Contains) >= names.Length && !names.Any(IsNumber)
                    && 2 * cells.Count(IsNumber) >= cells.Length;
                if (isOtherHeader || names.SequenceEqual(chosen))
                    return row;
            }
        }

        return null;
    }

    /// <summary>Empties each later line that repeats the header.</summary>
    /// <param name="warn">Hears of a comment that may be another header.</param>
    /// <exception cref="InputException">A later header names other columns, or the same in another order.</exception>
    public static void Remove(
        string[] lines, int header, char separator, string source, IReadOnlyCollection<string> columns,
        Action<string>? warn)
    {
        var first = Names(lines[header], separator);
        var known = columns.Concat(first).ToHashSet();
        var firstRow = NextRow(lines, header);
        for (var index = header + 1; index < lines.Length; index++)
        {
            if (lines[index].AsSpan().TrimStart() is [] or [(>= '0' and <= '9') or '-' or '+' or '.', ..])
                continue;
            var isComment = IsComment(lines[index]);
            var readings = isComment ? Readings(lines[index]) : [Names(lines[index], separator)];
            if (readings.Exists(names => names.SequenceEqual(first)))
            {
                lines[index] = "";
                continue;
            }

            var other = readings.Find(names => MayBeHeader(names, isComment, index));
            if (other is null || index <= firstRow)
                continue;

            // One word, or a name among other words, may as well be a remark.
            var at = new Location(source, index + 1);
            if (other.Length > 1 && other.All(known.Contains))
            {
                throw at.Error($"This header differs from the one on line {header + 1}. "
                    + "Give all rows the same columns in the same order, or split the file.");
            }

            if (isComment)
            {
                warn?.Invoke($"{at}: {Quote.Of(lines[index].Trim())} is taken for a comment, so the rows under it have "
                    + $"the columns of line {header + 1}. If it is another header, split the file.");
            }
        }

        // The cells of a plain row may be names of parameters, but hardly those of its own columns.
        bool MayBeHeader(string[] names, bool isComment, int index) =>
            names.Any(name => name != "" && (isComment ? known.Contains(name) : first.Contains(name)))
            && !names.Any(IsNumber)
            && NextRow(lines, index) is >= 0 and var row
            && Readings(lines[row]).Max(cells => cells.Length) == names.Length;
    }

    private static int NextRow(string[] lines, int after) =>
        Array.FindIndex(lines, after + 1, line => !string.IsNullOrWhiteSpace(line) && !IsComment(line));

    // A file that was appended to another keeps its byte-order mark.
    private static bool IsComment(string line) => line.AsSpan().TrimStart("\uFEFF \t") is ['#' or '%', ..];

    private static bool IsNumber(string cell) =>
        Scalars.TryNumber(cell.Replace(',', '.').Replace('_', '-'), out _);

    private static List<string[]> Readings(string line)
    {
        var separators = CsvHeader.Separators.Where(line.Trim().Contains).ToList();
        return separators is [] ? [Names(line, ' '), Names(line, ';')] : separators.ConvertAll(one => Names(line, one));
    }

    private static string[] Names(string line, char separator)
    {
        var text = IsComment(line) ? line.TrimStart('\uFEFF', ' ', '\t', '#', '%') : line.TrimStart('\uFEFF');
        var names = Array.ConvertAll(CsvHeader.Split(text, separator), name => Entry.Normalise(name.Trim('"')));
        return names[..(Array.FindLastIndex(names, name => name != "") + 1)];
    }
}
