using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>
/// Says which runs a campaign still needs. Under a stop rule, a case is judged at fixed replicate counts and only on the replicates
/// below each, so where it ends follows from the runs' values and never from timing.
/// </summary>
internal static class Rounds
{
    /// <summary>The positions to run before the next decision; none when the campaign is complete.</summary>
    public static async Task<List<RunRange>> NextAsync(PartReader reader, CancellationToken cancellation)
    {
        var (plan, order) = (reader.Campaign.Plan, reader.Campaign.Order);
        if (plan.Campaign.Stop is not { } stop)
            return Inventory.Gaps(reader.Ranges, order.Count);
        var unbroken = new long[plan.CaseCount];
        foreach (var (_, first, count) in reader.Ranges.SelectMany(order.Blocks))
            unbroken[first.Case] += first.Replicate == unbroken[first.Case] ? count : 0;
        using var values = await CaseObservations.ReadAsync(reader, stop.Metric, selection: null, cancellation);
        var limits = new long[plan.CaseCount];
        for (var @case = 0; @case < plan.CaseCount; @case++)
        {
            var check = stop.FirstCheck;
            while (check <= unbroken[@case] && !Stops(stop, values[@case].Take(check), plan.CampaignOf(@case)))
                check *= 2;
            limits[@case] = check;
        }

        // No block of replicates past the highest limit can be wanted.
        var reach = Math.Min(order.Count, (limits.Max() + WorkOrder.BlockReplicates) * plan.CaseCount);
        return [..
            from gap in Inventory.Gaps(reader.Ranges, reach)
            from block in order.Blocks(gap)
            let wanted = Math.Min(block.Count, limits[block.First.Case] - block.First.Replicate)
            where wanted > 0
            select new RunRange(gap.First + block.Offset, wanted)];
    }

    private static bool Stops(StopRule stop, Observations runs, Campaign campaign)
    {
        if (!campaign.KeepsFirstStopRule)
            return MetricSummary.IsNarrowEnough(new Evidence(stop.Metric, runs, campaign), stop);

        // That rule knew no censoring and no hidden steps, and took every formula as a plain number.
        var metric = stop.Metric is Formula formula ? Formula.Condition(formula.Expression) : stop.Metric;
        return MetricSummary.IsNarrowEnough(new Evidence(metric, runs with { Bounds = null }, campaign, ignoresSteps: true), stop);
    }
}
