using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.CommandLine.Terminal;
using OrbitGrid.Results;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Reports;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class ReportCommand : Command
{
    public ReportCommand(StudyCatalog studies) : base("report", "Write report.html and print the tables, also for an unfinished campaign.")
    {
        var folder = new Argument<string>("DIR") { Description = "A result folder." };
        var target = new Option<string>("--out")
        {
            Description = "Write the report to this file, and leave the folder as it is.",
            HelpName = "FILE",
        };
        Add(folder);
        Add(target);
        SetAction(async (parsed, interrupt) =>
        {
            var campaign = await StoredCampaign.OpenAsync(ResultStores.Open(parsed.GetRequiredValue(folder)), studies);
            if (campaign.Manifest.ReplayOf is { } run)
                throw new Location(campaign.Store.Location)
                    .Error($"This is the replay of run {run}, whose report 'orbitgrid replay' writes. Name a campaign's folder.");
            var path = parsed.GetValue(target);
            RequireReportName(path, target);
            var (digested, isFinished) = await PartReader.UseAsync(campaign, async reader =>
                (await Analysis.OfAsync(reader, Math.Min(8, Environment.ProcessorCount), interrupt),
                    await Rounds.NextAsync(reader, interrupt) is []));
            using var analysis = digested;
            _ = analysis.Summaries().Count();
            if (campaign.Plan.Campaign.HistoryIntervalS is not null)
                await analysis.WriteEnvelopesAsync(new MemoryStream());
            Console.Write(string.Join('\n', Conclusion.Of(analysis).Tables));
            using var display = new ProgressDisplay();
            display.Warn(campaign.Plan.Campaign.Warnings.Concat(analysis.Warnings));
            if (isFinished && campaign.Manifest.ToolVersions[^1] is var version && version != Manifest.CurrentToolVersion)
                display.Warn([$"The folder's Parquet files are still those of OrbitGrid {version}, whose statistics and verdicts may "
                    + "differ from these. Run the campaign again to bring them up to date."]);
            var written = await WriteAsync(Report.Of(analysis, isFinished), campaign.Store, path);
            Console.Error.WriteLine($"Wrote {written}{(isFinished ? "" : $", from {analysis.Done:N0} of {campaign.Order.Count:N0} runs")}");
        });
    }

    // Any other name is more likely a slip, which would overwrite a campaign file or a result.
    private static void RequireReportName(string? path, Option option)
    {
        if (path is null)
            return;
        if (path.Contains("://", StringComparison.Ordinal) || Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
            throw new Location(option.Name).Error("The report is a web page on this machine. Name a file that ends in .html.");
    }

    /// <returns>Where the report now is.</returns>
    private static async Task<string> WriteAsync(byte[] report, IResultStore store, string? path)
    {
        var location = path ?? $"{store.Location}/{Report.Key}";
        try
        {
            if (path is null)
            {
                await store.WriteAsync(Report.Key, report);
                return location;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            await File.WriteAllBytesAsync(path, report);
            return location;
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            var isDenied = error is UnauthorizedAccessException or { InnerException: UnauthorizedAccessException };
            var cause = isDenied ? "there is no permission to write there" : error.Message.TrimEnd('.');
            var cure = path is null ? "Write it elsewhere with --out FILE.html." : "Choose another --out.";
            throw new Location(location).Error($"The report cannot be written: {cause}. {cure}");
        }
    }
}
