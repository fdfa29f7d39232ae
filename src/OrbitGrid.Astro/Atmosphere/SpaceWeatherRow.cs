using System.Globalization;
using OrbitGrid.Astro.Formats;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Where a row's values come from, in the order in which a file has them.</summary>
internal enum WeatherSource
{
    Observed,
    DailyPrediction,
    MonthlyPrediction,
    MonthlyFit,
}

/// <summary>One row of a space-weather file. The flux is that of its own day. NaN stands for a bad value.</summary>
internal readonly record struct SpaceWeatherRow(TextRecord Line, WeatherSource Source, int Mjd, double Flux, double MeanFlux, double Ap)
{
    /// <summary>The mean of the daily Ap from 1957 to 2025, to the nearest whole number.</summary>
    public const double UsualAp = 13;

    public bool IsMonthly => Source >= WeatherSource.MonthlyPrediction;

    /// <summary>From the cells of the observed flux, its centred mean and the daily Ap.</summary>
    public static SpaceWeatherRow Of(TextRecord line, WeatherSource source, int mjd, string flux, string meanFlux, string ap)
    {
        if (mjd is < 15_020 or > 197_641)
            throw line.Damaged("the date is outside the years 1900 to 2399");
        var lacksAp = ap == "" && source >= WeatherSource.MonthlyPrediction;
        if (lacksAp)
            line.Warn($"this monthly prediction has no Ap, so the long-term mean of {UsualAp} is used");
        var row = new SpaceWeatherRow(
            line,
            source,
            mjd,
            Within(flux, "the observed flux", SpaceWeather.LeastFlux, 10_000),
            Within(meanFlux, "the 81-day mean of the observed flux", SpaceWeather.LeastFlux, SpaceWeather.GreatestFlux),
            lacksAp ? UsualAp : Within(ap, "the daily Ap", 0, SpaceWeather.GreatestAp));
        if (row.Flux is double.NaN or <= SpaceWeather.GreatestFlux)
            return row;

        // The model is a parabola in the day's flux, and would answer a burst with a collapse of the thermosphere.
        line.Warn($"a flux above {SpaceWeather.GreatestFlux} is taken for a radio burst, and its 81-day mean is used");
        return row with { Flux = row.MeanFlux };

        // The day's other values are kept: a storm's Ap matters even if the flux was not measured.
        double Within(string cell, string what, double least, double greatest)
        {
            if (double.TryParse(cell, NumberStyles.Float, null, out var value) && value >= least && value <= greatest)
                return value;
            line.Warn(
                $"{what} is missing or outside {least} to {greatest}, and is interpolated from the days beside it");
            return double.NaN;
        }
    }
}
