using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class NewCommand : Command
{
    private const string SchemaFile = "orbitgrid.schema.json";

    public NewCommand(StudyCatalog studies) : base("new", "Write a built-in campaign to a file, to edit.")
    {
        var name = new Argument<string>("NAME") { Description = $"One of: {string.Join(", ", BuiltInCampaigns.Names)}." };
        var target = new Option<string>("--out") { Description = "The file to write. Default: NAME.yaml.", HelpName = "FILE" };
        Add(name);
        Add(target);
        SetAction(parsed => Write(parsed.GetRequiredValue(name), parsed.GetValue(target), studies));
    }

    private static void Write(string name, string? path, StudyCatalog studies)
    {
        var text = BuiltInCampaigns.Text(name)
            ?? throw new InputException(
                $"There is no built-in campaign {Quote.Of(name)}. {Suggestion.OrList(name, BuiltInCampaigns.Names)}");
        path = ResultStores.LocalPath(path ?? $"{name}.yaml");
        if (path == "" || Path.Exists(path))
            throw new InputException($"{Quote.Of(path)} already exists, and was left alone. Name another file with --out.");
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        foreach (var (place, file) in BuiltInCampaigns.Data(text))
            WriteData(Path.Join(folder, place), place, file.ReadStored());
        var schema = Path.Join(folder, SchemaFile);
        File.WriteAllText(path, $"# yaml-language-server: $schema={SchemaFile}\n{text}");

        // An older schema of ours is brought up to date; any other file of that name is the user's.
        if (!Path.Exists(schema)
            || (File.Exists(schema)
                && File.ReadLines(schema).Take(4).Any(line => line.Contains(CampaignSchema.Title, StringComparison.Ordinal))))
            File.WriteAllText(schema, SchemaCommand.Text(studies));
        Console.WriteLine($"Wrote {path}, and beside it {SchemaFile} for your editor. Edit it, then: orbitgrid run {path}");
    }

    private static void WriteData(string path, string place, byte[] content)
    {
        if (Path.Exists(path) && !(File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(content)))
            throw new InputException($"{Quote.Of(place)} already exists, and was left alone. Name another folder with --out.");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        Console.WriteLine($"Wrote {place}, which the campaign reads.");
    }
}
