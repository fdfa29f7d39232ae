using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>Turns the records of a TDM into observations. Whatever it cannot use, it names in a warning. For one file.</summary>
internal sealed class TdmReader(OrbitFitParameters p, StationChoice stations, SkyTable sky)
{
    private static readonly Dictionary<string, (double Least, double Most, double Scale)> WeatherKeywords = new()
    {
        ["PRESSURE"] = (300, 1200, 1),
        ["TEMPERATURE"] = (180, 340, 1),
        ["RHUMIDITY"] = (0, 105, 0.01),
    };

    private static readonly string[] Aberrations = ["ABERRATION_YEARLY", "ABERRATION_DIURNAL"];

    private readonly List<(Station Station, TdmLine Record)> _weather = [];
    private readonly HashSet<Observable> _ambiguous = [];
    private RangeConvention _rangeConvention, _rateConvention;

    public TrackingData Read(string text, string name)
    {
        var warnings = new FileWarnings();
        var segments = CcsdsSegment.Read(text, name, "TDM", warnings);
        var all = segments.Zip(TdmRecords.Read(segments), (segment, records) => new TdmBlock(segment, records))
            .ToList();
        var tracking = all.FindAll(block => block.Records.Exists(record => IsObservation(record.Keyword))
            && SpacecraftOf(block) is not null);
        var ours = tracking is []
            ? []
            : TrackingData.Picked(p.Which, which => SatelliteChoice.Of(tracking, block => [SpacecraftOf(block)], which, name));
        var spacecraft = ours is [] ? "SPACECRAFT" : SpacecraftOf(ours[0])!;
        var others = tracking.Except(ours).Select(SpacecraftOf).ToHashSet();
        var blocks = all.FindAll(block => block.Records is not [] && !others.Contains(SpacecraftOf(block)));

        var simulation = text.Contains("ORIGINATOR = ORBITGRID", StringComparison.Ordinal)
            ? text.Split('\n', 40).FirstOrDefault(line => line.StartsWith($"COMMENT {TrackingMessage.Simulated}", StringComparison.Ordinal))
            : null;
        var declared = simulation?.Contains(TrackingMessage.Whole) == true
            ? RangeConvention.RoundTrip
            : RangeConvention.Half;
        _rangeConvention = p.TdmRange ?? declared;
        _rateConvention = p.TdmDoppler ?? _rangeConvention;
        var clocks = new TdmClocks(all, stations);
        var routes = new TdmRoutes(p, stations, blocks, clocks);
        var observations = AngleFolding.Folded(
            [.. blocks.SelectMany(block => Of(block, routes, clocks))],
            (line, why) => warnings.Add(new(name, line, ""), why));
        return new(spacecraft, observations, warnings.Messages)
        {
            Weather = _weather.GroupBy(reading => reading.Station, reading => reading.Record).ToDictionary(
                station =>
                    station.Key, station => new WeatherLog(Of(station, "PRESSURE"), Of(station, "TEMPERATURE"), Of(station, "RHUMIDITY"))),
            Simulation = simulation,
            Ambiguous = _ambiguous,
        };
    }

    private static bool IsFrequency(string keyword) => keyword.StartsWith("RECEIVE_FREQ", StringComparison.Ordinal);

    private static bool IsObservation(string keyword) =>
        IsFrequency(keyword)
            || keyword is "ANGLE_1" or "ANGLE_2" or "RANGE" or "DOPPLER_INTEGRATED" or "DOPPLER_INSTANTANEOUS";

    private static Readings Of(IEnumerable<TdmLine> records, string keyword) => new(
        from record in records
        where record.Keyword == keyword
        select (record.Time, keyword == "RHUMIDITY" ? Math.Min(1, record.Value * WeatherKeywords[keyword].Scale) : record.Value));

    private static IEnumerable<Observation> Unused(IEnumerable<TdmLine> records, string why)
    {
        foreach (var record in records)
            record.Line.Warn($"{TextRecord.Quoted(record.Keyword)} is not used{why}");
        return [];
    }

    private static IEnumerable<Observation> Each(IEnumerable<TdmLine> records, Observable observable, Func<TdmLine, double> value) =>
        records.Select(record => new Observation(observable, record.Time, value(record)) { Line = record.Line.Number });

    private string? SpacecraftOf(TdmBlock block) => TdmRoutes.Spacecraft(block, stations) is { } number ? block.Participant(number) : null;

