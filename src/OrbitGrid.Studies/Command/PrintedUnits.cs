using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Finds the unit that a program prints for a value, and compares it with the declared one.</summary>
internal static partial class PrintedUnits
{
    /// <summary>Whether a printed unit is not the declared one. If none is declared, only a scale factor is.</summary>
    public static bool Differs(string printed, string declared)
    {
        var symbol = PrintedCells.Symbol(printed);
        return symbol.Trim('-') != ""
            && (declared == "" ? ScaleFactor().IsMatch(symbol) : symbol != PrintedCells.Symbol(declared));
    }

    /// <summary>The end of the warning for a unit that differs.</summary>
    public static string NotConverted(string printed, string declared) => $"in {Quote.Of(printed)}, and it is stored "
        + (declared == "" ? "" : $"as {Quote.Of(declared)} ") + "without being converted.";

    /// <summary>Whether a text is a usual symbol or a scale factor, in brackets or not.</summary>
    public static bool IsKnown(string text)
    {
        var bare = text.Trim('(', ')', '[', ']').Replace(" ", "");
        return ScaleFactor().IsMatch(bare) || (bare.Trim('-', '1') != ""
            && (PrintedCells.IsUnit(bare) || PrintedCells.IsUnit(PrintedCells.Symbol(bare))));
    }

    /// <summary>The unit in a label such as RANGE (KM), RANGE IN KM or range_km; null if it has none.</summary>
    public static string? InLabel(string label, string declared)
    {
        if (Bracketed().Matches(label).LastOrDefault(match => IsKnown(match.Value)) is { } bracketed)
            return bracketed.Value[1..^1].Trim();
        if (LastWord().Match(label) is not { Success: true, Value: var word } || !IsKnown(word))
            return null;

        // The end of speed_m_s is only a part of its unit.
        var spelt = "_" + NonLetters().Replace(PrintedCells.Symbol(declared), "_");
        return label.TrimEnd(' ', '=', ':').EndsWith(spelt, StringComparison.OrdinalIgnoreCase) ? null : word;
    }

    /// <summary>The unit that a line under the header gives a column; null if it gives none.</summary>
    /// <param name="header">The line of the names, by whose positions an incomplete line of units is read.</param>
    public static string? InLine(string line, string header, TableLayout layout, int column, string declared)
    {
        line = line.Replace('#', ' ');
        var words = Cell().Matches(line);
        var cells = layout.Separator == ' '
            ? [.. words.Select(word => word.Value)] : PrintedCells.Split(line, layout.Separator);
        var filled = Array.FindAll(cells, cell => cell != "");
        var units = filled.Count(cell => PrintedCells.IsUnit(cell) && !PrintedCells.IsNumber(cell));
        if (2 * units < filled.Length || !filled.Any(cell => cell.Any(char.IsLetterOrDigit)))
            return null;
        if (cells.Length == layout.Count || layout.Separator != ' ')
            return cells.ElementAtOrDefault(column);

        // Columns without a unit leave a blank.
        var names = Cell().Matches(header.Replace('#', ' '));
        if (names.Count == layout.Count && column < names.Count
            && words.All(word => names.Count(name => Overlap(name, word)) == 1)
            && words.FirstOrDefault(word => Overlap(names[column], word)) is { } under)
            return under.Value;
        return cells.All(cell => Differs(cell, declared)) ? string.Join(' ', cells) : null;

        static bool Overlap(Match a, Match b) => a.Index < b.Index + b.Length && b.Index < a.Index + a.Length;
    }

    [GeneratedRegex(@"\A([x×*]1[0e]|1000|10(\^|\*\*)|1e[-+]?[0-9]|thousands|millions)", RegexOptions.IgnoreCase)]
    private static partial Regex ScaleFactor();

    [GeneratedRegex(@"\([^)]*\)|\[[^\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\([^)]*\)+|\[[^\]]*\]|\S+")]
    private static partial Regex Cell();

    // MIN, IN and a single letter, as in DELTA V, are more often a part of the name.
    [GeneratedRegex(@"( (?<=\S[ _,]+)(?!(min|in)\b)[^\s_,=:]{2,} | (?<=(,|\bin)[ ]+|_)[ms] ) (?=[\s=:]*\z)",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LastWord();

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex NonLetters();
}
