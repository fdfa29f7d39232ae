using System.Text.RegularExpressions;
using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the tables in the text of the IERS's weekly Bulletin A, and of its monthly Bulletin B since 2009.</summary>
internal static partial class IersBulletin
{
    private const int MaxCharacters = 1 << 20;
    private const string NoDate = "the row does not begin with a date and an MJD";

    /// <summary>Null if the text is neither.</summary>
    public static List<(EopRow Row, TextRecord Line)>? TryRead(
        string text, string name, FileWarnings warnings, DailyRows damaged)
    {
        if (text.Length > MaxCharacters)
            return null;
        var lines = TextRecord.Of(text, name, warnings);
        if (HeadingOfA().IsMatch(text))
            return BulletinA([.. lines.SkipWhile(line => !HeadingOfA().IsMatch(line.Text))], damaged);
        if (HeadingOfB().IsMatch(text))
            return BulletinB(lines.SkipWhile(line => !HeadingOfB().IsMatch(line.Text)).Skip(1), damaged);
        return text.Contains("EARTH ORIENTATION PARAMETERS (IERS evaluation)", StringComparison.OrdinalIgnoreCase)
            ? throw new InvalidDataException(
                $"{name}: this is an IERS Bulletin B in its layout of before 2009, which is not read. Use a C04 or finals2000A file.")
            : null;
    }

    // Rapid values have an error after each, and predictions a year of four digits. Last month's final values have neither.
    private static List<(EopRow, TextRecord)> BulletinA(List<TextRecord> lines, DailyRows damaged)
    {
        List<(EopRow, TextRecord)> rows = [];
        foreach (var line in lines)
        {
            var words = line.Words();
            if (!DatedRow().IsMatch(line.Text))
            {
                // The tables of pole offsets begin with an MJD, and have at most five columns.
                if (words.Length > 6 && line.IsMostlyNumbers())
                    damaged.LeaveOut(line, NoDate);
            }
            else if (words[0].Length == 4)
            {
                if (damaged.Read<EopRow>(line, _ => Row(line, 1, 4, 5, 6)) is { } predicted)
                    rows.Add((predicted with { IsPredicted = true }, line));
            }
            else if (words.Length != 7 && damaged.Read<EopRow>(line, _ => Row(line, 1, 4, 6, 8)) is { } rapid)
            {
                rows.Add((rapid, line));
            }
        }

        if (lines is [var heading, ..])
            heading.Warn("Bulletin A is read for its rapid values and predictions, without the celestial pole offsets, about 1 cm");
        return rows;
    }

    // Section 1, in milliarcseconds and milliseconds, with its preliminary extension.
    private static List<(EopRow, TextRecord)> BulletinB(IEnumerable<TextRecord> lines, DailyRows damaged) => [..
        from line in lines.TakeWhile(line => !NextSection().IsMatch(line.Text))
        where DatedRow().IsMatch(line.Text)
            || (line.Words().Length > 8 && line.IsMostlyNumbers() && !line.Text.Contains("error"))
        let row = damaged.Read(line, RowOfB)
        where row is not null
        select (row.Value, line)];

    private static EopRow? RowOfB(TextRecord line) => DatedRow().IsMatch(line.Text)
        ? Row(line, 1e-3, 4, 5, 6) with { Dx = 1e-3 * Word(line, 7, "dX"), Dy = 1e-3 * Word(line, 8, "dY") }
        : throw line.Damaged(NoDate);

    private static EopRow Row(TextRecord line, double unit, int x, int y, int ut1) =>
        new(Word(line, 3, "the MJD"), unit * Word(line, x, "x"), unit * Word(line, y, "y"), unit * Word(line, ut1, "UT1-UTC"), 0, 0);

    private static double Word(TextRecord line, int place, string what) => line.Real(line.Words().ElementAtOrDefault(place) ?? "", what);

    [GeneratedRegex("COMBINED EARTH ORIENTATION PARAMETERS:")]
    private static partial Regex HeadingOfA();

    [GeneratedRegex("1 - DAILY FINAL VALUES OF +x, y")]
    private static partial Regex HeadingOfB();

    [GeneratedRegex(@"^\s*\d - ")]
    private static partial Regex NextSection();

    [GeneratedRegex(@"^\s*\d{1,4}\s+\d\d?\s+\d\d?\s+\d{5}\s")]
    private static partial Regex DatedRow();
}
