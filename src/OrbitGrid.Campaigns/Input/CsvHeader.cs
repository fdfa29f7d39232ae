using System.Text.RegularExpressions;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Finds the header of a table, and the separator of its cells.</summary>
internal static partial class CsvHeader
{
    public const string Separators = ",;\t|";

    private const int MaxTitleLines = 50;

    /// <summary>The line that names the most known columns; in tables that were joined, that of the first.</summary>
    /// <param name="lines">
    /// If the header is a comment or has spaces between its names, these are rewritten as those of a plain table.
    /// </param>
    public static (int Line, char Separator) Find(string[] lines, string source, IReadOnlyCollection<string> columns)
    {
        var count = MaxTitleLines;
        var tried = FindAmong(count, lines, source, columns, rewrites: false);
        while (RepeatedHeaders.FindEarlierRow(lines, tried.Line, columns) is { } row)
        {
            count = row;
            tried = FindAmong(count, lines, source, columns, rewrites: false);
        }

        return FindAmong(count, lines, source, columns, rewrites: true);
    }

    /// <summary>The cells of a line. A space stands for any run of blanks.</summary>
    public static string[] Split(string line, char separator) => separator == ' '
        ? [.. Word().Matches(line).Select(word => word.Value)]
        : line.Split(separator, StringSplitOptions.TrimEntries);

    /// <summary>
    /// The index of a line above the header that is mostly numbers, and so no title; null if there is none.
    /// </summary>
    public static int? FindRowAbove(string[] lines, int header, char separator) => (
        from index in Enumerable.Range(0, header)
        let isSpaced = separator == '\t' && !lines[index].Contains('\t')
        let cells = Array.FindAll(Split(lines[index], isSpaced ? ' ' : separator), cell => cell != "")
        where !IsComment(lines[index])
        where 2 * cells.Count(cell => Scalars.TryNumber(cell.Replace(',', '.'), out _)) > cells.Length
        select (int?)index).FirstOrDefault();

    private static (int Line, char Separator) FindAmong(
        int count, string[] lines, string source, IReadOnlyCollection<string> columns, bool rewrites)
    {
        var candidates = (
            from line in lines.Take(count).Index()
            where !IsComment(line.Item) && !line.Item.StartsWith("sep=", StringComparison.Ordinal)
            from separator in Separators
            let cells = Names(line.Item, separator)
            where cells.Length > 0
            select (line.Index, separator, Cells: cells, Known: cells.Count(columns.Contains))).ToList();
        if (candidates.TrueForAll(candidate => candidate.Known == 0)
            && FindNumpyHeader(count, lines, columns, rewrites) is { } found)
            return found;
        if (candidates.Count == 0)
            throw new Location(source, 1).Error("The table is empty. Its first row names the columns.");

        // With no known name, the first line is taken for the header, so that its error suggests one.
        var best = candidates.OrderByDescending(c => c.Known).ThenBy(c => c.Index)
            .ThenByDescending(c => c.Cells.Length).First();
        return (best.Index, lines[best.Index].Contains(best.separator) ? best.separator : ';');
    }

    // numpy.savetxt writes its header as a comment, and by default puts spaces between the cells.
    private static (int Line, char Separator)? FindNumpyHeader(
        int count, string[] lines, IReadOnlyCollection<string> columns, bool rewrites)
    {
        var candidates =
            from line in lines.Take(count).Index()
            from separator in Separators + ' '
            let names = Split(line.Item.TrimStart().TrimStart('#', '%'), separator)
            let known = names.Count(name => columns.Contains(Entry.Normalise(name.Trim('"'))))
            where known > 0
            let row = lines.Skip(line.Index + 1)
                .FirstOrDefault(next => !string.IsNullOrWhiteSpace(next) && !IsComment(next))
            from rowSeparator in $"{separator}{Separators} "
            where row is not null && Split(row, rowSeparator).Length == names.Length
            where names.Length > 1 || rowSeparator == ';'
            orderby known descending, line.Index descending
            select ((int Line, string[] Names, char Separator)?)(line.Index, names, rowSeparator);
        if (candidates.FirstOrDefault() is not { } best)
            return null;

        var separatorOfRows = best.Separator == ' ' ? '\t' : best.Separator;
        if (!rewrites)
            return (best.Line, separatorOfRows);
        for (var index = best.Line + 1; best.Separator == ' ' && index < lines.Length; index++)
            lines[index] = IsComment(lines[index]) ? lines[index] : string.Join('\t', Split(lines[index], ' '));
        lines[best.Line] = string.Join(separatorOfRows, best.Names);
        return (best.Line, separatorOfRows);
    }

    private static bool IsComment(string line) => line.AsSpan().TrimStart() is ['#', ..] or ['%', ' ', ..];

    private static string[] Names(string line, char separator) =>
        [.. line.Split(separator).Select(cell => Entry.Normalise(cell.Trim().Trim('"'))).Where(cell => cell != "")];

    [GeneratedRegex("""  "[^"]*" | \S+  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Word();
}
