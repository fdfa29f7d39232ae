using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;

namespace OrbitGrid.Astro.Formats;

/// <summary>Splits a file into its OPMs or OMMs: in keyword-value notation, in XML, or in the JSON and CSV of the catalogues.</summary>
internal static partial class KeywordMessages
{
    /// <summary>Whether it is OMMs in JSON or CSV.</summary>
    public static bool IsCatalogue(string text) => IsJson(text)
        ? text.Contains("\"MEAN_MOTION\"", StringComparison.OrdinalIgnoreCase)
        : CsvHeader().IsMatch(text.AsSpan(0, Math.Min(text.Length, 4000)));

    /// <param name="kind">OPM or OMM.</param>
    public static List<KeywordBlock> Read(string text, string file, string kind, FileWarnings warnings)
    {
        var top = new TextRecord(file, 1, "") { Warnings = warnings };
        var messages = CcsdsXml.IsXml(text) ? CcsdsXml.Parse(text, top, reader => OfXml(reader, top, kind))
            : IsJson(text) ? OfJson(text, top)
            : IsCatalogue(text) ? OfCsv([.. TextRecord.Of(text, file, warnings).SkipWhile(line => !CsvHeader().IsMatch(line.Text))])
            : OfKvn(CcsdsKvn.Lines(text, file, warnings), kind);
        return messages is [] ? throw top.Error($"the file holds no {kind}. Give a whole one") : messages;
    }

    private static bool IsJson(string text) => text.AsSpan().TrimStart() is ['[' or '{', ..];

    private static List<KeywordBlock> OfKvn(IEnumerable<TextRecord> lines, string kind)
    {
        List<KeywordBlock> messages = [];
        foreach (var line in lines)
        {
            var key = CcsdsKvn.Split(line).Key;

            // The standard has no such markers here, but writers carry them over from the OEM.
            if (key.StartsWith("COMMENT", StringComparison.Ordinal)
                || key is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP")
                continue;
            if (key == $"CCSDS_{kind}_VERS" || messages is [])
                messages.Add(new(line));
            if (kind == "OMM")
                messages[^1].DeferError(() => messages[^1].Add(line));
            else
                messages[^1].Add(line);
        }

        return messages;
    }

    private static List<KeywordBlock> OfXml(XmlReader reader, TextRecord top, string kind)
    {
        List<KeywordBlock> messages = [];
        var isInMessage = false;
        (string Key, string? Unit, TextRecord Line) element = ("", null, top);
        while (reader.Read())
        {
            var name = reader.LocalName.ToUpperInvariant();
            if (reader.NodeType == XmlNodeType.Element)
                element = (name, reader.GetAttribute("units"), top with { Number = ((IXmlLineInfo)reader).LineNumber });
            if (reader.NodeType == XmlNodeType.Element && !isInMessage)
                CcsdsXml.WarnOfOtherMessage(name, element.Line, kind);
            if (name == kind)
            {
                isInMessage = reader.NodeType == XmlNodeType.Element;
                if (isInMessage)
                    messages.Add(new(element.Line));
            }
            else if (isInMessage && reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                messages[^1].Add(element.Key, reader.Value.Trim(), element.Unit, element.Line);
            }
        }

        return messages;
    }

    private static List<KeywordBlock> OfJson(string text, TextRecord line)
    {
        List<KeywordBlock> messages = [];
        var bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { AllowTrailingCommas = true, AllowMultipleValues = true });
        var counted = 0;
        var key = "";
        try
        {
            while (reader.Read())
            {
                line = line with { Number = line.Number + bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n') };
                counted = (int)reader.TokenStartIndex;
                if (reader.TokenType == JsonTokenType.StartObject)
                    messages.Add(new(line));
                else if (reader.TokenType == JsonTokenType.PropertyName)
                    key = reader.GetString()!.ToUpperInvariant();
                else if (reader.TokenType == JsonTokenType.String && messages is not [])
                    messages[^1].Add(key, reader.GetString()!.Trim(), null, line);
                else if (reader.TokenType == JsonTokenType.Number && messages is not [])
                    messages[^1].Add(key, Encoding.UTF8.GetString(reader.ValueSpan), null, line);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw line.Damaged("the JSON is damaged or cut short");
        }

        return messages.FindAll(message => message.Segment.Metadata.Count > 0);
    }

    private static List<KeywordBlock> OfCsv(List<TextRecord> lines)
    {
        var separator = lines[0].Text.Contains(';') ? ';' : lines[0].Text.Contains('\t') ? '\t' : ',';
        var keys = Cells(lines[0].Text.ToUpperInvariant(), separator);
        List<KeywordBlock> messages = [];
        var damaged = new DamagedRecords(lines.Count - 1);
        foreach (var line in lines.Skip(1))
        {
            // Files that were joined repeat their header.
            var cells = Cells(line.Text, separator);
            if (cells.TrueForAll(cell => cell == "") || line.Text == lines[0].Text)
                continue;

            // Trailing tabs are trimmed with the line.
            if (cells.Count > keys.Count || (cells.Count < keys.Count && separator != '\t'))
            {
                damaged.Add(line, "this row",
                    line.Damaged($"the row has {cells.Count} cells, and the header {keys.Count}"));
                continue;
            }

            messages.Add(new(line));
            foreach (var (key, cell) in keys.Zip(cells).Where(column => column.First != ""))
                messages[^1].Add(key, separator == ';' && key != "OBJECT_NAME" ? cell.Replace(',', '.') : cell, null, line);
        }

        return messages;
    }

    private static List<string> Cells(string row, char separator)
    {
        List<StringBuilder> cells = [new()];
        var isQuoted = false;
        foreach (var c in row)
        {
            if (c == '"')
                isQuoted = !isQuoted;
            else if (c == separator && !isQuoted)
                cells.Add(new());
            else
                cells[^1].Append(c);
        }

        return cells.ConvertAll(cell => cell.ToString().Trim());
    }

    // A title may stand above it.
    [GeneratedRegex(
        @"^(?![ \t]*(COMMENT\s|#))(?=[^\n]*\bEPOCH\b)[^\n<=]*\bMEAN_MOTION\b", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex CsvHeader();
}
