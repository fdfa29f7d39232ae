using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;

namespace OrbitGrid.Results.Summaries;

/// <summary>
/// Applies a stop rule. A case is judged at fixed replicate counts and only on the replicates below each, so where it ends follows
/// from the runs' values and never from timing.
/// </summary>
internal static class Rounds
{
    /// <summary>The positions to run before the next decision; none when every case has ended, or there is no rule.</summary>
    public static List<RunRange> Next(StoredCampaign campaign, IReadOnlyList<RunRange> committed)
    {
        var (plan, order) = (campaign.Plan, campaign.Order);
        if (plan.Campaign.Stop is not { } stop)
            return [];
        var present = order.RunsByCase(committed);
        var limits = new long[plan.CaseCount];
        foreach (var (@case, sample) in new SampleReader(campaign, committed).Read(stop.Metric.Name, 0, plan.CaseCount))
        {
            var check = stop.FirstCheck;
            while (check <= present[@case]
                && !MetricSummary.IsNarrowEnough(new Evidence(stop.Metric, sample.Take(check), check, plan.Campaign), stop))
            {
                check *= 2;
            }

            limits[@case] = check;
        }

        // No block of replicates past the highest limit can be wanted.
        var reach = Math.Min(order.Count, (limits.Max() + WorkOrder.BlockReplicates) * plan.CaseCount);
        var gaps = committed.Select(range => range.End).Prepend(0)
            .Zip(committed.Select(range => range.First).Append(reach), (from, to) => new RunRange(from, to - from));
        return [..
            from gap in gaps
            from block in order.Blocks(gap)
            let wanted = Math.Min(block.Count, limits[block.First.Case] - block.First.Replicate)
            where wanted > 0
            select new RunRange(gap.First + block.Offset, wanted)];
    }
}
