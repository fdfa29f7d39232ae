using System.Globalization;
using System.Text.RegularExpressions;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The rows of CelesTrak's CSV of space weather, whose columns are found by name. A spreadsheet may have saved it.</summary>
internal static partial class SpaceWeatherCsv
{
    public const string MeanFluxColumn = "F10.7_OBS_CENTER81";

    private static readonly string[] Columns = ["DATE", "F10.7_DATA_TYPE", "F10.7_OBS", MeanFluxColumn, "AP_AVG"];
    private static readonly string[] DateFormats = ["yyyy-MM-dd", "M/d/yyyy", "d/M/yyyy"];

    public static IEnumerable<SpaceWeatherRow> Rows(IEnumerable<TextRecord> lines, DailyRows damaged)
    {
        var table = lines.SkipWhile(line => !line.Text.Contains(MeanFluxColumn, StringComparison.OrdinalIgnoreCase)).ToList();
        var header = table[0];
        var separator = ",;\t".MaxBy(mark => header.Text.Count(c => c == mark));
        var names = Array.ConvertAll(Cells(header, separator), name => name.ToUpperInvariant());
        var at = Array.ConvertAll(Columns, name => names.Count(other => other == name) == 1
            ? Array.IndexOf(names, name)
            : throw header.Error($"the header needs one column named {name}. Keep the columns of CelesTrak's SW-All.csv"));

        foreach (var name in names.Where(name => !KnownColumn().IsMatch(name)))
            header.Warn($"the column {TextRecord.Quoted(name)} is not known, and is left out");

        var lastNamed = Array.FindLastIndex(names, name => name != "");
        List<(TextRecord Line, string[] Cells)> rows = [];
        foreach (var line in table.Skip(1).Where(line => !line.Text.StartsWith('#') && line.Text != header.Text))
        {
            var cells = Cells(line, separator);
            if (Array.TrueForAll(cells, cell => cell == "") || line.IsLeftOutAsSummary())
                continue;
            if (cells.Length <= lastNamed || cells.Skip(names.Length).Any(cell => cell != ""))
                damaged.LeaveOut(line, $"the row has {cells.Length} cells, and the header {names.Length}");
            else
                rows.Add((line, Array.ConvertAll(at, column => cells[column])));
        }

        // Whether the day or the month comes first is settled by the whole column.
        var dates = rows.Select(row => row.Cells[0])
            .Where(cell => DateFormats.Any(form => Date(cell, form) is not null)).ToList();
        var fitting = Array.FindAll(DateFormats, form => dates.TrueForAll(cell => Date(cell, form) is not null));
        var format = fitting is [var only] ? only : DateFormats[0];
        return rows.Select(row => damaged.Read<SpaceWeatherRow>(row.Line, line => Row(line, row.Cells, format)))
            .OfType<SpaceWeatherRow>();
    }

    private static SpaceWeatherRow Row(TextRecord line, string[] cells, string dateFormat)
    {
        var mjd = Date(cells[0], dateFormat) is { } date ? EpochText.Mjd(date) : AnyDate(line, cells[0]);
        var numbers = Array.ConvertAll(cells[2..], cell => cell.Replace(',', '.'));
        return SpaceWeatherRow.Of(line, Source(line, cells[1]), mjd, numbers[0], numbers[1], numbers[2]);
    }

    private static string[] Cells(TextRecord line, char separator) =>
        Array.ConvertAll(line.Text.Split(separator), cell => cell.Trim().Trim('"').Trim());

    private static DateOnly? Date(string cell, string format) =>
        DateOnly.TryParseExact(cell, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    private static int AnyDate(TextRecord line, string cell)
    {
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

    [GeneratedRegex(
        @"\A(|DATE|BSRN|ND|[KA]P([1-8]|_SUM|_AVG)|CP|C9|ISN|F10\.7_(DATA_TYPE|(OBS|ADJ)(_CENTER81|_LAST81)?))\z")]
    private static partial Regex KnownColumn();
}