    private List<Observation> Of(TdmBlock block, TdmRoutes routes, TdmClocks clocks)
    {
        List<Observation> observations = [];
        var route = new Lazy<Route?>(() => routes.Of(block));
        foreach (var records in block.Records.GroupBy(record => record.Keyword))
        {
            var isAngle = records.Key is "ANGLE_1" or "ANGLE_2";
            if (TdmRoutes.IsRamp(records.Key) || TdmClocks.IsClock(records.Key))
                continue;
            if (WeatherKeywords.ContainsKey(records.Key))
                AddWeather(stations.Find(block.Participant(routes.Listener(block))), records);
            else if (!IsObservation(records.Key))
                Unused(records, "");
            else if (Obstacle(block, routes, isAngle) is { } why)
                Unused(records, $", since {why}");
            else if (route.Value is { } way)
                observations.AddRange(Observed(block, way, records, clocks));
        }

        return observations;
    }

    private IEnumerable<Observation> Observed(
        TdmBlock block, Route route, IGrouping<string, TdmLine> records, TdmClocks clocks)
    {
        var isAngle = records.Key is "ANGLE_1" or "ANGLE_2";
        if (!isAngle && clocks.SpansClocks(route))
        {
            block.Start.Warn(
                "the clock records correct this segment's time tags, and not its values, although one-way and "
                + "three-way data hold the clocks' errors too. Estimate range-bias or doppler-bias");
        }

        if (records.Key.StartsWith("RECEIVE_FREQ_", StringComparison.Ordinal)
            && records.Key[^1] - '0' != block.Path[^1])
            records.First().Line.Warn($"{records.Key} names another receiver than the end of PATH, which is taken");

        var observations = isAngle ? Angles(block, route, records)
            : IsFrequency(records.Key) ? Frequencies(block, route, records)
            : records.Key == "RANGE" ? Ranges(block, route, records)
            : RangeRates(block, route, records);
        var tagger = route.IsTaggedAtTransmission ? route.Transmitter : route.Receiver;
        return observations.Select(one => one with { Time = clocks.Corrected(tagger, one.Time) });
    }

    private static string? Obstacle(TdmBlock block, TdmRoutes routes, bool isAngle) =>
        block.Word("MODE") is { } mode and not "SEQUENTIAL" ? $"MODE is {TextRecord.Quoted(mode)}, and only SEQUENTIAL is modelled"
        : block.Path.Length > 3 ? "a path through a relay is not modelled"
        : isAngle ? null
        : block.Path.Length < 2 ? "its segment has no PATH to tell one-way from two-way. Add one, such as PATH = 1,2,1"
        : block.Path[^1] != routes.Listener(block) ? "its PATH ends at the spacecraft, and only what stations receive is modelled"
        : null;

    private void AddWeather(Station? station, IGrouping<string, TdmLine> records)
    {
        var (least, most, _) = WeatherKeywords[records.Key];
        var sound = records.ToLookup(record => record.Value >= least && record.Value <= most);
        Unused(sound[false], $" where it lies outside {least} to {most}");
        if (station is null)
            Unused(sound[true], ", since its station is not known");
        else
            _weather.AddRange(sound[true].Select(record => (station, record)));
    }

    /// <summary>The factor that makes a value the mean of its legs.</summary>
    private static double PerLeg(Route route, RangeConvention convention) =>
        convention == RangeConvention.RoundTrip ? 1.0 / route.Legs : 1;

    private static void CheckRangeMode(TdmBlock block, Route route, string units)
    {
        var doubt = block.Word("RANGE_MODE") switch
        {
            null or "COHERENT" => null,
            "CONSTANT" => units == "RU"
                ? "its range units are still counted on the carrier, as if they were COHERENT"
                : null,
            "ONE_WAY" => route.Legs == 2 ? "PATH has two legs, and decides" : null,
            _ => "that is no mode of the standard, so it is left out",
        };
        if (doubt is not null)
            block.LineOf("RANGE_MODE")
                .Warn($"RANGE_MODE is {TextRecord.Quoted(block.Word("RANGE_MODE")!)}, but {doubt}");
    }

    private IEnumerable<Observation> Ranges(TdmBlock block, Route route, IEnumerable<TdmLine> records)
    {
        var units = block.Choice("RANGE_UNITS", "KM", "S", "RU") ?? "KM";
        double? countedAt = units == "RU" ? route.Carrier.At(block.Records[0].Time) : null;

        // The Deep Space Network's range unit: two cycles of an S-band uplink, or of what a higher one would be divided down to.
        var metres = countedAt is { } hertz
            ? Light.Speed / route.Legs / (hertz * 221 / LinkParameters.TurnaroundOf(hertz, Band.S).Denominator / 2)
            : (units == "S" ? Light.Speed : 1e3) * PerLeg(route, _rangeConvention);
        var observable =
            new RangeObservable(route) { Modulus = metres * (block.Size("RANGE_MODULUS", 1e300) ?? 0), CountedAtHz = countedAt };
        if (route.Legs == 2 && countedAt is null)
            _ambiguous.Add(observable);
        CheckRangeMode(block, route, units);
        var correction = block.Correction("RANGE");
        return Each(records, observable, record => metres * (record.Value + correction));
    }

