using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

internal readonly record struct TdmRecord(string Keyword, Epoch Epoch, double Value);

/// <param name="Metadata">In the standard's order, without TIME_SYSTEM.</param>
internal sealed record TdmSegment(TimeScale Scale, IReadOnlyList<(string Key, string Value)> Metadata, IReadOnlyList<TdmRecord> Records);

/// <summary>A CCSDS tracking data message (503.0), written in KVN and read in XML too. Values stay in the message's own units.</summary>
internal static class TdmFile
{
    public static string Write(IReadOnlyList<TdmSegment> segments, string comment)
    {
        var text = OemWriter.Header("TDM", segments[0].Records[0].Epoch);
        foreach (var (scale, metadata, records) in segments)
        {
            text.Append($"\nMETA_START\nCOMMENT {comment}\nTIME_SYSTEM = {scale.ToString().ToUpperInvariant()}\n");
            foreach (var (key, value) in metadata)
                text.Append($"{key} = {value.ReplaceLineEndings(" ")}\n");
            text.Append("META_STOP\n\nDATA_START\n");
            var (last, time) = ((Epoch?)null, "");
            foreach (var (keyword, epoch, value) in records)
            {
                (last, time) = (epoch, epoch == last ? time : OemWriter.Time(epoch, scale));
                text.Append($"{keyword} = {time} {value:0.000000000000000E+00}\n");
            }

            text.Append("DATA_STOP\n");
        }

        return text.ToString();
    }

    public static List<TdmSegment> Read(string text, string name, FileWarnings warnings)
    {
        var segments = CcsdsSegment.Read(text, name, "TDM", warnings);
        return [.. segments.Zip(TdmRecords.Read(segments), (segment, records) => new TdmSegment(
            segment.Scale,
            [.. segment.Metadata.Where(entry => entry.Key != "TIME_SYSTEM").Select(entry => (entry.Key, entry.Value.Value))],
            records.ConvertAll(record => new TdmRecord(record.Keyword, record.Time, record.Value))))];
    }
}
