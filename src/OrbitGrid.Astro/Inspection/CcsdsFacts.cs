using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes an OEM or a TDM, also one whose centre, frame or time system no study takes.</summary>
internal static class CcsdsFacts
{
    public static FileFacts Of(string message, string text, string name)
    {
        if (message is not ("OEM" or "TDM"))
            throw new InvalidDataException(
                $"{name}:1: this is a CCSDS {TextRecord.Quoted(message)}, which is not supported. Use an OPM, an OMM, an OEM or a TDM.");

        var warnings = new FileWarnings();
        var segments = CcsdsSegment.Read(text, name, message, warnings);
        var isOem = message == "OEM";
        var records = DamagedRecords.Read(segments, isOem ? "this state" : "this record", (segment, line) =>
        {
            var time = isOem ? OemFile.State(line).Time : TdmRecords.Split(line).Time;
            var epoch = segment.IsRelative ? (Epoch?)null : segment.Time(time, line);
            return (Text: $"{time} {segment.TimeSystem}", Epoch: epoch, Line: line);
        }).SelectMany(sound => sound).ToList();
        if (records is [])
            throw segments[0].Start.Error("no data follow. Give a whole message");

        var (kept, notes) = AsRead(isOem, text, name, warnings);
        var counted = kept ?? records.ConvertAll(record => new Entry(record.Epoch, CcsdsKvn.Split(record.Line).Key));
        return new(message.ToLowerInvariant(), $"CCSDS {message}", counted.Count, isOem ? "states" : "observations")
        {
            Span = FileFacts.SpanOf(counted.Select(entry => entry.Time).OfType<Epoch>())
                ?? (records[0].Text, records[^1].Text),
            Details =
            [
                ("segments", segments.Count), ("time_system", Values("TIME_SYSTEM")),
                .. isOem
                    ? [("object", Values("OBJECT_NAME")), ("centre", Values("CENTER_NAME")), ("frame", Values("REF_FRAME"))]
                    : new (string, object)[]
                    {
                        ("participants", Values("PARTICIPANT_")),
                        ("holds", FileFacts.Tally(counted.Select(entry => entry.Keyword))),
                    },
            ],
            Notes = notes,
        };

        string Values(string key) => string.Join(", ",
            segments.SelectMany(segment => segment.Metadata).Where(entry => entry.Key.StartsWith(key, StringComparison.Ordinal))
                .Select(entry => entry.Value.Value).Distinct().Take(20));
    }

    /// <summary>
    /// The states or records that a study would keep, and what it would warn of. If it would refuse the file, null, and
    /// the refusal after the warnings so far.
    /// </summary>
    private static (List<Entry>? Kept, IReadOnlyList<string> Notes) AsRead(
        bool isOem, string text, string name, FileWarnings soFar)
    {
        try
        {
            if (isOem)
            {
                var flight = OemFile.Read(text, name);
                var nodes = flight.Segments.SelectMany(segment => segment.Nodes);
                return ([.. nodes.Select(node => new Entry(flight.Epoch + node.Time, ""))], flight.Warnings);
            }

            var warnings = new FileWarnings();
            var records = TdmRecords.Read(CcsdsSegment.Read(text, name, "TDM", warnings)).SelectMany(sound => sound);
            return ([.. records.Select(record => new Entry(record.Time, record.Keyword))], warnings.Messages);
        }
        catch (InvalidDataException error)
        {
            return (null, [.. soFar.Messages,
                $"As {(isOem ? "an oem_file" : "an observations_file")} it is refused. {error.Message}"]);
        }
    }

    /// <summary>An OEM's state or a TDM's record. Its time is null if it is tied to no time scale.</summary>
    private readonly record struct Entry(Epoch? Time, string Keyword);
}
