using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Tracking;

/// <summary>The stations that a run names, and their weather.</summary>
internal sealed class Network
{
    public const int MaxRows = 200_000;

    private static readonly string[] StationColumns = ["name", "latitude_deg", "longitude_deg", "height_m", "mount", "axis_offset_m"];
    private static readonly string[] Mounts = [.. Enum.GetNames<Mount>().Select(Names.Kebab)];

    private readonly List<string> _warnings = [];
    private readonly Weather _constant;
    private readonly DataFile? _weatherFile;
    private readonly string[] _strangers = [];
    private readonly Dictionary<Station, WeatherLog> _weather = new(ReferenceEqualityComparer.Instance);

    /// <param name="chosen">Names with commas between. Null for all of the stations file, or else DSS-34.</param>
    public Network(LinkParameters p, string? chosen)
    {
        var own = p.StationsFile is { } file ? ReadStations(file) : [];
        Known = [.. own, .. Station.BuiltIn];
        var names = chosen?.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? (own is [] ? ["DSS-34"] : own.Select(s => s.Name));
        Stations = [.. names.Select(name => Find(name) ?? throw new ParameterException(
            nameof(Stations), $"There is no station {Quote.Of(name)}. {Suggestion.OrList(name, Known.Select(station => station.Name))}"))];
        if (Stations.Count == 0 || Stations.Distinct().Count() < Stations.Count)
            throw new ParameterException(nameof(Stations), "stations needs at least one name, and none twice.");

        (_constant, _weatherFile) = (p.Media.Weather, p.WeatherFile);
        if (p.WeatherFile is null)
            return;
        var rows = WeatherFile.Read(p.WeatherFile, _warnings.Add);
        _strangers = [..
            from row in rows.DistinctBy(row => row.Station)
            where row.Station is not null && Find(row.Station) is null
            let cure = Suggestion.OrList(row.Station!, Stations.Select(station => station.Name))
            select $"{row.At}: there is no station {Quote.Of(row.Station!)}, so its weather is left out. {cure}"];
        _warnings.AddRange(_strangers.Take(5));
        foreach (var station in Known)
        {
            var ours = rows.Where(row => row.Station is null || IsNamed(station, row.Station)).OrderBy(row => row.Epoch).ToList();
            var doubled = ours.Zip(ours.Skip(1))
                .Where(pair => pair.First.Epoch == pair.Second.Epoch && pair.First.Weather != pair.Second.Weather)
                .Select(pair => pair.Second).ToList();
            var unclear = doubled.Select(row => row.Epoch).ToHashSet();
            ours.RemoveAll(row => unclear.Contains(row.Epoch));
            if (doubled is [var again, ..] && Stations.Contains(station))
            {
                if (!WeatherFile.IsTolerable(unclear.Count, ours.Count))
                    throw again.At.Error($"{station.Name} has two readings at this epoch. Remove one.");
                _warnings.Add(
                    $"{again.At}: {station.Name} has two different readings at this epoch, so neither is used."
                    + (unclear.Count > 1 ? $" The same holds for {unclear.Count - 1} later epochs." : ""));
            }

            _weather[station] = new(Of(one => one.PressureHpa), Of(one => one.TemperatureK), Of(one => one.Humidity));

            Readings Of(Func<Weather, double> quantity) => new(ours.Select(row => (row.Epoch, quantity(row.Weather))));
        }
    }

    public IReadOnlyList<Station> Stations { get; }

    /// <summary>Those of the stations file, and then the built-in ones.</summary>
    public IReadOnlyList<Station> Known { get; }

    /// <summary>What was dropped or mended in reading the files.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public Station? Find(string name) => Known.FirstOrDefault(station => IsNamed(station, name));

    /// <summary>Null without a weather file.</summary>
    public WeatherLog? LogOf(Station station) => _weather.GetValueOrDefault(station);

