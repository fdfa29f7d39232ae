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
        foreach (var line in Lines(text, file, warnings).Where(line => !StartsWith(line, "COMMENT")))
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
                segments[^1].AddMetadata(key, value, line, UnitOf(line));
            }
            else if (block == "COVARIANCE" && segments.Count > 0)
            {
                segments[^1].Covariances.Add(line);
            }
            else if (segments is [] || key == $"CCSDS_{kind}_VERS" || CcsdsKeywords.Header.Contains(key))
            {
                // A header also stands between two messages that were joined into one file.
                CcsdsKeywords.CheckHeader(key, value, line, kind);
            }
            else
            {
                segments[^1].Data.Add(line);
            }
        }

        if (segments is [.., var last] && EndsWithinNumber(text, last.Data))
        {
            last.Data[^1].Warn(
                "the file seems to be cut short within this line's last number, so the line is left out");
            last.Data.RemoveAt(last.Data.Count - 1);
        }

        return segments.Count > 0 && block == "" ? segments
            : throw new InvalidDataException(
                $"{file}:1: this {kind} is empty or cut short{(block == "" ? "" : $": {block}_STOP is missing")}. Give a whole one.");
    }

    /// <summary>A message's lines from its version on. An earlier line draws a warning, unless a COMMENT.</summary>
    public static IEnumerable<TextRecord> Lines(string text, string file, FileWarnings warnings)
    {
        var isPreamble = KindOf(text) is not null;
        foreach (var line in TextRecord.Of(text, file, warnings))
        {
            isPreamble = isPreamble && !StartsWith(line, "CCSDS_");
            if (!isPreamble)
                yield return line;
            else if (!StartsWith(line, "COMMENT"))
                line.Warn("this line stands before the message's version and is no COMMENT, so it is left out");
        }
    }

    /// <summary>The keyword in capitals, and the value without any unit in brackets.</summary>
    public static (string Key, string Value) Split(TextRecord line) =>
        line.Text.Split('=', 2) is [var key, var value]
            ? (key.Trim().ToUpperInvariant(), Unit().Replace(value, "").Trim())
            : (line.Text.Trim().ToUpperInvariant(), "");

    /// <summary>The unit in brackets at the end of a line; null if there is none.</summary>
    public static string? UnitOf(TextRecord line) =>
        line.Text.EndsWith(']') && Unit().Match(line.Text).Value.Trim(' ', '\t', '[', ']') is not "" and var unit
            ? unit
            : null;

    /// <summary>
    /// Whether the text stops in its last record, whose last number is shorter than the even ones above it.
    /// </summary>
    private static bool EndsWithinNumber(string text, List<TextRecord> data)
    {
        const int Compared = 5;
        if (data.Count <= Compared || !text.EndsWith(data[^1].Text, StringComparison.Ordinal))
            return false;
        var lengths = data[^(Compared + 1)..].ConvertAll(line => line.Words()[^1].TrimStart('-', '+').Length);
        return lengths[..^1].Distinct().Count() == 1 && lengths[^1] < lengths[0];
    }

    private static bool StartsWith(TextRecord line, string word) =>
        line.Text.AsSpan().TrimStart().StartsWith(word, StringComparison.OrdinalIgnoreCase);

    // Up to 50 lines of anything, such as another program's comments or a mail's header, may come first.
    [GeneratedRegex(@"\A(?:.*\n){0,50}?(?:\s*COMMENT.*\n)*\s*CCSDS_(\w+)_VERS", RegexOptions.IgnoreCase)]
    private static partial Regex Version();

    [GeneratedRegex(@"\[[^\[\]]*\]\s*$")]
    private static partial Regex Unit();
}
