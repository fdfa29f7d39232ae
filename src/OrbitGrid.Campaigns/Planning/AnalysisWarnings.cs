using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Statistical settings that are allowed, and probably not what was meant.</summary>
internal static class AnalysisWarnings
{
    public static IEnumerable<string> Of(Plan plan)
    {
        var campaign = plan.Campaign;
        var percentiles = campaign.Percentiles.Concat(
            campaign.Requirements.Where(r => campaign.Rare?.Restated(r) is null).Select(r => r.Percentile).OfType<double>());
        foreach (var percent in percentiles.Where(percent => percent < 1).Distinct())
            yield return $"Percentiles are in per cent, so {percent} is near the smallest value. "
                + $"For the share {percent} of the runs, write {Math.Round(100 * percent, 10)}.";
        if (campaign.Dispersions.Count > 0 && campaign.Replicates == 1 && campaign.Rare is null)
            yield return "With one replicate, 'disperse' makes a single draw, which is neither the nominal case nor a distribution. "
                + "Set 'replicates'.";
        if (campaign.Stop is { HalfWidth: >= 0.5 } stop && (stop.IsRelative ? stop.HalfWidth >= 1 : stop.Metric.Kind == FieldKind.Boolean))
            yield return $"The half-width of 'stop' is a fraction here, so {stop.HalfWidth} asks for almost nothing. "
                + $"For {stop.HalfWidth} %, write {Math.Round(stop.HalfWidth / 100, 10)}.";
        foreach (var table in campaign.Show.Where(t => t.Reaches > 1 && t.Metrics.Any(metric => metric.Kind == FieldKind.Boolean)))
            yield return $"A rate is a fraction, and never reaches {table.Reaches}. For {table.Reaches} %, write {table.Reaches / 100}.";
        if (campaign.Rare is not null && plan.Study.UnsteeredNoise is { } noise)
            yield return $"rare explores only the dispersed parameters here, and not {noise}. That is drawn anew for each run, so the "
                + "estimate allows for it, but the search cannot reach an event that needs it to be extreme.";
        if (campaign.HistoryIntervalS is null && plan.Study is { StartsPrograms: true, TimeSeries: [var series, ..] })
            yield return $"{series.Name} is a series, which only a replay shows. For its envelope, add history: {{interval_s: ...}}.";
        if (campaign.Samples is { IsRandom: false } samples && samples.Rows > campaign.Replicates)
            yield return $"Only the first {campaign.Replicates:N0} of the {samples.Rows:N0} rows of {samples.File.Name} are used. "
                + "If they are sorted, use them all, or 'order: random'.";
        if (campaign.Samples is { IsRandom: false } && campaign.Stop is not null)
            yield return "'stop' may end before the last rows of 'samples'. If they are sorted, use 'order: random'.";
        if (campaign.Rare is not null && campaign.Samples is not null)
            yield return "rare draws among the rows of 'samples', so it knows nothing of values rarer than the table holds.";
        foreach (var formula in campaign.Requirements.Select(requirement => requirement.Metric).OfType<Formula>().Distinct())
        {
            if (campaign.Rare is { Metric.Period: > 0 } rare && formula.Threshold?.Field == rare.Metric)
                yield return $"{formula.Name} compares the angle as it is stored, whereas rare reads it on the circle, so its "
                    + "requirement is judged from the plain runs. To use the search, write metric: rare.";
        }

        foreach (var warning in SelectionWarnings.Of(plan))
            yield return warning;
        var ofReading = campaign.Correlations.Select(joint => joint.Warning).Concat(campaign.Sweep.Select(axis => axis.Warning));
        foreach (var warning in ofReading.Append(TiedInputs(plan)).OfType<string>())
            yield return warning;
    }

    // No short sequence can keep many inputs apart, so this looks at the draws themselves.
    private static string? TiedInputs(Plan plan)
    {
        const int LongEnough = 4096;
        var campaign = plan.Campaign;
        if (campaign.Sampling != Sampling.Sobol || campaign.Replicates >= LongEnough)
            return null;
        var count = (int)campaign.Replicates;
        var draws = campaign.Dispersions.Select(_ => new double[count]).ToArray();
        var uniforms = new double[draws.Length];
        for (var replicate = 0; replicate < count; replicate++)
        {
            plan.Design.FillUncorrelated(replicate, Design.A, uniforms);
            for (var i = 0; i < draws.Length; i++)
                draws[i][replicate] = uniforms[i] - 0.5;
        }

        // A uniform's variance is 1/12. Independent draws correlate by about 1 / sqrt(count).
        var (size, first, second) = (0.0, 0, 0);
        for (var i = 0; i < draws.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var sum = 0.0;
                for (var replicate = 0; replicate < count; replicate++)
                    sum += draws[i][replicate] * draws[j][replicate];
                if (Math.Abs(12 * sum / count) is var correlation && correlation > size)
                    (size, first, second) = (correlation, j, i);
            }
        }

        return size < 0.25 || size * Math.Sqrt(count) < 3.5 ? null
            : $"{count:N0} points of sobol are too few to keep {draws.Length} inputs apart: "
                + $"{campaign.Dispersions[first].Parameter.Name} and "
            + $"{campaign.Dispersions[second].Parameter.Name} are correlated by {Math.Min(size, 1):0.00}. Use more replicates, or lhs.";
    }
}
