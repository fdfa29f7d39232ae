using System.Text.RegularExpressions;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads Earth orientation: IERS C04, finals2000A and Bulletins A and B, as text or CSV, and the EOP records of RINEX 4.</summary>
internal static partial class EopFile
{
    private const double LongestGapDays = 10;

    // Offsets from IAU 2000A stay within a few milliarcseconds; those from the 1980 nutation reach a hundred.
    private const double LargestPoleOffsetArcsec = 0.03;

    private static readonly (Regex Row, Func<TextRecord, EopRow?> Read)[] Layouts =
        [(OldC04Row(), line => C04(line, mjdAt: 3)), (NewC04Row(), line => C04(line, mjdAt: 4)), (FinalsRow(), Finals)];

    /// <exception cref="InvalidDataException">The text is in no known layout, or is damaged.</exception>
    public static EopTable Read(string text, string name) => TryRead(text, name) ?? throw new InvalidDataException(
        $"{name}: holds no Earth orientation in a known layout. Use IERS C04, finals2000A, or Bulletin A or B, as text or CSV.");

    /// <summary>Null when the text is in no known layout.</summary>
    public static EopTable? TryRead(string text, string name)
    {
        if (RinexFile.Recognises(text))
            return RinexFile.Read(text, name).EarthOrientation();

        var warnings = new FileWarnings();
        var oldNutation = false;
        var read = IersBulletin.TryRead(text, name, warnings) ?? Series(TextRecord.Of(text, name, warnings), out oldNutation);
        List<EopRow> rows = [];
        foreach (var (row, line) in read)
            rows.Add(Checked(row, rows.Count > 0 ? rows[^1] : null, line));
        if (rows is [])
            return null;

        List<string> messages = [.. warnings.Messages];
        if (oldNutation || rows.Exists(row => Math.Abs(row.Dx) >= LargestPoleOffsetArcsec))
        {
            rows = rows.ConvertAll(row => row with { Dx = 0, Dy = 0 });
            messages.Add($"{name} gives nutation offsets as dPsi and dEps, which are left out: about 2 cm at the Earth's surface. "
                + "The IAU 2000 edition of the file, with dX and dY, avoids that.");
        }

        return new(name, [.. rows]) { Warning = messages is [] ? null : string.Join(' ', messages) };
    }

    /// <summary>The rows of a file that is one table under a header. None if its layout is not known.</summary>
    private static List<(EopRow Row, TextRecord Line)> Series(IEnumerable<TextRecord> lines, out bool oldNutation)
    {
        List<(EopRow, TextRecord)> rows = [];
        Func<TextRecord, EopRow?>? read = null;
        EopCsv? csv = null;
        oldNutation = false;
        foreach (var line in lines)
        {
            if (read is null && (csv = EopCsv.Under(line)) is not null)
            {
                read = csv.Row;
                oldNutation = csv.HasOldNutation;
                continue;
            }

            read ??= Array.Find(Layouts, layout => layout.Row.IsMatch(line.Text)).Read;
            if (read is null && line.Number > 200)
                return [];
            if (read is null || line.Text.TrimStart().StartsWith('#'))
                oldNutation |= line.Text.Contains("dPsi", StringComparison.OrdinalIgnoreCase);
            else if (read(line) is { } row)
                rows.Add((row, line));
        }

        return csv?.InArcsecondsAndSeconds(rows) ?? rows;
    }

    private static EopRow Checked(EopRow row, EopRow? previous, TextRecord line)
    {
        if (row.Mjd is < LeapSeconds.FirstMjd or > 200_000 || Math.Max(Math.Abs(row.PoleX), Math.Abs(row.PoleY)) > 2
            || Math.Abs(row.Ut1MinusUtc) > 10)
        {
            throw line.Damaged("the date, the pole (arcseconds) or UT1-UTC (seconds) is not plausible");
        }

        if (previous is not { } before)
            return row;
        if (row.Mjd <= before.Mjd || row.Mjd > before.Mjd + LongestGapDays)
            throw line.Error($"MJD {row.Mjd} follows {before.Mjd}. Rows must be in order, at most {LongestGapDays} days apart");
        var leap = LeapSeconds.TaiMinusUtc((long)row.Mjd) - LeapSeconds.TaiMinusUtc((long)before.Mjd);
        if (Math.Abs(row.Ut1MinusUtc - before.Ut1MinusUtc - leap) > 0.5)
        {
            throw line.Error("UT1-UTC disagrees here with the leap seconds that this version knows, the last at the end of 2016. "
                + "Correct the line, or end the file before it");
        }

        return row;
    }

    private static EopRow? C04(TextRecord line, int mjdAt)
    {
        const int DxAt = 8;
        var words = line.Words();
        if (words.Length < DxAt + 2)
            throw line.Damaged($"the row has {words.Length} columns, and needs {DxAt + 2} or more");
        return new(
            line.Real(words[mjdAt], "the MJD"), line.Real(words[mjdAt + 1], "x"), line.Real(words[mjdAt + 2], "y"),
            line.Real(words[mjdAt + 3], "UT1-UTC"), line.Real(words[DxAt], "dX"), line.Real(words[DxAt + 1], "dY"));
    }

    /// <summary>The Bulletin A columns, which run on into the predictions. The file ends with dates that have no values yet.</summary>
    private static EopRow? Finals(TextRecord line)
    {
        var mjd = line.Real(line.Columns(8, 15), "the MJD");
        if (line.Text.Length <= 16)
            return null;
        if (line.Text.Length < 68 || line.Text[16] is not ('I' or 'P') || line.Text[57] is not ('I' or 'P'))
            throw line.Damaged("the row is cut short, or its columns have shifted");
        return new(
            mjd, line.Real(line.Columns(19, 27), "x"), line.Real(line.Columns(38, 46), "y"), line.Real(line.Columns(59, 68), "UT1-UTC"),
            Offset(98, "dX"), Offset(117, "dY"));

        double Offset(int first, string what) => line.Columns(first, first + 8) is { Length: > 0 } word ? line.Real(word, what) / 1000 : 0;
    }

    [GeneratedRegex(@"^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d{5}(\.\d*)?\s")]
    private static partial Regex OldC04Row();

    [GeneratedRegex(@"^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d\d?\s+\d{5}(\.\d*)?\s")]
    private static partial Regex NewC04Row();

    [GeneratedRegex(@"^[ \d]{6} \d{5}\.\d\d [IP] ")]
    private static partial Regex FinalsRow();
}
