using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>Reads observations from a table: a row for each time and station, and a cell for each thing that was measured then.</summary>
internal sealed class TableReader(OrbitFitParameters p, StationChoice stations, SkyTable sky)
{
    private const int MaxRows = 300_000, MaxCausesNamed = 3;
    private const string NoTransmitter = "none";

    private static readonly string[] Words = ["epoch", "station", "transmitter"], Axes = ["x_m", "y_m", "z_m"];

    private static readonly Dictionary<string, (double Least, double Most)> Measured = new()
    {
        ["range_m"] = (0, 1e13),
        ["range_km"] = (0, 1e10),
        ["range_rate_m_s"] = (-1e5, 1e5),
        ["range_rate_km_s"] = (-100, 100),
        ["doppler_hz"] = (-1e12, 1e12),
        ["frequency_hz"] = (1e6, 1e15),
        ["azimuth_deg"] = (-360, 360),
        ["elevation_deg"] = (-10, 190),
        ["right_ascension_deg"] = (-360, 360),
        ["declination_deg"] = (-90, 90),
    };

    private readonly Carrier _carrier = new(p.Media.FrequencyHz);
    private readonly Dictionary<(Station, Station?), Route> _routes = [];
    private readonly Dictionary<(Route, string), Observable> _observables = [];

    public TrackingData Read(string text, string name)
    {
        List<string> warnings = [];
        List<InputException> damaged = [];
        var rows = CsvTable.Parse(
            text, name, [.. Words, .. Measured.Keys, .. Axes], column => !Words.Contains(column), MaxRows, warnings.Add,
            onDamagedRow: damaged.Add);
        var total = rows.Count + damaged.Count;
        List<Observation> observations = [];
        foreach (var row in rows.TakeWhile(_ => DamagedRecords.AreFew(damaged.Count, total)))
        {
            try
            {
                observations.AddRange(Row(row).ToList());
            }
            catch (InputException error)
            {
                damaged.Add(error);
            }
        }

        if (!DamagedRecords.AreFew(damaged.Count, total))
            throw damaged[0];
        warnings.AddRange(damaged.Take(MaxCausesNamed).Select(error => $"{error.Message} This row is left out."));
        if (damaged.Count > MaxCausesNamed)
            warnings.Add($"{name}: {damaged.Count - MaxCausesNamed} more damaged rows are left out.");
        var unpaired = new FileWarnings();
        observations = AngleFolding.Folded(observations, (line, why) => unpaired.Add(new(name, line, ""), why));
        return new("SPACECRAFT", observations, [.. warnings, .. unpaired.Messages]);
    }

    private IEnumerable<Observation> Row(MapNode row)
    {
        var time = row.At.Read(() => Epoch.Parse(row.Required("epoch", "This row").AsText("epoch")));
        if (Axes.Any(axis => row[axis] is not null))
        {
            var position = Array.ConvertAll(Axes, axis => row.Required(axis, "A position").AsNumber(axis));
            var state = new CentredState(p.Body.Centre, new(position[0], position[1], position[2]), default);
            if (!(state.Position.Norm > p.Body.Radius && state.Position.Norm < 1e12))
                throw row.At.Error($"This position is inside {p.Body}, or far beyond the planets. Give metres from its centre.");
            foreach (var component in PositionComponent.Of(time, state.ToGcrf(sky.Ephemeris, time).Position, row.At.Line))
                yield return component;
        }

        var columns = Measured.Keys.Where(column => row[column] is not null).ToList();
        if (columns is [] || stations.Receiver(row.Required("station", "This row").AsText("station"), row.At) is not { } receiver)
            yield break;
        foreach (var column in columns)
        {
            var value = row[column]!.AsNumber(column);
            var (least, most) = Measured[column];
            if (value < least || value > most)
                throw row.At.Error($"{column} is {value}, which is out of range. Allowed: {least} to {most}.");
            var route = RouteOf(receiver, Transmitter(row, receiver, column));
            if (column == "frequency_hz")
                FrequencyCheck.Require(route, time, value, row.At);
            var scale = (column.EndsWith("_deg", StringComparison.Ordinal) ? Math.PI / 180 : column.Contains("_km") ? 1e3 : 1)
                * (column.StartsWith("range_rate", StringComparison.Ordinal) ? route.HertzPerMetrePerSecond(time) : 1);
            yield return new(ObservableOf(route, column), time, scale * value) { Line = row.At.Line };
        }
    }

    // Unless the row says otherwise, a received frequency is a beacon's, and all else is two-way.
    private Station? Transmitter(MapNode row, Station receiver, string column) => row["transmitter"]?.AsText("transmitter") switch
    {
        null => column == "frequency_hz" ? null : receiver,
        var name when name.Equals(NoTransmitter, StringComparison.OrdinalIgnoreCase) => null,
        var name => stations.Required(name, row.At),
    };

    private Route RouteOf(Station receiver, Station? transmitter)
    {
        var (numerator, denominator) = transmitter is null ? (1, 1) : LinkParameters.TurnaroundOf(p.Media.FrequencyHz, p.DownlinkBand);
        return _routes.GetValueOrDefault((receiver, transmitter))
            ?? (_routes[(receiver, transmitter)] = new(receiver, transmitter, _carrier, (double)numerator / denominator));
    }

    private Observable ObservableOf(Route route, string column) => _observables.GetValueOrDefault((route, column))
        ?? (_observables[(route, column)] = column switch
        {
            "range_m" or "range_km" => new RangeObservable(route),
            "frequency_hz" => new ReceivedFrequency(route, new(p.CountTimeS, 0)),
            "azimuth_deg" or "elevation_deg" => new HorizonAngle(route, column == "azimuth_deg"),
            "right_ascension_deg" or "declination_deg" => new SkyAngle(route, column == "right_ascension_deg", _ => Mat3.Identity),
            _ => new DopplerShift(route, new(p.CountTimeS, 0)),
        });
}