    /// <summary>For a simulation, whose weather file must cover it.</summary>
    public Weather WeatherAt(Station station, Epoch epoch)
    {
        if (!_weather.TryGetValue(station, out var log))
            return _constant;
        if (log.Pressure.IsEmpty)
        {
            throw new ParameterException(nameof(TrackingParameters.WeatherFile), $"No row of {_weatherFile} names {station.Name}. "
                + (_strangers.FirstOrDefault() ?? "Add its weather, or leave it out of stations."));
        }

        if (!log.Covers(epoch))
        {
            throw new ParameterException(nameof(TrackingParameters.WeatherFile),
                $"{_weatherFile} has no weather for {station.Name} at {epoch.ToString(TimeScale.Utc, 0)}. "
                + (_strangers.FirstOrDefault() ?? "Extend it, or shorten the tracking."));
        }

        return log.At(epoch, _constant);
    }

    private static bool IsNamed(Station station, string name) =>
        Letters(station.Name) == Letters(name) || Letters(station.Name) == Letters("DSS" + name);

    private static string Letters(string name) => Entry.Normalise(name).Replace("_", "");

    /// <summary>A cell of a station's or the weather's table, which must lie in a range.</summary>
    public static double Number(MapNode row, string column, double min, double max, double? otherwise = null) =>
        (row[column] is null ? otherwise : null)
            ?? (row.Required(column, "This row").AsNumber(column) is var value && value >= min && value <= max
            ? value
            : throw row.At.Error($"{column} is {value}, which is out of range. Allowed: {min} to {max}."));

    private List<Station> ReadStations(DataFile file)
    {
        var hasHeights = false;
        var rows = CsvTable.Parse(
            file.ReadText(), file.Name, StationColumns, column => column is not ("name" or "mount"), MaxRows,
            _warnings.Add, onHeader: header => hasHeights = header.Contains("height_m"));
        if (rows is [])
            throw new Location(file.Name, 1).Error("The table has no rows. Add some, or leave the file out.");
        if (hasHeights && rows.FindAll(row => row["height_m"] is null) is [var empty, .. var others])
        {
            _warnings.Add($"{empty.At}: height_m is empty, so the station is put on the ellipsoid, at 0 m. Fill it in."
                + (others is [] ? "" : $" The same holds for {others.Count} more of the rows."));
        }

        // DSS-34, dss34 and 34 name the same station.
        Dictionary<string, (Station Station, int Line)> byName = [];
        List<Station> stations = [];
        foreach (var row in rows)
        {
            var station = ReadStation(row);
            var letters = Letters(station.Name);
            var key = letters.StartsWith("dss", StringComparison.Ordinal) ? letters[3..] : letters;
            if (byName.TryAdd(key, (station, row.At.Line)))
            {
                stations.Add(station);
                continue;
            }

            var (first, line) = byName[key];
            var twice = $"{Quote.Of(station.Name)} is also on line {line}";
            if (first != station with { Name = first.Name })
                throw row.At.Error($"The station {twice}, with other values. Remove or rename one of them.");
            _warnings.Add($"{row.At}: the station {twice}, with the same values, and counts once.");
        }

        return stations;
    }

    private Station ReadStation(MapNode row) => new(
        row.Required("name", "This row").AsText("name"),
        Site.FromDegrees(Number(row, "latitude_deg", -90, 90), Longitude(row),
            Number(row, "height_m", -500, 10_000, 0)),
        (Mount)Array.IndexOf(Mounts, row["mount"]?.AsWord("mount", Mounts) ?? Mounts[0]), Number(row, "axis_offset_m", 0, 100, 0));

    private double Longitude(MapNode row)
    {
        var degrees = Number(row, "longitude_deg", -720, 720);
        if (Math.Abs(degrees) <= 360)
            return degrees;
        _warnings.Add($"{row.At}: longitude_deg is {degrees}, more than a turn, and is wrapped.");
        return degrees % 360;
    }
}
