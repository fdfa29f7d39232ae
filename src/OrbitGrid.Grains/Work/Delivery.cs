using System.Diagnostics;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Work;

/// <summary>A worker's half of a commit: it makes and stages the files, and the coordinator moves them into place.</summary>
internal static class Delivery
{
    private const int MaxStagings = 8;

    // It says nothing of the results, so it is not kept with them.
    private const string ReuseFailed =
        "Some runs could not be read from the folder of --reuse, and were computed. 'orbitgrid verify' checks it.";

    public static (IReadOnlyList<byte[]> Files, WorkReport Report) Compute(
        StoredCampaign campaign, Lease lease, string build, StudyContext context, Func<Task<Donor>>? donor = null)
    {
        var clock = Stopwatch.StartNew();
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(lease.Range));
        if (lease.Verdict is { } reason)
            Array.ForEach(runs, run => run.Fail(reason));
        else if (donor is not null)
            runs = Restored(campaign, lease, donor, context) ?? runs;
        var reused = donor is null ? 0 : runs.Count(run => run.Error is not null || run.BoxedResult is not null);
        campaign.Plan.Study.Evaluate(runs, context);
        var (part, files) =
            EncodedPart.Of(campaign.Plan, new Piece(lease.Range, build), runs, warnings: context.Warnings.Except([ReuseFailed]));
        var seconds = clock.Elapsed.TotalSeconds;
        Telemetry.RunDuration.Record(seconds / runs.Length);
        return (files, new WorkReport
        {
            Part = part.ToJson().ToJsonString(),
            FailedRuns = runs.Count(run => run.Error is not null),
            ReusedRuns = reused,
            Seconds = seconds,
            Warnings = [.. context.Warnings],
        });
    }

    /// <param name="commit">Asks the coordinator, until it answers or the lease is void.</param>
    public static async Task DeliverAsync(
        IResultStore store, Lease lease, IReadOnlyList<byte[]> files, WorkReport report, Func<WorkReport, Task<CommitReply>> commit)
    {
        for (var staging = 0; staging < MaxStagings; staging++)
        {
            // Each staging has names of its own, which no coordinator that was told of an earlier one can move.
            var attempt = $"{lease.Id}-{staging}";
            var reply = CommitReply.Unwanted;
            try
            {
                await Requests.ForEachAsync(files.Index(), file => store.WriteAsync(Ledger.StagedKey(attempt, file.Index), file.Item));
                reply = await commit(report with { Attempt = attempt });
            }
            finally
            {
                if (reply != CommitReply.Taken)
                    await store.DeleteAsync(files.Select((_, index) => Ledger.StagedKey(attempt, index)));
            }

            if (reply != CommitReply.StageAgain)
                return;
        }

        throw new IOException($"The coordinator does not see this silo's files in {store.Location}. All silos need the same result root.");
    }

    /// <summary>Null if the other folder cannot be read. The runs are then computed.</summary>
    private static Run[]? Restored(StoredCampaign campaign, Lease lease, Func<Task<Donor>> donor, StudyContext context)
    {
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(lease.Range));
        try
        {
            return OwnThread.Run(async () =>
            {
                var source = await donor();
                await source.RestoreAsync(runs);
                foreach (var warning in source.WarningsOf(runs))
                    context.Warn(warning);
                return runs;
            });
        }
        catch (Exception error) when (error is DamagedFileException or InputException)
        {
            context.Warn(ReuseFailed);
            return null;
        }
    }
}
