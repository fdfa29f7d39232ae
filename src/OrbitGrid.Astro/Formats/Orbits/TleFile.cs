using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tle;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads two-line element sets, each with or without a line for its name. What follows column 69 is a remark.</summary>
internal static partial class TleFile
{
    private const int Width = 69;

    public static bool Recognises(string text) => ElementLine().IsMatch(text.AsSpan(0, Math.Min(text.Length, 4000)));

    public static List<ListedSet> Read(string text, string file, FileWarnings? warnings = null)
    {
        // Lines that are copied from a web page come indented, or with spaces that do not break.
        var lines = TextRecord.Of(text, file, warnings)
            .Select(line => line with { Text = line.Text.Replace('\u00A0', ' ').Trim() })
            .Where(line => !line.Text.StartsWith('#')).ToList();
        var isNumbered = lines.ConvertAll(line => NumberedLine().IsMatch(line.Text));
        var damaged = new DamagedRecords((isNumbered.Count(numbered => numbered) + 1) / 2);
        List<ListedSet> sets = [];
        string? name = null;
        for (var i = 0; i < lines.Count; i++)
        {
            var first = lines[i];
            if (!isNumbered[i])
            {
                if (i + 1 == lines.Count || !isNumbered[i + 1])
                    first.Warn("this line is no element set and names none, so it is left out");
                name = first.Text.StartsWith("0 ", StringComparison.Ordinal) ? first.Text[2..] : first.Text;
                continue;
            }

            if (first.Text[0] != '1' || i + 1 == lines.Count || lines[i + 1].Text is not ['2', ' ', ..])
            {
                var cause = $"line {first.Text[0]} of an element set stands without its line "
                    + $"{(first.Text[0] == '1' ? 2 : 1)}";
                damaged.Add(first, "this element set", first.Damaged(cause));
            }
            else
            {
                var second = lines[++i];
                if (Number(first) == Number(second))
                    sets.Add(new([Number(first), first.Columns(3, 7), name, first.Columns(10, 17)], first,
                        () => Set(first, second)));
                else
                    damaged.Add(first, "this element set",
                        second.Damaged("the two lines of this element set are of different satellites"));
            }

            name = null;
        }

        return sets is [] ? throw new InvalidDataException($"{file}:1: the file holds no element set. Give its lines 1 and 2.") : sets;
    }

    /// <summary>The last digit of the sum of the digits in columns 1 to 68, where a minus sign counts as 1.</summary>
    public static int Checksum(string line) => line.Take(Width - 1).Sum(c => char.IsAsciiDigit(c) ? c - '0' : c == '-' ? 1 : 0) % 10;

    /// <summary>From 100,000 on, a letter other than I or O stands for the first two digits.</summary>
    private static string Number(TextRecord line)
    {
        var written = line.Columns(3, 7);
        var letter = written is [var first, _, _, _, _] ? "ABCDEFGHJKLMNPQRSTUVWXYZ".IndexOf(first) : -1;
        return letter < 0 ? written.TrimStart('0').PadLeft(1, '0') : $"{letter + 10}{written[1..]}";
    }

    private static ElementSet Set(TextRecord first, TextRecord second)
    {
        Check(first, blanks: [9, 18, 33, 44, 62, 64]);
        Check(second, blanks: [8, 17, 26, 34, 43, 52]);
        var elements = MeanElements.Published(
            second.Real(second.Columns(53, 63), "the mean motion"),
            second.Whole(second.Columns(27, 33), "the eccentricity") / 1e7,
            second.Real(second.Columns(9, 16), "the inclination"),
            second.Real(second.Columns(18, 25), "the node"),
            second.Real(second.Columns(35, 42), "the argument of perigee"),
            second.Real(second.Columns(44, 51), "the mean anomaly"));
        return new ElementSet(first, EpochOf(first), elements, BStar(first)).Checked(first.Columns(63, 63));
    }

    private static void Check(TextRecord line, int[] blanks)
    {
        if (line.Text.Length < Width || line.Columns(Width + 1, Width + 1) != "" || blanks.Any(blank => line.Text[blank - 1] != ' '))
            throw line.Error($"the fields are not in the {Width} columns of an element set. Copy the line again, with all its spaces");
        if (line.Text[Width - 1] - '0' != Checksum(line.Text))
            throw line.Damaged($"the checksum is {TextRecord.Quoted(line.Columns(Width, Width))}, and should be {Checksum(line.Text)}");
    }

    private static Epoch EpochOf(TextRecord line)
    {
        var year = line.Whole(line.Columns(19, 20), "the year");
        year += year < 57 ? 2000 : 1900;
        var day = line.Real(line.Columns(21, 32), "the day of the year");

        // Sets of the first hours of a year have been dated to the day after the last of the year before.
        if (day is < 1 or >= 368)
            throw line.Damaged($"a year has no day {day}");
        var seconds = Math.Round(day % 1 * Epoch.SecondsPerDay, 6);
        return Epoch.FromMjd(EpochText.Mjd(new DateOnly(year, 1, 1)) + (int)day - 1, (int)seconds, seconds % 1, TimeScale.Utc);
    }

    /// <summary>-12345-6 stands for -0.12345e-6.</summary>
    private static double BStar(TextRecord line)
    {
        var written = line.Columns(54, 61);
        if (written == "")
            return 0;
        return PackedNumber().Match(written) is { Success: true, Groups: var parts }
            ? line.Real($"{parts[1]}0.{parts[2]}e{parts[3].Value.Trim()}", "the drag term")
            : throw line.Damaged($"the drag term is {TextRecord.Quoted(written)}, not a number such as 12345-4");
    }

    [GeneratedRegex(@"^[ \t\u00A0]*1[ \u00A0]+[A-Z0-9]{1,5}[UCS]?[ \u00A0].{0,10}\d\d[ \d]{2}\d\.\d{8}[ \u00A0]", RegexOptions.Multiline)]
    private static partial Regex ElementLine();

    [GeneratedRegex(@"^[12] +[A-Z]?\d+[A-Z]? .*\.")]
    private static partial Regex NumberedLine();

    [GeneratedRegex(@"^([+-]?)(\d{5})([+ -]\d{1,2})$")]
    private static partial Regex PackedNumber();
}
