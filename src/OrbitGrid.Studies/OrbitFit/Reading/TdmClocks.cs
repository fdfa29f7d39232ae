using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>The stations' clock errors that a TDM gives, by which its time tags are corrected.</summary>
/// <remarks>
/// CLOCK_BIAS and CLOCK_DRIFT are the second participant's clock less the first's, and the tags do not include them
/// (CCSDS 503.0, time-related keywords). A bias holds until the next one, and grows by the latest drift.
/// </remarks>
internal sealed class TdmClocks
{
    private const string Bias = "CLOCK_BIAS";

    // Beyond these, a record is damaged or in another unit.
    private const double MaxBiasS = 1000, MaxDrift = 1e-3;

    private readonly Dictionary<Station, ClockState[]> _states;

    public TdmClocks(IEnumerable<TdmBlock> blocks, StationChoice stations)
    {
        _states = blocks.SelectMany(block => Readings(block, stations))
            .GroupBy(reading => reading.Station, reading => reading.Record)
            .ToDictionary(station => station.Key, States);
    }

    public static bool IsClock(string keyword) => keyword is Bias or "CLOCK_DRIFT";

    /// <summary>The time at which a station's clock showed this tag.</summary>
    public Epoch Corrected(Station? station, Epoch tag)
    {
        if (station is null || !_states.TryGetValue(station, out var states))
            return tag;
        var later = Array.BinarySearch(
            states, new(tag, 0, 0), Comparer<ClockState>.Create((a, b) => (a.Time - b.Time).CompareTo(0)));
        return tag + states[Math.Max(0, later >= 0 ? later : ~later - 1)].BiasAt(tag);
    }

    /// <summary>Whether a signal's two ends are timed by different clocks, of which one has a given error.</summary>
    public bool SpansClocks(Route route) =>
        route.Ways != 2
        && (_states.ContainsKey(route.Receiver) || (route.Transmitter is { } sender && _states.ContainsKey(sender)));

    /// <summary>The segment's clock records, as the time system less the station's clock.</summary>
    private static IEnumerable<(Station Station, TdmLine Record)> Readings(TdmBlock block, StationChoice stations)
    {
        var isReversed = IsTimeSystem(block, 1);
        var clock = isReversed ? 2 : 1;
        var station = IsTimeSystem(block, 3 - clock) && block.Word($"PARTICIPANT_{clock}") is not null
            ? stations.Find(block.Participant(clock))
            : null;
        foreach (var record in block.Records.Where(record => IsClock(record.Keyword)))
        {
            if (station is null)
            {
                record.Line.Warn($"'{record.Keyword}' is not used, since its first two participants are not a known "
                    + "station and the segment's TIME_SYSTEM");
            }
            else if (Math.Abs(record.Value) > (record.Keyword == Bias ? MaxBiasS : MaxDrift))
            {
                record.Line.Warn($"'{record.Keyword}' is not used where it is too large for a clock's");
            }
            else
            {
                yield return (station, isReversed ? record with { Value = -record.Value } : record);
            }
        }
    }

    // A laboratory's realisation, such as UTC-NIST or UTC(USNO), is within nanoseconds of its time scale.
    private static bool IsTimeSystem(TdmBlock block, int participant) =>
        block.Word($"PARTICIPANT_{participant}")?.Split('-', '(', '_', ' ')[0] == block.Word("TIME_SYSTEM");

    private static ClockState[] States(IEnumerable<TdmLine> records)
    {
        var byTime = records.GroupBy(record => record.Time).OrderBy(group => group.Key).ToList();
        List<ClockState> states = [];
        foreach (var atOnce in byTime)
        {
            var before = states is [.., var last] ? last : new(atOnce.Key, 0, 0);
            var bias = atOnce.Where(record => record.Keyword == Bias).Select(record => record.Value);
            var drift = atOnce.Where(record => record.Keyword != Bias).Select(record => record.Value);
            if (bias.Distinct().Count() > 1 || drift.Distinct().Count() > 1)
                atOnce.Last().Line.Warn("this clock has two different records at this time, and the later one is used");
            states.Add(new(
                atOnce.Key, bias.LastOrDefault(before.BiasAt(atOnce.Key)), drift.LastOrDefault(before.Drift)));
        }

        return [.. states];
    }

    private readonly record struct ClockState(Epoch Time, double BiasS, double Drift)
    {
        public double BiasAt(Epoch time) => BiasS + Drift * (time - Time);
    }
}
