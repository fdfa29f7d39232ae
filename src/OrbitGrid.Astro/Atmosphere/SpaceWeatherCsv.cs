using System.Globalization;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The rows of CelesTrak's CSV of space weather, whose columns are found by name. A spreadsheet may have saved it.</summary>
internal static class SpaceWeatherCsv
{
    public const string MeanFluxColumn = "F10.7_OBS_CENTER81";

    private static readonly string[] Columns = ["DATE", "F10.7_DATA_TYPE", "F10.7_OBS", MeanFluxColumn, "AP_AVG"];
    private static readonly string[] DateFormats = ["yyyy-MM-dd", "M/d/yyyy", "d/M/yyyy"];

    public static IEnumerable<SpaceWeatherRow> Rows(IEnumerable<TextRecord> lines)
    {
        var table = lines.SkipWhile(line => !line.Text.Contains(MeanFluxColumn, StringComparison.OrdinalIgnoreCase)).ToList();
        var header = table[0];
        var separator = ",;\t".MaxBy(mark => header.Text.Count(c => c == mark));
        var names = Array.ConvertAll(Cells(header, separator), name => name.ToUpperInvariant());
        var at = Array.ConvertAll(Columns, name => names.Count(other => other == name) == 1
            ? Array.IndexOf(names, name)
            : throw header.Error($"the header needs one column named {name}. Keep the columns of CelesTrak's SW-All.csv"));

        var lastNamed = Array.FindLastIndex(names, name => name != "");
        List<(TextRecord Line, string[] Cells)> rows = [];
        foreach (var line in table.Skip(1).Where(line => !line.Text.StartsWith('#') && line.Text != header.Text))
        {
            var cells = Cells(line, separator);
            if (Array.TrueForAll(cells, cell => cell == "") || line.IsLeftOutAsSummary())
                continue;
            if (cells.Length <= lastNamed || cells.Skip(names.Length).Any(cell => cell != ""))
                throw line.Damaged($"the row has {cells.Length} cells, and the header {names.Length}");
            rows.Add((line, Array.ConvertAll(at, column => cells[column])));
        }

        // Whether the day or the month comes first is settled by the whole column.
        var fitting = Array.FindAll(DateFormats, form => rows.TrueForAll(row => Date(row.Cells[0], form) is not null));
        var format = fitting is [var only] ? only : null;
        return
            from row in rows
            let mjd = format is null ? AnyDate(row.Line, row.Cells[0]) : EpochText.Mjd(Date(row.Cells[0], format)!.Value)
            let numbers = Array.ConvertAll(row.Cells[2..], cell => cell.Replace(',', '.'))
            select SpaceWeatherRow.Of(row.Line, Source(row.Line, row.Cells[1]), mjd, numbers[0], numbers[1], numbers[2]);
    }

    private static string[] Cells(TextRecord line, char separator) =>
        Array.ConvertAll(line.Text.Split(separator), cell => cell.Trim().Trim('"').Trim());

    private static DateOnly? Date(string cell, string format) =>
        DateOnly.TryParseExact(cell, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    private static int AnyDate(TextRecord line, string cell)
    {
        if (Date(cell, DateFormats[0]) is { } date)
            return EpochText.Mjd(date);
        try
        {
            var epoch = Epoch.Parse(cell);
            return (int)epoch.Reading(epoch.Scale).Mjd;
        }
        catch (FormatException error)
        {
            throw line.Error($"the date {error.Message.TrimEnd('.')}");
        }
    }

    private static WeatherSource Source(TextRecord line, string cell) => cell.ToUpperInvariant() switch
    {
        "OBS" or "INT" => WeatherSource.Observed,
        "PRD" => WeatherSource.DailyPrediction,
        "PRM" => WeatherSource.MonthlyPrediction,
        _ => throw line.Damaged($"F10.7_DATA_TYPE is {TextRecord.Quoted(cell)}, not OBS, INT, PRD or PRM"),
    };
}
