using MathNet.Numerics.Statistics;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Tests;

public class StatisticsTests
{
    private const string Cube = "disperse: {x_m: &u {uniform: {min: 0, max: 1}}, sleep_ms: *u, sigma: {uniform: {min: 1e-300, max: 1}}}";

    public static TheoryData<string> Samplings => ["random", "lhs", "sobol"];

    // With 300 seeds, a true 95 % falls below 90 % once in ten thousand. The benchmark has the sharp figures.
    [Theory]
    [InlineData("random", 2, 20), InlineData("lhs", 2, 20), InlineData("lhs", 9, 100), InlineData("sobol", 9, 128)]
    [InlineData("sobol", 30, 64)]
    public void Every_interval_covers_the_truth_or_says_that_it_may_not(string sampling, int inputs, int replicates)
    {
        var found = new CoverageTrial(sampling, inputs, replicates).Run(seeds: 300);
        Assert.All(found, coverage => Assert.InRange(coverage.Share, 0.9, 1));
        Assert.InRange(found.Average(coverage => coverage.Share), 0.95, 1);
        Assert.All(found.Where(c => c.Interval == "mean" && c.Output.StartsWith("normal", StringComparison.Ordinal)),
            coverage => Assert.InRange(coverage.Flagged, 0, 0.08 * coverage.Trials));
    }

    [Theory, MemberData(nameof(Samplings))]
    public void Ishigamis_indices_are_found_and_covered(string sampling)
    {
        double[] first = [0.3139, 0.4424, 0], total = [0.5576, 0.4424, 0.2437];
        var campaign = Yaml.Plan($"replicates: 32768\nsampling: {sampling}\nsensitivity: true\n{Cube}").Campaign;
        Assert.All(Indices(campaign), found =>
        {
            Assert.Equal(first[found.Input], found.First.Value, 0.02);
            Assert.Equal(total[found.Input], found.Total.Value, 0.02);
        });
        var trials = Enumerable.Range(0, 80).SelectMany(seed => Indices(campaign with { Seed = seed, Replicates = 512 })).ToList();
        Assert.InRange(trials.Average(t => t.First.Low < first[t.Input] && first[t.Input] < t.First.High ? 1 : 0), 0.9, 1);
        Assert.InRange(trials.Average(t => t.Total.Low < total[t.Input] && total[t.Input] < t.Total.High ? 1 : 0), 0.9, 1);

        static IEnumerable<(int Input, Estimate First, Estimate Total)> Indices(Campaign campaign)
        {
            var outputs = Enumerable.Range(0, 5)
                .Select(variant => Draws(campaign, variant).Select(u => u.Select(v => Math.PI * (2 * v - 1)).ToArray())
                .Select(x => Math.Sin(x[0]) * (1 + 0.1 * Math.Pow(x[2], 4)) + 7 * Math.Pow(Math.Sin(x[1]), 2)).ToArray()).ToArray();
            return outputs[2..].Select(mixed => SobolIndices.Of(outputs[0], outputs[1], mixed, campaign.Dependence))
                .Select((found, input) => (input, found.First, found.Total));
        }
    }

    [Fact]
    public void Wilks_needs_59_runs_for_one_side_and_93_for_two()
    {
        Assert.Equal((59, 93), (Ranks.RunsNeeded(0.95, 0.95, twoSided: false), Ranks.RunsNeeded(0.95, 0.95, twoSided: true)));
        Assert.Equal((58, 58), (Ranks.Above(58, 0.95, 0.95), Ranks.Above(59, 0.95, 0.95)));
        Assert.Equal(((-1L, 92L), (0L, 92L)), (Ranks.Between(92, 0.95, 0.95), Ranks.Between(93, 0.95, 0.95)));
    }

    [Fact]
    public void A_covariance_gives_its_draws_and_survives_the_manifest()
    {
        var plan = Yaml.Plan("replicates: 8192\nsampling: sobol\ncorrelate: [{parameters: [x_m, sleep_ms], mean: [1, 50], covariance: "
            + "[[4, -4.2], [-4.2, 9]]}]");
        var (x, y) = (plan.Parameters().Select(p => p.XM).ToArray(), plan.Parameters().Select(p => p.SleepMs).ToArray());
        Assert.All(new[] { x.Mean(), y.Mean(), x.Variance(), y.Variance(), x.Covariance(y) }.Zip([1, 50, 4, 9, -4.2]),
            pair => Assert.Equal(pair.Second, pair.First, 0.05));
        Assert.Equal(plan.Parameters(),
            new Plan(CampaignReader.ReadStored(Node.FromJson(CampaignJson.Write(plan.Campaign), new("m")), ProbeStudy.Catalog, []))
                .Parameters());
    }

