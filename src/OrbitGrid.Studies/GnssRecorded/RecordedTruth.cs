using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Where the receiver truly was, less the reference. Only the scores see it.</summary>
internal sealed class RecordedTruth
{
    // Beyond these, a truth is of something else, and a header's place is a rough one.
    private const double OtherM = 1e4, RoughHeaderM = 100;

    private readonly GcrfState?[] _offsets;

    public RecordedTruth(RecordedParameters p, SightingLog log, Recording recording, SkyTable sky, StudyContext context)
    {
        var points = recording.Platform.Reference.Points;
        _offsets = new GcrfState?[points.Length];
        if (p.TruthFile is { } file)
        {
            var source =
                OrbitFit.TrackingData.Picked(p.Which, which => OrbitFile.Read(file.ReadBytes(), file.ReadText, file.Name, sky, which));
            if (source.HasOneEpoch)
                throw new ParameterException(nameof(p.TruthFile), $"{file} has one state, and is no trajectory. Give an OEM, SP3 or SPK.");
            Warnings.AddRange(source.Warnings);
            for (var epoch = recording.Platform.First; epoch < points.Length; epoch++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var time = recording.Start + epoch * recording.Interval;
                if (!source.Covers(time, time))
                    continue;
                var (position, velocity) = source.StateAt(time);
                var state = sky.Rotation(time).ToItrf(new CentredState(source.Centre, position, velocity).ToGcrf(sky.Ephemeris, time));
                _offsets[epoch] = recording.Platform.FromItrf(time, state) - new GcrfState(points[epoch].Position, points[epoch].Velocity);
            }

            Name = file.Name;
            Judge(p, points.Length - recording.Platform.First);
        }
        else if (recording.Platform is GroundSite && FillFromHeader(log, recording.Platform))
        {
            Name = "the header's position, which may be a rough one";
        }
    }

    public string Name { get; } = "none, so the position is not scored";

    public List<string> Warnings { get; } = [];

    public GcrfState? this[int epoch] => _offsets[epoch];

    /// <summary>Each epoch takes the position that was in force then. False if none has one.</summary>
    private bool FillFromHeader(SightingLog log, Platform site)
    {
        var (occupation, isUsable) = (log.Occupations[0], true);
        var (farthest, unknown) = (0.0, 0);
        for (var epoch = 0; epoch < _offsets.Length; epoch++)
        {
            // A gap in the file belongs to the epoch before it.
            if (log.Occupations[epoch] is { } now)
                (occupation, isUsable) = (now, !site.Unusable.Contains(epoch));
            if (!isUsable)
                continue;
            if (occupation?.Antenna - site.Reference.Points[epoch].Position is not { } offset)
                unknown++;
            else if (offset.Norm > RoughHeaderM)
                farthest = Math.Max(farthest, offset.Norm);
            else
                _offsets[epoch] = new GcrfState(offset, default);
        }

        var isScored = _offsets.Any(offset => offset is not null);
        if (farthest > 0)
        {
            Warnings.Add($"The header's position is {farthest:0} m from the receiver, "
                + "so the position is not scored against it.");
        }

        if (isScored && unknown > 0)
            Warnings.Add(
                $"The file gives no position of the antenna for {unknown:N0} epochs, so those are not scored.");
        return isScored;
    }

    private void Judge(RecordedParameters p, int epochs)
    {
        var distances = _offsets.OfType<GcrfState>().Select(offset => offset.Position.Norm).ToList();
        if (distances is [])
            throw new ParameterException(
                nameof(p.TruthFile), $"{Name} covers no epoch of {p.ObservationFile}. Give the trajectory of that day.");
        if (Robust.Median(distances) is > OtherM and var apart)
        {
            throw new ParameterException(nameof(p.TruthFile),
                $"{Name} lies {apart / 1000:0} km from the receiver. Check that it is this spacecraft's, and its frame and time system.");
        }

        if (distances.Count < epochs)
            Warnings.Add($"{Name} covers {distances.Count:N0} of {epochs:N0} epochs. The position is scored at those alone.");
    }
}
