using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>A table that a program wrote, with commas, semicolons, tabs, bars or spaces between its cells.</summary>
/// <remarks>
/// A column is known by its name in the header, or by its number from 1. Each line under the header is a row, is known
/// to be none (a comment, a rule, units, a repeated header, a labelled value or a closing line), draws a warning, or
/// fails the run. The warnings hold no values, so that all runs give the same ones.
/// </remarks>
internal sealed partial class PrintedTable
{
    private const int MaxWarnings = 4;

    private readonly string _name;
    private readonly TableLayout _layout;
    private readonly string[] _heading;
    private readonly bool _endsWithinRow;
    private readonly List<string[]> _rows = [];
    private readonly List<string> _warnings = [];

    /// <param name="column">A column that it has, which tells the header from a title.</param>
    /// <exception cref="RunFailedException">It has no such column, or its rows or columns are unclear.</exception>
    public PrintedTable(string text, string name, string column)
    {
        _name = name;
        var plain = ColourCodes().Replace(text, "").Replace('\u2212', '-');
        string[] lines = [.. plain.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line))];
        _layout = TableLayout.Find(lines, name, column);
        _heading = lines[.._layout.FirstRow];
        if (_layout.Rival is { } rival)
            Warn($"{Mask(rival)} is taken for a title, and {Mask(lines[_layout.HeaderIndex])} for the header");
        foreach (var line in lines[(_layout.HeaderIndex + 1).._layout.FirstRow].Where(line => !IsIrrelevant(line)))
            PassOver(line);
        if (_layout.Header is [] && _layout.HeaderIndex >= 0 && IsDamagedRow(lines[_layout.HeaderIndex]))
            PassOver(lines[_layout.HeaderIndex]);
        var endsWithRow = ReadRows(lines);
        _endsWithinRow = endsWithRow && !char.IsWhiteSpace(plain[^1]);
        WarnOfOddRows();
    }

    public IReadOnlyList<string> Warnings => _warnings;

    private char Separator => _layout.Separator;

    /// <summary>The cells of a column, with decimal points for any decimal commas.</summary>
    public List<string> Column(string column)
    {
        var index = IndexOf(column);
        if (index < 0 || _rows.Exists(cells => index >= cells.Length))
            throw new RunFailedException($"{_name} has no column {Quote.Of(column)} in every row.");
        var cells = _rows.ConvertAll(row => row[index]);
        if (_endsWithinRow && index == _rows[^1].Length - 1 && IsLastCutShort(cells))
        {
            Warn($"the last row has no line end, and its {Quote.Of(column)} has fewer digits than those above it, so "
                + "it may be cut off. Have the program close its output, and end the last line");
        }

        return Separator is ';' or '\t' ? WithDecimalPoints(cells, column) : cells;
    }

    /// <summary>
    /// A unit other than the declared one that a column has in the header, as in ALT (M), or in a line of units; null
    /// if it has none.
    /// </summary>
    public string? OtherUnitOf(string column, string declared)
    {
        var index = IndexOf(column);
        var (headerIndex, names) = _layout.Header is [] ? FindUnusedHeader() : (_layout.HeaderIndex, _layout.Header);
        var header = _heading.ElementAtOrDefault(headerIndex) ?? "";
        return _heading.Skip(headerIndex + 1)
            .Select(line => PrintedUnits.InLine(line, header, _layout, index, declared))
            .Prepend(PrintedCells.UnitOf(names.ElementAtOrDefault(index) ?? ""))
            .FirstOrDefault(unit => unit is not null && PrintedUnits.Differs(unit, declared));
    }

    private static string Mask(string line) => PrintedCells.Mask(line);

    /// <summary>Whether the last number has fewer decimals than all above it or, among integers, is shorter.</summary>
    private static bool IsLastCutShort(List<string> cells)
    {
        var above = cells.SkipLast(1).Where(PrintedCells.IsNumber)
            .Where(cell => cell.Any(char.IsAsciiDigit)).ToList();
        if (above is [] || !cells[^1].Any(char.IsAsciiDigit))
            return false;
        if (above.TrueForAll(HasExponent) && !HasExponent(cells[^1]))
            return true;
        var fewest = above.Min(Decimals);
        return Decimals(cells[^1]) < fewest
            || (fewest == 0 && cells[^1].TrimStart('-').Length < above[^1].TrimStart('-').Length);

        static bool HasExponent(string cell) => cell.Any(char.IsAsciiLetter);

        static int Decimals(string cell) => cell.IndexOfAny(['.', ',']) is >= 0 and var at ? cell.Length - at : 0;
    }

    /// <summary>The names above a table whose columns are given by number; none if no line has one for each.</summary>
    private (int Index, string[] Names) FindUnusedHeader()
    {
        const int MaxLinesOfHeader = 3;
        var near = _heading.Index().TakeLast(MaxLinesOfHeader).Where(line => line.Item.Any(char.IsLetter));
        var headers = (
            from line in near
            from names in PrintedCells.HeaderReadings(line.Item, Separator)
                .Where(reading => reading.Length == _layout.Count).Take(1)
            select (line.Index, names)).ToList();
        if (headers is [.., var above, var last] && TableLayout.IsUnits(_heading[last.Index].TrimStart('#'), Separator))
            return above;
        return headers is [] ? (_heading.Length, []) : headers[^1];
    }

    private int IndexOf(string column)
    {
        if (int.TryParse(column, out var number))
            return number - 1;
        var found = PrintedCells.Find(_layout.Header, column);
        if (found.Length > 1)
        {
            Warn($"several columns are named {Quote.Of(column)}, and the first is read. "
                + "Give the column's whole name, or its number");
        }

        return found is [] ? -1 : found[0];
    }

    /// <returns>Whether the last line is a row.</returns>
    private bool ReadRows(string[] lines)
    {
        var heading = lines[.._layout.FirstRow].Select(line => line.Trim()).ToHashSet();
        var header = _layout.HeaderIndex < 0 ? null : lines[_layout.HeaderIndex].Trim().TrimStart('#', '%', '!', ' ');
        var pattern = lines.Skip(_layout.FirstRow).FirstOrDefault(IsPlainRow);
        var isInterrupted = false;
        string? interruption = null;
        var endsWithRow = false;
        foreach (var line in lines.Skip(_layout.FirstRow))
        {
            endsWithRow = false;
            if (line.Trim() == header || (_layout.Header is not [] && IsHeader(line)))
            {
                isInterrupted = false;
            }
            else if (TableLayout.IsCommentOrRule(line)
                && (heading.Contains(line.Trim()) || !IsOverflowRow(line, pattern)))
            {
                continue;
            }
            else if (heading.Contains(line.Trim()) && TableLayout.IsUnits(line, Separator))
            {
                continue;
            }
            else if (IsSummary(line))
            {
                Warn($"the row {Mask(line)} is taken for a summary of those above it, and left out");
            }
            else if (!IsRow(line))
            {
                if (IsDamagedRow(line) && !StartsWithWord(line))
                    throw Unclear(line);
                if (!IsIrrelevant(line) && !heading.Contains(line.Trim()))
                    PassOver(line);
                interruption = isInterrupted ? interruption : line;
                isInterrupted = true;
            }
            else if (isInterrupted)
            {
                // Rows after a remark may be another table's, unless the header comes again.
                throw TextBetweenRows(interruption!);
            }
            else
            {
                _rows.Add(CellsOf(line, pattern));
                endsWithRow = true;
            }
        }

        return endsWithRow;
    }

    // As RMS or CHI2, and unlike a damaged number such as x1.0.
    private bool StartsWithWord(string line) => Word().IsMatch(PrintedCells.Split(line, Separator)[0]);

    private bool IsHeader(string line) => !PrintedCells.StartsWithValue(line, Separator)
        && PrintedCells.HeaderReadings(line, Separator).Any(cells => cells.SequenceEqual(_layout.Header));

    private bool IsPlainRow(string line)
    {
        var cells = PrintedCells.Split(line, ' ');
        return Separator == ' ' && cells.Length == _layout.Count && cells.All(PrintedCells.IsNumber);
    }

    // Asterisks are a row whose numbers are all too wide if they have a row's cells, or fill a row's width.
    private bool IsOverflowRow(string line, string? pattern)
    {
        var cells = PrintedCells.Split(line, Separator);
        return cells.All(PrintedCells.IsOverflow)
            && (cells.Length == _layout.Count || line.TrimEnd().Length == pattern?.TrimEnd().Length);
    }

    private bool IsSummary(string line)
    {
        if (_layout.HasLabels || PrintedCells.StartsWithValue(line, Separator))
            return false;
        var cells = PrintedCells.Split(line, Separator).Where(cell => cell != "").ToList();
        return cells.Count > 1 && (SummaryLabel.Of(cells[0]) is not null || RunStatistic().IsMatch(cells[0]))
            && cells.Skip(1).All(cell => PrintedCells.IsValue(cell) || cell == "-");
    }

    private bool IsRow(string line)
    {
        if (PrintedCells.StartsWithValue(line, Separator))
            return true;
        var cells = PrintedCells.Split(line, Separator);
        if (Separator != ' ')
            return cells.Length >= _layout.Count || cells.Count(PrintedCells.IsValue) * 2 >= cells.Length;
        if (_layout.Count == 1)
            return cells.Length == 1 && (_layout.HasLabels || !ClosingLine().IsMatch(line));
        return _layout.HasLabels && cells.Length == _layout.Count && !IsIrrelevant(line);
    }

    /// <summary>Whether a line is a row but for its first word.</summary>
    private bool IsDamagedRow(string line)
    {
        var rest = PrintedCells.Split(line, Separator).Skip(1).ToList();
        return rest.Count >= Math.Max(2, _layout.Count - 1) && rest.TrueForAll(PrintedCells.IsValue);
    }

    private bool IsIrrelevant(string line) => TableLayout.IsCommentOrRule(line) || TableLayout.IsUnits(line, Separator)
        || ClosingLine().IsMatch(line) || LabelledValues().IsMatch(line) || IsHeader(line);

    private string[] CellsOf(string line, string? pattern)
    {
        if (Separator == ' ')
            return PrintedCells.SplitInto(_layout.Count, line, pattern) ?? throw Unclear(line);
        var cells = PrintedCells.Split(_layout.Header is [] && Separator == '\t' ? line.TrimStart() : line, Separator);
        var surplus = cells.Skip(_layout.Count).Where(cell => cell != "").ToList();
        if (surplus.Exists(PrintedCells.IsValue))
            throw Unclear(line);
        if (surplus.Count > 0 || cells.Length < Filled(_rows is [var first, ..] ? first : _layout.Header))
            Warn($"the row {Mask(line)} does not have the cells of the others. They are counted from the left");
        return cells;

        static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;
    }

    /// <summary>A second header, a total or a closing remark may have as many cells as a row.</summary>
    private void WarnOfOddRows()
    {
        if (_rows is not [var first, .., var last])
            return;
        var valueColumns = Enumerable.Range(0, first.Length).Where(at => PrintedCells.IsValue(first[at])).ToList();
        var header = _rows.SkipLast(1).Skip(1).FirstOrDefault(row => row.Length > 1 && valueColumns.Count > 0
            && !row.Any(PrintedCells.IsValue) && row.Distinct().Count() == row.Length);
        if (header is not null)
            throw TextBetweenRows(string.Join(Separator, header));

        var hasWordForValue = valueColumns.Exists(at => at < last.Length && !PrintedCells.IsValue(last[at])
            && (last[at] != "" || at == 0));
        if (hasWordForValue || (_layout.HasLabels && SummaryLabel.Of(last[0]) is { IsBare: true }))
            Warn($"the last row, {Mask(string.Join(Separator, last))}, is unlike those above it. It is read as a row");
    }

    private List<string> WithDecimalPoints(List<string> cells, string column)
    {
        var numbers = _rows.SelectMany(row => row).Where(PrintedCells.IsNumber);
        if (cells.Exists(CouldBeThousands().IsMatch) && numbers.Any(cell => cell.Contains(',')))
        {
            var isSettled = Separator == ';'
                || numbers.Any(cell => cell.Contains(',') && !CouldBeThousands().IsMatch(cell));
            if (!isSettled || numbers.Any(cell => cell.Contains('.')))
            {
                Warn($"a comma or point in the column {Quote.Of(column)} may separate thousands, and is taken to mark "
                    + "decimals. Print numbers without thousands separators");
            }
        }

        return cells.ConvertAll(cell => DecimalComma().IsMatch(cell) ? cell.Replace(',', '.') : cell);
    }

    private void PassOver(string line) => Warn($"the line {Mask(line)} is no row of its table, and is passed over");

    private void Warn(string text)
    {
        var warning = $"{_name}: {text}.";
        if (_warnings.Count < MaxWarnings && !_warnings.Contains(warning))
            _warnings.Add(warning);
    }

    private RunFailedException Unclear(string line) => new(
        $"{_name} has the line {Quote.Of(line.Trim())}, which does not divide into the {_layout.Count} cells of a row, "
        + "so its columns are unclear. Print a separator between all cells.");

    private RunFailedException TextBetweenRows(string line) => new(
        $"{_name} has the text {Quote.Of(line.Trim())} between its rows, so where its table ends is unclear. "
        + "Read the value by 'after' or 'pattern'.");

    [GeneratedRegex(@"\A[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\z")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex CouldBeThousands();

    [GeneratedRegex(
        @"\A\W*(end( of [a-z ]+)?|page +[0-9]+|done|finished|stop"
            + @"|normal (termination|end|exit)|[a-z ]*completed?)\W*\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex ClosingLine();

    // As in 'RANGE (M) = 12.5  MASS ... 3 KG', which other outputs may be read from.
    [GeneratedRegex(
        @"\A(\s*\p{L}[^=:0-9]*([=:]|\.\.) *[-+]?\.?[0-9][-+.0-9eEdD]*[,;]?)+[^0-9]*\z", RegexOptions.NonBacktracking)]
    private static partial Regex LabelledValues();

    [GeneratedRegex(@"\A[^0-9]*\p{L}[^0-9]*([0-9]+[^0-9.]*)?\z", RegexOptions.NonBacktracking)]
    private static partial Regex Word();

    [GeneratedRegex(@"\A\W*(rmse?|rss|sigma|variance|cpu|elapsed)\b", RegexOptions.IgnoreCase)]
    private static partial Regex RunStatistic();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCodes();
}
