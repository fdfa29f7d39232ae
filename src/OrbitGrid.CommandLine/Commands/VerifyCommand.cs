using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.CommandLine.Terminal;
using OrbitGrid.Results;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class VerifyCommand : Command
{
    private const int MostListed = 40;

    public VerifyCommand(StudyCatalog studies) : base("verify", "Check that every file of a result folder is there and whole.")
    {
        var folder = new Argument<string>("DIR") { Description = "A result folder." };
        Add(folder);
        SetAction((parsed, interrupt) =>
            Task.Run(() => VerifyAsync(ResultStores.Open(parsed.GetRequiredValue(folder)), studies, interrupt), interrupt)
                .WaitAsync(interrupt));
    }

    private static async Task<int> VerifyAsync(IResultStore store, StudyCatalog studies, CancellationToken interrupt)
    {
        StoredCampaign campaign;
        try
        {
            campaign = await StoredCampaign.OpenAsync(store, studies);
        }
        catch (InputException error)
        {
            // A folder with runs is a result folder, and its manifest is one more file that must be whole.
            if ((await store.ListAsync(Results.Parts.Part.RunsFolder)).Count > 0)
                throw new IOException(error.Message, error);
            throw;
        }

        var (reader, faults) = await Verification.OfAsync(campaign, new StudyContext { Cancellation = interrupt });
        foreach (var fault in faults.Take(MostListed))
            Console.WriteLine(Quote.Printable(fault));
        if (faults.Count > 0)
        {
            var cure = campaign.Manifest.ReplayOf is null ? "Running the campaign again computes" : "Replaying the run again writes";
            Console.WriteLine(Quote.Printable(
                $"{store.Location} is not whole: {Amounts.Count(faults.Count, "fault")}. {cure} whatever is missing or damaged, "
                + "and leaves foreign files to you."));
            return ExitCode.Failure;
        }

        Console.WriteLine(
            Quote.Printable(
                $"{store.Location} is whole: {Amounts.Count(reader.Runs, "run")} in {Amounts.Count(reader.Parts.Count, "part")}."));
        foreach (var (build, runs) in reader.RunsByBuild)
            Console.WriteLine(Quote.Printable($"  {runs:N0} from {BuildReview.Describe(build)}"));
        if (reader.Parts.Any(part => part.IsFormat1))
            Console.WriteLine(
                "Parts of format 1 have no checksums. They could be decoded, which does not prove every digit, nor anything under files/.");
        if (Mixture.Warning(reader) is { } warning)
            Console.WriteLine(Quote.Printable(warning));
        return ExitCode.Done;
    }
}
