using System.Text.Json;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Reads the JSON in which a program gives its outputs.</summary>
internal static partial class Reply
{
    private const string ErrorKey = "error", WarningKey = "warning";

    /// <summary>The key that numbers a worker's requests and answers: id, unless an output is read from that.</summary>
    public static string IdKey(Model model)
    {
        var key = "id";
        while (IsRead(key, model, file: null))
            key = $"request_{key}";
        return key;
    }

    /// <summary>One JSON object, alone or as the last line.</summary>
    /// <exception cref="RunFailedException">There is none.</exception>
    public static JsonElement In(string printed) => TryIn(printed)
        ?? throw new RunFailedException(
            $"The program printed no JSON object. Its last line was {Quote.Of(LastLine(printed))}.");

    public static JsonElement? TryIn(string printed) =>
        printed.AsSpan().TrimEnd().EndsWith('}') ? Parse(printed) ?? Parse(LastLine(printed)) : null;

    /// <summary>The value at a key, or at a path such as <c>stages.0.mass</c>.</summary>
    public static JsonElement? At(JsonElement json, string path)
    {
        if (json.ValueKind == JsonValueKind.Object && json.TryGetProperty(path, out var exact))
            return exact;
        if (json.ValueKind == JsonValueKind.Array && int.TryParse(path, out var index))
            return index >= -json.GetArrayLength() && index < json.GetArrayLength()
                ? json[index < 0 ? index + json.GetArrayLength() : index]
                : null;
        foreach (var entry in json.ValueKind == JsonValueKind.Object ? json.EnumerateObject().Reverse() : [])
        {
            if (Entry.Normalise(entry.Name) == Entry.Normalise(path))
                return entry.Value;
        }

        return path.Split('.', 2) is [var first, var rest] && At(json, first) is { } inner ? At(inner, rest) : null;
    }

    /// <summary>
    /// The reason that a program gives for failing a run, whatever outputs stand beside it; null for none.
    /// </summary>
    /// <param name="file">Where the JSON stands; null for what the program printed.</param>
    public static string? Error(JsonElement json, Model model, string? file)
    {
        if (At(json, ErrorKey) is not { } error || IsEmpty(error))
            return null;

        // An output may be called error. A worker's exception still arrives as text under that key.
        if (IsRead(ErrorKey, model, file) && (file is not null || error.ValueKind != JsonValueKind.String))
            return null;

        // A whole number is a code. Any other is more likely an estimate of an error, and is named as an unused key.
        if (error.ValueKind == JsonValueKind.Number && !error.TryGetInt64(out _))
            return null;
        var said = error.ValueKind == JsonValueKind.String ? error.GetString() : $"{ErrorKey} is {error.GetRawText()}";
        return $"The program says: {said}";
    }

    /// <summary>Whether a line above the last is a JSON object with an error.</summary>
    public static bool HasEarlierError(string printed, Model model) =>
        LinesWith(ErrorKey, printed).Any(json => Error(json, model, file: null) is not null);

    /// <summary>The program's own warnings, from each line that is a JSON object.</summary>
    public static IEnumerable<string> WarningsOnAnyLine(string printed, Model model) =>
        LinesWith(WarningKey, printed).Select(json => OwnWarning(json, model)).OfType<string>();

    /// <summary>The warning in an object that the program printed; null for none.</summary>
    public static string? OwnWarning(JsonElement json, Model model) =>
        At(json, WarningKey) is { } warning && !IsEmpty(warning) && !IsRead(WarningKey, model, file: null)
            ? Says(warning) : null;

