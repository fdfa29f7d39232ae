using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>
/// One segment of a CCSDS message, whichever notation it came in: its metadata, and its data without comments and covariances.
/// </summary>
/// <param name="Data">Each record as keyword-value notation writes it, with its line in the file.</param>
internal sealed partial record CcsdsSegment(
    TextRecord Start, Dictionary<string, (string Value, TextRecord Line)> Metadata, List<TextRecord> Data)
{
    private static readonly Dictionary<string, string> KeywordsByWords =
        CcsdsKeywords.OemMetadata.Union(CcsdsKeywords.TdmMetadata.Keys).Append("COV_REF_FRAME")
            .ToDictionary(SortedWords);

    /// <summary>
    /// Records whose XML could not be turned into a line of <see cref="Data"/>, each with the reason.
    /// </summary>
    public List<(TextRecord Line, InvalidDataException Error)> Unreadable { get; } = [];

    /// <summary>The units that the file writes beside its metadata, by keyword.</summary>
    public Dictionary<string, string> Units { get; } = [];

    /// <summary>The lines of an OEM's covariances, as keyword-value notation writes them.</summary>
    public List<TextRecord> Covariances { get; } = [];

    public string TimeSystem => Required("TIME_SYSTEM").Value.ToUpperInvariant();

    /// <summary>Whether its times count from an event, or by a clock, that the message does not tie to any time scale.</summary>
    public bool IsRelative => TimeSystem is "MET" or "MRT" or "SCLK" or "GMST";

    /// <summary>The scale in which its times are written back.</summary>
    public TimeScale Scale => Time("2000-01-01T00:00:00", Start).Scale;

    /// <summary>OEM, TDM or another message's name, if the text starts as one does.</summary>
    public static string? KindOf(string text) => CcsdsXml.IsXml(text) ? CcsdsXml.KindOf(text) : CcsdsKvn.KindOf(text);

    /// <param name="kind">OEM or TDM.</param>
    public static List<CcsdsSegment> Read(string text, string file, string kind, FileWarnings warnings)
    {
        var segments = CcsdsXml.IsXml(text)
            ? CcsdsXml.Read(text, file, kind, warnings)
            : CcsdsKvn.Read(text, file, kind, warnings);
        segments.ForEach(segment => CcsdsKeywords.CheckMetadata(segment, kind));
        return segments;
    }

    /// <summary>A key with the words of a keyword, in another order or spelling, is taken for it.</summary>
    public void AddMetadata(string key, string value, TextRecord line, string? unit = null)
    {
        var keyword = KeywordsByWords.GetValueOrDefault(SortedWords(key), key);
        if (keyword != key && !Metadata.ContainsKey(keyword))
            line.Warn($"{TextRecord.Quoted(key)} is no CCSDS keyword, and is read as {keyword}");
        if (keyword != key && Metadata.ContainsKey(keyword))
            line.Warn($"{keyword} is given already, so {TextRecord.Quoted(key)} is left out");
        else if (!Metadata.TryAdd(keyword, (value, line)) && Metadata[keyword].Value != value)
            throw line.Damaged($"{TextRecord.Quoted(keyword)} is given twice");
        else if (unit is not null)
            Units[keyword] = unit;
    }

    public (string Value, TextRecord Line) Required(string key) =>
        Metadata.TryGetValue(key, out var entry) && entry.Value != "" ? entry : throw Start.Error($"this segment has no {key}. Add it");

    /// <summary>
    /// START_TIME or STOP_TIME, which only describe the data; null if it is absent or cannot be read.
    /// </summary>
    public Epoch? DeclaredTime(string key)
    {
        try
        {
            return IsRelative || Metadata.GetValueOrDefault(key).Value is null or "" ? null : Time(key);
        }
        catch (InvalidDataException)
        {
            Metadata[key].Line.Warn($"{key} is no time, and is left out");
            return null;
        }
    }

    public Epoch? Time(string key) => Metadata.TryGetValue(key, out var entry) ? Time(entry.Value, entry.Line) : null;

    /// <summary>A calendar date, a day of the year, or the Julian date that version 1 allows.</summary>
    public Epoch Time(string text, TextRecord line)
    {
        if (TimeSystem is not ("UTC" or "TAI" or "TT" or "TDT" or "TDB" or "TCB" or "TCG" or "GPS" or "UT1"))
        {
            throw Metadata["TIME_SYSTEM"].Line.Error($"the time system {TextRecord.Quoted(TimeSystem)} is not supported"
                + $"{(IsRelative ? ", as the message does not tie it to a date" : "")}. Use UTC, TAI, TT, TDB, TCB, TCG, GPS or UT1");
        }

        var written = $"{(double.TryParse(text.TrimEnd('Z'), out _) ? "JD " : "")}{text.TrimEnd('Z')} {TimeSystem}";
        try
        {
            return Epoch.Parse(written);
        }
        catch (FormatException error)
        {
            // A writer that rounds 59.9996 s prints 60.000, where there is no leap second.
            if (!Epoch.TryParse(SecondSixty().Replace(written, ":59"), null, out var secondBefore))
                throw line.Error(error.Message.TrimEnd('.'));
            line.Warn("second 60 is no leap second here, and is carried into the next minute");
            return secondBefore + 1;
        }
    }

    private static string SortedWords(string key) => string.Join('_', key.Replace("CENTRE", "CENTER").Replace("USABLE", "USEABLE")
        .Split([' ', '\t', '_', '-'], StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal));

    [GeneratedRegex(@"(?<=:\d\d):60(?=(\.0*)? )")]
    private static partial Regex SecondSixty();
}
