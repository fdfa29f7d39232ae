using System.Text.Json;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Reads a program's outputs from what it printed: one JSON object, alone or as the last line.</summary>
internal static partial class Reply
{
    /// <exception cref="RunFailedException">There is no such object, or it is not what was declared.</exception>
    public static object?[] Read(string printed, IReadOnlyList<Field> outputs, StudyContext context)
    {
        var last = printed.TrimEnd().Split('\n')[^1];
        var reply = Parse(printed) ?? Parse(last)
            ?? throw new RunFailedException($"The program printed no JSON object. Its last line was {Quote.Of(last)}.");
        var values = reply.EnumerateObject().ToLookup(entry => Entry.Normalise(entry.Name), entry => entry.Value);
        foreach (var name in values.Select(entry => entry.Key).Except(outputs.Select(output => output.Name)))
            context.Warn($"The program gives {Quote.Of(name)}, which is not under 'outputs' and is not kept.");

        return [.. outputs.Select(output => values.Contains(output.Name)
            ? Value(output, values[output.Name].Last())
            : throw new RunFailedException($"The program gave no {output.Name}. It may give null."))];
    }

    private static object? Value(Field output, JsonElement json) => (output.Kind, json.ValueKind) switch
    {
        (_, JsonValueKind.Null) => null,
        (FieldKind.Real, JsonValueKind.Number) => json.GetDouble(),
        (FieldKind.Integer, JsonValueKind.Number) when json.TryGetDecimal(out var whole) && decimal.IsInteger(whole)
            && Math.Abs(whole) <= long.MaxValue => (long)whole,
        (FieldKind.Boolean, JsonValueKind.True or JsonValueKind.False) => json.GetBoolean(),
        (FieldKind.Text, JsonValueKind.String) => json.GetString(),
        _ => throw new RunFailedException(
            $"The program gave {output.Name} as {Quote.Of(json.GetRawText())}, and it is declared "
            + $"{output.Kind.ToString().ToLowerInvariant()}."),
    };

    private static JsonElement? Parse(string text)
    {
        try
        {
            // Python writes NaN and Infinity, which JSON does not have.
            return JsonElement.Parse(NotFinite()
                .Replace(text, match => match.Value[0] == '"' ? match.Value : "null")) is { ValueKind: JsonValueKind.Object } json
                ? json
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex("""  "(?>\\.|[^"\\])*"? | -?Infinity | NaN  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NotFinite();
}
