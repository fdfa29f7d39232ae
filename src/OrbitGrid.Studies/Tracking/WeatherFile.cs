using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Tracking;

/// <summary>One row of a weather log. Without a station it holds for all.</summary>
internal readonly record struct WeatherRow(Location At, Epoch Epoch, string? Station, Weather Weather);

/// <summary>Reads a CSV log of the weather at stations. A few damaged rows are left out, with a warning.</summary>
internal static class WeatherFile
{
    // In fog, a hygrometer reads a little above saturation.
    private const double Supersaturated = 1.05;
    private const int RowsNamed = 3, GoodRowsPerBadRow = 4;

    private static readonly string[] Columns = ["epoch", "station", "pressure_hpa", "temperature_k", "humidity"];

    /// <summary>
    /// Whether so few rows are bad that they are a sensor's dropouts, and not a wrong unit or layout.
    /// </summary>
    public static bool IsTolerable(int bad, int good) =>
        bad == 0 || (good >= 2 && bad <= Math.Max(1, good / GoodRowsPerBadRow));

    public static List<WeatherRow> Read(DataFile file, Action<string> warn)
    {
        List<InputException> damaged = [];
        var table = CsvTable.Parse(
            file.ReadText(), file.Name, Columns, column => column is not ("epoch" or "station"), Network.MaxRows, warn,
            onDamagedRow: damaged.Add);
        if (table is [] && damaged is [])
            throw new Location(file.Name, 1).Error("The table has no rows. Add some, or leave the file out.");

        var isPercent = 2 * table.Count(row => Humidity(row) > Supersaturated) > table.Count;
        if (isPercent)
            warn($"{table[0].At}: the humidities are above 1, so they are taken for percentages.");
        var saturation = isPercent ? 100 : 1;
        if (table.Exists(row => IsFoggy(row, saturation)))
            warn($"{file.Name}: a humidity a little above saturation is taken as saturated.");

        List<WeatherRow> rows = [];
        foreach (var row in table)
        {
            try
            {
                rows.Add(ReadRow(row, saturation));
            }
            catch (InputException error)
            {
                damaged.Add(error);
            }
        }

        if (!IsTolerable(damaged.Count, rows.Count))
            throw damaged[0];
        foreach (var error in damaged.Take(RowsNamed))
            warn($"{error.Message} The row is left out.");
        if (damaged.Count > RowsNamed)
            warn($"{file.Name}: {damaged.Count - RowsNamed} more damaged rows are left out.");
        return rows;
    }

    private static double? Humidity(MapNode row) =>
        row["humidity"] is ScalarNode { Text: { } text } && Scalars.TryNumber(text, out var value) ? value : null;

    private static bool IsFoggy(MapNode row, double saturation) =>
        Humidity(row) / saturation is > 1 and <= Supersaturated;

    /// <param name="saturation">The humidity of saturated air, in the file's unit.</param>
    private static WeatherRow ReadRow(MapNode row, double saturation)
    {
        var epoch = row.At.Read(() => Epoch.Parse(row.Required("epoch", "This row").AsText("epoch")));

        // Among percentages, a value of 1 or less could as well be a fraction.
        var least = saturation > 1 ? Supersaturated : 0;
        var humidity = IsFoggy(row, saturation) ? 1 : Network.Number(row, "humidity", least, saturation) / saturation;
        var pressure = Network.Number(row, "pressure_hpa", 300, 1200);
        var temperature = Network.Number(row, "temperature_k", 180, 340);
        return new(row.At, epoch, row["station"]?.AsText("station"), new(pressure, temperature, humidity));
    }
}
