using System.Buffers;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Where a printed table's rows start, and how they divide into columns.</summary>
/// <remarks>
/// The header is the line that names the wanted column, has as many cells as the rows, and stands nearest above them.
/// A title that happens to hold the column's name fails one of those tests.
/// </remarks>
/// <param name="Header">Empty for a table whose columns are known by number.</param>
/// <param name="HeaderIndex">The index of the header's line; without a header, that of the line above the rows.</param>
/// <param name="FirstRow">The index of the first row's line.</param>
/// <param name="Count">The cells of a row.</param>
internal sealed partial record TableLayout(char Separator, string[] Header, int HeaderIndex, int FirstRow, int Count)
{
    private const string Separators = ";\t,| ";
    private const int MaxLinesUnderHeader = 60, RowsTried = 5;

    private static readonly SearchValues<char> RuleCharacters = SearchValues.Create("-=_*+|~, ;\t");

    /// <summary>Whether the rows begin with a word, such as the name of a stage, and not with a value.</summary>
    public bool HasLabels { get; private init; }

    /// <summary>An earlier line that could be the header too, and would give another column.</summary>
    public string? Rival { get; private init; }

    /// <param name="lines">None of them is blank.</param>
    /// <exception cref="RunFailedException">No table has that column.</exception>
    public static TableLayout Find(string[] lines, string name, string column) =>
        int.TryParse(column, out var number) ? ByNumber(lines, name, number) : ByName(lines, name, column);

    /// <summary>A comment, or a line that is only drawn. A spreadsheet's #N/A or #DIV/0! is a cell.</summary>
    public static bool IsCommentOrRule(string line) =>
        (line.AsSpan().TrimStart()[0] == '#' && !SpreadsheetError().IsMatch(line))
        || !line.AsSpan().ContainsAnyExcept(RuleCharacters);

    public static bool IsUnits(string line, char separator)
    {
        var cells = PrintedCells.Split(line, separator).Where(cell => cell != "").ToList();
        return cells.TrueForAll(PrintedCells.IsUnit) && !cells.TrueForAll(PrintedCells.IsNumber);
    }

    private static TableLayout ByName(string[] lines, string name, string column)
    {
        var letters = column.Split(" \t-_([".ToCharArray(), StringSplitOptions.RemoveEmptyEntries).FirstOrDefault()
            ?? "";
        List<TableLayout> found = [];
        var isNamed = false;
        for (var index = 0; index < (found is [] ? lines.Length : found[0].FirstRow); index++)
        {
            if (!lines[index].Contains(letters, StringComparison.OrdinalIgnoreCase))
                continue;
            var readings = HeadersNaming(column, lines[index]).ToList();
            isNamed |= readings.Count > 0;
            var fitting = readings.Select(reading => Under(lines, index, reading.Separator, reading.Header, column));
            if (fitting.FirstOrDefault(layout => layout is not null) is { } layout)
                found.Add(layout);
        }

        if (found is [])
        {
            throw new RunFailedException(isNamed
                ? $"{name} names {Quote.Of(column)}, but no rows with a cell for each name stand under that line, "
                    + "so its columns are unclear. Give the column by its number."
                : $"{name} has no column {Quote.Of(column)}.");
        }

        var names = found.FindAll(layout => !Prose().IsMatch(lines[layout.HeaderIndex]));
        var candidates = names is [] ? found : names;
        var chosen = candidates[^1];
        var rival = candidates.Find(other => IndexIn(other) != IndexIn(chosen));
        return chosen with { Rival = rival is null ? null : lines[rival.HeaderIndex] };

        int IndexIn(TableLayout layout) => PrintedCells.Find(layout.Header, column)[0];
    }

    private static IEnumerable<(char Separator, string[] Header)> HeadersNaming(string column, string line) =>
        from separator in Separators
        where separator == ' ' || line.Contains(separator)
        from header in PrintedCells.HeaderReadings(line, separator)
        where PrintedCells.Find(header, column).Length > 0
        where separator != ' ' || (!header.Contains("=") && 2 * header.Count(PrintedCells.IsNumber) < header.Length)
        select (separator, header);

