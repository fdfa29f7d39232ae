using System.Text.RegularExpressions;

namespace OrbitGrid.Studies.Command;

/// <summary>What follows a printed number on its line.</summary>
/// <remarks>
/// An uncertainty, one unit, punctuation, a comment and the label of another value leave the number's meaning as it is.
/// Anything else may be a part of the value, as in 2 h 30 min, 75.5 deg W or 1.5 million.
/// </remarks>
/// <param name="Unit">Null if none follows the number.</param>
/// <param name="Unread">The text that is not known to be harmless; empty if there is none.</param>
internal sealed partial record TrailingText(string? Unit, string Unread)
{
    private const RegexOptions Options = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <param name="isAssigned">
    /// Whether an equals sign, a colon or a leader stands before the number. Without one, the number may be a part of a
    /// longer label, as in RANGE 1 SIGMA = 4.
    /// </param>
    public static TrailingText Read(string text, string declaredUnit, bool isAssigned)
    {
        text = Uncertainty().Replace(text, "");
        var unit = UnitAtStart(text.TrimStart(), declaredUnit);
        if (unit is not null)
            text = text.TrimStart()[unit.Length..];
        if (Uncertainty().IsMatch(text))
        {
            var after = Read(text, declaredUnit, isAssigned);
            return after with { Unit = unit ?? after.Unit };
        }

        var startsLabel = NextLabel().IsMatch(text) && (isAssigned || text.TrimStart()[0] is ',' or ';' or '|');
        return new(unit, startsLabel || Closing().IsMatch(text) ? "" : text.Trim());
    }

    private static string? UnitAtStart(string text, string declared)
    {
        var word = Word().Match(text).Value.TrimEnd('.');
        if (declared.Contains(' ') && text.StartsWith(declared, StringComparison.OrdinalIgnoreCase))
            return text[..declared.Length];
        if (word == "" || text.AsSpan(word.Length).TrimStart() is ['=', ..])
            return null;
        if (declared != "" && PrintedCells.Symbol(word) == PrintedCells.Symbol(declared))
            return word;

        // These are also south, west, thousand and a preposition.
        return word is not ("S" or "W" or "k" or "in") && PrintedUnits.IsKnown(word) ? word : null;
    }

    [GeneratedRegex(@"\A\s*(±|\+/?-)\s*[0-9.]+([eEdD][-+]?[0-9]+)?", Options)]
    private static partial Regex Uncertainty();

    [GeneratedRegex("""\A( \([^)]*\) | \[[^\]]*\] | [^\s,;|)\]}=:"']+ ([ ]/[ ][^\s,;|]+)? )""", Options)]
    private static partial Regex Word();

    // A label of several words must stand apart, or its first word could belong to the number.
    [GeneratedRegex("""
        \A( [ ] \p{L}\w* | ( \s*[,;|]\s* | \s{2,} | \t ) ["']? \p{L}[\w/-]* ([ ]\p{L}[\w/-]*)* ["']? )
        ( [ ]?\([^)]*\) | [ ]?\[[^\]]*\] )? \s* ( [=:] | \.[ ]?\. )
        """, Options)]
    private static partial Regex NextLabel();

    [GeneratedRegex("""\A[\s,;.)\]}|*"']* ( \z | [!#] | // )""", Options)]
    private static partial Regex Closing();
}
