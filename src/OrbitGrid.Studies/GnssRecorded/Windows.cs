using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GeoFdi;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Where in a recording a run lies. Times are epoch numbers.</summary>
/// <param name="Origin">Where its filter starts.</param>
/// <param name="First">Where its detector does.</param>
/// <param name="Onset">Where its fault and its score do.</param>
internal readonly record struct Stretch(int Origin, int First, int Onset, int End);

/// <summary>The runs that fit in a part of a recording.</summary>
internal sealed class Windows
{
    /// <summary>Replicates take turns among so many stretches of the part, whose scatter then gives honest intervals.</summary>
    private const int Stretches = 16;

    private readonly Recording _recording;
    private readonly GeoFdiParameters _tuned;
    private readonly bool _isWhole;
    private readonly int _first, _end, _lead, _after, _faultEpochs;

    /// <param name="tuned">With the recording's interval.</param>
    /// <param name="startParameter">The one to blame if the part is empty.</param>
    public Windows(
        RecordedParameters p, GeoFdiParameters tuned, Recording recording, double startS, double? durationS, string startParameter)
    {
        _recording = recording;
        _tuned = tuned;
        _isWhole = !p.IsInWindows;
        _first = Math.Max(recording.Platform.First, tuned.EpochAt(Math.Max(startS, p.QuietUntilS)));
        _end = Math.Min(recording.Signals.Epochs, durationS is { } duration ? tuned.EpochAt(startS + duration) : int.MaxValue);
        _faultEpochs = tuned.FaultEnd;
        _lead = _isWhole ? 0 : tuned.EpochAt(p.LeadS);
        _after = Math.Max(_faultEpochs, _isWhole ? 1 : tuned.ScoreEnd);
        if (_end - _first < (p.PlantedAtS is null ? Length : 1))
        {
            throw new ParameterException(p.QuietUntilS > startS ? nameof(p.MonitorStartS)
                : startS == 0 && durationS is null ? nameof(p.ObservationFile) : startParameter,
                $"{p.ObservationFile} lasts {tuned.DurationS} s, and this part of it {Math.Max(0, _end - _first) * tuned.IntervalS} s. "
                + (_isWhole ? "Start it earlier."
                    : $"A window needs {Length * tuned.IntervalS} s. Lengthen the part, or shorten lead_s and score_duration_s."));
        }
    }

    /// <summary>The epochs of the part: its first, and the first after it.</summary>
    public (int First, int End) Part => (_first, _end);

    public int Length => _lead + _after;

    /// <summary>How many would fit without overlapping.</summary>
    public int Independent => Math.Max(1, (_end - _first) / (_isWhole ? _faultEpochs + _tuned.WindowEpochs : Length));

    /// <summary>The epochs at which the fault can start, with satellites that stay throughout it.</summary>
    public int[] Onsets => field ??= [.. Enumerable.Range(_first + _lead, _end - _first - Length + 1).Where(Suits)];

    public bool Overlaps(Windows other) => _first < other._end && other._first < _end;

    public Stretch Of(Run run, RecordedParameters p) =>
        p.PlantedAtS is { } time && (p.IsInWindows || p.Fault != FaultKind.None) ? Given(time) : p.DrawsTime ? Drawn(run) : At(_first);

    public Stretch At(int onset)
    {
        if (_isWhole)
            return new(Origin(_first), _first, onset, _end);
        var first = Math.Max(_first, onset - _lead);
        return new(Origin(first), first, onset, Math.Min(_end, onset + _after));
    }

    // A lagged detector needs a window to fill its history, and another for its averages.
    private int Origin(int first) => Math.Max(_recording.Platform.First, first - 2 * _tuned.WindowEpochs);

    private Stretch Given(double time) => _tuned.EpochAt(time) is var onset && onset >= _first && onset < _end ? At(onset)
        : throw new ParameterException(nameof(GeoFdiParameters.FaultStartS),
            $"fault_start_s counts from the file's first epoch, and must lie from {_first * _tuned.IntervalS} to "
            + $"{(_end - 1) * _tuned.IntervalS} s.");

    private Stretch Drawn(Run run)
    {
        if (Onsets is [])
        {
            throw new ParameterException(_tuned.FaultPrn is null ? nameof(_tuned.FaultDurationS) : nameof(_tuned.FaultPrn),
                $"In no window is {(_tuned.FaultPrn is { } prn ? $"satellite {prn}" : "a satellite")} tracked throughout the fault. "
                + $"Shorten fault_duration_s{(_tuned.FaultPrn is null ? "" : ", or choose another")}.");
        }

        // Every fifth, so that a few replicates already spread over the whole part.
        var stretch = 5 * (run.Replicate & (Stretches - 1)) % Stretches;
        return At(Onsets[(int)((stretch + run.Stream("window").Uniform()) / Stretches * Onsets.Length)]);
    }

    private bool Suits(int onset) => _recording.Signals.Throughout(onset, onset + Math.Max(1, _faultEpochs)) is var staying
        && staying.Length >= _tuned.FaultCount
        && new[] { _tuned.FaultPrn, _tuned.SecondFaultPrn }.All(prn => prn is null || staying.Contains(prn.Value));
}
