using System.Text.RegularExpressions;
using System.Xml;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the segments of a CCSDS message in XML (505.0), alone or in a combined NDM, with or without a namespace.</summary>
internal static partial class CcsdsXml
{
    private static readonly string[] StateElements = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    public static bool IsXml(string text) => text.AsSpan().TrimStart() is ['<', ..];

    public static string? KindOf(string text) =>
        MessageElement().Match(text) is { Success: true } match ? match.Groups[1].Value.ToUpperInvariant() : null;

    public static List<CcsdsSegment> Read(string text, string file, string kind, FileWarnings warnings)
    {
        var top = new TextRecord(file, 1, "") { Warnings = warnings };
        return Parse(text, top, reader => Segments(reader, top, kind)) is [_, ..] segments
            ? segments
            : throw top.Error($"this XML holds no segment of a CCSDS {kind}. Give a whole {kind}");
    }

    /// <summary>Hands a reader that follows no DTD to <paramref name="read"/>, and gives any fault of the XML its line.</summary>
    public static T Parse<T>(string text, TextRecord top, Func<XmlReader, T> read)
    {
        // A declaration must come first, so blank lines above it are skipped, and still counted.
        var body = text.TrimStart();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
            LineNumberOffset = text.AsSpan(0, text.Length - body.Length).Count('\n'),
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(body), settings);
            return read(reader);
        }
        catch (XmlException error)
        {
            var cause = string.Concat(error.Message.Take(160).Select(c => char.IsControl(c) ? ' ' : c)).TrimEnd('.');
            throw (top with { Number = Math.Max(1, error.LineNumber) }).Damaged($"the XML is damaged or cut short ({cause})");
        }
    }

    private static List<CcsdsSegment> Segments(XmlReader reader, TextRecord top, string kind)
    {
        List<CcsdsSegment> segments = [];
        var isInMessage = false;
        while (reader.Read())
        {
            var name = reader.LocalName.ToUpperInvariant();
            if (name == kind)
                isInMessage = reader.NodeType == XmlNodeType.Element;
            if (!isInMessage || reader.NodeType != XmlNodeType.Element)
                continue;

            var line = top with { Number = ((IXmlLineInfo)reader).LineNumber };
            if (name == "METADATA")
            {
                segments.Add(new(line, [], []));
                Children(reader, line).ForEach(child => segments[^1].AddMetadata(child.Name, child.Line.Text, child.Line));
            }
            else if (name == "COVARIANCEMATRIX" && segments is not [])
            {
                segments[^1].Covariances.AddRange(Children(reader, line).OrderBy(child => child.Name != "EPOCH")
                    .Select(child => child.Line with { Text = $"{child.Name} = {child.Line.Text} [{child.Unit}]" }));
            }
            else if (name is "STATEVECTOR" or "OBSERVATION")
            {
                if (segments is [])
                    throw line.Damaged("no metadata come before this record");
                var children = Children(reader, line);
                segments[^1].Data.Add(line with { Text = name == "STATEVECTOR" ? State(children, line) : Observation(children, line) });
            }
        }

        return segments;
    }

    private static string State(List<Child> children, TextRecord line) => string.Join(' ', StateElements.Select(name =>
    {
        if (children.FindAll(child => child.Name == name) is not [{ Line.Text.Length: > 0 } element])
            throw line.Damaged($"a stateVector needs one {name}");
        var unit = name.EndsWith("_DOT", StringComparison.Ordinal) ? "km/s" : "km";
        return element.Unit is null || element.Unit.Equals(unit, StringComparison.OrdinalIgnoreCase)
            ? element.Line.Text
            : throw element.Line.Error($"{name} is in {TextRecord.Quoted(element.Unit)}, where the standard has {unit}. Convert it");
    }));

    private static string Observation(List<Child> children, TextRecord line) =>
        children.OrderBy(child => child.Name != "EPOCH").ToList() is [{ Name: "EPOCH" } epoch, var measurement]
            ? $"{measurement.Name} = {epoch.Line.Text} {measurement.Line.Text}"
            : throw line.Damaged("an observation needs an EPOCH and one measurement");

    /// <summary>The elements inside the reader's, without comments. It is left at the end tag.</summary>
    private static List<Child> Children(XmlReader reader, TextRecord parent)
    {
        List<Child> children = [];
        var depth = reader.Depth;
        if (reader.IsEmptyElement)
            return children;
        while (reader.Read() && reader.Depth > depth)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                var line = parent with { Number = ((IXmlLineInfo)reader).LineNumber };
                children.Add(new(reader.LocalName.ToUpperInvariant(), line, reader.GetAttribute("units")));
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && reader.Depth > depth + 1)
            {
                var line = children[^1].Line;
                children[^1] = children[^1] with { Line = line with { Text = line.Text + reader.Value.Trim() } };
            }
        }

        return children.FindAll(child => child.Name != "COMMENT");
    }

    [GeneratedRegex(@"<(?:\w+:)?(oem|tdm|opm|omm|ocm|aem|apm|acm|cdm|rdm)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex MessageElement();

    /// <param name="Line">Its text is the element's value.</param>
    private sealed record Child(string Name, TextRecord Line, string? Unit);
}
