namespace OrbitGrid.EndToEnd.Tests.Statistics;

public class ComparisonTests
{
    private const string Searches = """
        replicates: 200
        rare: {metric: y, above: 5, runs_per_level: 200}
        solve: {parameter: k, from: 0, to: 5, metric: y, equals: 1}

        """;

    private const string Flight = """
        study: orbit
        replicates: 60
        parameters: {duration_s: 1200, gravity_degree: 0, third_bodies: false, srp_area_m2: 0}
        disperse: {along_m_s: {normal: {mean: 0, sigma: 1}}}
        history: {interval_s: 600}

        """;

    [Theory]
    [InlineData("100 * x", 100, "spread"), InlineData("1.5 * x", 1000, "spread"), InlineData("x + 1", 100, "mean")]
    [InlineData("if(u < 0.5, null, x)", 200, "missing runs"), InlineData("x", 1000, null)]
    [InlineData("sign(x) * 0.8", 1000, "percentile")]
    public async Task Other_draws_show_a_change_of_distribution(string formula, int replicates, string? aspect)
    {
        var comparison = await InProcessCampaign.CompareAsync(Of("x", replicates, seed: 1), Of(formula, replicates, seed: 2));
        Assert.Equal(aspect is not null, comparison.Differs);
        Assert.Equal(aspect, comparison.Outputs.Single().Aspect?.TrimEnd([.. " 0123456789"]));
    }

    [Theory]
    [InlineData("\"if(x > 2.5, 1e10, x)\"", "\"if(x > 2.5, 1e10, x + 5)\""), InlineData("2460000.5 + 1e-4 * x", "2460000.502 + 1e-4 * x")]
    [InlineData("{value: \"mod(x, 360)\", period: 360}", "\"mod(x, 360)\"")]
    [InlineData("{value: x, right_censored: u < 0.3}", "{value: x, left_censored: u < 0.3}")]
    public async Task A_change_is_seen_beside_a_huge_value_or_an_offset_and_in_a_declaration(string before, string after)
    {
        foreach (var seed in new[] { 1, 2 })
        {
            var comparison = await InProcessCampaign.CompareAsync(
                $"{Samples.Formulas}replicates: 1000\nderive:\n  y: {before}",
                $"{Samples.Formulas}replicates: 1000\nseed: {seed}\nderive:\n  y: {after}");
            Assert.Equal((true, 0), (comparison.Differs, comparison.Gaps.Count));
        }
    }

    [Theory]
    [InlineData(1, "x + 1000"), InlineData(1, "x"), InlineData(10, "x")]
    public async Task Too_few_runs_are_never_said_to_agree(int replicates, string formula)
    {
        var comparison = await InProcessCampaign.CompareAsync(Of("x", 200, seed: 1), Of(formula, replicates, seed: 2));
        Assert.Contains("too few to tell", Assert.Single(comparison.Gaps));
    }

    [Fact]
    public async Task Equal_models_with_other_draws_raise_few_false_alarms()
    {
        const string Outputs = """
            replicates: 150
            derive:
              skewed: exp(x)
              rate: u < 0.1
              steps: round(2 * x)
              some: if(u < 0.5, x, null)
              angle: {value: "mod(x, 360)", period: 360}
              round: {value: 360 * u, period: 360}
              life: {value: "min(x, 1)", right_censored: x > 1}
            requirements: [{metric: steps, at_most: 1, given: u > 0.3}]

            """;
        var alarms = 0;
        for (var seed = 1; seed <= 60; seed++)
        {
            var campaign = Samples.Formulas + Outputs;
            alarms += (await InProcessCampaign.CompareAsync($"{campaign}seed: {seed}", $"{campaign}seed: {1000 + seed}")).Differs ? 1 : 0;
        }

        Assert.InRange(alarms, 0, 2);
    }

    [Theory]
    [InlineData(1, "x + 2 * k + 9 * max(x - 3.3, 0)", "rare.parquet solution.parquet solution_curve.parquet")]
    [InlineData(2, "x + 2 * k + 9 * max(x - 3.3, 0)", "rare.parquet solution.parquet solution_curve.parquet")]
    [InlineData(1, "x + 1.05 * k", "solution.parquet solution_curve.parquet"), InlineData(1, "x + min(k, 3)", "solution_curve.parquet")]
    [InlineData(1, "k + x", ""), InlineData(2, "k + x", "")]
    public async Task Searches_are_compared_where_the_plain_runs_agree(int seed, string formula, string files)
    {
        var comparison = await InProcessCampaign.CompareAsync(
            $"{Samples.Formulas}{Searches}derive: {{y: x + k}}", $"{Samples.Formulas}{Searches}seed: {seed}\nderive: {{y: \"{formula}\"}}");
        Assert.DoesNotContain(comparison.Outputs, output => output.Differs);
        Assert.Equal(files, string.Join(' ', comparison.Files.Select(change => change.File)));
        Assert.Equal(files != "", comparison.Differs);
    }

    [Fact]
    public async Task A_result_that_the_second_folder_lacks_is_a_gap()
    {
        var comparison = await InProcessCampaign.CompareAsync(
            $"{Samples.Formulas}{Searches}derive: {{y: x + k}}", Of("x + k", 200, seed: 1));
        Assert.Equal(["The second folder has no rare.parquet.", "The second folder has no solution.parquet."], comparison.Gaps);
    }

    [Theory]
    [InlineData(1, 1, false), InlineData(2, 1, false), InlineData(1, 1.001, true), InlineData(2, 20, true)]
    public async Task Histories_are_compared(int seed, double sigma, bool differs)
    {
        var comparison = await InProcessCampaign.CompareAsync(Flight, $"{Flight.Replace("sigma: 1", $"sigma: {sigma}")}seed: {seed}");
        Assert.Equal(differs, comparison.Files.Exists(change => change is { File: "tables/histories", Item: "along_error_m" }));
        Assert.Equal(differs, comparison.Differs);
    }

    private static string Of(string formula, int replicates, int seed) =>
        $"{Samples.Formulas}seed: {seed}\nreplicates: {replicates}\nderive: {{y: \"{formula}\"}}";
}
