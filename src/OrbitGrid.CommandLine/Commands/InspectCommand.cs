using System.CommandLine;
using System.Text.Json.Nodes;
using OrbitGrid.Astro.Inspection;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class InspectCommand : Command
{
    public InspectCommand() : base("inspect", "Say what a data file was understood to hold.")
    {
        var path = new Argument<string>("FILE") { Description = "A data file, plain, .gz or .Z. Its name does not matter." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        Add(path);
        Add(json);
        SetAction(async (parsed, interrupt) =>
        {
            var facts = await Task.Run(() => Read(parsed.GetRequiredValue(path)), interrupt).WaitAsync(interrupt);
            Console.Write(parsed.GetValue(json) ? ToJson(facts) + "\n" : ToText(facts));
        });
    }

    private static FileFacts Read(string path)
    {
        try
        {
            return FileInspector.Inspect(new DataFile(path, UserFile.Read(path, DataFile.MaxBytes)).ReadBytes(), path,
                content => TextDecoding.Decode(content));
        }
        catch (InvalidDataException error)
        {
            throw new InputException(error.Message);
        }
    }

    private static JsonObject ToJson(FileFacts facts)
    {
        var json = new JsonObject
        {
            ["kind"] = facts.Kind,
            ["format"] = facts.Format,
            ["records"] = facts.Records,
            ["first"] = facts.Span?.First,
            ["last"] = facts.Span?.Last,
        };
        foreach (var (name, value) in facts.Details)
            json[name] = value switch { string text => text, bool flag => flag, _ => Convert.ToDouble(value) };
        json["notes"] = new JsonArray([.. facts.Notes.OfType<string>().Select(note => (JsonNode)note)]);
        return json;
    }

    private static string ToText(FileFacts facts)
    {
        string?[] lines =
        [
            $"{facts.Kind} ({facts.Format}): {facts.Records:N0} {facts.RecordsAre}", facts.Span is var (first, last)
                ? $"from {first} to {last}"
                : null,
            .. facts.Details.Select(detail =>
                $"{detail.Name}: {(detail.Value is bool flag ? flag ? "true" : "false" : detail.Value)}"), .. facts.Notes,
        ];
        return string.Concat(lines.OfType<string>().Select(line => Quote.Printable(line) + "\n"));
    }
}
