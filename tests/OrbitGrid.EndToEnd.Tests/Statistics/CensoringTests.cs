using OrbitGrid.Campaigns.Solving;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

public class CensoringTests
{
    // The true life is uniform from k to k + 10, and is followed only up to 7.
    private const string Life = Samples.Formulas + """
        replicates: 1000
        derive:
          life: {value: "min(k + 10 * u, 7)", right_censored: k + 10 * u > 7}
          left: 20 - 2 * life
          short: life < 5
          shorter_than_8: life < 8
          seen: recorded(life)
          dose: {value: "min(k + 10 * u, 8)", right_censored: life > 8}

        """;

    [Fact]
    public async Task A_lifetime_is_not_shown_to_be_short_by_a_flight_that_ends_first()
    {
        using var analysis = await InProcessCampaign.FinishAsync("""
            study: orbit
            replicates: 32
            parameters: {semi_major_axis_km: 6898.137, mass_kg: 12, drag_area_m2: 0.055, srp_area_m2: 0, gravity_degree: 2, duration_s: 600}
            disperse: {density_scale: {log_normal: {median: 1, sigma: 0.2}}}
            derive: {lifetime_days: final_time_s / 86400}
            requirements:
              - {metric: final_time_s, percentile: 90, at_most: 157788000}
              - {metric: lifetime_days, percentile: 90, at_most: 1826}
              - {metric: final_time_s, percentile: 10, at_least: 500}
              - {metric: final_time_s, percentile: 90, at_most: 500}
            """);
        Assert.Equal("Undecided Undecided Pass Fail", analysis.Outcomes());
        Assert.All(analysis.Verdicts, verdict => Assert.Equal(32, verdict.Censored));
        Assert.Equal("true", (await analysis.FileAsync(FormulaFile.Key))["lifetime_days_censored"].Text(0));
    }

    [Theory]
    [InlineData("life, percentile: 50, at_most: 6", "Pass"), InlineData("life, percentile: 90, at_most: 8", "Undecided")]
    [InlineData("life, at_most: 6", "Undecided"), InlineData("life, at_least: 4", "Pass"), InlineData("life, at_most: 4", "Fail")]
    [InlineData("left, percentile: 10, at_least: 5", "Undecided"), InlineData("left, percentile: 10, at_most: 6", "Pass")]
    [InlineData("short, at_least: 0.4", "Pass"), InlineData("short, at_most: 0.6", "Pass")]
    [InlineData("shorter_than_8, at_least: 0.9", "Undecided"), InlineData("shorter_than_8, at_least: 0.6", "Pass")]
    [InlineData("seen, at_most: 6", "Pass"), InlineData("seen, at_most: 3, given: life < 5", "Pass")]
    [InlineData("seen, at_most: 9, given: life < 8", "Undecided"), InlineData("dose, percentile: 95, at_most: 8.5", "Undecided")]
    public async Task A_bound_holds_whatever_the_censored_values_are(string requirement, string outcome)
    {
        using var analysis = await InProcessCampaign.RunAsync($"{Life}requirements: [{{metric: {requirement}}}]");
        Assert.Equal(outcome, analysis.Outcomes());
    }

    [Fact]
    public async Task Tables_and_stop_say_that_a_mean_is_censored()
    {
        using var analysis = await InProcessCampaign.FinishAsync(Life + "stop: {metric: life, half_width: 5}");
        var row = analysis.Shown.Single(one => one.Metric == "life");
        Assert.Equal((1000, Caution.Censored, double.NaN), (row.Count, row.Caution, row.CiHigh));
        Assert.InRange(row.Censored, 250, 350);
        Assert.Contains(SummaryTables.CensoredNote, analysis.Tables());
        Assert.Contains(analysis.Warnings, warning => warning.Contains("life is censored"));
    }

    [Theory]
    [InlineData("equals: 4", "Censored", double.NaN), InlineData("percentile: 50, equals: 4", "Found", -1)]
    public async Task Solve_gives_no_value_that_rests_on_censored_runs(string target, string status, double value)
    {
        using var analysis = await InProcessCampaign.RunAsync(
            $"{Life}sampling: sobol\nsolve: {{parameter: k, from: -4, to: 4, metric: life, {target}}}");
        var crossing = analysis.Solutions.Cases.Single().Crossing;
        Assert.Equal(Enum.Parse<CrossingStatus>(status), crossing.Status);
        Assert.Equal(value, crossing.Solution.Value, 0.05);
        Assert.True(crossing.Solution.High >= -1);
    }

    [Fact]
    public async Task A_rare_event_beyond_the_end_of_the_runs_is_not_found_to_be_rare()
    {
        using var analysis = await InProcessCampaign.RunAsync(
            Life + "rare: {metric: life, above: 9, runs_per_level: 200}\nrequirements: [{metric: rare, at_most: 0.01}]");
        Assert.Equal("Undecided", analysis.Outcomes());
        Assert.InRange(0.1, analysis.Rare.Cases[0].Chance.Low, analysis.Rare.Cases[0].Chance.High);
    }
}