    /// <summary>The program's own warning, and one for each key that is not read or is given twice.</summary>
    /// <param name="file">Where the JSON stands; null for what the program printed.</param>
    public static IEnumerable<string> Warnings(JsonElement json, Model model, string? file)
    {
        foreach (var entries in json.EnumerateObject().GroupBy(entry => Entry.Normalise(entry.Name)))
        {
            var key = entries.Key;
            var value = entries.Last().Value;
            if (IsRead(key, model, file))
            {
                if (entries.DistinctBy(entry => entry.Value.GetRawText()).Count() > 1)
                    yield return $"{file ?? "The program"} gives {Quote.Of(key)} twice, with different values. "
                        + "Remove one.";
            }
            else if (key is WarningKey or ErrorKey && IsEmpty(value))
            {
                continue;
            }
            else if (key == WarningKey)
            {
                yield return Says(value);
            }
            else if (file is null && !(model.IsWorker && key == IdKey(model)))
            {
                yield return $"The program gives {Quote.Of(key)}, which is not under 'outputs' and is not kept.";
            }
        }
    }

    public static (double[] Times, double[] Values) Series(string name, JsonElement json)
    {
        return json.ValueKind == JsonValueKind.Null ? ([], []) : (Numbers("time_s"), Numbers("value"));

        double[] Numbers(string key) => At(json, key) is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(item => item.ValueKind switch
            {
                JsonValueKind.Number => item.GetDouble(),
                JsonValueKind.Null => double.NaN,
                _ => throw Wrong(),
            })]
            : throw Wrong();

        RunFailedException Wrong() =>
            new($"{name} is a series, so the program must give an object of two lists of numbers, time_s and value.");
    }

    public static object? Value(Field output, JsonElement json) => (output.Kind, json.ValueKind) switch
    {
        (_, JsonValueKind.Null) => null,
        (FieldKind.Real, JsonValueKind.Number) => json.GetDouble(),
        (FieldKind.Integer, JsonValueKind.Number) when json.TryGetDecimal(out var whole) && decimal.IsInteger(whole)
            && Math.Abs(whole) <= long.MaxValue => (long)whole,
        (FieldKind.Boolean, JsonValueKind.True or JsonValueKind.False) => json.GetBoolean(),
        (FieldKind.Boolean, JsonValueKind.Number) when json.GetDouble() is 0 or 1 => json.GetDouble() == 1,
        (FieldKind.Text, JsonValueKind.String) => json.GetString(),
        _ => throw new RunFailedException(
            $"The program gave {output.Name} as {Quote.Of(json.GetRawText())}, and it is declared "
            + $"{output.Kind.ToString().ToLowerInvariant()}."),
    };

    public static JsonElement? Parse(string text)
    {
        try
        {
            // Python writes NaN and Infinity, which JSON does not have.
            if (text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal))
                text = NotFinite().Replace(text, match => match.Value[0] == '"' ? match.Value : "null");
            return JsonElement.Parse(text) is { ValueKind: JsonValueKind.Object } json ? json : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Says(JsonElement warning) => $"The program says: {Quote.Printable($"{warning}")}";

    /// <summary>The objects that end the lines with a key. There are none if all the text is one object.</summary>
    private static IEnumerable<JsonElement> LinesWith(string key, string printed)
    {
        var quoted = $"\"{key}\"";
        if (!printed.Contains(quoted, StringComparison.OrdinalIgnoreCase) || Parse(printed) is not null)
            return [];
        return printed.Split('\n')
            .Where(line => line.Contains('{') && line.Contains(quoted, StringComparison.OrdinalIgnoreCase))
            .Select(line => Parse(line[line.IndexOf('{')..])).OfType<JsonElement>();
    }

    private static string LastLine(string printed)
    {
        var text = printed.AsSpan().TrimEnd();
        return text[(text.LastIndexOf('\n') + 1)..].ToString();
    }

    /// <summary>Whether an output is read from this top-level key, or from something inside it.</summary>
    private static bool IsRead(string key, Model model, string? file) => model.JsonKeys.Contains((file, key));

    private static bool IsEmpty(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => string.IsNullOrWhiteSpace(value.GetString()),
        JsonValueKind.Number => value.GetRawText() == "0",
        JsonValueKind.Array => value.GetArrayLength() == 0,
        JsonValueKind.Object => value.GetPropertyCount() == 0,
        _ => value.ValueKind != JsonValueKind.True,
    };

    [GeneratedRegex("""  "(?>\\.|[^"\\])*"? | -?Infinity | NaN  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NotFinite();
}
