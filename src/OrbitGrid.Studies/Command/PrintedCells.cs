using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Splits the lines of a printed table into cells, and tells what a cell holds.</summary>
internal static partial class PrintedCells
{
    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    private const string Clock = @"[0-9]{1,3}:[0-9]{2}(:[0-9]{2}(\.[0-9]*)?)?z?";
    private const string Date = $$"""
        ( [0-9]{4}[-/]([0-9]{1,2}|{{Month}})[-/][0-9]{1,2} | [0-9]{4}-[0-9]{3}(?=[t/ ]{{Clock}})
        | [0-9]{1,2}[-/]([0-9]{1,2}|{{Month}})[-/][0-9]{2,4} | [0-9]{2}\.[0-9]{2}\.[0-9]{4}
        | [0-9]{1,2}[ ]{{Month}}[ ][0-9]{4} | [0-9]{4}[ ]{{Month}}[ ]+[0-9]{1,2}
        | {{Month}}[ ]+[0-9]{1,2},?[ ][0-9]{4} )
        """;

    private const string TimeScale = "([ ](utc|tai|tt|tdb|gps|ut1|am|pm))";
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private static readonly (string Written, string Symbol)[] Spellings =
    [
        ("seconds", "s"), ("second", "s"), ("secs", "s"), ("sec", "s"), ("metre", "meter"), ("meters", "m"),
        ("meter", "m"), ("degrees", "deg"), ("degree", "deg"), ("°", "deg"), ("feet", "ft"), ("hours", "h"),
        ("days", "d"), ("minutes", "min"), ("**", ""), ("^", ""), ("²", "2"), ("³", "3"), ("hour", "h"), ("hrs", "h"),
        ("hr", "h"), ("day", "d"), ("minute", "min"), ("radians", "rad"), ("kilo", "k"), ("grams", "g"),
        ("fps", "ft/s"), ("percent", "%"), (" ", ""),
    ];

    /// <summary>The cells between separators, without their quotes. A space stands for any run of blanks.</summary>
    public static string[] Split(string line, char separator)
    {
        if (separator == ' ')
            return line.Contains('"')
                ? Values(Word(), line) : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (!line.Contains('"'))
            return line.Split(separator, StringSplitOptions.TrimEntries);
        var cells =
            Regex.Matches(line, $"(?<=^|[{separator}]) *(\"(?<cell>([^\"]|\"\")*)\" *|(?<cell>[^{separator}]*))");
        return [.. cells.Select(cell => cell.Groups["cell"].Value.Replace("\"\"", "\"").Trim())];
    }

    /// <summary>The ways to read a line as a header, the likeliest first.</summary>
    public static string[][] HeaderReadings(string line, char separator)
    {
        line = line.TrimStart(' ').TrimStart('#', '%', '!');
        if (separator != ' ')
            return [Split(line, separator)];

        // A name may hold single spaces where the names stand further apart.
        return [Values(NameAndUnit(), line), WideGap().Split(line.Trim()), Split(line, ' ')];
    }

    /// <summary>Splits a row at its blanks into so many cells, joining dates and parting numbers that touch.</summary>
    /// <param name="pattern">Another row, whose columns are used where the blanks do not suffice.</param>
    /// <returns>Null if the row does not have so many.</returns>
    public static string[]? SplitInto(int count, string line, string? pattern)
    {
        var words = Split(line, ' ');
        if (words.Length == count)
            return words;
        if (words.Length > count)
        {
            Regex[] joiners = [BlankExponentOrWord(), DateOrWord(), DateTimeOrWord(), DateTimeScaleOrWord()];
            return joiners.Select(joiner => Values(joiner, line)).FirstOrDefault(cells => cells.Length == count);
        }

        string[] parted = [.. words.SelectMany(word => IsValue(word) ? [word] : TouchingValues().Split(word))];
        if (parted.Length == count)
            return parted;
        return pattern is null ? null : CutAsPattern(line, pattern);
    }

    /// <summary>A text for a warning, with # for each number, so that all runs give the same warning.</summary>
    public static string Mask(string text) => Quote.Of(Blanks().Replace(Digits().Replace(text.Trim(), "#"), " "));

    public static bool IsNumber(string cell) => PrintedNumber.Parse(cell.Replace(',', '.')) is not null;

    /// <summary>
    /// Whether a cell is a number, a date, a time of day, or Fortran's asterisks for a number too wide.
    /// </summary>
    public static bool IsValue(string cell) => IsNumber(cell) || IsOverflow(cell) || WholeDate().IsMatch(cell);

    public static bool IsOverflow(string cell) => cell.Length > 1 && !cell.AsSpan().ContainsAnyExcept('*');

    /// <summary>Whether a line begins as a row of values does, even if it is damaged further on.</summary>
    public static bool StartsWithValue(string line, char separator)
    {
        var first = Split(line, separator).FirstOrDefault(cell => cell != "" || separator != '|') ?? "";
        if (IsValue(first))
            return true;
        return separator == ' ' ? ValueAtStart().IsMatch(line) : ValueAtStart().IsMatch(first) && !first.Contains(' ');
    }

    /// <summary>Whether a cell is a unit: anything in brackets, or the usual symbols.</summary>
    public static bool IsUnit(string cell) => Unit().IsMatch(cell);

