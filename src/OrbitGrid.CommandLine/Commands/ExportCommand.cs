using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class ExportCommand : Command
{
    public ExportCommand(StudyCatalog studies) : base("export", "Print a table of a result folder as CSV.")
    {
        var folder = new Argument<string>("DIR") { Description = "A result folder." };
        var format = new Option<string>("--format") { Description = "csv, which is the default.", HelpName = "FORMAT" };
        var table = new Option<string>("--table")
        {
            Description = "runs, which is the default, summary, or another table of the folder.",
            HelpName = "NAME",
        };
        Add(folder);
        Add(format);
        Add(table);
        SetAction(async (parsed, interrupt) =>
        {
            new ScalarNode(new Location(format.Name), parsed.GetValue(format) ?? "csv").AsWord("format", "csv");
            var campaign = await StoredCampaign.OpenAsync(ResultStores.Open(parsed.GetRequiredValue(folder)), studies);
            var tables = await TablesAsync(campaign);
            if (tables.Count == 0)
                throw new Location(campaign.Store.Location).Error("No run has finished yet. Run the campaign first.");
            var name = new ScalarNode(new Location(table.Name), parsed.GetValue(table) ?? Part.RunsFolder)
                .AsWord("table", [.. tables.Select(files => files.Key)]);
            await using var csv = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
            await CsvExport.WriteAsync(campaign.Store, tables[name], csv, interrupt);
        });
    }

    // A table is a Parquet file at the top, or the committed parts of a folder.
    private static async Task<ILookup<string, string>> TablesAsync(StoredCampaign campaign)
    {
        var committed = (await PartLedger.CommittedAsync(campaign)).ToHashSet();
        return (await campaign.Store.ListAsync(""))
            .Where(key => key.Contains('/') ? Part.IsRunFile(key) && Part.RangeOf(key) is { } range
                && committed.Contains(range) : key.EndsWith(".parquet", StringComparison.Ordinal))
            .ToLookup(key => key.Contains('/') ? key.Split('/')[^2] : Path.GetFileNameWithoutExtension(key));
    }
}
