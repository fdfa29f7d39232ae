using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>Finds ways to a rare event that a campaign declares, and that neither its search nor its probes can reach.</summary>
internal static class ProbeLimits
{
    // Plain runs and widened inputs meet a value with a larger weight often enough.
    private const double RareWeight = 1e-3;

    // A value or a row matters if its weight is over this fraction of the event's probability.
    private const double NotableFraction = 0.1;

    /// <summary>The reason not to trust a search that looks sound, with its cure; null if there is none.</summary>
    public static string? Of(Campaign campaign, RareResult result)
    {
        if (result.PredatesProbes || result.Levels.IsOfPlainRuns)
            return null;
        if (campaign.Rare!.Metric is Formula { Expression.HasExtremum: true } && result.Repetitions.Any(one => !one.HasFewNoiseDraws))
        {
            return "The output is the min or max of several values, and a search may follow only one of them. "
                + "The study draws too much noise to probe for the others. Search for each by itself.";
        }

        var notable = NotableFraction * result.Estimate.Bounds().High;
        if (campaign.Samples is { } table && table.Rows > result.LevelRuns && 1.0 / table.Rows > notable)
        {
            return $"One of the {table.Rows:N0} rows of 'samples' could outweigh this chance, and a search meets rows only at random. "
                + "Fit distributions to the table, or search its worst rows as cases.";
        }

        // The first and the last value lie in the tails of the draw, which probes do widen.
        var hidden = campaign.Dispersions.FirstOrDefault(one => one.Distribution is Choice { Weights: var weights }
            && campaign.Correlations.Any(joint => joint.Parameters.Contains(one.Parameter))
            && weights.Skip(1).SkipLast(1).Select(weight => weight / weights.Sum()).Any(share => share < RareWeight && share > notable));
        return hidden is null ? null
            : $"{hidden.Parameter.Name} is correlated, so its rare values cannot be probed unless they stand first or last in "
                + "its choice. Move them there, or take it out of 'correlate'.";
    }
}
