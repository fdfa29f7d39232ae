using OrbitGrid.Astro.Formats;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Reads CelesTrak's space-weather file, as text or CSV, into the indices that NRLMSISE-00 takes on each day.</summary>
/// <remarks>
/// Those are the observed flux of the day before, the centred 81-day mean of the observed flux, and the daily Ap. The fluxes that are
/// adjusted to 1 au are not used. Days between monthly rows, missing days and bad values are interpolated linearly.
/// </remarks>
internal static class SpaceWeatherFile
{
    // The first monthly row may skip the month in which the daily predictions end.
    private const int UsualMonthlyStep = 62, LongestMonthlyStep = UsualMonthlyStep + 31;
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
        var damaged = new DailyRows();
        var read = IsFixedWidth(text) ? SpaceWeatherText.Rows(lines, damaged) : SpaceWeatherCsv.Rows(lines, damaged);
        rows = InSequence([.. read], damaged);
        var leftOut = damaged.Warnings(name, rows.Count);
        if (rows.Count < 2)
            throw new InvalidDataException($"{name}: it has fewer than two days, and each needs the flux of the day before. Give more.");

        CheckSteps(rows);
        Fill(rows, "the observed flux", row => row.Flux, (row, value) => row with { Flux = value });
        Fill(rows, "the 81-day mean", row => row.MeanFlux, (row, value) => row with { MeanFlux = value });
        Fill(rows, "the daily Ap", row => row.Ap, (row, value) => row with { Ap = value });
        var lastObserved = rows[Math.Max(0, rows.FindLastIndex(row => row.Source == WeatherSource.Observed))];
        return new(name, rows[0].Mjd + 1, lastObserved.Mjd, rows[^1].Mjd, Days(rows))
        {
            Warnings = [.. leftOut, .. warnings.Messages],
        };
    }

    private static bool IsFixedWidth(string text) => Starts(text, "CssiSpaceWeather") || Starts(text, "BEGIN OBSERVED");

    private static bool Starts(string text, string mark) =>
        text.AsSpan(0, Math.Min(text.Length, HeaderLength)).Contains(mark, StringComparison.OrdinalIgnoreCase);

    private static int LongestStep(SpaceWeatherRow row) =>
        row.IsMonthly ? LongestMonthlyStep : DailyRows.LongestGapDays;

    private static List<SpaceWeatherRow> InSequence(List<SpaceWeatherRow> read, DailyRows damaged)
    {
        List<SpaceWeatherRow> rows = [];
        for (int start = 0, end; start < read.Count; start = end)
        {
            end = read.FindIndex(start, row => row.Source != read[start].Source);
            end = end < 0 ? read.Count : end;
            foreach (var row in damaged.InOrder(read[start..end], row => (row.Mjd, row.Line), LongestStep(read[start])))
            {
                // A coarser prediction starts where the finer one ends.
                if (rows is [] || row.Mjd > rows[^1].Mjd)
                    rows.Add(row);
                else if (row.Source <= rows[^1].Source)
                    damaged.LeaveOut(row.Line, $"{Succession(rows[^1], row)}, but the dates must rise");
            }
        }

        return rows;
    }

    private static string Succession(SpaceWeatherRow before, SpaceWeatherRow row) =>
        $"{DailyRows.Date(row.Mjd)} follows {DailyRows.Date(before.Mjd)}";

    private static void CheckSteps(List<SpaceWeatherRow> rows)
    {
        foreach (var (before, row) in rows.Zip(rows.Skip(1)))
        {
            var step = row.Mjd - before.Mjd;
            if (step > LongestStep(row))
                throw row.Line.Error(
                    $"{Succession(before, row)}, so too many rows are missing. Download the file again");
            if (step > (!row.IsMonthly ? 1 : before.Source == row.Source ? 31 : UsualMonthlyStep))
                row.Line.Warn("rows are missing before this one, and their days are interpolated");
        }
    }

    /// <summary>
    /// Interpolates the bad values of one column. At either end of the file, the nearest good value holds.
    /// </summary>
    private static void Fill(
        List<SpaceWeatherRow> rows, string what, Func<SpaceWeatherRow, double> valueOf,
        Func<SpaceWeatherRow, double, SpaceWeatherRow> withValue)
    {
        for (var first = rows.FindIndex(IsBad); first >= 0; first = rows.FindIndex(first, IsBad))
        {
            var next = rows.FindIndex(first, row => !IsBad(row));
            var end = next < 0 ? rows.Count : next;
            if (end - first >= Math.Min(rows.Count, DailyRows.LongestGapDays))
                throw rows[first].Line.Damaged($"{what} is missing or out of range in {end - first} rows from here");
            var from = rows[first > 0 ? first - 1 : next];
            var to = next < 0 ? from : rows[next];
            for (var index = first; index < end; index++)
            {
                var fraction = (double)(rows[index].Mjd - from.Mjd) / Math.Max(1, to.Mjd - from.Mjd);
                rows[index] = withValue(rows[index], valueOf(from) + fraction * (valueOf(to) - valueOf(from)));
            }
        }

        bool IsBad(SpaceWeatherRow row) => double.IsNaN(valueOf(row));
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
