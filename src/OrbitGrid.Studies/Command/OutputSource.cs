using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

internal enum SourceKind { Reply, Json, Table, Text }

/// <summary>Where a program leaves one output. With nothing set, that is its JSON reply.</summary>
/// <param name="File">Null for what it prints.</param>
internal sealed record OutputSource(string? File, string? Key, string? Column, string? Row, string? Time, string? After, Regex? Pattern)
{
    public static IReadOnlyList<string> Keys { get; } = ["file", "key", "column", "row", "time", "after", "pattern"];

    public SourceKind Kind => After is not null || Pattern is not null ? SourceKind.Text
        : (Column ?? Row ?? Time) is not null || (Key is null && Path.GetExtension(File)?.ToLowerInvariant() is ".csv" or ".tsv")
            ? SourceKind.Table
        : (File ?? Key) is null ? SourceKind.Reply : SourceKind.Json;

    public static OutputSource Read(MapNode? map, bool isSeries)
    {
        var file = Text("file") is { } path ? Layout.Place(path, map!["file"]!.At) : null;
        var source = new OutputSource(file, Text("key"), Text("column"), ReadRow(), Text("time"), Text("after"), ReadPattern());
        if (new[] { source.Key, source.Column ?? source.Row ?? source.Time, source.After, Text("pattern") }.Count(
            way => way is not null) > 1)
            throw map!.At.Error("An output is found in one way: by 'key', by 'column', by 'after' or by 'pattern'. Keep one.");
        if (isSeries ? source.Kind == SourceKind.Text || source.Row is not null : source.Time is not null)
            throw map!.At.Error(
                "A series is two columns of a table, 'time' and 'column', or two lists in JSON. Other outputs have no 'time'.");
        if (source is { Kind: SourceKind.Json, Key: null } && Path.GetExtension(file)?.ToLowerInvariant() != ".json")
            throw map!.At.Error(
                $"Say where in {file} the output stands: 'after' some words, at a 'pattern', in a 'column', or at a JSON 'key'.");
        return source.After?.Trim() == "" ? throw map!["after"]!.At.Error("after needs the words that stand before the value.") : source;

        string? Text(string key) => map?[key] is { IsNull: false } node ? node.AsText(key) : null;

        string? ReadRow() => Text("row") is not { } row ? null
            : int.TryParse(row, out var number) && number > 0 ? $"{number}" : map!["row"]!.AsWord("row", "first", "last", "min", "max");

        Regex? ReadPattern()
        {
            try
            {
                // Its time is in proportion to the text's length, whatever the pattern.
                var pattern = Text("pattern") is { } text ? new Regex(text, RegexOptions.Multiline | RegexOptions.NonBacktracking) : null;
                return pattern?.GetGroupNumbers().Length is null or 2
                    ? pattern
                    : throw new ArgumentException("It has not exactly one group");
            }
            catch (Exception error) when (error is ArgumentException or NotSupportedException)
            {
                throw map!["pattern"]!.At.Error(
                    "pattern needs a regular expression with the value in its one group, such as 'DV=(\\S+)'. "
                    + $"{error.Message.TrimEnd('.')}.");
            }
        }
    }

    /// <summary>The top-level JSON keys that may hold the output: its whole path, and the path's first part.</summary>
    public IEnumerable<(string? File, string Key)> JsonKeys(string output)
    {
        var path = Entry.Normalise(Key ?? output);
        return Kind is SourceKind.Reply or SourceKind.Json ? [(File, path), (File, path.Split('.')[0])] : [];
    }

    public void AddTo(JsonObject json)
    {
        foreach (var (key, value) in Keys.Zip([File, Key, Column, Row, Time, After, Pattern?.ToString()])
            .Where(entry => entry.Second is not null))
            json[key] = value;
    }
}
