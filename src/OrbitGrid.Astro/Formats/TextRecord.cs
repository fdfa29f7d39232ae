using System.Globalization;
using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A line of a data file that knows where it stands, so that its errors can say so.</summary>
internal readonly partial record struct TextRecord(string File, int Number, string Text)
{
    /// <summary>The advice that ends the message of <see cref="Damaged"/>.</summary>
    public const string Cure = "Correct the line, or download the file again";

    private const int MaxLength = 10_000;

    /// <summary>Where <see cref="Warn"/> goes; null for a reader that mends nothing.</summary>
    public FileWarnings? Warnings { get; init; }

    /// <summary>The lines that are not blank.</summary>
    public static IEnumerable<TextRecord> Of(string text, string file, FileWarnings? warnings = null)
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            var end = text.IndexOf('\n', start) is >= 0 and var feed ? feed : text.Length;
            if (end - start > MaxLength)
                throw new TextRecord(file, number, "").Error($"the line has over {MaxLength} characters. Check that it is a text file");
            if (!text.AsSpan(start, end - start).IsWhiteSpace())
                yield return new(file, number, text[start..end].TrimEnd()) { Warnings = warnings };
            start = end + 1;
        }
    }

    public string[] Words() => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Columns counted from 1, as format descriptions do, without their padding.</summary>
    public string Columns(int first, int last) => first > Text.Length ? "" : Text[(first - 1)..Math.Min(last, Text.Length)].Trim();

    /// <summary>A finite number, whose exponent may be Fortran's D.</summary>
    public double Real(string word, string what) =>
        double.TryParse(word.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, null, out var value) && double.IsFinite(value)
            ? value
            : throw Damaged($"{what} is {Quoted(word)}, not a number");

    public int Whole(string word, string what) =>
        int.TryParse(word, NumberStyles.None, null, out var value)
            ? value
            : throw Damaged($"{what} is {Quoted(word)}, not a whole number");

    /// <summary>Year, month, day, hour, minute and second. A two-digit year is from 1980 on. Hour 24 and minute 60 carry.</summary>
    public Epoch Calendar(string fields, TimeScale scale)
    {
        var (line, words) = (this, (this with { Text = fields }).Words());
        if (words.Length == 6
            && Array.ConvertAll(words[..5], word => line.Whole(word, "a part of the time")) is [var year, var month, var day,
                <= 24, <= 60] parts
            && (year += year < 80 ? 2000 : year < 100 ? 1900 : 0) is >= 1960 and < 2200 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && Real(words[5], "the second") is >= 0 and < 61 and var second)
        {
            if (parts[3] == 24 || parts[4] == 60 || (second >= 60 && scale != TimeScale.Utc))
                Warn("an hour of 24, or a minute or second of 60, is carried into the next day, hour or minute");
            var (days, secondOfDay) = Math.DivRem(3600 * parts[3] + 60 * parts[4], 86400);
            return Epoch.FromMjd(EpochText.Mjd(new DateOnly(year, month, day)) + days, secondOfDay, second, scale);
        }

        throw Damaged($"{Quoted(fields)} is not a date and time");
    }

    /// <summary>Whether a table's row starts with a label such as Total, which then draws a warning.</summary>
    public bool IsLeftOutAsSummary()
    {
        var label = SummaryLabel().Match(Text);
        if (label.Success)
            Warn($"the row {Quoted(label.Groups[1].Value)} is taken for a spreadsheet's summary, and left out");
        return label.Success;
    }

    /// <summary>
    /// Whether the line looks like a row of a table, and so is no title or prose, even if it is damaged.
    /// </summary>
    public bool IsMostlyNumbers()
    {
        var words = Words();
        var numbers = words.Count(word => double.TryParse(word.Replace('D', 'E'), NumberStyles.Float, null, out _));
        return numbers >= 4 && 2 * numbers > words.Length;
    }

    public static string Quoted(string word) =>
        word == "" ? "missing" : $"'{string.Concat(word.Take(40).Select(c => char.IsControl(c) ? '?' : c))}'";

    /// <summary>Says what was dropped, mended or guessed here.</summary>
    public void Warn(string text) => Warnings?.Add(this, text);

    public InvalidDataException Error(string causeAndCure) => new($"{File}:{Number}: {causeAndCure}.");

    public InvalidDataException Damaged(string cause) => Error($"{cause}. {Cure}");

    [GeneratedRegex(@"^[\s,;""]*((?:grand |sub)?totals?|sum|average|avg|mean|median|min|max|count)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SummaryLabel();
}
