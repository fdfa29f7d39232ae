using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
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
            var reader = await PartReader.UseAsync(campaign, async reader =>
            {
                await reader.KeepSmallAsync(parsed.GetValue(table) is Part.RunsFolder ? null : parsed.GetValue(table));
                return reader;
            });
            if (reader.Faults is [var fault, ..])
                throw new IOException($"{campaign.Store.Location}/{fault} Running the campaign again replaces it.");
            var files =
                (await campaign.Store.ListFilesAsync("")).Where(IsTable).ToDictionary(file => Path.GetFileNameWithoutExtension(file.Key));
            var parted = reader.Parts.SelectMany(part => part.Tables.Select(one => one.Name).Prepend(Part.RunsFolder)).Distinct().ToList();
            if (parted.Count + files.Count == 0)
                throw new Location(campaign.Store.Location).Error("No run has finished yet. Run the campaign first.");
            var name = new ScalarNode(new Location(table.Name), parsed.GetValue(table) ?? Part.RunsFolder)
                .AsWord("table", [.. parted.Union(files.Keys)]);
            await using var csv = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
            if (parted.Contains(name))
            {
                var which = name == Part.RunsFolder ? null : name;
                if (which is not null && await PartCheck.FindLostTablesAsync(reader, new() { Cancellation = interrupt }) is [var lost, ..])
                    throw new IOException($"{campaign.Store.Location}/{lost.Fault} Running the campaign again replaces it.");
                await CsvExport.WriteAsync(reader.RowsAsync(which), EncodedPart.SchemaOf(campaign.Plan, which), csv, interrupt,
                    which is null ? new FormulaColumns(campaign.Plan) : null);
                return;
            }

            await using var source = await ParquetSource.OpenAsync(campaign.Store, files[name]);
            await CsvExport.WriteAsync(RowSlice.AllOf(source).ToAsyncEnumerable(), [], csv, interrupt);
        });
    }

    private static bool IsTable(StoredFile file) => !file.Key.Contains('/') && file.Key.EndsWith(".parquet", StringComparison.Ordinal);
}
