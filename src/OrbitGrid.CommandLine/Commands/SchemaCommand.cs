using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand(StudyCatalog studies) : base("schema", "Print the JSON Schema of campaign files.") =>
        SetAction(_ => Console.Write(Text(studies)));

    public static string Text(StudyCatalog studies) =>
        CampaignSchema.Of(studies).ToJsonString(new() { WriteIndented = true, IndentSize = 1, NewLine = "\n" }) + "\n";
}
