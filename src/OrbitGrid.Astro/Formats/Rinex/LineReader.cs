namespace OrbitGrid.Astro.Formats;

/// <summary>Hands out a file's lines, for a format in which a blank one has a meaning.</summary>
internal sealed class LineReader(string text, string name, FileWarnings warnings)
{
    private const int MaxLength = 10_000;

    private int _at, _number;

    /// <summary>Whether the last line handed out ended the file with no line feed, and so may have been cut.</summary>
    public bool MayBeCut => _at > text.Length;

    public bool IsAtEnd => _at >= text.Length;

    /// <summary>Null at the end.</summary>
    public TextRecord? Next()
    {
        if (IsAtEnd)
            return null;
        var end = text.IndexOf('\n', _at) is >= 0 and var feed ? feed : text.Length;
        _number++;
        if (end - _at > MaxLength)
            throw new TextRecord(name, _number, "").Error($"the line has over {MaxLength} characters. Check that it is a text file");
        var line = new TextRecord(name, _number, text.AsSpan(_at, end - _at).TrimEnd().TrimEnd('\x1a').ToString()) { Warnings = warnings };
        _at = end + 1;
        return line;
    }

    /// <summary>The number of the last line handed out.</summary>
    public int Number => _number;

    /// <summary>The next line, unless it is one to stop at. That one is handed out by a later call.</summary>
    public TextRecord? NextUnless(Func<TextRecord, bool> isStop)
    {
        var before = (_at, _number);
        var line = Next();
        if (line is null || !isStop(line.Value))
            return line;
        (_at, _number) = before;
        return null;
    }

    public TextRecord? NextFilled()
    {
        var line = Next();
        while (line?.Text == "")
            line = Next();
        return line;
    }
}
