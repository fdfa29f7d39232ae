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
        var records = (
            from segment in segments
            from line in segment.Data
            let time = isOem ? OemFile.State(line).Time : TdmFile.Record(line).Time
            select (Text: $"{time} {segment.TimeSystem}", Epoch: segment.IsRelative ? (Epoch?)null : segment.Time(time, line))).ToList();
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
                        ("holds", FileFacts.Tally(segments.SelectMany(segment => segment.Data).Select(line => CcsdsKvn.Split(line).Key))),
                    },
            ],
            Notes = isOem ? [.. segments.Select(EndsEarly).OfType<string>().Take(1), .. AsFlown(text, name)] : warnings.Messages,
        };

        string Values(string key) => string.Join(", ",
            segments.SelectMany(segment => segment.Metadata).Where(entry => entry.Key.StartsWith(key, StringComparison.Ordinal))
                .Select(entry => entry.Value.Value).Distinct().Take(20));
    }

    private static string? EndsEarly(CcsdsSegment segment) =>
        !segment.IsRelative && segment.Data is [.., var last] && segment.Time("STOP_TIME") - segment.Time(last.Words()[0], last) > 1
            ? $"The states end on line {last.Number}, before their segment's STOP_TIME. Is the file cut short?"
            : null;

    private static IReadOnlyList<string> AsFlown(string text, string name)
    {
        try
        {
            return OemFile.Read(text, name).Warnings;
        }
        catch (InvalidDataException error)
        {
            return [$"As an oem_file it is refused. {error.Message}"];
        }
    }
}
