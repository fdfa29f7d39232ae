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

        return new(message.ToLowerInvariant(), $"CCSDS {message}", records.Count, isOem ? "states" : "observations")
        {
            Span = FileFacts.SpanOf(records.Select(record => record.Epoch).OfType<Epoch>()) ?? (records[0].Text, records[^1].Text),
            Details =
            [
                ("segments", segments.Count), ("time_system", Values("TIME_SYSTEM")),
                .. isOem
                    ? [("object", Values("OBJECT_NAME")), ("centre", Values("CENTER_NAME")), ("frame", Values("REF_FRAME"))]
                    : new (string, object)[]
                    {
                        ("participants", Values("PARTICIPANT_")),
                        ("holds", FileFacts.Tally(records.Select(record => CcsdsKvn.Split(record.Line).Key))),
                    },
            ],
            Notes = AsRead(isOem, text, name, warnings),
        };

        string Values(string key) => string.Join(", ",
            segments.SelectMany(segment => segment.Metadata).Where(entry => entry.Key.StartsWith(key, StringComparison.Ordinal))
                .Select(entry => entry.Value.Value).Distinct().Take(20));
    }

    /// <summary>What a study would warn of. If it would refuse the file, that and the warnings so far.</summary>
    private static IReadOnlyList<string> AsRead(bool isOem, string text, string name, FileWarnings soFar)
    {
        try
        {
            if (!isOem)
            {
                var warnings = new FileWarnings();
                TdmRecords.Read(CcsdsSegment.Read(text, name, "TDM", warnings));
                return warnings.Messages;
            }

            return OemFile.Read(text, name).Warnings;
        }
        catch (InvalidDataException error)
        {
            return [.. soFar.Messages,
                $"As {(isOem ? "an oem_file" : "an observations_file")} it is refused. {error.Message}"];
        }
    }
}
