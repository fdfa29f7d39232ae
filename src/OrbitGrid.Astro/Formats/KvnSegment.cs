using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>One segment of a CCSDS message in keyword-value notation: its metadata, and its data lines without comments and covariances.</summary>
internal sealed partial record KvnSegment(TextRecord Start, Dictionary<string, (string Value, TextRecord Line)> Metadata, List<TextRecord> Data)
{
    public TimeScale Scale => Required("TIME_SYSTEM").Value is var name && Enum.TryParse<TimeScale>(name, ignoreCase: true, out var scale) && char.IsLetter(name[0])
        ? scale
        : throw Metadata["TIME_SYSTEM"].Line.Error($"the time system {TextRecord.Quoted(Metadata["TIME_SYSTEM"].Value)} is not supported. Use UTC, TAI, TT, TDB, GPS or UT1");

    /// <param name="kind">OEM or TDM.</param>
    public static List<KvnSegment> Read(string text, string file, string kind)
    {
        List<KvnSegment> segments = [];
        var (block, recognised) = ("", false);
        foreach (var line in TextRecord.Of(text, file).Where(line => line.Text.Trim() != "" && !line.Text.TrimStart().StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase)))
        {
            var (key, value) = Split(line);
            if (!(recognised |= key == $"CCSDS_{kind}_VERS"))
                throw line.Error($"this is not a CCSDS {kind} in keyword-value notation, which starts with CCSDS_{kind}_VERS. XML is not read");
            if (key is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP" or "DATA_START" or "DATA_STOP")
            {
                if (key.EndsWith("_START", StringComparison.Ordinal) ? block != "" : block != key[..^5])
                    throw line.Damaged($"{key} is out of place");
                block = block == "" ? key[..^6] : "";
                if (block == "META")
                    segments.Add(new(line, [], []));
            }
            else if (block == "META" && !segments[^1].Metadata.TryAdd(key, (value, line)))
            {
                throw line.Damaged($"{TextRecord.Quoted(key)} is given twice");
            }
            else if (block is "" or "DATA" && segments.Count > 0)
            {
                segments[^1].Data.Add(line);
            }
        }

        return segments.Count > 0 && block == "" ? segments
            : throw new InvalidDataException($"{file}:1: this {kind} is empty or cut short{(block == "" ? "" : $": {block}_STOP is missing")}. Give a whole one.");
    }

    /// <summary>The keyword in capitals, and the value without any unit in brackets.</summary>
    public static (string Key, string Value) Split(TextRecord line) =>
        line.Text.Split('=', 2) is [var key, var value] ? (key.Trim().ToUpperInvariant(), Unit().Replace(value, "").Trim()) : (line.Text.Trim().ToUpperInvariant(), "");

    public (string Value, TextRecord Line) Required(string key) =>
        Metadata.TryGetValue(key, out var entry) && entry.Value != "" ? entry : throw Start.Error($"this segment has no {key}. Add it");

    public Epoch? Time(string key) => Metadata.TryGetValue(key, out var entry) ? Time(entry.Value, entry.Line) : null;

    public Epoch Time(string text, TextRecord line) =>
        Epoch.TryParse($"{text.TrimEnd('Z')} {Scale}", null, out var epoch) ? epoch : throw line.Damaged($"{TextRecord.Quoted(text)} is not a time");

    [GeneratedRegex(@"\[[^\[\]]*\]\s*$")]
    private static partial Regex Unit();
}
