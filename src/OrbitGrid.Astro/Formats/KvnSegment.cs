using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>
/// One segment of a CCSDS message in keyword-value notation: its metadata, and its data lines without comments and covariances.
/// </summary>
internal sealed partial record KvnSegment(
    TextRecord Start, Dictionary<string, (string Value, TextRecord Line)> Metadata, List<TextRecord> Data)
{
    public string TimeSystem => Required("TIME_SYSTEM").Value.ToUpperInvariant();

    /// <summary>Whether its times count from an event, or by a clock, that the message does not tie to any time scale.</summary>
    public bool IsRelative => TimeSystem is "MET" or "MRT" or "SCLK" or "GMST";

    /// <summary>The scale in which its times are written back.</summary>
    public TimeScale Scale => Time("2000-01-01T00:00:00", Start).Scale;

    /// <summary>OEM, TDM or another message's name, if the text starts as one does.</summary>
    public static string? KindOf(string text) =>
        Version().Match(text) is { Success: true } match ? match.Groups[1].Value.ToUpperInvariant() : null;

    /// <param name="kind">OEM or TDM.</param>
    public static List<KvnSegment> Read(string text, string file, string kind)
    {
        List<KvnSegment> segments = [];
        var (block, recognised) = ("", false);
        foreach (var line in TextRecord.Of(text, file)
            .Where(line => line.Text.Trim() != "" && !line.Text.TrimStart().StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase)))
        {
            var (key, value) = Split(line);
            if (!(recognised |= key == $"CCSDS_{kind}_VERS"))
                throw line.Error(
                    $"this is not a CCSDS {kind} in keyword-value notation, which starts with CCSDS_{kind}_VERS. XML is not read");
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
            : throw new InvalidDataException(
                $"{file}:1: this {kind} is empty or cut short{(block == "" ? "" : $": {block}_STOP is missing")}. Give a whole one.");
    }

    /// <summary>The keyword in capitals, and the value without any unit in brackets.</summary>
    public static (string Key, string Value) Split(TextRecord line) =>
        line.Text.Split('=', 2) is [var key, var value]
            ? (key.Trim().ToUpperInvariant(), Unit().Replace(value, "").Trim())
            : (line.Text.Trim().ToUpperInvariant(), "");

    public (string Value, TextRecord Line) Required(string key) =>
        Metadata.TryGetValue(key, out var entry) && entry.Value != "" ? entry : throw Start.Error($"this segment has no {key}. Add it");

    public Epoch? Time(string key) => Metadata.TryGetValue(key, out var entry) ? Time(entry.Value, entry.Line) : null;

    /// <summary>A calendar date, a day of the year, or the Julian date that version 1 allows.</summary>
    public Epoch Time(string text, TextRecord line)
    {
        if (TimeSystem is not ("UTC" or "TAI" or "TT" or "TDT" or "TDB" or "TCB" or "TCG" or "GPS" or "UT1"))
        {
            throw Metadata["TIME_SYSTEM"].Line.Error($"the time system {TextRecord.Quoted(TimeSystem)} is not supported"
                + $"{(IsRelative ? ", as the message does not tie it to a date" : "")}. Use UTC, TAI, TT, TDB, TCB, TCG, GPS or UT1");
        }

        try
        {
            return Epoch.Parse($"{(text.Contains('-') ? "" : "JD ")}{text.TrimEnd('Z')} {TimeSystem}");
        }
        catch (FormatException error)
        {
            throw line.Error(error.Message.TrimEnd('.'));
        }
    }

    [GeneratedRegex(@"\A(?:\s*COMMENT.*\n)*\s*CCSDS_(\w+)_VERS", RegexOptions.IgnoreCase)]
    private static partial Regex Version();

    [GeneratedRegex(@"\[[^\[\]]*\]\s*$")]
    private static partial Regex Unit();
}
