using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Keywords that stand once each, whichever notation they came in: a message, a manoeuvre or a covariance.</summary>
internal sealed class KeywordBlock(TextRecord start)
{
    private static readonly string[] Descriptive =
    [
        "CCSDS_OPM_VERS", "CCSDS_OMM_VERS", "CLASSIFICATION", "CREATION_DATE", "ORIGINATOR", "MESSAGE_ID", "OBJECT_NAME", "OBJECT_ID",
        "CENTER_NAME", "REF_FRAME", "REF_FRAME_EPOCH", "TIME_SYSTEM", "EPOCH",
    ];

    private InvalidDataException? _error;

    /// <summary>The keywords as a segment's metadata, which knows how to read times and frames.</summary>
    public CcsdsSegment Segment { get; } = new(start, [], []);

    public TextRecord Start => Segment.Start;

    /// <summary>The blocks of MAN_ keywords.</summary>
    public List<KeywordBlock> Manoeuvres { get; } = [];

    /// <summary>A keyword without a value counts as absent.</summary>
    public void Add(string key, string value, string? unit, TextRecord line)
    {
        if (value == "")
            return;
        if (key.StartsWith("MAN_", StringComparison.Ordinal))
        {
            if (Manoeuvres is [] || Manoeuvres[^1].Has(key))
                Manoeuvres.Add(new(line));
            Manoeuvres[^1].Segment.AddMetadata(key, value, line, unit);
        }
        else if (key != "COMMENT" && !key.StartsWith("USER_DEFINED", StringComparison.Ordinal))
        {
            Segment.AddMetadata(key, value, line, unit);
        }
    }

    /// <summary>Adds a line such as <c>X = 6655.9942 [km]</c>.</summary>
    public void Add(TextRecord line)
    {
        if (!line.Text.Contains('='))
            throw line.Damaged("this is not a keyword, an equals sign and a value");
        var (key, value) = CcsdsKvn.Split(line);
        Add(key.Replace(' ', '_'), value, CcsdsKvn.UnitOf(line), line);
    }

    /// <summary>
    /// Keeps the error of <paramref name="add"/> for <see cref="RequireSound"/>, so that it stops no other block.
    /// </summary>
    public void DeferError(Action add)
    {
        try
        {
            add();
        }
        catch (InvalidDataException error)
        {
            _error ??= error;
        }
    }

    /// <summary>Throws the first error that was deferred, if there is one.</summary>
    public void RequireSound()
    {
        if (_error is not null)
            throw _error;
    }

    public bool Has(string key) => Segment.Metadata.ContainsKey(key);

    public string? Text(string key) => Segment.Metadata.GetValueOrDefault(key).Value;

    public TextRecord Line(string key) => Required(key).Line;

    public (string Value, TextRecord Line) Required(string key) =>
        Has(key) ? Segment.Metadata[key] : throw Start.Error($"{key} is missing from the block that starts here. Add it");

    /// <summary>The time that a keyword of this block, or of one inside it, gives.</summary>
    public Epoch Time((string Value, TextRecord Line) keyword) => Segment.Time(keyword.Value, keyword.Line);

    /// <param name="unit">The standard's, which the file may repeat but not change.</param>
    public double Real(string key, string? unit = null)
    {
        var (value, line) = Required(key);
        if (unit is not null && Segment.Units.TryGetValue(key, out var given) && Plain(given) != Plain(unit))
            throw line.Error($"{key} is in {TextRecord.Quoted(given)}, where the standard has {unit}. Convert it");
        var number = line.Real(value, key);
        return Math.Abs(number) < 1e30 ? number : throw line.Damaged($"{key} is too large");
    }

    public double NotNegative(string key, string? unit = null) =>
        Real(key, unit) is >= 0 and var number ? number : throw Line(key).Error($"{key} is negative. Give 0 or more");

    /// <summary>A misspelt optional keyword would otherwise be lost without a word.</summary>
    public void WarnOfOthers(params string[] known)
    {
        foreach (var key in Segment.Metadata.Keys.Except(known).Except(Descriptive))
            Line(key).Warn($"{TextRecord.Quoted(key)} is no keyword of this message, and is left out");
    }

    private static string Plain(string unit) => string.Concat(unit.ToUpperInvariant().Replace('²', '2').Where(c => !"*^ ".Contains(c)));
}
