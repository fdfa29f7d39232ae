using System.Globalization;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The rows of CelesTrak's fixed-width format, CssiSpaceWeather 1.2, which stand in sections between BEGIN and END.</summary>
/// <remarks>A row is FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1). Predictions leave fields blank.</remarks>
internal static class SpaceWeatherText
{
    private const int RowLength = 130;

    public static IEnumerable<SpaceWeatherRow> Rows(IEnumerable<TextRecord> lines)
    {
        WeatherSource? section = null;
        TextRecord last = default;
        foreach (var line in lines.Select(line => line with { Text = line.Text.TrimStart() }).Where(line => line.Text[0] != '#'))
        {
            last = line;
            if (line.Text.StartsWith("BEGIN", StringComparison.OrdinalIgnoreCase))
                section = Section(line);
            else if (line.Text.StartsWith("END", StringComparison.OrdinalIgnoreCase))
                section = null;
            else if (section is { } source)
                yield return Row(line, source);
            else if (line.Text.Length == RowLength && char.IsAsciiDigit(line.Text[0]))
                throw line.Damaged("this row stands outside any section, such as BEGIN OBSERVED");
        }

        if (section is not null)
            throw last.Error("the file stops before the END of its section, so it was cut short. Download it again");
    }

    private static WeatherSource Section(TextRecord line) => line.Text["BEGIN".Length..].Trim().ToUpperInvariant() switch
    {
        "OBSERVED" => WeatherSource.Observed,
        "DAILY_PREDICTED" => WeatherSource.DailyPrediction,
        "MONTHLY_PREDICTED" => WeatherSource.MonthlyPrediction,
        "MONTHLY_FIT" => WeatherSource.MonthlyFit,
        var other => throw line.Damaged(
            $"the section is {TextRecord.Quoted(other)}, not OBSERVED, DAILY_PREDICTED, MONTHLY_PREDICTED or MONTHLY_FIT"),
    };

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
