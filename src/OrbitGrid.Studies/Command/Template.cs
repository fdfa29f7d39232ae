using System.Text;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>An input deck with gaps, <c>{{name}}</c> or <c>{{name:10.3f}}</c>. Every other byte of it is kept as it is.</summary>
internal sealed partial class Template
{
    private readonly List<(string Before, string Name, NumberFormat Format)> _gaps = [];
    private readonly string _end;
    private readonly List<string> _warnings = [];

    /// <param name="kinds">Of the names that may stand in it.</param>
    /// <exception cref="InvalidDataException">A gap is wrong.</exception>
    private Template(string text, string source, IReadOnlyDictionary<string, FieldKind> kinds, bool isArgument = false)
    {
        var from = 0;
        foreach (Match gap in Gap().Matches(text))
        {
            var name = Entry.Normalise(gap.Groups["name"].Value);
            if (!kinds.TryGetValue(name, out var kind))
                throw Wrong(gap, $"The model has no input {Quote.Of(name)}. {Suggestion.OrList(name, kinds.Keys)}");
            var format = NumberFormat.Parse(gap.Groups["format"].Value.Trim())
                ?? throw Wrong(
                    gap, $"{Quote.Of(gap.Groups["format"].Value)} is no format. Write one as in C, such as 10.3f, 12.5E, 5d or -8s.");
            if (format.NeedsNumber && kind == FieldKind.Text)
                throw Wrong(gap, $"{name} is not a number. Use the format s, or none.");
            if (!isArgument && format is { Type: 'f' or 'F', Precision: 0 })
            {
                var width = format.Width > 0 ? $"{format.Width}" : "";
                _warnings.Add(Wrong(gap, $"The format of {name} writes no decimal point, and Fortran's F10.3 reads 24 "
                    + $"as 0.024. Use {width}.1f if the program reads a real number, or {width}.0d for a whole one.")
                    .Message);
            }

            _gaps.Add((text[from..gap.Index], name, format with { KeepsPoint = !isArgument }));
            from = gap.Index + gap.Length;
        }

        _end = text[from..];
        foreach (Match opening in Opening().Matches(text))
        {
            var next = Gap().Match(text, opening.Index);
            var isGap = next.Success && next.Index == opening.Index;
            if (!isGap && kinds.ContainsKey(Entry.Normalise(opening.Groups["name"].Value)))
                _warnings.Add(Wrong(opening, "This is no gap, and is left as it is. Write {{name}} or {{name:10.3f}}.")
                    .Message);
        }

        InvalidDataException Wrong(Match gap, string why) => new($"{source}:{1 + text.AsSpan(0, gap.Index).Count('\n')}: {why}");
    }

    public IEnumerable<(string Name, NumberFormat Format)> Gaps => _gaps.Select(gap => (gap.Name, gap.Format));

    /// <summary>One for each format .0f, and each text that begins as the gap of an input does and is none.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public static bool HasGap(string text, IReadOnlyDictionary<string, FieldKind> kinds) =>
        Gap().Matches(text).Any(gap => kinds.ContainsKey(Entry.Normalise(gap.Groups["name"].Value)));

    // As Latin-1, any bytes come back unchanged. A mark of Unicode is an editor's, which no old program expects.
    public static Template Of(DataFile file, IReadOnlyDictionary<string, FieldKind> kinds)
    {
        var content = file.ReadBytes();
        if (content is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [not 0, 0, ..] or [0, not 0, ..])
            content = Encoding.UTF8.GetBytes(file.ReadText());
        return new(Encoding.Latin1.GetString(content), file.Name, kinds);
    }

    /// <summary>
    /// Null unless the argument is one gap, perhaps after an option's name. Any other may be a script with braces of its own.
    /// </summary>
    public static Template? OfArgument(string text, IReadOnlyDictionary<string, FieldKind> kinds) =>
        Gap().Match(text) is { Success: true } gap && gap.Index + gap.Length == text.Length
        && text[..gap.Index].All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '=' or '/' or ':')
        && kinds.ContainsKey(Entry.Normalise(gap.Groups["name"].Value))
        ? new(text, "run", kinds, isArgument: true) : null;

    /// <exception cref="RunFailedException">A value does not fit its gap.</exception>
    public byte[] Fill(Func<string, object?> valueOf)
    {
        var text = new StringBuilder();
        foreach (var (before, name, format) in _gaps)
            text.Append(before).Append(Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(format.Apply(name, valueOf(name)))));
        return Encoding.Latin1.GetBytes(text.Append(_end).ToString());
    }

    [GeneratedRegex(@"\{\{[ \t]*(?<name>[A-Za-z][\w-]{0,80})[ \t]*(:(?<format>[^{}\n]{0,40}))?\}\}")]
    private static partial Regex Gap();

    [GeneratedRegex(@"\{\{[ \t]*(?<name>[A-Za-z][\w-]{0,80}( [A-Za-z]\w{0,80}){0,8})")]
    private static partial Regex Opening();
}
