using OrbitGrid.Campaigns.Summaries;

namespace OrbitGrid.Testing.KnownAnswers;

/// <summary>The verdicts on the false and the true requirement of one <see cref="KnownCampaign"/>.</summary>
internal sealed record VerdictTrial(int Seed, IReadOnlyList<string> Families, Outcome OnFalse, Outcome OnTrue)
{
    public static async Task<List<VerdictTrial>> RunAsync(int campaigns)
    {
        var trials = new VerdictTrial[campaigns];
        await Parallel.ForAsync(0, campaigns, async (i, _) => trials[i] = await OfAsync(seed: i + 1));
        return [.. trials];
    }

    /// <summary>The trials of each family, after those of all.</summary>
    public static IEnumerable<IGrouping<string, VerdictTrial>> ByFamily(IEnumerable<VerdictTrial> trials) =>
        trials.SelectMany(trial => trial.Families.Prepend("all"), (trial, family) => (Trial: trial, Family: family))
            .GroupBy(one => one.Family, one => one.Trial).OrderBy(family => family.Key, StringComparer.Ordinal);

    private static async Task<VerdictTrial> OfAsync(int seed)
    {
        var known = new KnownCampaign(seed);
        using var analysis = await InProcessCampaign.RunAsync(known.Yaml);
        var outcomes = analysis.Plan.Campaign.Requirements
            .Select(requirement => analysis.Verdicts.Single(verdict => verdict.Requirement == requirement).Outcome).ToList();
        return new(seed, known.Families, outcomes[0], outcomes[1]);
    }
}
