using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Tracking;

/// <summary>The stations that a run names, and their weather.</summary>
internal sealed class Network
{
    private const int MaxRows = 200_000;

    private static readonly string[] StationColumns = ["name", "latitude_deg", "longitude_deg", "height_m", "mount", "axis_offset_m"];
    private static readonly string[] WeatherColumns = ["epoch", "station", "pressure_hpa", "temperature_k", "humidity"];
    private static readonly string[] Mounts = [.. Enum.GetNames<Mount>().Select(Names.Kebab)];

    private readonly Weather _constant;
    private readonly DataFile? _weatherFile;
    private readonly Dictionary<Station, (Epoch[] Epochs, Weather[] Readings)> _weather = new(ReferenceEqualityComparer.Instance);

    public Network(TrackingParameters p)
    {
        var own = p.StationsFile is { } file ? Rows(file, StationColumns, "name", "mount").ConvertAll(ReadStation) : [];
        Station[] known = [.. own, .. Station.BuiltIn];
        var names = p.Stations?.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? (own is [] ? ["DSS-34"] : own.Select(s => s.Name));
        Stations = [.. names.Select(name =>
            known.FirstOrDefault(station => IsNamed(station, name) || IsNamed(station, "DSS" + name)) ?? throw new ParameterException(
            nameof(p.Stations),
                $"There is no station {Quote.Of(name)}. {Suggestion.OrList(name, known.Select(station => station.Name))}"))];
        if (Stations.Count == 0 || Stations.Distinct().Count() < Stations.Count)
            throw new ParameterException(nameof(p.Stations), "stations needs at least one name, and none twice.");

        (_constant, _weatherFile) = (p.Media.Weather, p.WeatherFile);
        if (p.WeatherFile is null)
            return;
        var rows = Rows(p.WeatherFile, WeatherColumns, "epoch", "station").ConvertAll(ReadWeather);
        foreach (var station in Stations)
        {
            var ours = rows.Where(row => row.Station is null || IsNamed(station, row.Station)).OrderBy(row => row.Epoch).ToList();
            if (ours.Zip(ours.Skip(1)).FirstOrDefault(pair => pair.First.Epoch == pair.Second.Epoch).Second.At is { } again)
                throw again.Error($"{station.Name} has two readings at this epoch. Remove one.");
            _weather[station] = ([.. ours.Select(row => row.Epoch)], [.. ours.Select(row => row.Weather)]);
        }
    }

    public IReadOnlyList<Station> Stations { get; }

    /// <summary>Linear between a file's readings, and held for up to an hour beyond them.</summary>
    public Weather WeatherAt(Station station, Epoch epoch)
    {
        if (!_weather.TryGetValue(station, out var log))
            return _constant;
        if (log.Epochs is [] || epoch < log.Epochs[0] - 3600 || epoch > log.Epochs[^1] + 3600)
        {
            throw new ParameterException(nameof(TrackingParameters.WeatherFile),
                $"{_weatherFile} has no weather for {station.Name} at {epoch.ToString(TimeScale.Utc, 0)}. "
                + "Extend it, or shorten the tracking.");
        }

        var found = Array.BinarySearch(log.Epochs, epoch);
        var after = Math.Min(found >= 0 ? found : ~found, log.Epochs.Length - 1);
        var before = Math.Max(0, after - 1);
        var (a, b, share) =
            (log.Readings[before], log.Readings[after],
                after == before ? 0 : Math.Min(1, (epoch - log.Epochs[before]) / (log.Epochs[after] - log.Epochs[before])));
        return new(double.Lerp(a.PressureHpa, b.PressureHpa, share), double.Lerp(a.TemperatureK, b.TemperatureK, share),
            double.Lerp(a.Humidity, b.Humidity, share));
    }

    private static bool IsNamed(Station station, string name) =>
        Entry.Normalise(station.Name).Replace("_", "") == Entry.Normalise(name).Replace("_", "");

    private static List<MapNode> Rows(DataFile file, string[] columns, params string[] words) =>
        CsvTable.Parse(file.ReadText(), file.Name, columns, column => !words.Contains(column), MaxRows) is [_, ..] rows
            ? rows
            : throw new Location(file.Name, 1).Error("The table has no rows. Add some, or leave the file out.");

    private static double Number(MapNode row, string column, double min, double max, double? otherwise = null) =>
        (row[column] is null ? otherwise : null)
            ?? (row.Required(column, "This row").AsNumber(column) is var value && value >= min && value <= max
            ? value
            : throw row.At.Error($"{column} is {value}, which is out of range. Allowed: {min} to {max}."));

    private static Station ReadStation(MapNode row) => new(
        row.Required("name", "This row").AsText("name"),
        Site.FromDegrees(Number(row, "latitude_deg", -90, 90), Number(row, "longitude_deg", -360, 360),
            Number(row, "height_m", -500, 10_000, 0)),
        (Mount)Array.IndexOf(Mounts, row["mount"]?.AsWord("mount", Mounts) ?? Mounts[0]), Number(row, "axis_offset_m", 0, 100, 0));

    private static (Location At, Epoch Epoch, string? Station, Weather Weather) ReadWeather(MapNode row) => (
        row.At, row.At.Read(() => Epoch.Parse(row.Required("epoch", "This row").AsText("epoch"))), row["station"]?.AsText("station"),
        new(Number(row, "pressure_hpa", 300, 1200), Number(row, "temperature_k", 180, 340), Number(row, "humidity", 0, 1)));
}