    [Theory]
    [InlineData("[[1e4, 1e4], [1e4, 1e4]]", 100, 100, false), InlineData("[[1e4], [-1e4, 1e4]]", 100, -100, false)]
    [InlineData("[[4, 0], [0, 0]]", 2, 0, false), InlineData("[[2.000000, 2.449490], [2.449490, 3.000000]]", 1.41421356, 1.73205081, true)]
    public void A_singular_or_rounded_covariance_is_taken(string covariance, double sigmaX, double sigmaY, bool mended)
    {
        var plan = Yaml.Plan(
            $"replicates: 512\nsampling: lhs\ncorrelate: [{{parameters: [x_m, sleep_ms], mean: [0, 900], covariance: {covariance}}}]");
        Assert.Equal(sigmaX, plan.Parameters().Select(p => p.XM).StandardDeviation(), 0.02 * sigmaX);
        Assert.All(plan.Parameters(), p => Assert.Equal(900 + p.XM * sigmaY / sigmaX, p.SleepMs, 1e-6));
        Assert.Equal(mended, AnalysisWarnings.Of(plan).Any(warning => warning.Contains("mended")));
        var stored = CampaignReader.ReadStored(Node.FromJson(CampaignJson.Write(plan.Campaign), new("m")), ProbeStudy.Catalog, []);
        Assert.Equal(plan.Parameters(), new Plan(stored).Parameters());
    }

    [Theory]
    [InlineData("percentiles: [0.99]", "write 99"), InlineData("requirements: [{metric: y_m, percentile: 0.5, at_most: 1}]", "write 50")]
    [InlineData("disperse: {x_m: {normal: {mean: 0, sigma: 1}}}", "one replicate")]
    [InlineData("stop: {metric: y_m, relative_half_width: 5}", "write 0.05"),
        InlineData("stop: {metric: high, half_width: 1}", "write 0.01")]
    [InlineData("sweep: {x_m: [1, 2]}\nshow: [{columns: x_m, metrics: [high], reaches: 99}]", "write 0.99")]
    public void A_setting_that_was_probably_not_meant_draws_a_warning(string yaml, string cure) =>
        Assert.Contains(cure, Assert.Single(AnalysisWarnings.Of(Yaml.Plan(yaml))));

    [Theory]
    [InlineData("correlate: [{parameters: [x_m, sigma], mean: [1, 1], covariance: [[0, 0.1], [0.1, 1]]}]", "x_m is zero")]
    [InlineData("sampling: lhs", "there are none")]
    [InlineData("correlate: [{parameters: [x_m, sigma], correlation: [[1, 0], [0, 1]]}]", "x_m must be under 'disperse'")]
    [InlineData("correlate: [{parameters: [x_m, sigma], mean: [1, 1], covariance: [[1, 2], [2, 1]]}]", "not positive definite")]
    [InlineData("correlate: [{parameters: [x_m, sigma], mean: [1, 1], covariance: [[1, 0.1], [0.2, 1]]}]", "must be symmetric")]
    [InlineData("requirements: [{metric: high, at_least: 99}]", "a fraction between 0 and 1")]
    [InlineData("requirements: [{metric: y_m, at_least: 1, confidence: 95}]", "such as 0.95")]
    [InlineData("requirements: [{metric: y_m, at_least: 1, where: {rows: 3}}]", "would test nothing")]
    [InlineData("compare: {rows: 3}", "No case differs")]
    [InlineData("stop: {metric: y_m}", "either 'half_width' or 'relative_half_width'")]
    public void A_wrong_analysis_is_refused(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Yaml.Plan(yaml)).Message);

    private static List<double[]> Draws(Campaign campaign, int variant)
    {
        var (design, draws) = (new Design(campaign), Enumerable.Range(0, (int)campaign.Replicates).Select(_ => new double[3]).ToList());
        foreach (var (replicate, uniforms) in draws.Index())
            design.Fill(replicate, variant, uniforms);
        return draws;
    }
}
