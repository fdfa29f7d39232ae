using System.Text.RegularExpressions;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the segments of a CCSDS message in keyword-value notation.</summary>
internal static partial class CcsdsKvn
{
    public static string? KindOf(string text) =>
        Version().Match(text) is { Success: true } match ? match.Groups[1].Value.ToUpperInvariant() : null;

    public static List<CcsdsSegment> Read(string text, string file, string kind, FileWarnings warnings)
    {
        List<CcsdsSegment> segments = [];
        var block = "";
        var recognised = false;
        foreach (var line in TextRecord.Of(text, file, warnings)
            .Where(line => !line.Text.TrimStart().StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase)))
        {
            var (key, value) = Split(line);
            recognised |= key == $"CCSDS_{kind}_VERS";
            if (!recognised)
                throw line.Error($"this is not a CCSDS {kind}, which starts with CCSDS_{kind}_VERS or is XML. Give one");
            if (key is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP" or "DATA_START" or "DATA_STOP")
            {
                if (key.EndsWith("_START", StringComparison.Ordinal) ? block != "" : block != key[..^5])
                    throw line.Damaged($"{key} is out of place");
                block = block == "" ? key[..^6] : "";
                if (block == "META")
                    segments.Add(new(line, [], []));
            }
            else if (block == "META")
            {
                segments[^1].AddMetadata(key, value, line);
            }
            else if (block == "COVARIANCE" && segments.Count > 0)
            {
                segments[^1].Covariances.Add(line);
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

    [GeneratedRegex(@"\A(?:\s*COMMENT.*\n)*\s*CCSDS_(\w+)_VERS", RegexOptions.IgnoreCase)]
    private static partial Regex Version();

    [GeneratedRegex(@"\[[^\[\]]*\]\s*$")]
    private static partial Regex Unit();
}
