using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A record of a TDM, in the message's own units, with the line that holds it.</summary>
internal readonly record struct TdmLine(string Keyword, Epoch Time, double Value, TextRecord Line);

/// <summary>Reads the records of a TDM, and warns of those that are damaged, unknown or doubtful.</summary>
internal static class TdmRecords
{
    /// <summary>The sound records of each segment.</summary>
    public static List<List<TdmLine>> Read(IReadOnlyList<CcsdsSegment> segments)
    {
        var all = DamagedRecords.Read(segments, "this record", (segment, line) =>
        {
            var (keyword, time, value) = Split(line);
            return new TdmLine(keyword, segment.Time(time, line), value, line);
        });
        foreach (var (segment, records) in segments.Zip(all))
        {
            RemoveUnknown(records);
            CheckSpan(segment, records);
            CheckUnits(segment, records);
            CheckQuality(segment);
            TdmParticipants.Check(segment, records);
        }

        return all;
    }

    /// <summary>A data line, with its time as it is written.</summary>
    public static (string Keyword, string Time, double Value) Split(TextRecord line) =>
        CcsdsKvn.Split(line) is var (keyword, rest)
            && rest.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var time, var value]
            ? (keyword, time, line.Real(value, TextRecord.Quoted(keyword)))
            : throw line.Damaged("a record needs the form KEYWORD = time value");

    private static void RemoveUnknown(List<TdmLine> records)
    {
        foreach (var record in records.Where(IsUnknown))
            record.Line.Warn($"{TextRecord.Quoted(record.Keyword)} is no keyword of a TDM's data, and is left out");
        records.RemoveAll(IsUnknown);

        static bool IsUnknown(TdmLine record) => !CcsdsKeywords.TdmData.ContainsKey(record.Keyword);
    }

    /// <summary>One mistyped date would stretch the arc of a fit by days or years.</summary>
    private static void CheckSpan(CcsdsSegment segment, List<TdmLine> records)
    {
        var start = segment.DeclaredTime("START_TIME");
        var stop = segment.DeclaredTime("STOP_TIME");
        var outside = records.FindAll(IsOutside);
        var areFew = DamagedRecords.AreFew(outside.Count, records.Count);
        foreach (var record in outside)
        {
            record.Line.Warn("this record lies over a day outside its segment's START_TIME and STOP_TIME, "
                + (areFew ? "and is left out" : "and is used all the same. Check the dates"));
        }

        if (areFew)
            records.RemoveAll(IsOutside);

        // A carrier or a clock may have been set long before the tracking.
        bool IsOutside(TdmLine record) =>
            (start - record.Time > Epoch.SecondsPerDay || record.Time - stop > Epoch.SecondsPerDay)
            && !record.Keyword.StartsWith("TRANSMIT_", StringComparison.Ordinal)
            && !record.Keyword.StartsWith("CLOCK_", StringComparison.Ordinal);
    }

    private static void CheckUnits(CcsdsSegment segment, List<TdmLine> records)
    {
        var rangeUnit = segment.Metadata.GetValueOrDefault("RANGE_UNITS").Value ?? "km";
        foreach (var (key, unit) in segment.Units)
            Check(key, unit, CcsdsKeywords.TdmMetadata.GetValueOrDefault(key), segment.Metadata[key].Line);
        foreach (var record in records)
        {
            if (CcsdsKvn.UnitOf(record.Line) is { } unit)
                Check(record.Keyword, unit, CcsdsKeywords.TdmData[record.Keyword], record.Line);
        }

        void Check(string key, string given, string? standard, TextRecord line)
        {
            var expected = key is "RANGE" or "RANGE_MODULUS" or "CORRECTION_RANGE" ? rangeUnit : standard;
            if (expected is not null && !given.Equals(expected, StringComparison.OrdinalIgnoreCase))
            {
                line.Warn($"{key} is marked as {TextRecord.Quoted(given)}, "
                    + $"but is read in {TextRecord.Quoted(expected)}, as the standard has it. Convert it");
            }
        }
    }

    private static void CheckQuality(CcsdsSegment segment)
    {
        if (segment.Metadata.TryGetValue("DATA_QUALITY", out var quality)
            && quality.Value.Trim('\'', '"').ToUpperInvariant() is not ("RAW" or "VALIDATED" or ""))
        {
            quality.Line.Warn(
                $"DATA_QUALITY is {TextRecord.Quoted(quality.Value)}, and this segment's data get the same "
                + "weight as any others. Remove the segment if they are not to be trusted");
        }
    }
}
