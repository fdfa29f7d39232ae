using OrbitGrid.Astro;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>What the receiver measured of one signal, with the modelled delays taken off.</summary>
/// <param name="RangeRate">NaN if there is none, as is <paramref name="Strength"/>.</param>
internal readonly record struct Measurement(double Pseudorange, double RangeRate, double Elevation, double Strength)
{
    /// <summary>The number of its pass, which goes on across short gaps.</summary>
    public int Pass { get; init; }

    public int PassEpochs { get; init; }

    /// <summary>
    /// The ionosphere's delay on the band of the Doppler shift, measured or modelled, plus any constant.
    /// </summary>
    public double IonosphereM { get; init; }

    /// <summary>What the uncertainty of that delay's rate adds to the range rate's variance.</summary>
    public double RateAllowance { get; init; }
}

/// <summary>A file's measurements on an even grid of epochs, in the filter's terms. All runs on the file share it.</summary>
internal sealed class Recording : ISized
{
    /// <summary>A satellite that is back within this time is still in the same pass, and an alarm still the same alarm.</summary>
    public const double ShortGapS = 300;

    private readonly SightingLog _log;
    private readonly Klobuchar _ionosphere;
    private readonly double _mask;
    private readonly bool _isModelled;
    private readonly SortedSet<string> _delayWarnings = new(StringComparer.Ordinal);

    private Recording(RecordedParameters p, StudyContext context)
    {
        var file = ObservationFile.Read(p.ObservationFile!.ReadText(), p.ObservationFile.Name);
        var transmitters = new Transmitters(p, context);
        _log = new(p, file, transmitters);
        var sky = new EarthEnvironment(p, context)
            .Sky(Start, _log.Sightings.Length * Interval, nameof(p.ObservationFile), nameof(p.ObservationFile));
        Vec3? last = null;
        var rough =
            Array.ConvertAll(_log.Sightings, now => Remembered(PointFix.Of(now, last) ?? (last is null ? null : PointFix.Of(now, null))));
        Platform = Platform.Of(p, _log, rough, sky, context);

        _ionosphere = transmitters.Navigation?.Klobuchar ?? Klobuchar.Quiet;
        _isModelled = _log.Ionosphere == IonosphereTreatment.Model;
        _mask = double.DegreesToRadians(p.ElevationMaskDeg ?? Platform.MaskDeg);
        var epochs = Enumerable.Range(0, rough.Length).Select(Placed).ToList();
        if (epochs.TrueForAll(epoch => epoch.Signals is []))
            throw new ParameterException(nameof(p.ElevationMaskDeg), "Every signal lies below elevation_mask_deg. Lower it.");
        Signals = new([.. epochs.Select(epoch => epoch.Signals)], _log.Systems.Count);
        Measurements = [.. epochs.Select(epoch => epoch.Measurements)];
        Fixes = [.. epochs.Select(epoch => epoch.Fix)];
        Passes = SetPasses();
        Snapshots = new(this);
        Truth = new(p, _log, this, sky, context);
        Warnings = [.. file.Warnings, .. transmitters.Navigation?.Warnings ?? [], .. transmitters.Precise?.Warnings ?? [], .. _log.Warnings,
            .. Remarks(transmitters), .. _delayWarnings, .. Truth.Warnings];

        PointFix? Remembered(PointFix? fix)
        {
            last = fix?.Position ?? last;
            return fix;
        }
    }

    public Epoch Start => _log.Start;

    public double Interval => _log.Interval;

    public Platform Platform { get; }

    public SignalLog Signals { get; }

    /// <summary>In the order of <see cref="Signals"/>.</summary>
    public Measurement[][] Measurements { get; }

    /// <summary>Each epoch's own fix, less the reference.</summary>
    public Vec3?[] Fixes { get; }

    public Snapshots Snapshots { get; }

    public int Passes { get; }

    public RecordedTruth Truth { get; }

    public IReadOnlyList<string> Warnings { get; }

    public long Bytes => 3 * Signals.Bytes + 400L * Signals.Epochs;

    public IEnumerable<FindingRow> Findings =>
    [
        new("interval_s", Interval, $"{Measurements.Count(now => now is not []):N0} epochs from {Start}"),
        new("pseudoranges", Measurements.Sum(now => now.Length), string.Join("; ", _log.Codes)),
        new("ionosphere", null, Names.Kebab(_log.Ionosphere.ToString())),
        new("elevation_mask_deg", Math.Round(double.RadiansToDegrees(_mask), 6), ""),
        .. Platform.Findings,
        new("truth", null, Truth.Name),
    ];

    public static Recording Of(RecordedParameters p, StudyContext context) =>
        context.Shared(p.OfMeasurements, key => new Recording(key, context));

