using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

public class SelectionTests
{
    [Fact]
    public async Task Where_on_a_dispersed_parameter_selects_runs()
    {
        using var analysis = await InProcessCampaign.FinishAsync("""
            study: formula
            replicates: 2000
            model: {inputs: {x: 0, engines_out: {type: integer, default: 0}}}
            disperse: {x: {uniform: {min: 0, max: 1}}, engines_out: {choice: [0, 1, 2]}}
            derive: {ok: engines_out != 1 or x < 0.8}
            requirements:
              - {metric: ok, at_least: 0.9, where: {engines_out: 1}}
              - {metric: ok, at_least: 0.9, where: {engines_out: 2}}
            show: [{where: {engines_out: 1}, metrics: [ok]}]
            """);
        Assert.Equal("Fail Pass", analysis.Outcomes());
        Assert.Equal(0.798, analysis.InOrder()[0].Bounds.Value, 5e-4);
        Assert.Contains("79.8 % (76.5-82.8)", analysis.Tables());
        Assert.Contains("Only the runs with engines_out = 1: 678.", analysis.Tables());
    }

    [Fact]
    public async Task A_detection_delay_has_an_interval_among_the_runs_that_detected()
    {
        using var analysis = await InProcessCampaign.FinishAsync("""
            study: geo-fdi
            replicates: 400
            parameters: {fault: step, threshold_sigma: 4.75}
            sweep: {detector: [residual, delayed]}
            disperse: {fault_size_m: {uniform: {min: 5, max: 45}}}
            requirements:
              - {metric: detected, given: fault_size_m < 15, at_least: 0.3, where: {detector: delayed}}
              - {metric: detection_delay_s, given: detected, percentile: 90, at_most: 200, where: {detector: residual}}
              - {metric: detection_delay_s, percentile: 90, at_most: 200, where: {detector: residual}}
            """);
        Assert.Equal("Pass Pass Undecided", analysis.Outcomes());
        Assert.Equal((96, 83.0 / 96), (analysis.InOrder()[0].Count, analysis.InOrder()[0].Bounds.Value));
        Assert.Contains("add given: not isnull(detection_delay_s)", analysis.InOrder()[2].Note);
        Assert.Contains("46 (30 to 56)", analysis.Tables());
    }

    [Fact]
    public async Task A_conditional_mean_is_that_of_the_truncated_distribution()
    {
        using var analysis = await InProcessCampaign.FinishAsync(Samples.Formulas + """
            replicates: 4000
            derive: {y: x}
            show: [{given: x > 0, metrics: [y]}]
            plots: [{y: y, given: x > 0}, {x: u, y: y, given: x > 0}]
            """);
        var file = await analysis.FileAsync(SummaryFile.ConditionalKey);
        Assert.Equal("x > 0", file["given"].Text(0));
        Assert.InRange(Math.Sqrt(2 / Math.PI), file["ci_low"].Numbers()[0], file["ci_high"].Numbers()[0]);
        Assert.InRange(0.6745, file["p50_low"].Numbers()[0], file["p50_high"].Numbers()[0]);
        var drawn = analysis.SketchOf(analysis.Plan.Metrics[0], analysis.Conditionals[0].Selection).Cases.Single();
        Assert.InRange(drawn.Edges[0], 0, 0.01);
        Assert.DoesNotContain(drawn.First, value => value < 0);
    }

    [Theory]
    [InlineData("x > 9", "None of the 500 runs")]
    [InlineData("\"if(u < 0.2, null, x > 0)\"", "may or may not meet the condition")]
    public async Task A_condition_that_is_never_met_or_is_unknown_decides_nothing(string given, string note)
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas
            + $"replicates: 500\nderive: {{y: x}}\nrequirements: [{{metric: y, percentile: 90, at_most: 100, given: {given}}}]");
        Assert.Equal(Outcome.Undecided, analysis.Verdicts.Single().Outcome);
        Assert.Contains(note, analysis.Verdicts.Single().Note);
    }

    [Fact]
    public async Task A_failed_run_counts_only_where_it_may_meet_the_condition()
    {
        using var analysis = await InProcessCampaign.RunAsync("""
            study: formula
            replicates: 500
            model: {inputs: {x: {default: 0, max: 1}}}
            disperse: {x: {normal: {mean: 0, sigma: 1}}}
            derive: {y: x}
            requirements: [{metric: y, at_most: 0, given: x < 0}, {metric: y, at_most: 5, given: x > 0}]
            """);
        Assert.Equal("Pass Undecided", analysis.Outcomes());
        Assert.Equal([0, analysis.Failures.Total], analysis.InOrder().Select(verdict => verdict.Missing));
    }

    [Theory]
    [InlineData("x + 1", "c.yaml:5:47: given: This is a number"), InlineData("null", "c.yaml:5:47: given is empty")]
    public async Task A_condition_must_be_true_or_false(string given, string message)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => InProcessCampaign.RunAsync(
            Samples.Formulas + $"derive: {{y: x}}\nrequirements: [{{metric: y, at_most: 1, given: {given}}}]"));
        Assert.StartsWith(message, error.Message);
    }

    [Fact]
    public async Task Solve_takes_a_condition()
    {
        using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas + """
            replicates: 2000
            derive: {y: x + k}
            solve: {parameter: k, from: -5, to: 5, metric: y, equals: 0, given: x > 0}
            """);
        var solution = analysis.Solutions.Cases.Single().Crossing.Solution;
        Assert.InRange(-Math.Sqrt(2 / Math.PI), solution.Low, solution.High);
        Assert.InRange(solution.High - solution.Low, 0, 0.1);
    }

    [Fact]
    public async Task An_envelope_takes_a_condition_and_counts_what_it_lacks()
    {
        using var analysis = await InProcessCampaign.FinishAsync("""
            study: orbit
            replicates: 60
            parameters: {duration_s: 1200, gravity_degree: 0, third_bodies: false, srp_area_m2: 0}
            disperse: {along_m_s: {normal: {mean: 0, sigma: 1}}}
            derive: {faster: along_m_s > 0}
            history: {interval_s: 600, given: faster}
            """);
        var faster = (long)Math.Round(60 * analysis.Shown.Single(row => row.Metric == "faster").Mean);
        var along = analysis.Envelopes.Single(envelope => envelope.Series.Name == "along_error_m");
        Assert.Equal((faster, faster), (along.Runs, along.Times[^1].Spread.Count));
        Assert.True(along.Times[^1].Spread.P05 > 0);
        Assert.All((await analysis.FileAsync(Envelopes.Key))["missing"].Numbers(), missing => Assert.Equal(0, missing));
    }

    [Fact]
    public async Task A_swept_input_does_not_displace_a_column_of_the_summary()
    {
        using var analysis = await InProcessCampaign.FinishAsync("""
            study: formula
            model: {inputs: [missing, caution, censored]}
            sweep: {missing: [7, 8], caution: [5], censored: [6]}
            derive: {y: missing}
            """);
        var summary = await analysis.FileAsync(SummaryFile.Key);
        Assert.Equal([7, 8], summary["missing"].Numbers());
        Assert.Equal([0, 0], summary["missing_"].Numbers());
        Assert.Contains("caution_", summary.Keys);
        Assert.Contains("censored_", summary.Keys);
    }
}
