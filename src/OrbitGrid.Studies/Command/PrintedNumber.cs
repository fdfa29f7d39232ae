using System.Globalization;
using System.Text.RegularExpressions;

namespace OrbitGrid.Studies.Command;

/// <summary>Numbers as C and Fortran print them.</summary>
/// <remarks>
/// Beside 1.5e3, those are 1.5D+03 and 1.5Q+03, 1.5-100 for an exponent of three digits, 0.15E 04 with a blank for the
/// plus sign, and the spellings of infinity and NaN, such as Microsoft's 1.#INF00. The last two are read as NaN.
/// </remarks>
internal static partial class PrintedNumber
{
    private const string Number = """
        [-+]?1\.[#](inf|ind|qnan|snan|qna|qo|io|j|r)0*(e[-+]?0+)?
        | (?<digits>[-+]?[0-9]?\.[0-9]+) [edq][ ] (?<power>[0-9]{2}) (?![0-9.])
        | (?<digits>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+))
          ( [edq](?<power>[-+]?[0-9]+)
          | (?<=\.[0-9]+) [ ][ed](?<power>[-+][0-9]+) (?![0-9.])
          | (?<=\.[0-9]+) (?<power>[-+][0-9]{3}) (?![0-9.]) )?
        | [-+]?(nan[qs]?|inf(inity)?)\b (\((ind|snan)\))?
        """;

    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <summary>The value of a text that is one number and nothing else; otherwise null.</summary>
    public static double? Parse(string text)
    {
        // Most cells of a large table take this faster way.
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
            return double.IsFinite(plain) ? plain : double.NaN;
        var found = Leading().Match(text);
        return found.Success && found.Length == text.Length ? ValueOf(found) : null;
    }

    /// <summary>The length of the number that a text starts with; zero if it starts with none.</summary>
    public static int LengthAtStart(string text) => Leading().Match(text).Length;

    /// <summary>
    /// The number that a text starts with, before any unit or remark. Null if there is none, or if it is only a part
    /// of the value, as 1 is of 1,234.5, of 1 234 567, of 1:30 and of 1 x 10^3.
    /// </summary>
    public static string? WholeAtStart(string text)
    {
        var number = text[..LengthAtStart(text)];
        var rest = text[number.Length..];
        if (number == "" || GroupedDigits().IsMatch(text) || CutExponent().IsMatch(text)
            || Continuation().IsMatch(rest))
            return null;

        // Fortran leaves no space before a negative number that fills its columns.
        var touchesNextNumber = number.Contains('.') && NegativeReal().IsMatch(rest);
        return touchesNextNumber || Ending().IsMatch(rest) ? number : null;
    }

    private static double ValueOf(Match found)
    {
        if (!found.Groups["digits"].Success)
            return double.NaN;
        var power = found.Groups["power"].Success ? found.Groups["power"].Value : "0";
        return double.Parse($"{found.Groups["digits"].Value}e{power}", CultureInfo.InvariantCulture);
    }

    [GeneratedRegex($@"\A({Number})", Options)]
    private static partial Regex Leading();

    // Digits in groups of three, before the decimal point or after it.
    [GeneratedRegex(@"\A[-+]?( [0-9]{1,3} \p{Zs} [0-9]{3}(?![0-9]) | [0-9]*\.[0-9]{3} \p{Zs} [0-9]+(?![0-9.]) )",
        Options)]
    private static partial Regex GroupedDigits();

    // The letter of an exponent without its digits. A lower-case d alone is taken for days.
    [GeneratedRegex(@"\A[-+]?( [0-9]?\.[0-9]+ (?-i:[eEDQ]) (?![-+]?[0-9]|[ ][0-9]{2}(?![0-9.])|\p{L})"
        + @"| [0-9.]+ [edq][-+] (?![0-9]) )", Options)]
    private static partial Regex CutExponent();

    // A power of ten, a fraction, an ordinal, or the rest of a label such as 'RANGE 2 = 99'.
    [GeneratedRegex(@"\A( \s*[x×*·]\s*10 | \s*(\^|\*\*)\s*[-+(0-9] | \s*/\s*[0-9] | \s+[0-9]+/[0-9]"
        + @"| (st|nd|rd|th)\b | \s*= | \s*:\s*[-+.]?[0-9] )", Options)]
    private static partial Regex Continuation();

    [GeneratedRegex(@"\A-[0-9]*\.[0-9]", Options)]
    private static partial Regex NegativeReal();

    // What may touch a number: punctuation, an uncertainty, or a unit, whose only digits are powers as in m2 or s^-1.
    [GeneratedRegex("""
        \A( $ | \s | [,;.:)\]}|*!"'](?![0-9]) | ± | \+/?- | [(\[](?![0-9]+\)[ed][-+0-9])
          | [\p{L}%°/] ( [\p{L}%°/*^()²³·] | [-.](?=\p{L}) | -?[1-4](?![0-9\p{L}]|\.[0-9]) )*
            ( $ | \s | [,;.:)\]}|"'](?![0-9]) ) )
        """, Options)]
    private static partial Regex Ending();
}
