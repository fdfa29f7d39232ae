using OrbitGrid.Campaigns.Solving;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

public class AngleTests
{
    [Theory]
    [InlineData("final_raan_deg", -0.5), InlineData("final_raan_deg + 360", -0.5), InlineData("2 * final_raan_deg", -1)]
    [InlineData("radians(final_raan_deg)", -0.01), InlineData("wrap(final_raan_deg)", -0.5)]
    [InlineData("\"if(impact, null, final_raan_deg)\"", -0.5), InlineData("{value: recorded(final_raan_deg), period: 360}", -0.5)]
    [InlineData("coalesce(final_raan_deg, 0)", -0.5), InlineData("if(impact, 0, final_raan_deg)", -0.5)]
    [InlineData("round(final_raan_deg)", -0.5), InlineData("mod(final_raan_deg, 90)", -0.5)]
    public async Task A_copy_of_an_angle_gets_the_verdict_of_the_angle(string formula, double limit)
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.NodeAboutZero + $$"""
            replicates: 200
            derive:
              node: {{formula}}
            requirements:
              - {metric: final_raan_deg, percentile: 5, at_least: -0.5}
              - {metric: node, percentile: 5, at_least: {{limit}}}
              - {metric: node, percentile: 5, at_least: {{8 * limit}}}
            """);
        Assert.Equal("Fail Fail Pass", analysis.Outcomes());
        Assert.Empty(analysis.Warnings);
    }

    [Theory]
    [InlineData("final_raan_deg > -0.5", true), InlineData("abs(final_raan_deg)", true), InlineData("wrap(final_raan_deg) > -0.5", false)]
    [InlineData("sqrt(final_raan_deg)", true), InlineData("if(impact, final_time_s, final_raan_deg)", true)]
    [InlineData("final_raan_deg > 180", false), InlineData("cos(radians(final_raan_deg))", false)]
    public async Task A_formula_that_measures_an_angle_the_long_way_round_is_warned_of(string formula, bool warns)
    {
        using var analysis = await InProcessCampaign.RunAsync($"{Samples.NodeAboutZero}replicates: 20\nderive:\n  y: {formula}");
        Assert.Equal(warns, analysis.Warnings.Any(warning => warning.StartsWith("The formula y takes an angle", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(0, "at_least: -5, given: 15 * x < -20", "Fail"), InlineData(0, "at_least: 2, given: 15 * x < -20", "Fail")]
    [InlineData(0, "at_most: 2, given: 15 * x < -20", "Pass"), InlineData(-90, "at_least: -5", "Fail")]
    [InlineData(-90, "at_most: -5", "Pass"), InlineData(90, "at_least: -5", "Pass")]
    public async Task Neither_a_condition_nor_the_stored_range_changes_the_turn_of_a_limit(double centre, string limit, string outcome)
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas + $$"""
            replicates: 500
            derive:
              node: {value: "mod({{centre}} + 15 * x, 360)", period: 360}
            requirements: [{metric: node, percentile: 50, {{limit}}}]
            """);
        Assert.Equal(outcome, analysis.Outcomes());
    }

    [Theory]
    [InlineData(-0.5, -0.5), InlineData(359.5, -0.5), InlineData(-4, -4)]
    public async Task Rare_reads_an_angle_as_a_verdict_does(double limit, double sigmas)
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.NodeAboutZero + $$"""
            replicates: 200
            rare: {metric: final_raan_deg, below: {{limit}}, runs_per_level: 200, repetitions: 8}
            requirements: [{metric: final_raan_deg, percentile: 5, at_least: {{limit}}}]
            """);
        Assert.Equal(sigmas < -2 ? "Pass" : "Fail", analysis.Outcomes());
        Assert.InRange(analysis.Rare.Cases[0].Chance.Value / StandardNormal.Cdf(sigmas), 0.6, 1.6);
    }

    [Theory]
    [InlineData(-100, 100, 0, "Found", 0), InlineData(-100, 100, 350, "Found", -10), InlineData(90, 270, 0, "None", double.NaN)]
    [InlineData(10, 800, 0, "Several", 360)]
    public async Task Solve_finds_a_direction_and_not_the_seam(double from, double to, double target, string status, double value)
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas + $$"""
            replicates: 400
            derive:
              angle: {value: "mod(k + x, 360)", period: 360}
            solve: {parameter: k, from: {{from}}, to: {{to}}, metric: angle, equals: {{target}}, points: 30}
            """);
        var crossing = analysis.Solutions.Cases.Single().Crossing;
        Assert.Equal(Enum.Parse<CrossingStatus>(status), crossing.Status);
        Assert.Equal(value, crossing.Solution.Value, 0.2);
    }

    [Fact]
    public void An_envelope_of_an_angle_is_taken_on_the_circle()
    {
        var envelope = new RunningEnvelope(period: 360, firstStep: 0);
        envelope.Extend(0, 3);
        do
        {
            for (var run = -50; run <= 50; run++)
                envelope.Add(0, [(360 + 0.1 * run) % 360, 100 + 0.1 * run, 180 + 3.5 * run]);
        }
        while (!envelope.EndPass());
        var spreads = envelope.Results().ToList();
        Assert.Equal([0, 100, double.NaN], spreads.Select(spread => Math.Round(spread.Mean, 9) + 0));
        Assert.Equal(-4.5, spreads[0].P05, 1e-9);
    }
}
