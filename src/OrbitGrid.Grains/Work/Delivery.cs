using System.Diagnostics;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Work;

/// <summary>A worker's half of a commit: it makes and stages the files, and the coordinator moves them into place.</summary>
internal static class Delivery
{
    private const int MaxStagings = 8;

    public static (IReadOnlyList<byte[]> Files, WorkReport Report) Compute(
        StoredCampaign campaign, Lease lease, string build, StudyContext context)
    {
        var clock = Stopwatch.StartNew();
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(lease.Range));
        if (lease.Verdict is { } reason)
            Array.ForEach(runs, run => run.Fail(reason));
        campaign.Plan.Study.Evaluate(runs, context);
        var (part, files) = EncodedPart.Of(campaign.Plan, new Piece(lease.Range, build), runs);
        var seconds = clock.Elapsed.TotalSeconds;
        Telemetry.RunDuration.Record(seconds / runs.Length);
        return (files, new WorkReport
        {
            Part = part.ToJson().ToJsonString(),
            FailedRuns = runs.Count(run => run.Error is not null),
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
}
