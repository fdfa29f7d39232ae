using System.Text.RegularExpressions;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>
/// Reads Earth orientation: IERS C04, finals2000A, Bulletins A and B and CelesTrak's table, as text or CSV, and the EOP
/// records of RINEX 4.
/// </summary>
internal static partial class EopFile
{
    private const int MaxHeaderLines = 200, MjdOf1972 = 41317;

    // Offsets from IAU 2000A stay within a few milliarcseconds; those from the 1980 nutation reach a hundred.
    private const double LargestPoleOffsetArcsec = 0.03, UsualPoleOffsetArcsec = 0.005;

    private static readonly (Regex Row, Func<TextRecord, EopRow?> Read)[] Layouts =
    [
        (CelesTrakRow(), CelesTrak), (OldC04Row(), line => C04(line, mjdAt: 3)),
        (NewC04Row(), line => C04(line, mjdAt: 4)), (FinalsRow(), Finals),
    ];

    /// <exception cref="InvalidDataException">The text is in no known layout, or is damaged.</exception>
    public static EopTable Read(string text, string name) => TryRead(text, name) ?? throw new InvalidDataException(
        $"{name}: holds no Earth orientation in a known layout. "
        + "Use IERS C04, finals2000A, Bulletin A or B, or CelesTrak's EOP file, as text or CSV.");

    /// <summary>Null when the text is in no known layout.</summary>
    public static EopTable? TryRead(string text, string name)
    {
        if (RinexFile.Recognises(text))
            return Broadcast(text, name);

        var warnings = new FileWarnings();
        var damaged = new DailyRows();
        var oldNutation = false;
        var lines = TextRecord.Of(text, name, warnings);
        var read = IersBulletin.TryRead(text, name, warnings, damaged)
            ?? (HasSections().IsMatch(text) ? Sections(lines, damaged) : Series(lines, damaged, out oldNutation));
        var usable = EopScreen.Usable(read, damaged);
        var messages = damaged.Warnings(name, usable.Count);
        if (usable is [])
            return null;
        EopScreen.CheckSteps(usable);

        var rows = usable.ConvertAll(one => one.Row);
        messages.AddRange(warnings.Messages);
        var largeDx = usable.FindAll(one => Math.Abs(one.Row.Dx) >= LargestPoleOffsetArcsec);
        if (oldNutation || (largeDx is not [] && HoldsOldNutation(rows, largeDx.Count)))
        {
            messages.Add($"{name} gives nutation offsets as dPsi and dEps, which are left out: about 2 cm at the Earth's surface. "
                + "The IAU 2000 edition of the file, with dX and dY, avoids that.");
        }
        else if (largeDx is not [])
        {
            messages.AddRange(Implausible(
                largeDx, "dX", "so the whole file's dX and dY are left out: about 2 cm at the Earth's surface"));
        }
        else
        {
            var largeDy = usable.FindAll(one => Math.Abs(one.Row.Dy) >= LargestPoleOffsetArcsec);
            messages.AddRange(Implausible(largeDy, "dY", "and is used all the same"));
        }

        if (oldNutation || largeDx is not [])
            rows = rows.ConvertAll(row => row with { Dx = 0, Dy = 0 });
        return new(name, [.. rows]) { Warning = messages is [] ? null : string.Join(' ', messages) };
    }

    /// <summary>Whether large offsets belong to a series of dPsi, and are not a few damaged values of dX.</summary>
    private static bool HoldsOldNutation(List<EopRow> rows, int largeCount)
    {
        var median = rows.Select(row => Math.Abs(row.Dx)).Order().ElementAt((rows.Count - 1) / 2);
        return !DamagedRecords.AreFew(largeCount, rows.Count) || median > UsualPoleOffsetArcsec;
    }

    private static IReadOnlyList<string> Implausible(
        List<(EopRow Row, TextRecord Line)> rows, string offset, string consequence)
    {
        var warnings = new FileWarnings();
        foreach (var (_, line) in rows)
            warnings.Add(line, $"{offset} is too large to be true, {consequence}. Correct or remove the line");
        return warnings.Messages;
    }

    /// <summary>What satellites broadcast is always a prediction.</summary>
    private static EopTable Broadcast(string text, string name)
    {
        var navigation = RinexFile.Read(text, name);
        return new(name, [.. navigation.EarthOrientation().Rows.Select(row => row with { IsPredicted = true })])
        {
            Warning = navigation.Warnings.Any() ? string.Join(' ', navigation.Warnings) : null,
        };
    }