    private IEnumerable<Observation> RangeRates(TdmBlock block, Route route, IGrouping<string, TdmLine> records)
    {
        var count = records.Key == "DOPPLER_INTEGRATED" ? CountOf(block) : default;
        var metres = 1e3 * PerLeg(route, _rateConvention);
        var observable = new DopplerShift(route, count);
        if (route.Legs == 2)
            _ambiguous.Add(observable);
        var correction = block.Correction("DOPPLER");
        return Each(records, observable,
            record => metres * (record.Value + correction) * route.HertzPerMetrePerSecond(record.Time));
    }

    private IEnumerable<Observation> Frequencies(TdmBlock block, Route route, IEnumerable<TdmLine> records)
    {
        var offset = (block.Number("FREQ_OFFSET") ?? 0) + block.Correction("RECEIVE");
        var fitting = records.ToLookup(record => FrequencyCheck.Fits(route, record.Time, record.Value + offset));
        if (fitting[false].Count() > fitting[true].Count() && fitting[false].First() is var stray)
            FrequencyCheck.Require(route, stray.Time, stray.Value + offset, new(stray.Line.File, stray.Line.Number));
        Unused(fitting[false], " where it lies far from the carrier");
        return Each(fitting[true], new ReceivedFrequency(route, CountOf(block)), record => record.Value + offset);
    }

    private Count CountOf(TdmBlock block)
    {
        var seconds = block.Size("INTEGRATION_INTERVAL", 1e5) ?? p.CountTimeS;
        if (block.Word("INTEGRATION_INTERVAL") is null && seconds == 0)
            block.Start.Warn(
                "this segment has no INTEGRATION_INTERVAL, so its Doppler is taken as that of an instant. If not, set count_time_s");
        var reference = block.Choice("INTEGRATION_REF", "START", "MIDDLE", "END");
        if (reference is null && block.Word("INTEGRATION_INTERVAL") is not null)
            block.LineOf("INTEGRATION_INTERVAL").Warn("this segment has no INTEGRATION_REF, so a count is taken to end at its time tag");
        return reference switch { "START" => new(0, seconds), "MIDDLE" => new(seconds / 2, seconds / 2), _ => new(seconds, 0) };
    }

    private IEnumerable<Observation> Angles(TdmBlock block, Route route, IGrouping<string, TdmLine> records)
    {
        var isFirst = records.Key == "ANGLE_1";
        var type = block.Word("ANGLE_TYPE");
        if (type is not ("AZEL" or "RADEC"))
            return Unused(records, $", since ANGLE_TYPE is {TextRecord.Quoted(type ?? "")}, and only AZEL and RADEC are modelled");
        var axes = type == "RADEC" ? Axes(block) : _ => Mat3.Identity;
        if (axes is null)
            return Unused(records, $", since the frame {TextRecord.Quoted(block.Word("REFERENCE_FRAME")!)} is not modelled");
        foreach (var aberration in Aberrations.Where(name => block.Correction(name) != 0))
            block.LineOf($"CORRECTION_{aberration}").Warn("one number does not give this correction, so it is not used. See astrometric");
        var correction = block.Correction(records.Key);
        var sound = records.ToLookup(record => Math.Abs(record.Value) <= (isFirst ? 720 : 360));
        Unused(sound[false], " where it is no possible angle");
        Observable observable = type == "AZEL" ? new HorizonAngle(route, isFirst) : new SkyAngle(route, isFirst, axes);
        return Each(sound[true], observable, record => double.DegreesToRadians(record.Value + correction));
    }

    private Func<Epoch, Mat3>? Axes(TdmBlock block)
    {
        var frame = block.Word("REFERENCE_FRAME");
        if (frame is null)
            block.LineOf("ANGLE_TYPE").Warn("this segment has no REFERENCE_FRAME, so its angles are taken in the ICRF");
        return frame switch
        {
            null or "ICRF" or "GCRF" => _ => Mat3.Identity,
            "EME2000" or "J2000" => _ => CcsdsFrame.GcrfToEme2000,
            "TOD" or "TOD_EARTH" => FramesOfDate.GcrfToTod,
            "MOD" or "MOD_EARTH" => FramesOfDate.GcrfToMod,
            "TEME" => time => FramesOfDate.GcrfToTeme(time, sky.Eop),
            _ => null,
        };
    }
}
