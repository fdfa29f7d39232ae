using System.CommandLine;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Cli.Commands;

internal sealed class NewCommand : Command
{
    public NewCommand() : base("new", "Write a built-in campaign to a file, to edit.")
    {
        var name = new Argument<string>("NAME") { Description = $"One of: {string.Join(", ", BuiltInCampaigns.Names)}." };
        var target = new Option<string>("--out") { Description = "The file to write. Default: NAME.yaml.", HelpName = "FILE" };
        Add(name);
        Add(target);
        SetAction(parsed => Write(parsed.GetRequiredValue(name), parsed.GetValue(target)));
    }

    private static void Write(string name, string? path)
    {
        var text = BuiltInCampaigns.Text(name)
            ?? throw new InputException($"There is no built-in campaign {Quote.Of(name)}. {Suggestion.OrList(name, BuiltInCampaigns.Names)}");
        path ??= $"{name}.yaml";
        if (path == "" || Path.Exists(path))
            throw new InputException($"{Quote.Of(path)} already exists, and was left alone. Name another file with --out.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, text);
        Console.WriteLine($"Wrote {path}. Edit it, then: orbitgrid run {path}");
    }
}