    /// <summary>The unit in a name such as ALT (M); null if it has none.</summary>
    public static string? UnitOf(string name)
    {
        var unit = UnitAtEnd().Match(name);
        return unit.Success ? unit.Groups["unit"].Value.Trim() : null;
    }

    /// <summary>One spelling of a unit, by which two are compared: m/s2 for METERS/SEC**2.</summary>
    public static string Symbol(string unit) => Spellings.Aggregate(
        unit.ToLowerInvariant().Trim('(', ')', '[', ']'),
        (text, spelling) => text.Replace(spelling.Written, spelling.Symbol));

    /// <summary>
    /// The columns of a name: those spelt so, else those in any letter case, else those with a unit added.
    /// </summary>
    public static int[] Find(string[] header, string name)
    {
        Func<string, bool>[] tests =
        [
            cell => cell == name,
            cell => Entry.Normalise(cell) == Entry.Normalise(name),
            cell => WithoutBrackets(cell) == WithoutBrackets(name),
            cell => Entry.Normalise(UnitAtEnd().Replace(cell, "")) == Entry.Normalise(name),
        ];
        return tests.Select(test => Enumerable.Range(0, header.Length).Where(index => test(header[index])).ToArray())
            .FirstOrDefault(found => found.Length > 0) ?? [];

        static string WithoutBrackets(string text) => Entry.Normalise(Brackets().Replace(text, " "));
    }

    // In fixed columns, the numbers of one column end at the same place and have as many decimals.
    private static string[]? CutAsPattern(string line, string pattern)
    {
        if (line.TrimEnd().Length != pattern.TrimEnd().Length)
            return null;
        List<string> cells = [];
        var start = 0;
        foreach (Match above in Word().Matches(pattern))
        {
            var end = above.Index + above.Length;
            var cell = line[start..end].TrimStart();
            var isAlike = IsNumber(cell) && !cell.EndsWith(' ') && Decimals(cell) == Decimals(above.Value);
            if (!isAlike && cell != "" && !IsOverflow(cell))
                return null;
            cells.Add(cell);
            start = end;
        }

        return [.. cells];

        static int Decimals(string number) => number.Contains('.') ? number.Length - number.IndexOf('.') : 0;
    }

    private static string[] Values(Regex cell, string line) =>
        [.. cell.Matches(line).Select(match => match.Value.Trim('"'))];

    [GeneratedRegex("""  "[^"]*" | \S+  """, Options)]
    private static partial Regex Word();

    [GeneratedRegex("""  "[^"]*" | [^\s(\[]+ [ ]{0,2} (\([^)]*\)+ | \[[^\]]*\]) (?!\S) | \S+  """, Options)]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"[ ]*\t\s* | [ ]{2,}", Options)]
    private static partial Regex WideGap();

    [GeneratedRegex(@"[-+]?[0-9]?\.[0-9]+[edq][ ][0-9]{2}(?![0-9.]) | \S+", Options)]
    private static partial Regex BlankExponentOrWord();

    [GeneratedRegex($@"{Date}(?!\S) | \S+", Options)]
    private static partial Regex DateOrWord();

    [GeneratedRegex($@"{Date}([ ]+{Clock})?(?!\S) | \S+", Options)]
    private static partial Regex DateTimeOrWord();

    [GeneratedRegex($@"{Date}((t|[ ]+){Clock})?{TimeScale}?(?!\S) | \S+", Options)]
    private static partial Regex DateTimeScaleOrWord();

    [GeneratedRegex($@"\A( {Date}(([t/]|[ ]+){Clock}([-+][0-9:]+)?)? | {Clock} ){TimeScale}?\z", Options)]
    private static partial Regex WholeDate();

    [GeneratedRegex($@"\A\s*( [-+]?\.?[0-9] | [*]{{2,}}[-+]?[0-9] | {Date} )", Options)]
    private static partial Regex ValueAtStart();

    [GeneratedRegex(@"(?<=[0-9.*])(?=[-+]\.?[0-9]) | (?<=[0-9.])(?=[*]) | (?<=[*])(?=[0-9.])", Options)]
    private static partial Regex TouchingValues();

    [GeneratedRegex("""
        \A( [(\[].*[)\]] | -+ | % | ( ( [kmunµ]?(m|s|g|n|w|j|pa|hz|rad|v|a) | secs? | seconds? | min | minutes?
          | h | hrs? | hours? | d | days? | yr | years? | deg | degrees? | °[cf]? | k | c | ft | feet | fps | kft
          | in | mi | nmi | kts? | lb[fms]? | slugs? | ps[if] | bar | hpa | atm | cm | au | db | rpm
          | met(er|re)s? | utc | tai | tdb | nd | 1 )
          ((\^|\*\*)?-?[1-4]|[²³])? ([-/*.·]|\z) )+ )\z
        """, Options)]
    private static partial Regex Unit();

    [GeneratedRegex(@"\s*[(\[](?<unit>.*)[)\]]\z", Options)]
    private static partial Regex UnitAtEnd();

    [GeneratedRegex(@"[()\[\]/]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[-+]?\.?[0-9][0-9.]*([eEdD][-+]?[0-9]+)?")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}