    /// <summary>
    /// The rows of CelesTrak's text. Its section of NGA's coefficients is another form of the predictions.
    /// </summary>
    private static List<(EopRow Row, TextRecord Line)> Sections(IEnumerable<TextRecord> lines, DailyRows damaged) => [..
        from entry in CelesTrakSections.Rows(lines, ["OBSERVED", "PREDICTED", "NGA_COEFFICIENTS"], damaged)
        where entry.Section != "NGA_COEFFICIENTS"
        let row = damaged.Read(entry.Line, CelesTrak)
        where row is not null
        select (row.Value with { IsPredicted = entry.Section == "PREDICTED" }, entry.Line)];

    /// <summary>The rows of a file that is one table under a header. None if its layout is not known.</summary>
    private static List<(EopRow Row, TextRecord Line)> Series(
        IEnumerable<TextRecord> lines, DailyRows damaged, out bool oldNutation)
    {
        List<(EopRow, TextRecord)> rows = [];
        List<TextRecord> header = [];
        Func<TextRecord, EopRow?>? read = null;
        EopCsv? csv = null;
        oldNutation = false;
        foreach (var line in lines)
        {
            if (read is null && (csv = EopCsv.Under(line)) is not null)
            {
                read = csv.Row;
                continue;
            }

            read ??= Array.Find(Layouts, layout => layout.Row.IsMatch(line.Text)).Read;
            if (read is null && line.Number > MaxHeaderLines)
                return [];
            if (read is null || IsComment(line))
                header.Add(line);
            else if (damaged.Read(line, read) is { } row)
                rows.Add((row, line));
        }

        foreach (var line in header.Where(line => read is not null && !IsComment(line) && line.IsMostlyNumbers()))
            damaged.LeaveOut(line, "the line does not have the layout of the rows below it");

        // CelesTrak gives both kinds of offset.
        oldNutation = csv?.HasOldNutation
            ?? (read != CelesTrak
                && header.Exists(line => line.Text.Contains("dPsi", StringComparison.OrdinalIgnoreCase)));
        return csv?.InArcsecondsAndSeconds(rows) ?? rows;

        static bool IsComment(TextRecord line) => line.Text.TrimStart().StartsWith('#');
    }

    /// <summary>The date, the MJD, x, y, UT1-UTC, the length of day, dPsi, dEps, dX, dY and TAI-UTC.</summary>
    private static EopRow? CelesTrak(TextRecord line)
    {
        const int Columns = 13;
        var words = line.Words();
        if (words.Length != Columns)
            throw line.Damaged($"the row has {words.Length} columns, and needs {Columns}");
        var row = new EopRow(
            line.Real(words[3], "the MJD"), line.Real(words[4], "x"), line.Real(words[5], "y"),
            line.Real(words[6], "UT1-UTC"), line.Real(words[10], "dX"), line.Real(words[11], "dY"));
        if (row.Mjd >= MjdOf1972 && line.Real(words[12], "TAI-UTC") != LeapSeconds.TaiMinusUtc((long)row.Mjd))
            line.Warn("TAI-UTC differs from the leap seconds that this version knows, which are used");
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
            Offset(98, "dX"), Offset(117, "dY"))
        {
            IsPredicted = line.Text[16] == 'P' || line.Text[57] == 'P',
        };

        double Offset(int first, string what) => line.Columns(first, first + 8) is { Length: > 0 } word ? line.Real(word, what) / 1000 : 0;
    }

    [GeneratedRegex(@"^[ \t]*BEGIN[ \t]+(OBSERVED|PREDICTED)\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex HasSections();

    [GeneratedRegex(@"^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d{5}(\s+\S+\.\S+){8}\s+[1-9]\d?$")]
    private static partial Regex CelesTrakRow();

    [GeneratedRegex(@"^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d{5}(\.\d*)?\s")]
    private static partial Regex OldC04Row();

    [GeneratedRegex(@"^\s*\d{4}\s+\d\d?\s+\d\d?\s+\d\d?\s+\d{5}(\.\d*)?\s")]
    private static partial Regex NewC04Row();

    [GeneratedRegex(@"^[ \d]{6} \d{5}\.\d\d [IP] ")]
    private static partial Regex FinalsRow();
}
