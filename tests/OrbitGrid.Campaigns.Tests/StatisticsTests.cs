using MathNet.Numerics.Statistics;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Tests;

public class StatisticsTests
{
    private const string Cube = "disperse: {x_m: &u {uniform: {min: 0, max: 1}}, sleep_ms: *u, sigma: {uniform: {min: 1e-300, max: 1}}}";

    private static readonly Field Real = ProbeStudy.Catalog.All[0].Metrics[0], Flag = ProbeStudy.Catalog.All[0].Metrics[1];

    public static TheoryData<string> Samplings => ["random", "lhs", "sobol"];

    [Theory, MemberData(nameof(Samplings))]
    public void Intervals_cover_the_truth_in_every_design(string sampling)
    {
        // The output is a + b c, with mean 3/4; a is uniform, so its quantiles are their own levels.
        var campaign =
            Yaml.Plan(
                $"replicates: 200\nsampling: {sampling}\npercentiles: [90]\ntolerance: {{coverage: 0.9, sides: both}}\n{Cube}").Campaign;
        var trials = Enumerable.Range(0, 600).Select(seed => Draws(campaign with { Seed = seed }, 0)).ToList();
        Assert.InRange(Covered(u => u[0] + u[1] * u[2], Real, s => s.CiLow < 0.75 && 0.75 < s.CiHigh), 0.92, 0.98);
        Assert.InRange(Covered(u => u[0] * u[1] < 0.5 ? 1 : 0, Flag, s => s.CiLow < 0.846574 && 0.846574 < s.CiHigh), 0.93, 1);
        Assert.InRange(Covered(u => u[0], Real, s => s.Percentiles[0].Low < 0.9 && 0.9 < s.Percentiles[0].High), 0.93, 1);
        Assert.InRange(Covered(u => u[0], Real, s => s.Tolerance.High - s.Tolerance.Low >= 0.9), 0.93, 1);

        double Covered(Func<double[], double> output, Field metric, Func<MetricSummary, bool> covers) =>
            trials.Average(draws => covers(MetricSummary.Of(0, metric, new Sample([.. draws.Select(output)]), 0, campaign)) ? 1 : 0);
    }

    [Theory]
    [InlineData("lhs"), InlineData("sobol")]
    public void Each_group_is_stratified_and_the_mean_is_sharper(string sampling)
    {
        var draws = Draws(Yaml.Plan($"replicates: 1024\nsampling: {sampling}\n{Cube}").Campaign, 0);
        for (var input = 0; input < 3; input++)
            Assert.Equal(Enumerable.Range(0, 64), draws.Where((_, i) => i % Sample.Groups == 5).Select(u => (int)(64 * u[input])).Order());
        Assert.Equal(1.5, draws.Average(u => u.Sum()), 1e-3); // Independent draws would scatter by 0.016.
        Assert.InRange(Correlation(draws.Select(u => u[0]), draws.Select(u => u[2])), -0.1, 0.1);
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
        Assert.InRange(trials.Average(t => t.First.Low < first[t.Input] && first[t.Input] < t.First.High ? 1 : 0), 0.9, 0.995);
        Assert.InRange(trials.Average(t => t.Total.Low < total[t.Input] && total[t.Input] < t.Total.High ? 1 : 0), 0.9, 0.995);

        static IEnumerable<(int Input, Estimate First, Estimate Total)> Indices(Campaign campaign)
        {
            var outputs = Enumerable.Range(0, 5)
                .Select(variant => Draws(campaign, variant).Select(u => u.Select(v => Math.PI * (2 * v - 1)).ToArray())
                .Select(x => Math.Sin(x[0]) * (1 + 0.1 * Math.Pow(x[2], 4)) + 7 * Math.Pow(Math.Sin(x[1]), 2)).ToArray()).ToArray();
            return outputs[2..].Select(mixed => SobolIndices.Of(outputs[0], outputs[1], mixed))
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

    [Theory]
    [InlineData("{metric: high, at_least: 0.99}", 299, 0, "Pass"), InlineData("{metric: high, at_least: 0.99}", 298, 0, "Undecided")]
    [InlineData("{metric: high, at_least: 0.99}", 299, 1, "Undecided"), InlineData("{metric: high, at_most: 0.5}", 10, 0, "Fail")]
    [InlineData("{metric: y_m, percentile: 95, at_most: 2}", 59, 0, "Pass"),
        InlineData("{metric: y_m, percentile: 95, at_most: 2}", 59, 1, "Undecided")]
    [InlineData("{metric: y_m, at_least: 0.5}", 5, 0, "Pass"), InlineData("{metric: y_m, at_least: 0.5}", 5, 1, "Undecided"),
        InlineData("{metric: y_m, at_most: 2}", 0, 0, "Undecided")]
    public void A_requirement_needs_enough_runs_and_failed_ones_count_against_it(string text, int ones, int failed, string expected)
    {
        var (campaign, sample) = (Yaml.Plan($"requirements: [{text}]").Campaign, new Sample([.. Enumerable.Repeat(1.0, ones)]));
        var requirement = campaign.Requirements[0];
        Assert.Equal(expected,
            Verdict.Of(requirement, MetricSummary.Of(0, requirement.Metric, sample, failed, campaign), sample,
                Sampling.Random).Outcome.ToString());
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

    private static double Correlation(IEnumerable<double> a, IEnumerable<double> b) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(a, b);

    private static List<double[]> Draws(Campaign campaign, int variant)
    {
        var (design, draws) = (new Design(campaign), Enumerable.Range(0, (int)campaign.Replicates).Select(_ => new double[3]).ToList());
        foreach (var (replicate, uniforms) in draws.Index())
            design.Fill(replicate, variant, uniforms);
        return draws;
    }
}
