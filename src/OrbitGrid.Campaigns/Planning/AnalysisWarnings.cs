using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Statistical settings that are allowed, and probably not what was meant.</summary>
internal static class AnalysisWarnings
{
    public static IEnumerable<string> Of(Plan plan)
    {
        var campaign = plan.Campaign;
        var percentiles = campaign.Percentiles.Concat(campaign.Requirements.Select(r => r.Percentile).OfType<double>());
        foreach (var percent in percentiles.Where(percent => percent < 1).Distinct())
            yield return $"Percentiles are in per cent, so {percent} is near the smallest value. "
                + $"For the share {percent} of the runs, write {Math.Round(100 * percent, 10)}.";
        if (campaign.Dispersions.Count > 0 && campaign.Replicates == 1)
            yield return "With one replicate, 'disperse' makes a single draw, which is neither the nominal case nor a distribution. "
                + "Set 'replicates'.";
        if (campaign.Stop is { HalfWidth: >= 0.5 } stop && (stop.IsRelative ? stop.HalfWidth >= 1 : stop.Metric.Kind == FieldKind.Boolean))
            yield return $"The half-width of 'stop' is a fraction here, so {stop.HalfWidth} asks for almost nothing. "
                + $"For {stop.HalfWidth} %, write {Math.Round(stop.HalfWidth / 100, 10)}.";
        foreach (var table in campaign.Show.Where(t => t.Reaches > 1 && t.Metrics.Any(metric => metric.Kind == FieldKind.Boolean)))
            yield return $"A rate is a fraction, and never reaches {table.Reaches}. For {table.Reaches} %, write {table.Reaches / 100}.";
    }
}