    private IEnumerable<string> Remarks(Transmitters transmitters)
    {
        var hasMessages = transmitters.Navigation?.Orbits.Any(orbit => orbit.HoldsAt(Start + Signals.Epochs * Interval / 2)) == true;
        if (transmitters.Navigation is { } navigation && !hasMessages)
            yield return $"{navigation.Name} has no message for the middle of the recording. Give the navigation_file of that day.";
        if (_isModelled && transmitters.Navigation?.Klobuchar is null)
            yield return "No navigation_file gives the ionosphere's coefficients, so those of a quiet day in 2010 stand in.";
        if (_log.Ionosphere != IonosphereTreatment.Free && transmitters.Navigation is null)
            yield return "One frequency needs the group delays of a navigation_file. Without them each satellite has a bias of up to 6 m.";
        if (Measurements.Count(now => now.Length < 5) is var few && few > Signals.Epochs / 20)
        {
            yield return $"{few:N0} of {Signals.Epochs:N0} epochs have under five usable satellites, so a fault may go unseen there. "
                + (_log.Ionosphere == IonosphereTreatment.Free
                    ? "If they lack the second frequency, set ionosphere to model."
                    : "Check the file's gaps.");
        }

        if (Platform.First * Interval > ShortGapS)
            yield return $"The first {Platform.First * Interval:0} s give no position to start from, and are left out.";
    }

    /// <summary>
    /// The signals arrive a lag after the epoch. Moving the satellites back by what the receiver moves in it keeps their ranges.
    /// </summary>
    private (Signal[] Signals, Measurement[] Measurements, Vec3? Fix) Placed(int epoch)
    {
        if (epoch < Platform.First || Platform.Unusable.Contains(epoch) || _log.Sightings[epoch] is not [_, ..] all)
            return ([], [], null);
        var time = _log.TimeOf(epoch);
        var lag = _log.Tags[epoch] - time;
        var place = Platform.Place(epoch, time, lag);
        lag -= Robust.Median(all.Select(one => one.Excess(place))) / Light.Speed;
        place = Platform.Place(epoch, time, lag);
        var site = Site.FromItrf(place);
        var moved = Platform.Moved(epoch, lag);
        var reference = Platform.Reference.Points[epoch].Position;
        List<(Sighting Corrected, Signal Signal, Measurement Measurement)> kept = [];
        foreach (var one in all)
        {
            var turn = one.ToArrival(place);
            var (azimuth, elevation) = site.Angles(turn * one.Position - place);
            if (elevation < _mask)
                continue;
            var (troposphere, ionosphere) = Platform.Delays(_ionosphere, site, azimuth, elevation, time);
            if (Platform.DelayWarning(site, elevation, _log.Ionosphere) is { } warning)
                _delayWarnings.Add(warning);
            var modelled = _isModelled ? ionosphere * one.IonosphereShare : 0;
            var corrected = one with { Pseudorange = one.Pseudorange - troposphere - modelled };
            var (laterAzimuth, laterElevation) = site.Angles(turn * (one.Position + one.Velocity) - place);
            var troposphereRate = troposphere == 0
                ? 0
                : Platform.Delays(_ionosphere, site, laterAzimuth, laterElevation, time).Troposphere - troposphere;
            var satellite = Platform.FromItrf(time + lag, new(turn * one.Position, turn * one.Velocity)) - moved;
            var range = (satellite.Position - reference).Norm;
            kept.Add((corrected,
                new(one.Prn, satellite.Position, satellite.Velocity, one.ClockBias, one.ClockDrift, range) { Clock = one.Clock },
                new(corrected.Pseudorange, one.RangeRate - troposphereRate, elevation, one.Strength)
                {
                    IonosphereM = one.MeasuredIonosphereM + modelled,
                }));
        }

        var fix = PointFix.Of([.. kept.Select(one => one.Corrected)], place);
        return ([.. kept.Select(one => one.Signal)], [.. kept.Select(one => one.Measurement)],
            fix is null ? null : Platform.FromItrf(time + lag, new(fix.Position, default)).Position - moved.Position - reference);
    }

    private int SetPasses()
    {
        var passes = 0;
        var byPrn = (
            from epoch in Enumerable.Range(0, Signals.Epochs)
            from index in Enumerable.Range(0, Measurements[epoch].Length)
            select (Epoch: epoch, Index: index)).GroupBy(at => Signals[at.Epoch][at.Index].Prn);
        foreach (var places in byPrn.Select(satellite => satellite.ToList()))
        {
            for (int first = 0, end = 1; end <= places.Count; end++)
            {
                if (end < places.Count && (places[end].Epoch - places[end - 1].Epoch - 1) * Interval <= ShortGapS)
                    continue;
                foreach (var (epoch, index) in places[first..end])
                    Measurements[epoch][index] = Measurements[epoch][index] with { Pass = passes, PassEpochs = end - first };
                RemoveIonosphereRate(places[first..end]);
                first = end;
                passes++;
            }
        }

        return passes;
    }

    private void RemoveIonosphereRate(List<(int Epoch, int Index)> pass)
    {
        if (_log.Ionosphere == IonosphereTreatment.None)
            return;
        var corrected = IonosphereRate.Remove(
            [.. pass.Select(at => Measurements[at.Epoch][at.Index])],
            [.. pass.Select(at => at.Epoch * Interval)],
            Math.Max(Platform.IonosphereHalfSpanS, 3 * Interval));
        foreach (var ((epoch, index), measurement) in pass.Zip(corrected))
            Measurements[epoch][index] = measurement;
    }
}
