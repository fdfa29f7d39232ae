using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

/// <summary>The four things that a simulated station observes, in metres, hertz and radians.</summary>
internal readonly record struct Observables(double Range, double Doppler, double Azimuth, double Elevation)
{
    public double this[int kind] => kind switch { 0 => Range, 1 => Doppler, 2 => Azimuth, _ => Elevation };
}

/// <param name="Index">Counts intervals from the start, whether or not the target was in view.</param>
/// <param name="Time">The tag, in seconds from the trajectory's epoch.</param>
/// <param name="Distance">The instantaneous one.</param>
/// <param name="Start">The signal at the start of the count, as <paramref name="End"/> is that at its end.</param>
internal sealed record StationSighting(
    Station Station, int Index, double Time, double Distance, Observables Exact, SignalPath Start, SignalPath End);

/// <summary>Every observation that the stations can make, without noise or bias. The replicates of a case share it.</summary>
internal sealed class TrackingSchedule : ISized
{
    private const double LongestUnwatchedS = 10;

    private readonly TrackingParameters _p;
    private readonly Dictionary<Station, Observable[]> _observables;

    private TrackingSchedule(TrackingParameters p, StudyContext context)
    {
        (_p, Network, (Truth, Start, End)) = (p, new Network(p, p.Stations), Flights.Of(p, context));
        Sky = new EarthEnvironment(p, context).Sky(Truth.Epoch + Start, End - Start,
            p.OemFile is not null ? nameof(p.OemFile) : p.SpkFile is not null ? nameof(p.SpkFile) : nameof(p.Epoch));
        _observables = Network.Stations.ToDictionary(station => station, Observable[] (station) =>
        {
            var route = new Route(station, station, new(p.Link.UplinkHz), p.Link.Turnaround);
            return [new RangeObservable(route), new DopplerShift(route, new(p.CountTimeS, 0)), new HorizonAngle(route, true),
                new HorizonAngle(route, false)];
        });
        var scene = new Scene(Corrections.Model(p, Sky, Network.WeatherAt, p.StationTides), Truth.Epoch, time => Truth.At(time).Position);
        Sightings = [.. Network.Stations.SelectMany(station =>
            Enumerable.Range(0, (int)((End - Start) / p.IntervalS + 1e-9) + 1).Select(index =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var time = Start + index * p.IntervalS;
            var made = time + p.TimeBiasS;
            if (Distance(station, made) is not { } distance)
                return null;
            var all = _observables[station];
            var exact = Array.ConvertAll(all, observable => observable.Predict(scene, made).Value);
            return new StationSighting(station, index, time, distance, new(exact[0], exact[1], exact[2], exact[3]),
                scene.Trace(all[0].Route!, made - p.CountTimeS), scene.Trace(all[0].Route!, made));
        })).OfType<StationSighting>()];
        Blindness = Sightings.Count > 0 ? null : WhyBlind();
    }

    public Network Network { get; }

    public Trajectory Truth { get; }

    public SkyTable Sky { get; }

    public double Start { get; }

    public double End { get; }

    /// <summary>By station, then by time.</summary>
    public IReadOnlyList<StationSighting> Sightings { get; }

    public long Bytes => 1000L * Sightings.Count;

    /// <summary>Why there is no observation, if there is none.</summary>
    public string? Blindness { get; }

    public static TrackingSchedule Of(TrackingParameters p, StudyContext context) =>
        context.Shared(p.Tracking, key => new TrackingSchedule(key, context));

    /// <summary>Finds a case's faults and warnings before any run.</summary>
    public static void Check(TrackingParameters p, StudyContext context)
    {
        var schedule = Of(p, context);
        string?[] warnings =
        [
            schedule.Blindness, p.ElevationMaskDeg < 5 ? MediaStudy.LowElevationWarning : null,
            .. schedule.Network.Warnings, .. schedule.Truth.Warnings, .. schedule.MediaWarnings(),
            p.DefaultOrbitWarning,
            DefaultSpacecraft.LowFlightWarning(
                p, schedule.Truth.Segments.SelectMany(part => part.Nodes).Min(node => node.State.Position.Norm)),
        ];
        foreach (var warning in warnings.OfType<string>())
            context.Warn(warning);
    }

    /// <summary>A run's observations. A station's noise depends on the interval's number, not on what else is in view.</summary>
    public Observables[] Observe(Run run)
    {
        if (Blindness is { } reason)
            throw new RunFailedException(reason);
        var (observed, angle) = (new List<Observables>(Sightings.Count), double.DegreesToRadians(_p.AngleSigmaDeg));
        foreach (var station in Sightings.GroupBy(sighting => sighting.Station))
        {
            var z = new double[4 * (station.Last().Index + 1)];
            run.Stream($"station {station.Key.Name}").FillNormal(z);
            observed.AddRange(from sighting in station
                              let at = 4 * sighting.Index
                              let exact = sighting.Exact
                              select new Observables(
                                  exact.Range + _p.RangeBiasM + _p.RangeSigmaM * z[at],
                                  exact.Doppler + _p.DopplerBiasHz + _p.DopplerSigmaHz * z[at + 1],
                                  (exact.Azimuth + double.DegreesToRadians(_p.AzimuthBiasDeg) + angle * z[at + 2] + Math.Tau) % Math.Tau,
                                  exact.Elevation + double.DegreesToRadians(_p.ElevationBiasDeg) + angle * z[at + 3]));
        }

        return [.. observed];
    }

    /// <summary>The same as an estimator gets them: four for each sighting, with nothing of the truth.</summary>
    public Observation[] Recorded(Run run) =>
    [
        .. Sightings.Zip(Observe(run)).SelectMany(seen => _observables[seen.First.Station]
            .Select((observable, kind) => new Observation(observable, Truth.Epoch + seen.First.Time, seen.Second[kind]))),
    ];

    /// <summary>
    /// Null unless the spacecraft is in view through the whole count, and the trajectory reaches back to when its signal left.
    /// </summary>
    private double? Distance(Station station, double time)
    {
        if (InView(station, time, _p.Occultation) is not { } distance)
            return null;
        var earliest = time - _p.CountTimeS - 2 * distance / Light.Speed;
        return earliest >= Start && Covers(earliest, time) && StaysInView(station, time) ? distance : null;
    }

    /// <summary>Looks back through a count, within which an occultation may both begin and end.</summary>
    private bool StaysInView(Station station, double end)
    {
        var looks = (int)Math.Ceiling(_p.CountTimeS / LongestUnwatchedS);
        return Enumerable.Range(1, looks)
            .All(look => InView(station, end - _p.CountTimeS * ((double)look / looks), _p.Occultation) is not null);
    }

    private IEnumerable<string?> MediaWarnings()
    {
        var stations = Sightings.Select(sighting => sighting.Station).Distinct().ToList();
        var lowest = Sightings
            .Select(seen => MediaLimits.TargetHeight(seen.Station.Site.Height, seen.End.Sight.Elevation, seen.Distance))
            .DefaultIfEmpty(double.PositiveInfinity).Min();
        return
        [
            .. MediaLimits.OfSignal(_p.Media, _p.Media.FrequencyHz, lowest),
            .. MediaLimits.OfLatitudes(_p.Media, stations),
            .. stations.Where(station => Network.LogOf(station) is null)
                .Select(station => MediaLimits.OfDefaultPressure(_p.Media, station.Name, station.Site.Height)),
        ];
    }

    // The segments of a flight of our own meet at its burns.
    private bool Covers(double from, double to) =>
        _p.Source is TrajectorySource.State or TrajectorySource.Elements ? to <= Truth.End : Truth.Covers(from, to);

    /// <summary>The distance, if the spacecraft is above the mask at this instant.</summary>
    private double? InView(Station station, double time, bool moonBlocks)
    {
        if (!Truth.Covers(time, time) || time < Start)
            return null;
        var toItrf = Sky.Rotation(Truth.Epoch + time).GcrfToItrf;
        var line = toItrf * Truth.At(time).Position - station.Site.Itrf;
        if (station.Site.Angles(line).Elevation < double.DegreesToRadians(_p.ElevationMaskDeg))
            return null;
        var moon = toItrf * Sky.GcrfMoon(Truth.Epoch + time) - station.Site.Itrf;
        return moonBlocks && (line * Math.Clamp(moon.Dot(line) / line.Dot(line), 0, 1) - moon).Norm < Encounter.MoonRadius
            ? null
            : line.Norm;
    }

    private string WhyBlind()
    {
        var names = string.Join(", ", Network.Stations.Select(station => station.Name));
        var tags = Enumerable.Range(0, (int)((End - Start) / _p.IntervalS + 1e-9) + 1).Select(index => Start + index * _p.IntervalS);
        var looks = Network.Stations.SelectMany(_ => tags, (station, tag) => (Station: station, Time: Math.Max(Start, tag + _p.TimeBiasS)));
        var seen = looks.Select(look => (look.Time, Distance: InView(look.Station, look.Time, _p.Occultation)))
            .Where(look => look.Distance is not null).ToList();
        if (seen is [])
        {
            return looks.Any(look => InView(look.Station, look.Time, moonBlocks: false) is not null)
                ? $"No visibility: the Moon hid the spacecraft whenever {names} had it above the mask. Choose another span."
                : $"No visibility: {names} never had the spacecraft above {_p.ElevationMaskDeg} degrees. "
                    + "Choose other stations, a longer span or a shorter interval_s.";
        }

        var (time, distance) = seen.MaxBy(look => look.Time);
        var needed = _p.CountTimeS + 2 * distance / Light.Speed;
        return time - Start < needed
            ? $"No observation: the spacecraft is in view, but one needs {needed:0.###} s of tracking before it, for count_time_s and the "
                + $"signal's round trip, and the last epoch in view is {time - Start:0.###} s into a span of {End - Start:0.###} s. "
                + "Raise duration_s, or lower interval_s or count_time_s."
            : $"No observation: {names} had the spacecraft in view, but never for a whole count of {_p.CountTimeS} s within one segment "
                + "of the trajectory. Lower count_time_s or interval_s.";
    }
}
