namespace OrbitGrid.Astro.Formats;

/// <summary>The frame of CelesTrak's text files: a few keywords, and rows in sections between BEGIN and END.</summary>
internal static class CelesTrakSections
{
    private static readonly string[] Keywords = ["DATATYPE", "VERSION", "UPDATED", "MONTHLY_FIT_TYPE"];

    /// <summary>Each row, with the name of its section in upper case.</summary>
    /// <param name="known">The names of the sections. Any other is left out, with a warning.</param>
    /// <exception cref="InvalidDataException">The file is cut short.</exception>
    public static List<(string Section, TextRecord Line)> Rows(
        IEnumerable<TextRecord> lines, IReadOnlyCollection<string> known, DailyRows damaged)
    {
        List<(string Section, TextRecord Line)> rows = [];
        Dictionary<string, TextRecord> counts = [];
        string? section = null;
        TextRecord last = default;
        foreach (var indented in lines)
        {
            var line = indented with { Text = indented.Text.TrimStart() };
            if (line.Text[0] == '#')
                continue;
            last = line;
            var keyword = char.IsAsciiDigit(line.Text[0]) ? "" : line.Words()[0].ToUpperInvariant();
            if (keyword == "BEGIN")
            {
                section = line.Text[keyword.Length..].Trim().ToUpperInvariant();
                if (!known.Contains(section))
                    line.Warn($"the section {TextRecord.Quoted(section)} is not known, and is left out");
            }
            else if (keyword == "END")
            {
                section = null;
            }
            else if (section is not null)
            {
                if (known.Contains(section))
                    rows.Add((section, line));
            }
            else if (line.IsMostlyNumbers())
            {
                damaged.LeaveOut(line, "this row stands outside any section, such as BEGIN OBSERVED");
            }
            else if (known.FirstOrDefault(name => keyword == $"NUM_{name}_POINTS") is { } counted)
            {
                counts[counted] = line;
            }
            else if (!Keywords.Contains(keyword))
            {
                line.Warn($"the keyword {TextRecord.Quoted(line.Words()[0])} is not known, and is passed over");
            }
        }

        if (section is not null)
            throw last.Error("the file stops before the END of its section, so it was cut short. Download it again");
        foreach (var (name, line) in counts)
        {
            var found = rows.Count(row => row.Section == name);
            if (!int.TryParse(line.Words()[^1], out var promised) || promised != found)
                line.Warn($"the section {name} has {found} rows, which is not the number given here");
        }

        return rows;
    }
}
