namespace OrbitGrid.Astro.Formats;

/// <summary>What a reader dropped, mended or guessed: one message for each kind of thing, at the first line where it happened.</summary>
internal sealed class FileWarnings
{
    private readonly OrderedDictionary<string, (string File, SortedSet<int> Lines)> _byText = [];

    public IReadOnlyList<string> Messages => [..
        from entry in _byText
        let lines = entry.Value.Lines
        let others = lines.Count == 1 ? "" : $" The same holds for {lines.Count - 1} more, the last on line {lines.Max}."
        select $"{entry.Value.File}:{lines.Min}: {entry.Key}.{others}"];

    public void Add(TextRecord line, string text)
    {
        if (!_byText.TryGetValue(text, out var places))
            _byText[text] = places = (line.File, []);
        places.Lines.Add(line.Number);
    }
}
