using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Reads CelesTrak's space-weather file, as text or CSV, into the indices that NRLMSISE-00 takes on each day.</summary>
/// <remarks>
/// Those are the observed flux of the day before, the centred 81-day mean of the observed flux, and the daily Ap. The fluxes that are
/// adjusted to 1 au are not used. Days between monthly rows are interpolated linearly.
/// </remarks>
internal static class SpaceWeatherFile
{
    // The first monthly row may skip the month in which the daily predictions end.
    private const int LongestMonthlyStep = 62;
    private const int HeaderLength = 8192;

    public static bool Recognises(string text) => IsFixedWidth(text) || Starts(text, SpaceWeatherCsv.MeanFluxColumn);

    /// <exception cref="InvalidDataException">It is no such file, or is damaged.</exception>
    public static SpaceWeather Read(string text, string name) => Read(text, name, out _, out _);

    /// <param name="rows">Those that are used.</param>
    public static SpaceWeather Read(string text, string name, out string format, out List<SpaceWeatherRow> rows)
    {
        if (!Recognises(text))
            throw new InvalidDataException($"{name}: this is not a space-weather file. Give CelesTrak's SW-All.txt or SW-All.csv.");

        var warnings = new FileWarnings();
        var lines = TextRecord.Of(text, name, warnings);
        format = IsFixedWidth(text) ? "CelesTrak text" : "CelesTrak CSV";
        rows = InSequence(IsFixedWidth(text) ? SpaceWeatherText.Rows(lines) : SpaceWeatherCsv.Rows(lines));
        if (rows.Count < 2)
            throw new InvalidDataException($"{name}: it has fewer than two days, and each needs the flux of the day before. Give more.");

        var lastObserved = rows[Math.Max(0, rows.FindLastIndex(row => row.Source == WeatherSource.Observed))];
        return new(name, rows[0].Mjd + 1, lastObserved.Mjd, rows[^1].Mjd, Days(rows)) { Warnings = warnings.Messages };
    }

    private static bool IsFixedWidth(string text) => Starts(text, "CssiSpaceWeather") || Starts(text, "BEGIN OBSERVED");

    private static bool Starts(string text, string mark) =>
        text.AsSpan(0, Math.Min(text.Length, HeaderLength)).Contains(mark, StringComparison.OrdinalIgnoreCase);

    private static List<SpaceWeatherRow> InSequence(IEnumerable<SpaceWeatherRow> read)
    {
        List<SpaceWeatherRow> rows = [];
        foreach (var row in read)
        {
            if (row.Mjd is < 15_020 or > 197_641)
                throw row.Line.Damaged("the date is outside the years 1900 to 2399");
            if (rows is [.., var last])
            {
                // A coarser prediction starts where the finer one ends.
                if (row.Mjd <= last.Mjd && row.Source > last.Source)
                    continue;
                var sequence = row.Mjd <= last.Mjd ? "but the dates must rise"
                    : row.Mjd - last.Mjd > (row.IsMonthly ? LongestMonthlyStep : 1) ? "so rows are missing"
                    : null;
                if (sequence is not null)
                {
                    throw row.Line.Error(
                        $"{EpochText.Date(row.Mjd)} follows {EpochText.Date(last.Mjd)}, {sequence}. Download the file again");
                }
            }

            rows.Add(row);
        }

        return rows;
    }

    private static SolarIndices[] Days(List<SpaceWeatherRow> rows)
    {
        var days = new SolarIndices[rows[^1].Mjd - rows[0].Mjd];
        var at = 0;
        foreach (var (from, to) in rows.Zip(rows.Skip(1)))
        {
            double step = to.Mjd - from.Mjd;
            for (var day = 1; day <= step; day++)
            {
                days[at++] = new(
                    Elementary.Lerp(from.Flux, to.Flux, (day - 1) / step),
                    Elementary.Lerp(from.MeanFlux, to.MeanFlux, day / step),
                    Elementary.Lerp(from.Ap, to.Ap, day / step));
            }
        }

        return days;
    }
}
