using System.Text.RegularExpressions;

namespace OrbitGrid.Astro.Time;

/// <summary>Rewrites the dates of spreadsheets, GMAT and STK as ISO 8601, and refuses one that could be read two ways.</summary>
internal static partial class DateSpellings
{
    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
    ];

    /// <summary>Any other text is returned as it is.</summary>
    public static string ToIso(string text, Func<string, FormatException> bad)
    {
        if (Julian().Match(text) is { Success: true } julian)
            return FromJulian(julian.Groups);
        if (Compact().Match(text) is { Success: true } compact)
            return compact.Result(compact.Groups["h"].Success ? "${y}-${m}-${d}T${h}:${min}:${s}${rest}" : "${y}-${m}-${d}${rest}");

        text = TwelveHour().Replace(text, time => int.Parse(time.Groups["h"].ValueSpan) is >= 1 and <= 12 and var hour
            ? $"{hour % 12 + (time.Groups["half"].Value is "P" or "p" ? 12 : 0)}{time.Groups["rest"]}"
            : throw bad("has AM or PM after an hour that is not from 1 to 12. Use the 24-hour clock"));
        if (Spelt().Match(text) is not { Success: true, Groups: var parts })
            return text;

        var (month, day) = (parts["m"].Value, parts["d"].Value);
        if (char.IsLetter(month[0]))
        {
            month = $"{1 + Array.FindIndex(Months, name => name.StartsWith(month, StringComparison.OrdinalIgnoreCase))}";
        }
        else if (parts["either"].Success && int.Parse(month) != int.Parse(day))
        {
            if (int.Parse(month) <= 12 && int.Parse(day) <= 12)
                throw bad($"is ambiguous: day and month could be either way round. Write it as {parts["y"]}-MM-DD");
            if (int.Parse(month) > 12)
                (month, day) = (day, month);
        }

        return $"{parts["y"]}-{month}-{day}{parts["rest"]}";
    }

    private static string FromJulian(GroupCollection parts)
    {
        // Decimal arithmetic keeps the digits that a double would lose.
        var mjd = decimal.Parse(parts["days"].ValueSpan) - (parts["modified"].Success ? 0 : 2400000.5m);
        var seconds = decimal.Round((mjd - decimal.Floor(mjd)) * 86400, 12, MidpointRounding.ToZero);
        return $"{EpochText.Date((long)decimal.Floor(mjd))}T"
        + $"{(int)seconds / 3600}:{(int)seconds / 60 % 60:00}:{seconds % 60:00.############}{parts["rest"]}";
    }

    [GeneratedRegex(@"^((?<modified>MJD)\s*(?<days>[0-9]{5}(\.[0-9]{0,18})?)|JD\s*(?<days>2[0-9]{6}(\.[0-9]{0,18})?))(?<rest>(\s.*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Julian();

    [GeneratedRegex(@"^(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})([T ]?(?<h>[0-9]{2})(?<min>[0-9]{2})(?<s>[0-9]{2}))?(?<rest>([^0-9].*)?)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Compact();

    [GeneratedRegex(@"(?<![0-9:])(?<h>[0-9]{1,2})(?<rest>:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?)\s*(?<half>[AP])\.?M\b\.?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TwelveHour();

    // With dots, the day comes first wherever they are used.
    [GeneratedRegex(
        """
        ^((Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,?\s+)?
         ( (?<y>[0-9]{4})([/.]\s?(?<m>[0-9]{1,2})[/.]\s?|[-/\s](?<m>[a-z]{3,9})[-/\s])(?<d>[0-9]{1,2})\.?
         | (?<d>[0-9]{1,2})(\.\s?(?<m>[0-9]{1,2})\.\s?|(?<either>[-/])(?<m>[0-9]{1,2})[-/]
           |(st|nd|rd|th)?\.?[-/\s]?(?<m>[a-z]{3,9})\.?,?[-/\s]?)(?<y>[0-9]{4})
         | (?<m>[a-z]{3,9})\.?\s(?<d>[0-9]{1,2})(st|nd|rd|th)?,?\s(?<y>[0-9]{4})
         ),?(?<rest>([T\s].*)?)$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Spelt();
}
