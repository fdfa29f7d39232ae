using Microsoft.VisualBasic.FileIO;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Reads a table as spreadsheets save it: any usual separator, decimal commas, a title, comments and empty rows.</summary>
internal static class CsvTable
{
    public const string DateColumn = "epoch";

    public static readonly string[] RemarkColumns = ["note", "notes", "comment", "comments", "remark", "remarks", "description"];

    /// <summary>One mapping per row, without its empty cells and remarks, and none for a row of totals.</summary>
    /// <param name="columns">The names that a header may hold, which tell it from a title.</param>
    /// <param name="isNumber">Whether a column holds numbers.</param>
    /// <param name="warn">Hears of the rows that are left out. Without it they are refused.</param>
    /// <param name="anyHeader">If given, columns of other names are passed over, and this receives the whole header.</param>
    /// <param name="onDamagedRow">
    /// If given, a row with too many or too few cells is left out, and this receives its error.
    /// </param>
    /// <param name="onHeader">Receives the names of the columns.</param>
    public static List<MapNode> Parse(
        string text, string source, IReadOnlyCollection<string> columns, Func<string, bool> isNumber, int maxRows,
        Action<string>? warn = null, List<string>? anyHeader = null, Action<InputException>? onDamagedRow = null,
        Action<string[]>? onHeader = null) =>
            [.. Stream(text, source, columns, isNumber, maxRows, warn, anyHeader, onDamagedRow, onHeader)];

    /// <summary>As <see cref="Parse"/>, but each mapping is made only when it is asked for.</summary>
    public static IEnumerable<MapNode> Stream(
        string text, string source, IReadOnlyCollection<string> columns, Func<string, bool> isNumber, int maxRows,
        Action<string>? warn, List<string>? anyHeader, Action<InputException>? onDamagedRow = null,
        Action<string[]>? onHeader = null)
    {
        var lines = text.Split('\n');
        var (headerLine, separator) = CsvHeader.Find(lines, source, columns);
        if (CsvHeader.FindRowAbove(lines, headerLine, separator) is { } above)
            warn?.Invoke($"{new Location(source, above + 1)}: this row stands above the header, and is left out.");
        RepeatedHeaders.Remove(lines, headerLine, separator, source, columns, warn);
        using var rows = Rows(lines, headerLine, separator, source).GetEnumerator();
        var header = rows.MoveNext() ? ReadHeader(rows.Current.Cells, rows.Current.At, anyHeader is null ? columns : null) : [];
        anyHeader?.AddRange(header);
        onHeader?.Invoke(header);
        var (numbers, dates) = (new NumberStyle(separator), new DateStyle());
        List<(Location At, string[] Cells)> body = [];
        var summaries = new SummaryRows(header, columns.Contains("name"), isNumber, warn);
        var hasUnnamedValues = false;
        while (rows.MoveNext())
        {
            var (at, cells) = rows.Current;
            if (summaries.LeavesOut(cells, at))
                continue;
            if (body.Count == maxRows)
                throw at.Error($"The table has more than the limit of {maxRows:N0} rows. Split it.");
            if (FindDamage(cells, header, allowsUnnamed: anyHeader is not null) is { } damage)
            {
                if (onDamagedRow is null)
                    throw at.Error(damage);
                onDamagedRow(at.Error(damage));
                continue;
            }

            // The first column has no name where pandas or R wrote the row numbers into it.
            if (!hasUnnamedValues
                && cells.Take(header.Length).Where((cell, i) => i > 0 && header[i] == "" && cell != "").Any())
            {
                warn?.Invoke(
                    $"{at}: a value stands in a column without a name, which is left out. Name it, or remove it.");
                hasUnnamedValues = true;
            }

            foreach (var cell in cells.Where((_, i) => i < header.Length && isNumber(header[i])))
                numbers.Observe(cell);
            foreach (var cell in cells.Where((_, i) => i < header.Length && header[i] == DateColumn))
                dates.Observe(cell);
            body.Add((at, cells));
        }

        summaries.CheckLastRow();
        return body.Select(row => new MapNode(row.At, [..
            from cell in row.Cells.Index()
            where cell.Item != "" && columns.Contains(header[cell.Index])
            let name = header[cell.Index]
            select new Entry(name, row.At,
                new ScalarNode(row.At, isNumber(name) ? numbers.WithPoint(cell.Item, row.At)
                    : name == DateColumn ? dates.YearFirst(cell.Item) : cell.Item))]));
    }

    /// <summary>Why a row does not fit the header; null if it does.</summary>
    private static string? FindDamage(string[] cells, string[] header, bool allowsUnnamed)
    {
        var unnamed =
            cells.Where((cell, i) => cell != "" && (i >= header.Length || (header[i] == "" && !allowsUnnamed)));
        if (unnamed.FirstOrDefault() is { } value)
        {
            return $"The value {Quote.Of(value)} is under no column name. Name its column; "
                + "a decimal comma needs semicolons between cells.";
        }

        return cells.Length <= Array.FindLastIndex(header, name => name != "")
            ? $"This row has {cells.Length} cells, fewer than the header. Keep the separators of empty cells."
            : null;
    }

    private static string[] ReadHeader(string[] cells, Location at, IReadOnlyCollection<string>? columns)
    {
        var header = cells.Select(Entry.Normalise).ToArray();
        HashSet<string> seen = [];
        foreach (var name in header.Where(name => name != ""))
        {
            if (columns?.Contains(name) == false && !RemarkColumns.Contains(name))
                throw at.Error($"There is no column {Quote.Of(name)}. {Suggestion.OrList(name, columns)}");
            if (!seen.Add(name))
                throw at.Error($"The column '{name}' is given twice. Remove one.");
        }

        return header;
    }

    private static IEnumerable<(Location At, string[] Cells)> Rows(string[] lines, int first, char separator, string source)
    {
        // A comment needs its space, so that a spreadsheet's #N/A is an error and not a row that vanishes.
        lines = [.. lines.Select(line => (line + " ").TrimStart().StartsWith("# ", StringComparison.Ordinal) ? "" : line)];
        var last = Array.FindLastIndex(lines, line => !string.IsNullOrWhiteSpace(line));
        if (!Array.Exists(lines, line => line.Contains('"') || line.TrimEnd().Contains('\r')))
        {
            // Without quotes a line is a row, and splitting it is many times as fast as the parser.
            for (var index = first; index <= last; index++)
            {
                if (lines[index].Split(separator, StringSplitOptions.TrimEntries) is var cells && cells.Any(cell => cell != ""))
                    yield return (new Location(source, index + 1), cells);
            }

            yield break;
        }

        using var parser =
            new TextFieldParser(new StringReader(string.Join('\n', lines[first..(last + 1)]))) { Delimiters = [separator.ToString()] };
        while (Next() is { } cells)
        {
            if (cells.Any(cell => cell != ""))
                yield return (new Location(source, parser.LineNumber < 0 ? last + 1 : first + (int)parser.LineNumber - 1), cells);
        }

        string[]? Next()
        {
            try
            {
                return parser.ReadFields();
            }
            catch (MalformedLineException error)
            {
                throw new Location(source, first + (int)error.LineNumber)
                    .Error("A quote is not closed, or text follows it. Double a quote inside a cell.");
            }
        }
    }
}
