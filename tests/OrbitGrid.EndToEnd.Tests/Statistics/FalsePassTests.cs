using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Testing.KnownAnswers;

namespace OrbitGrid.EndToEnd.Tests.Statistics;

/// <summary>The first campaigns of the benchmark false-passes.</summary>
public class FalsePassTests
{
    [Fact]
    public async Task False_requirements_seldom_pass_and_true_ones_mostly_do()
    {
        var trials = await VerdictTrial.RunAsync(400);
        Assert.InRange(trials.Count(trial => trial.OnFalse == Outcome.Pass), 0, trials.Count / 20);
        Assert.DoesNotContain(trials, trial => trial.OnTrue == Outcome.Fail);
        Assert.Equal(16, VerdictTrial.ByFamily(trials).Count());
        Assert.All(VerdictTrial.ByFamily(trials), family =>
        {
            var passes = family.Count(trial => trial.OnFalse == Outcome.Pass);
            Assert.InRange(Intervals.Rate(family.Count(), passes).Low, 0, 0.05);
            Assert.InRange(family.Count(trial => trial.OnTrue == Outcome.Pass), 0.4 * family.Count(), family.Count());
        });
    }

    // Every block of a Latin hypercube has the same sum here, and the mean is 50.04.
    [Fact]
    public async Task A_step_inside_one_stratum_is_allowed_for()
    {
        var covered = 0;
        for (var seed = 1; seed <= 60; seed++)
        {
            using var analysis = await InProcessCampaign.RunAsync(Samples.Formulas + $$"""
                seed: {{seed}}
                replicates: 1024
                sampling: lhs
                derive: {cost: "if(u < 0.5004, 100, 0)"}
                requirements: [{metric: cost, at_most: 50.01}, {metric: cost, at_most: 51}]
                """);
            var row = analysis.Summaries().Single().Single();
            covered += row.CiLow < 50.04 && 50.04 < row.CiHigh ? 1 : 0;
            Assert.Equal("Undecided Pass", analysis.Outcomes());
        }

        Assert.Equal(60, covered);
    }
}
