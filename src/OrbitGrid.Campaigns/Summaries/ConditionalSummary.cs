using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Observing;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>One output over the runs that a selection takes, with a row for each case.</summary>
internal sealed record ConditionalSummary(Field Metric, Selection Selection, IReadOnlyList<MetricSummary> Rows)
{
    /// <summary>The percentiles of such rows: the campaign's, and then the median if they lack it.</summary>
    public static IReadOnlyList<double> PercentilesOf(Campaign campaign) => [.. campaign.Percentiles.Union([50])];
}
