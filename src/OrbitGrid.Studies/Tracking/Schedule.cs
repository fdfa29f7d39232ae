using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Lunar;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

/// <param name="Index">Counts intervals from the start, whether or not the target was in view.</param>
/// <param name="Time">The tag, in seconds from the trajectory's epoch.</param>
/// <param name="Distance">The instantaneous one.</param>
internal sealed record Sighting(Station Station, int Index, double Time, double Distance, Measurement Exact);

/// <summary>Every observation that the stations can make, without noise or bias. The replicates of a case share it.</summary>
internal sealed class Schedule : ISized
{
    private readonly TrackingParameters _p;

    private Schedule(TrackingParameters p, StudyContext context)
    {
        (_p, Network, (Truth, Start, End)) = (p, new Network(p), Flights.Of(p, context));
        Sky = new EarthEnvironment(p, context).Sky(Truth.Epoch + Start, End - Start,
            p.OemFile is not null ? nameof(p.OemFile) : p.SpkFile is not null ? nameof(p.SpkFile) : nameof(p.Epoch));
        var model = new MeasurementModel(p, Network, Sky, Corrections.All);
        Sightings = [.. Network.Stations.SelectMany(station =>
            Enumerable.Range(0, (int)((End - Start) / p.IntervalS + 1e-9) + 1).Select(index =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var time = Start + index * p.IntervalS;
            return Distance(station, time + p.TimeBiasS) is { } distance
                ? new Sighting(station, index, time, distance, model.Measure(station, Truth, time + p.TimeBiasS))
                : null;
        })).OfType<Sighting>()];
    }

    public Network Network { get; }

    public Trajectory Truth { get; }

    public SkyTable Sky { get; }

    public double Start { get; }

    public double End { get; }

    /// <summary>By station, then by time.</summary>
    public IReadOnlyList<Sighting> Sightings { get; }

    public long Bytes => 750L * Sightings.Count;

    public string? Blindness => Sightings.Count > 0 ? null
        : $"No visibility: {string.Join(", ", Network.Stations.Select(station => station.Name))} never had the spacecraft above "
            + $"{_p.ElevationMaskDeg} degrees. " +
            "Choose other stations, a longer span or a shorter interval_s.";

    public static Schedule Of(TrackingParameters p, StudyContext context) => context.Shared(p.Tracking, key => new Schedule(key, context));

    /// <summary>Finds a case's faults and warnings before any run.</summary>
    public static void Check(TrackingParameters p, StudyContext context)
    {
        foreach (var warning in new[]
        {
            Of(p, context).Blindness, p.ElevationMaskDeg < 5 ? MediaStudy.LowElevationWarning : null,
        }.OfType<string>())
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
                              let exact = sighting.Exact.Values
                              select new Observables(
                                  exact.Range + _p.RangeBiasM + _p.RangeSigmaM * z[at],
                                  exact.Doppler + _p.DopplerBiasHz + _p.DopplerSigmaHz * z[at + 1],
                                  (exact.Azimuth + double.DegreesToRadians(_p.AzimuthBiasDeg) + angle * z[at + 2] + Math.Tau) % Math.Tau,
                                  exact.Elevation + double.DegreesToRadians(_p.ElevationBiasDeg) + angle * z[at + 3]));
        }

        return [.. observed];
    }

    /// <summary>
    /// Null unless the spacecraft is in view through the whole count, and the trajectory reaches back to when its signal left.
    /// </summary>
    private double? Distance(Station station, double time)
    {
        if (InView(time) is not { } distance)
            return null;
        var earliest = time - _p.CountTimeS - 2 * distance / Light.Speed;
        return earliest >= Start && Truth.Covers(earliest, time) && InView(time - _p.CountTimeS) is not null ? distance : null;

        double? InView(double at)
        {
            if (!Truth.Covers(at, at) || at < Start)
                return null;
            var toItrf = Sky.Rotation(Truth.Epoch + at).GcrfToItrf;
            var line = toItrf * Truth.At(at).Position - station.Site.Itrf;
            if (station.Site.Angles(line).Elevation < double.DegreesToRadians(_p.ElevationMaskDeg))
                return null;
            var moon = toItrf * Sky.GcrfMoon(Truth.Epoch + at) - station.Site.Itrf;
            return _p.Occultation && (line * Math.Clamp(moon.Dot(line) / line.Dot(line), 0, 1) - moon).Norm < Encounter.MoonRadius
                ? null
                : line.Norm;
        }
    }
}
