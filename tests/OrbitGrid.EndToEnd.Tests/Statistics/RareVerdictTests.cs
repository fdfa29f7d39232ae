using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

public class RareVerdictTests
{
    [Fact]
    public async Task Runs_without_a_value_do_not_show_that_an_event_is_likely()
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas + """
            replicates: 200
            derive: {y: sqrt(x + 1)}
            rare: {metric: y, above: 2, runs_per_level: 200}
            requirements: [{metric: rare, at_least: 0.1}]
            """);
        Assert.Equal("Undecided", analysis.Outcomes());
        Assert.InRange(1.35e-3, analysis.Rare.Cases[0].Chance.Low, analysis.Rare.Cases[0].Chance.High);
    }

    [Theory]
    [InlineData("[0, 1], weights: [0.999999, 0.000001]", 1e-6), InlineData("[0, 1, 0.01], weights: [0.5, 0.00000002, 0.5]", 2.1e-8)]
    public async Task A_declared_choice_is_found_however_rare(string choice, double chance)
    {
        using var analysis = await InProcessCampaign.RunAsync($$$"""
            study: formula
            replicates: 100
            model: {inputs: [x, engine_out]}
            disperse:
              x: {normal: {mean: 0, sigma: 1}}
              engine_out: {choice: {values: {{{choice}}} }}
            derive: {margin: 6 - x - 20 * floor(engine_out)}
            rare: {metric: margin, below: 0, runs_per_level: 400, repetitions: 10}
            requirements: [{metric: rare, at_most: 1e-8}]
            """);
        var found = analysis.Rare.Cases.Single();
        Assert.Equal(("Fail", RareCaution.None, true), (analysis.Outcomes(), found.Caution, found.IsFromProbes));
        Assert.InRange(found.Chance.Value / chance, 0.8, 1.25);
        Assert.All(found.Examples, example => Assert.True(example.Value < 0));
        Assert.Equal((0, found.Chance), found.Curve[0]);
    }

    [Theory]
    [InlineData("[0, 1, 0.5], weights: [0.5, 0.000001, 0.5]", "Undecided"), InlineData("[0, 0.5, 1], weights: [0.5, 0.5, 0.000001]", "Fail")]
    public async Task A_correlated_choice_is_found_or_the_search_is_not_trusted(string choice, string outcome)
    {
        using var analysis = await InProcessCampaign.RunAsync($$$"""
            study: formula
            replicates: 100
            model: {inputs: [x, mode]}
            disperse:
              x: {normal: {mean: 0, sigma: 1}}
              mode: {choice: {values: {{{choice}}} }}
            correlate: [{parameters: [x, mode], correlation: [[1, 0.1], [0.1, 1]]}]
            derive: {margin: 5.5 - x - 20 * floor(mode)}
            rare: {metric: margin, below: 0, runs_per_level: 400, repetitions: 10}
            requirements: [{metric: rare, at_most: 1e-7}]
            """);
        Assert.Equal(outcome, analysis.Outcomes());
    }

    [Theory]
    [InlineData(50, "Pass"), InlineData(5000, "Undecided")]
    public async Task A_search_is_trusted_only_with_a_table_whose_rows_it_can_all_meet(int rows, string outcome)
    {
        using var folder = new TempFolder();
        var table = folder.Write("rows.csv", "bias\n" + string.Concat(Enumerable.Range(0, rows).Select(row => $"{row % 2 * 0.1}\n")));
        using var analysis = await InProcessCampaign.RunAsync($$$"""
            study: formula
            replicates: 50
            model: {inputs: [x, bias]}
            samples: {file: '{{{table}}}', order: random}
            disperse: {x: {normal: {mean: 0, sigma: 1}} }
            derive: {margin: 5 - x - bias}
            rare: {metric: margin, below: 0, runs_per_level: 400, repetitions: 10}
            requirements: [{metric: rare, at_most: 2e-6}]
            """);
        Assert.Equal(outcome, analysis.Outcomes());
        Assert.InRange(analysis.Rare.Cases[0].Chance.Value / 3.83e-7, 0.6, 1.6);
    }

    [Fact]
    public async Task A_pass_says_what_the_search_cannot_exclude()
    {
        using var analysis = await InProcessCampaign.FinishAsync(
            RareProblems.Campaign(2, "5 - x1 - 8 / (1 + ((x2 - 2) / 0.0001)^2)")
            + "seed: 3\nreplicates: 100\nrequirements: [{metric: rare, at_most: 1e-6}]");
        Assert.Contains(RareTables.LimitOfSearch, analysis.Verdicts.Single().Note);
        Assert.Contains("under 1.8e-4", analysis.Tables());
        Assert.InRange((await analysis.FileAsync(RareTables.Key))["assured_high"].Numbers()[0], 8.81e-6, 2e-4);
    }

    [Fact]
    public async Task A_search_that_cannot_be_trusted_leaves_the_verdict_to_the_plain_runs()
    {
        using var analysis = await InProcessCampaign.RunAsync("""
            study: geo-fdi
            replicates: 200
            parameters: {interval_s: 10, duration_s: 300, monitor_start_s: 100, fault_start_s: 200, window_s: 50, threshold_sigma: 99}
            derive: {margin: "min(4.2 - test_peak_sigma, 1000 - position_max_m)"}
            rare: {metric: margin, below: 0, runs_per_level: 200, repetitions: 8}
            requirements: [{metric: rare, at_most: 0.2}, {metric: rare, at_most: 0.015}]
            """);
        Assert.Equal(RareCaution.Unprobed, analysis.Rare.Cases.Single().Caution);
        Assert.Equal("Pass Undecided", analysis.Outcomes());
        Assert.False(analysis.InOrder()[0].IsFromSearch);
    }
}
