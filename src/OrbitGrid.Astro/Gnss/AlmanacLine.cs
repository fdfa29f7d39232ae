namespace OrbitGrid.Astro.Gnss;

/// <summary>A line of an almanac file that is not blank, and its place for messages.</summary>
internal sealed record AlmanacLine(string File, int Number, string Text)
{
    public string[] Words => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static IReadOnlyList<AlmanacLine> Split(string text, string file) =>
    [
        .. text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => new AlmanacLine(file, index + 1, line.Trim()))
            .Where(line => line.Text != "" && line.Text[0] != '#'),
    ];

    public InvalidDataException Error(string causeAndCure) => new($"{File}:{Number}: {causeAndCure}");
}
