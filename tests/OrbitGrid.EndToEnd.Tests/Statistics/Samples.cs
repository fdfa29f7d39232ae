using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

/// <summary>Starts of campaigns, and ways to read what they found.</summary>
internal static class Samples
{
    /// <summary>A standard normal x, a uniform u, and a parameter k that is zero.</summary>
    public const string Formulas = """
        study: formula
        model: {inputs: [x, u, k]}
        disperse: {x: {normal: {mean: 0, sigma: 1}}, u: {uniform: {min: 0, max: 1}}}

        """;

    /// <summary>A minute of an orbit whose node scatters by a degree about zero.</summary>
    public const string NodeAboutZero = """
        study: orbit
        parameters: {duration_s: 60, gravity_degree: 0, third_bodies: false, srp_area_m2: 0, semi_major_axis_km: 7000, inclination_deg: 50}
        disperse: {raan_deg: {normal: {mean: 0, sigma: 1}}}

        """;

    /// <summary>The verdicts in the order of the requirements, each of which must be for one case.</summary>
    public static List<Verdict> InOrder(this Analysis analysis) =>
        [.. analysis.Plan.Campaign.Requirements.Select(one => analysis.Verdicts.Single(verdict => verdict.Requirement == one))];

    public static string Outcomes(this Analysis analysis) => string.Join(' ', analysis.InOrder().Select(verdict => verdict.Outcome));

    public static string Tables(this Analysis analysis) => string.Join('\n', Conclusion.Of(analysis).Tables);

    public static async Task<Dictionary<string, Column>> FileAsync(this Analysis analysis, string key)
    {
        var store = analysis.Campaign.Store;
        await using var source = await ParquetSource.OpenAsync(store, key, await store.OpenAsync(key));
        return await source.ReadAsync(0);
    }
}
