using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes a space-weather file. The span is that in which a flight can use it.</summary>
internal static class SpaceWeatherFacts
{
    public static FileFacts Of(string text, string name)
    {
        var weather = SpaceWeatherFile.Read(text, name, out var format, out var rows);
        var observed = rows.FindAll(row => row.Source == WeatherSource.Observed);
        return new("space-weather", format, rows.Count, "rows")
        {
            Span = FileFacts.SpanOf([weather.First, weather.Last]),
            Details =
            [
                ("observed_days", observed.Count),
                ("last_observed", observed is [.., var last] ? EpochText.Date(last.Mjd) : "none"),
                ("predicted_days", rows.Count(row => row.Source == WeatherSource.DailyPrediction)),
                ("predicted_months", rows.Count(row => row.IsMonthly)),
            ],
            Notes = weather.Warnings,
        };
    }
}
