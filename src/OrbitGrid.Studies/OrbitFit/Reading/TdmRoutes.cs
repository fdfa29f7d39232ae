using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>Works out the way of a segment's signal: who sends it, at what frequency, and who receives it.</summary>
/// <param name="blocks">All of one spacecraft, since ramps may stand in segments of their own.</param>
internal sealed class TdmRoutes(
    OrbitFitParameters p, StationChoice stations, IReadOnlyList<TdmBlock> blocks, TdmClocks clocks)
{
    private const string Frequency = "TRANSMIT_FREQ_", Rate = "TRANSMIT_FREQ_RATE_";

    // Frequencies this close are of one link.
    private const double SameLink = 0.05;

    private readonly List<Tuning> _tunings = [.. blocks.SelectMany(block => Tunings(block, stations, clocks))];
    private readonly List<(string Sender, double Hertz, Carrier Carrier)> _carriers = [];

    public static bool IsRamp(string keyword) => keyword.StartsWith(Frequency, StringComparison.Ordinal);

    /// <summary>The spacecraft's number among the participants; null for a segment of stations alone.</summary>
    public static int? Spacecraft(TdmBlock block, StationChoice stations) => block.Path switch
    {
        [_, var middle, _] => middle,
        [var first, var second] => IsStation(block, first, stations) && !IsStation(block, second, stations) ? second : first,
        _ => block.Participants.Count() < 2 ? null
            : block.Participants.Where(number => !IsStation(block, number, stations)).Select(int? (number) => number).LastOrDefault(),
    };

    /// <summary>The number of the station at which a segment's angles and weather were measured.</summary>
    public int Listener(TdmBlock block) =>
        block.Path.Reverse().Concat(block.Participants).Where(number => number != Spacecraft(block, stations)).DefaultIfEmpty(1).First();

    /// <summary>Null if the campaign leaves the station out.</summary>
    public Route? Of(TdmBlock block)
    {
        var listener = Listener(block);
        if (stations.Receiver(block.Participant(listener), block.At($"PARTICIPANT_{listener}")) is not { } receiver)
            return null;
        var spacecraft = Spacecraft(block, stations) ?? listener;
        var sender = block.Path is [var first, _, _] ? first : spacecraft;
        var transmitter = sender == spacecraft ? null : stations.Required(block.Participant(sender), block.At($"PARTICIPANT_{sender}"));
        var carrier = CarrierOf(block, transmitter?.Name ?? block.Participant(sender));
        var isTaggedAtTransmission = block.Choice("TIMETAG_REF", "RECEIVE", "TRANSMIT") == "TRANSMIT";
        return new(receiver, transmitter, carrier, transmitter is null ? 1 : Turnaround(block, carrier))
        {
            IsTaggedAtTransmission = isTaggedAtTransmission,
            TagToAntennaS = isTaggedAtTransmission ? Delay("TRANSMIT", sender) : -Delay("RECEIVE", listener),
            ReceiverDelayS = Delay("RECEIVE", listener),
            HardwareDelayS = Delay("TRANSMIT", sender) + Delay("RECEIVE", listener)
                + (transmitter is null ? 0 : Delay("RECEIVE", spacecraft) + Delay("TRANSMIT", spacecraft)),
        };

        double Delay(string side, int participant) => block.Size($"{side}_DELAY_{participant}", 10) ?? 0;
    }

    private static bool IsStation(TdmBlock block, int number, StationChoice stations) =>
        stations.Find(block.Participant(number)) is not null;

    private static Band? BandOf(string? word) => word switch { "S" => Band.S, "X" => Band.X, "KA" => Band.Ka, _ => null };

    private static IEnumerable<Tuning> Tunings(TdmBlock block, StationChoice stations, TdmClocks clocks)
    {
        var bySender = block.Records.Where(record => IsRamp(record.Keyword))
            .GroupBy(record => record.Line.Whole(record.Keyword[^1..], "the participant's number"));
        foreach (var records in bySender)
        {
            var name = block.Participant(records.Key);
            var station = stations.Find(name);
            var link = records.Where(record => !IsRate(record)).Select(record => record.Value).DefaultIfEmpty(double.NaN).First();
            foreach (var record in records)
            {
                var value = record.Value + (IsRate(record) ? 0 : block.Correction("TRANSMIT"));
                if (!IsRate(record) && value is < 1e6 or > 1e15)
                    throw record.Line.Error($"{value} Hz is no frequency of a carrier. Give it in hertz");
                var time = clocks.Corrected(station, record.Time);
                yield return new(block, station?.Name ?? name, link, IsRate(record), time, value);
            }
        }

        static bool IsRate(TdmLine record) => record.Keyword.StartsWith(Rate, StringComparison.Ordinal);
    }

    /// <summary>From the sender's ramps on the link that is nearest in time, in this segment if it has any. Else frequency_hz.</summary>
    private Carrier CarrierOf(TdmBlock block, string sender)
    {
        var band = BandOf(block.Word("TRANSMIT_BAND"));
        var nearest = _tunings.Where(one => one.Sender == sender && !one.IsRate)
            .MinBy(one => (one.Block != block, band != LinkParameters.BandOf(one.Value), Math.Abs(one.Time - block.Records[0].Time)));
        if (nearest is null)
        {
            if (band is not null && band != LinkParameters.BandOf(p.Media.FrequencyHz))
                block.LineOf("TRANSMIT_BAND").Warn("frequency_hz is not in this band, and the file gives no frequency. Set frequency_hz");
            if (_tunings.Find(one => one.Sender == sender && one.Value != 0) is { } rates)
                rates.Block.Start.Warn(
                    "this segment's TRANSMIT_FREQ_RATE is not used, since no TRANSMIT_FREQ starts the ramp. Add one");
            return new(p.Media.FrequencyHz);
        }

        if (_carriers.Find(known => known.Sender == sender && Math.Abs(known.Hertz / nearest.Value - 1) < SameLink).Carrier is { } found)
            return found;
        List<Ramp> ramps = [];
        var rate = 0.0;
        var ours = _tunings.Where(one => one.Sender == sender && !(Math.Abs(one.Link / nearest.Value - 1) > SameLink));
        foreach (var atOnce in ours.GroupBy(one => one.Time).OrderBy(group => group.Key))
        {
            // A rate holds until the next one, and at most to the end of its segment's data.
            var given = atOnce.LastOrDefault(one => !one.IsRate);
            var isUnramped = given is not null && !given.Block.Records.Exists(one => one.Keyword.StartsWith(Rate, StringComparison.Ordinal))
                && !_tunings.Exists(one => one.Sender == sender && double.IsNaN(one.Link));
            rate = atOnce.LastOrDefault(one => one.IsRate)?.Value ?? (isUnramped ? 0 : rate);
            if ((given?.Value ?? (ramps is [.., var last] ? last.At(atOnce.Key) : null)) is { } hertz)
                ramps.Add(new(atOnce.Key, hertz, rate));
        }

        _carriers.Add((sender, nearest.Value, new([.. ramps])));
        return _carriers[^1].Carrier;
    }

    private double Turnaround(TdmBlock block, Carrier carrier)
    {
        if (block.Size("TURNAROUND_NUMERATOR", 1e9) / block.Size("TURNAROUND_DENOMINATOR", 1e9) is { } given)
        {
            return given is > 1e-3 and < 1e3 ? given
                : throw block.LineOf("TURNAROUND_NUMERATOR").Error("this is no turnaround ratio. Correct it, or its denominator");
        }

        foreach (var key in (string[])["TURNAROUND_NUMERATOR", "TURNAROUND_DENOMINATOR"])
        {
            if (block.Word(key) is not null)
                block.LineOf(key)
                    .Warn($"{key} is not used without the other half of the ratio, so the bands' usual ratio is taken");
        }

        var uplink = carrier.At(block.Records[0].Time);
        var heard = block.Records.Where(record => record.Keyword.StartsWith("RECEIVE_FREQ", StringComparison.Ordinal))
            .Select(double? (record) => record.Value + (block.Number("FREQ_OFFSET") ?? 0)).FirstOrDefault();
        var band = p.DownlinkBand ?? BandOf(block.Word("RECEIVE_BAND")) ?? (heard > 1e9 ? LinkParameters.BandOf(heard.Value) : null);
        var (numerator, denominator) = LinkParameters.TurnaroundOf(uplink, band);
        return (double)numerator / denominator;
    }

    /// <param name="Link">The first frequency of its sender in its segment; NaN for a segment of rates alone.</param>
    private sealed record Tuning(TdmBlock Block, string Sender, double Link, bool IsRate, Astro.Time.Epoch Time, double Value);
}