    /// <summary>The table under a line that may be a header; null if no rows below fit it.</summary>
    private static TableLayout? Under(string[] lines, int index, char separator, string[] header, string column)
    {
        var below = Enumerable.Range(index + 1, Math.Min(MaxLinesUnderHeader, lines.Length - index - 1))
            .Where(at => !IsCommentOrRule(lines[at]) && lines[at] != lines[index])
            .SkipWhile(at => header.Length > 1 ? IsUnits(lines[at], separator) : Bracketed().IsMatch(lines[at]))
            .ToList();
        var starts = below.FindAll(at => PrintedCells.StartsWithValue(lines[at], separator));

        // Rows that begin with a word stand right under their header.
        var hasLabels = below is [var next, ..] && Fits(next) && !starts.Contains(next)
            && (header.Length == 1 || starts is [] || (separator != ' ' && Cells(next).Any(PrintedCells.IsValue)));
        if (hasLabels)
        {
            var isNextAHeader = below.Count > 1 && header.Length > 1 && !Cells(below[0]).Any(PrintedCells.IsValue)
                && Cells(below[1]).Any(PrintedCells.IsValue);
            return isNextAHeader ? null : new(separator, header, index, below[0], header.Length) { HasLabels = true };
        }

        if (starts is [])
            return null;
        if (HasRowNames(lines[index], [.. starts.Select(at => lines[at])], separator, header.Length))
            header = ["", .. header];

        // Words with a cell for each column are the real header, and this line is a title above it.
        var between = below.TakeWhile(at => at < starts[0]).Where(at => !IsUnits(lines[at], separator));
        if (between.Any(at => PrintedCells.HeaderReadings(lines[at], separator).Any(IsOtherHeader)))
            return null;
        return starts.Take(RowsTried).Any(Fits) ? new(separator, header, index, starts[0], header.Length) : null;

        string[] Cells(int at) => PrintedCells.Split(lines[at], separator);

        // A line of units may hold some that are not known. One letter could as well be the name of a column.
        bool IsOtherHeader(string[] cells) => cells.Length == header.Length && !cells.Any(PrintedCells.IsValue)
            && (PrintedCells.Find(cells, column).Length > 0
            || !cells.Any(cell => cell.Length > 1 && PrintedCells.IsUnit(cell)));

        bool Fits(int at) => separator == ' '
            ? PrintedCells.SplitInto(header.Length, lines[at], pattern: null) is not null
            : Cells(at).Length >= header.Count(cell => cell != "")
                && Cells(at).Skip(header.Length).All(cell => cell == "");
    }

    // R and pandas give the column of row names no header. R quotes the names; on a screen, both leave a blank above.
    private static bool HasRowNames(string header, List<string> rows, char separator, int names)
    {
        var cells = rows.ConvertAll(row => PrintedCells.Split(row, separator));
        if (cells[0].Length != names + 1 || cells[0][^1] == "")
            return false;
        if (rows.TrueForAll(
            row => row.StartsWith($"\"{PrintedCells.Split(row, separator)[0]}\"", StringComparison.Ordinal)))
            return header.StartsWith('"') && rows[0].Count(character => character == '"') < 2 * cells[0].Length;
        var indent = header.Length - header.TrimStart().Length;
        return separator == ' ' && rows[0][0] is '0' or '1' && cells[0][0].Length == 1 && indent > 1;
    }

    private static TableLayout ByNumber(string[] lines, string name, int number)
    {
        return First(labelled: false) ?? First(labelled: true)
            ?? throw new RunFailedException($"{name} has no column '{number}'.");

        TableLayout? First(bool labelled) => (
            from index in Enumerable.Range(0, lines.Length)
            let line = lines[index]
            where !IsCommentOrRule(line)
            from separator in ";\t, "
            where separator == ' ' || (line.Contains(separator) && !(separator == ',' && SpacedNumbers().IsMatch(line)))
            let cells = PrintedCells.Split(separator == '\t' ? line.Trim() : line, separator)
            where labelled
                ? separator != ' ' && PrintedCells.IsValue(cells.ElementAtOrDefault(number - 1) ?? "")
                : PrintedCells.StartsWithValue(line.Trim(), separator) && !IsTitle(cells, separator)
            let count = CountFrom(index, separator)
            select new TableLayout(separator, [], index - 1, index, count) { HasLabels = labelled })
            .FirstOrDefault();

        // As in '3 STAGE ROCKET'.
        bool IsTitle(string[] cells, char separator) => separator == ' ' && cells.Length > 2
            && !cells.Skip(1).Any(cell => cell.Any(char.IsAsciiDigit) || PrintedCells.IsValue(cell));

        // Numbers that touch make a row look shorter than it is.
        int CountFrom(int index, char separator) => lines.Skip(index).Take(separator == ' ' ? RowsTried : 1)
            .Select(line => PrintedCells.Split(line, separator))
            .Where((cells, row) => row == 0 || cells.All(PrintedCells.IsValue))
            .Max(cells => cells.Length);
    }

    [GeneratedRegex(@"\A\s*#(N/A|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"\A\s*[(\[].*[)\]]\s*\z")]
    private static partial Regex Bracketed();

    // Where blanks part the numbers, a comma is a decimal comma.
    [GeneratedRegex(@",[0-9]+ +[-+]?[0-9]+(,|\s|$)")]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex(@"\s(in|is|are|of|the|for|vs|versus|and|with)\s", RegexOptions.IgnoreCase)]
    private static partial Regex Prose();
}
