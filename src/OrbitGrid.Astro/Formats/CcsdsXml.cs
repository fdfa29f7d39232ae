using System.Text.RegularExpressions;
using System.Xml;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the segments of a CCSDS message in XML (505.0), alone or in a combined NDM, with or without a namespace.</summary>
internal static partial class CcsdsXml
{
    private static readonly string[] StateElements = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
    private static readonly string[] AccelerationElements = ["X_DDOT", "Y_DDOT", "Z_DDOT"];
    private static readonly string[] Containers = ["BODY", "SEGMENT", "DATA"];
    private static readonly string[] Messages = ["OEM", "TDM", "OPM", "OMM", "OCM", "AEM", "APM", "ACM", "CDM", "RDM"];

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

    /// <summary>Warns if the element is a message of another kind in a combined NDM.</summary>
    public static void WarnOfOtherMessage(string element, TextRecord line, string kind)
    {
        if (element != kind && Messages.Contains(element))
            line.Warn($"this {element} is left out, since the file is read for its {kind}");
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
            var line = top with { Number = ((IXmlLineInfo)reader).LineNumber };
            if (isInMessage && reader.NodeType == XmlNodeType.Text)
                line.Warn("this text stands outside any keyword's element, and is left out");
            if (reader.NodeType != XmlNodeType.Element)
                continue;

            if (!isInMessage)
            {
                WarnOfOtherMessage(name, line, kind);
            }
            else if (name == kind)
            {
                if (reader.GetAttribute("version") is { } version)
                    CcsdsKeywords.CheckHeader($"CCSDS_{kind}_VERS", version, line, kind);
            }
            else if (name == "HEADER")
            {
                foreach (var child in Children(reader, line))
                    CcsdsKeywords.CheckHeader(child.Name, child.Line.Text, child.Line, kind);
            }
            else if (name == "METADATA")
            {
                segments.Add(new(line, [], []));
                foreach (var child in Children(reader, line))
                    segments[^1].AddMetadata(child.Name, child.Line.Text, child.Line, child.Unit);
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
                AddRecord(segments[^1], name, Children(reader, line), line);
            }
            else if (name == "COMMENT")
            {
                Children(reader, line);
            }
            else if (!Containers.Contains(name))
            {
                line.Warn($"{TextRecord.Quoted(name)} is no element of this message, and is left out");
                Children(reader, line);
            }
        }

        return segments;
    }

    private static void AddRecord(CcsdsSegment segment, string element, List<Child> children, TextRecord line)
    {
        var isState = element == "STATEVECTOR";
        foreach (var child in children.FindAll(child => !IsKnown(child.Name) && (isState || children.Count > 2)))
        {
            child.Line.Warn($"{TextRecord.Quoted(child.Name)} is no element of a record, and is left out");
            children.Remove(child);
        }

        try
        {
            segment.Data.Add(line with { Text = isState ? State(children, line) : Observation(children, line) });
        }
        catch (InvalidDataException error)
        {
            segment.Unreadable.Add((line, error));
        }

        bool IsKnown(string name) => isState
            ? StateElements.Contains(name) || AccelerationElements.Contains(name)
            : name == "EPOCH" || CcsdsKeywords.TdmData.ContainsKey(name);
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
            ? $"{measurement.Name} = {epoch.Line.Text} "
                + $"{measurement.Line.Text}{(measurement.Unit is { } unit ? $" [{unit}]" : "")}"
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
