using MathNet.Numerics.Distributions;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using static OrbitGrid.Testing.UnitCube;

namespace OrbitGrid.Campaigns.Tests;

public class DesignTests
{
    [Theory]
    [InlineData("lhs"), InlineData("sobol")]
    public void The_whole_campaign_is_stratified_at_every_power_of_two_and_nearly_between(string sampling)
    {
        Assert.All(Columns(Cube(sampling, 30, 1024)), draws =>
        {
            for (var count = 2; count <= 1024; count *= 2)
                Assert.Equal(Enumerable.Range(0, count), draws[..count].Select(u => (int)(count * u)).Order());

            // Random draws fill 63 %.
            Assert.InRange(draws[..500].DistinctBy(u => (int)(500 * u)).Count(), 390, 500);
        });
    }

    // The RMS error of the mean of five inputs' sum, from SciPy 1.10's LatinHypercube over 500 seeds; its Sobol gives the same.
    [Theory]
    [InlineData(32, 3.57e-3, 3.84e-2), InlineData(128, 4.38e-4, 8.85e-3), InlineData(512, 5.33e-5, 1.84e-3)]
    public void A_linear_mean_is_as_sharp_as_SciPys(int runs, double ofUniforms, double ofNormals)
    {
        foreach (var campaign in new[] { Cube("lhs", 5, runs), Cube("sobol", 5, runs) })
        {
            var trials = Enumerable.Range(0, 200).Select(seed => Columns(campaign with { Seed = seed })).ToList();
            Assert.InRange(Rms(u => u - 0.5) / ofUniforms, 0.8, 1.2);
            Assert.InRange(Rms(u => Normal.InvCDF(0, 1, u)) / ofNormals, 0.8, 1.2);

            double Rms(Func<double, double> law) =>
                Math.Sqrt(trials.Average(inputs => Math.Pow(inputs.Sum(draws => draws.Average(law)), 2)));
        }
    }

    [Fact]
    public void Twenty_runs_of_lhs_beat_random_ones_fivefold()
    {
        var campaign = Cube("lhs", 1, 20);
        var errors = Enumerable.Range(0, 200).Select(seed => Columns(campaign with { Seed = seed })[0].Average() - 0.5);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, Math.Sqrt(1.0 / 12 / 20) / 5);
    }

    [Theory]
    [InlineData(9, 0.02), InlineData(30, 0.1)]
    public void Sobol_keeps_inputs_apart(int inputs, double most)
    {
        var campaign = Cube("sobol", inputs, 1024);
        var correlations = MathNet.Numerics.Statistics.Correlation.PearsonMatrix(Columns(campaign));
        Assert.All(correlations.StrictlyLowerTriangle().Enumerate(), correlation => Assert.InRange(correlation, -most, most));
        Assert.Empty(AnalysisWarnings.Of(new Plan(campaign)));
    }

    [Fact]
    public void A_sequence_too_short_for_its_inputs_draws_a_warning() =>
        Assert.Contains("too few to keep 30 inputs apart", Assert.Single(AnalysisWarnings.Of(new Plan(Cube("sobol", 30, 64)))));

    [Fact]
    public void The_order_of_the_inputs_changes_no_draw()
    {
        var campaign = Cube("sobol", 4, 16);
        Assert.Equal(Columns(campaign).Reverse(), Columns(campaign with { Dispersions = [.. campaign.Dispersions.Reverse()] }));
    }

    // What release 0.1.0 drew for the third input in replicate 37.
    [Theory]
    [InlineData("lhs", 0.8618549403558639), InlineData("sobol", 0.4225854493098534)]
    public void The_first_sampler_keeps_its_draws(string sampling, double draw) =>
        Assert.Equal(draw, Columns(Cube(sampling, 3, 38) with { Sampler = 1 })[2][37]);

    private static double[][] Columns(Campaign campaign)
    {
        var design = new Design(campaign);
        var runs = new double[campaign.Replicates][];
        for (var replicate = 0; replicate < runs.Length; replicate++)
            design.Fill(replicate, Design.A, runs[replicate] = new double[campaign.Dispersions.Count]);
        return [.. campaign.Dispersions.Select((_, input) => runs.Select(run => run[input]).ToArray())];
    }
}
