using System.Globalization;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The rows of CelesTrak's fixed-width format, CssiSpaceWeather 1.2, which stand in sections between BEGIN and END.</summary>
/// <remarks>A row is FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1). Predictions leave fields blank.</remarks>
internal static class SpaceWeatherText
{
    private const int RowLength = 130;

    private static readonly Dictionary<string, WeatherSource> Sections = new()
    {
        ["OBSERVED"] = WeatherSource.Observed,
        ["DAILY_PREDICTED"] = WeatherSource.DailyPrediction,
        ["MONTHLY_PREDICTED"] = WeatherSource.MonthlyPrediction,
        ["MONTHLY_FIT"] = WeatherSource.MonthlyFit,
    };

    public static IEnumerable<SpaceWeatherRow> Rows(IEnumerable<TextRecord> lines, DailyRows damaged) =>
        CelesTrakSections.Rows(lines, Sections.Keys, damaged)
            .Select(row => damaged.Read<SpaceWeatherRow>(row.Line, line => Row(line, Sections[row.Section])))
            .OfType<SpaceWeatherRow>();

    private static SpaceWeatherRow Row(TextRecord line, WeatherSource source)
    {
        if (line.Text.Length != RowLength)
            throw line.Damaged($"the row has {line.Text.Length} characters, not the {RowLength} of its fixed columns");
        var day = string.Join(' ', (line with { Text = line.Columns(1, 10) }).Words());
        if (!DateOnly.TryParseExact(day, "yyyy M d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
            throw line.Damaged($"{TextRecord.Quoted(day)} is not a year, month and day");
        return SpaceWeatherRow.Of(line, source, EpochText.Mjd(date), line.Columns(113, 118), line.Columns(119, 124), line.Columns(79, 82));
    }
}
