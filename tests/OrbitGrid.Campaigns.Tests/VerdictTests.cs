using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Tests;

public class VerdictTests
{
    private static readonly Campaign Probe = Yaml.Plan("").Campaign;
    private static readonly Field Real = Probe.Study.Metrics[0], Flag = Probe.Study.Metrics[1];
    private static readonly Field Angle = new("node_deg", typeof(double), new OutputAttribute("") { Period = 360 }, _ => null);

    [Theory]
    [InlineData("{metric: high, at_least: 0.99}", 299, 0, "Pass"), InlineData("{metric: high, at_least: 0.99}", 298, 0, "Undecided")]
    [InlineData("{metric: high, at_least: 0.99}", 299, 1, "Undecided"), InlineData("{metric: high, at_most: 0.5}", 10, 0, "Fail")]
    [InlineData("{metric: y_m, percentile: 95, at_most: 2}", 59, 0, "Pass")]
    [InlineData("{metric: y_m, percentile: 95, at_most: 2}", 59, 1, "Undecided")]
    [InlineData("{metric: y_m, percentile: 95, at_most: 2}", 75, 75, "Undecided")]
    [InlineData("{metric: y_m, percentile: 5, at_least: 0}", 75, 75, "Undecided")]
    [InlineData("{metric: y_m, percentile: 95, at_most: 2}", 1000, 10, "Pass")]
    [InlineData("{metric: y_m, at_least: 0.5}", 5, 0, "Pass"), InlineData("{metric: y_m, at_least: 0.5}", 5, 1, "Undecided")]
    [InlineData("{metric: y_m, at_most: 2}", 0, 0, "Undecided")]
    public void A_requirement_needs_enough_runs_and_missing_ones_count_against_it(string text, int count, int missing, string expected)
    {
        var requirement = Yaml.Plan($"requirements: [{text}]").Campaign.Requirements[0];
        var values = Enumerable.Range(0, count).Select(i => requirement.Metric == Flag ? 1 : 1 + 1e-3 * i / count);
        var verdict = Verdict.Of(0, requirement, Of(requirement.Metric, values.Concat(Enumerable.Repeat(double.NaN, missing))));
        Assert.Equal((expected, missing), (verdict.Outcome.ToString(), verdict.Missing));
        Assert.Equal(missing > 0, verdict.Note.StartsWith($"{missing} of", StringComparison.Ordinal));
    }

    // Among 300 runs, the 9th from either end bounds 95 % at 95 %, and the 4th from both ends do so together.
    [Theory]
    [InlineData("lower", 0, 8, double.NaN), InlineData("lower", 3, 5, double.NaN), InlineData("lower", 9, double.NaN, double.NaN)]
    [InlineData("upper", 3, double.NaN, 291), InlineData("both", 0, 3, 296), InlineData("both", 3, 0, 296)]
    public void Missing_runs_count_against_tolerance_bounds(string sides, int missing, double low, double high)
    {
        var campaign = Yaml.Plan($"tolerance: {{sides: {sides}}}").Campaign;
        var evidence = Of(Real, Enumerable.Range(0, 300).Select(i => i < 300 - missing ? i : double.NaN));
        Assert.Equal((low, high), MetricSummary.Of(0, evidence, missing, campaign).Tolerance);
    }

    [Theory]
    [InlineData(0, "Constant"), InlineData(1, "Skewed"), InlineData(10, "Skewed")]
    public void A_mean_of_few_events_neither_passes_nor_stops(int events, string caution)
    {
        var evidence = Of(Real, Enumerable.Range(0, 1000).Select(i => i < events ? 1.0 : 0));
        var exact = Intervals.Rate(1000, events, 0.05).High;
        var verdict = Verdict.Of(0, new Requirement(Real, null, AtLeast: false, exact, 0.95, []), evidence);
        Assert.Equal((caution, Outcome.Undecided), (evidence.Caution.ToString(), verdict.Outcome));
        Assert.NotEmpty(verdict.Note);
        Assert.False(MetricSummary.IsNarrowEnough(evidence, new StopRule(Real, 100, IsRelative: false, 128)));
    }

    [Fact]
    public void A_constant_output_is_bounded_only_by_its_declared_least_value()
    {
        var count = new Field("count", typeof(double), new OutputAttribute("") { Least = 0 }, _ => null);
        var bounds = Of(count, Enumerable.Repeat(10.0, 6)).MeanOfAll(0.05);
        Assert.Equal(10 * Math.Pow(0.05, 1 / 6.0), bounds.Low, 1e-9);
        Assert.Equal(double.NaN, bounds.High);
    }

    [Theory]
    [InlineData(0, 0, 0), InlineData(0, 350, -10), InlineData(-180, 179.9995, 179.9995), InlineData(0, 200, 200)]
    public void An_angle_is_summarised_on_the_circle(double storedFrom, double centre, double mean)
    {
        var spread = centre == 350 ? 20 : 0.001;
        var angles = Enumerable.Range(-50, 101).Select(i => (centre + spread * i / 50 - storedFrom + 360) % 360 + storedFrom);
        var summary = MetricSummary.Of(0, Of(Angle, angles), 0, Probe);
        Assert.Equal(mean, summary.Mean, 1e-9);
        Assert.Equal(0.586 * spread, summary.Std, 1e-3 * spread);
        Assert.Equal(mean - 0.9 * spread, summary.P05, 1e-9);
    }

    [Theory]
    [InlineData(true, 359, "Pass"), InlineData(true, -1, "Pass"), InlineData(false, 359, "Fail"), InlineData(false, 1, "Pass")]
    public void A_limit_on_an_angle_is_taken_in_the_turn_of_its_values(bool atLeast, double limit, string expected) =>
        Assert.Equal(expected,
            Verdict.Of(0, new Requirement(Angle, 50, atLeast, limit, 0.95, []),
                Of(Angle, Enumerable.Range(-50, 101).Select(i => (360 + 0.001 * i) % 360))).Outcome.ToString());

    [Theory]
    [InlineData(300, 20, "Fail"), InlineData(30, 20, "Fail"), InlineData(10, 20, "Pass"), InlineData(359, 1, "Pass"),
        InlineData(0, 360, "Pass")]
    public void A_limit_far_from_an_angle_means_what_it_says(double centre, double most, string expected) =>
        Assert.Equal(expected,
            Verdict.Of(0, new Requirement(Angle, 95, AtLeast: false, most, 0.95, []),
                Of(Angle, Enumerable.Range(-50, 101).Select(i => (360 + centre + 0.001 * i) % 360))).Outcome.ToString());

    [Theory]
    [InlineData(128, false), InlineData(1024, true)]
    public void A_mean_waits_for_the_rarest_choice_of_an_input(int runs, bool isEnough)
    {
        var campaign = Yaml.Plan("replicates: 2\ndisperse: {x_m: {choice: {values: [0, 9], weights: [0.995, 0.005]}}}").Campaign;
        var evidence = new Evidence(Real, new Sample([.. Enumerable.Range(0, runs).Select(i => 1 + 1e-3 * (i % 2))]), runs, campaign);
        Assert.Equal(isEnough, MetricSummary.IsNarrowEnough(evidence, new StopRule(Real, 0.05, IsRelative: true, 128)));
        Assert.Equal(isEnough, Verdict.Of(0, new Requirement(Real, null, AtLeast: false, 2, 0.95, []), evidence).Outcome == Outcome.Pass);
    }

    [Fact]
    public void An_angle_all_round_its_circle_has_no_interval_and_angles_differ_the_short_way()
    {
        var evidence = Of(Angle, Enumerable.Range(0, 360).Select(degrees => (double)degrees));
        Assert.Equal((Caution.AllRound, double.NaN), (evidence.Caution, evidence.Mean().Low));
        Assert.Equal(2, Difference.Of(0, 1, Angle, [1, 181, 0.5], [359, 180, 357.5], 3, Probe).Mean.Value, 1e-12);
    }

    // Nothing exact can be narrower: 64 like pairs happen one time in forty if 5.6 % of all pairs are unlike them.
    [Theory]
    [InlineData(0, -0.05601, 0.05601), InlineData(64, -1, -0.88798)]
    public void Paired_booleans_that_never_vary_still_have_an_interval(int losses, double low, double high)
    {
        var difference =
            Difference.Of(0, 1, Flag, new double[64], [.. Enumerable.Range(0, 64).Select(i => i < losses ? 1.0 : 0)], 64, Probe);
        Assert.Equal(low, difference.Mean.Low, 1e-4);
        Assert.InRange(difference.Mean.High, high - 1e-4, high + 0.02);
    }

    [Theory]
    [InlineData(11, "0.018 % (0.0091-0.033)"), InlineData(59_989, "99.982 % (99.967-99.9909)"), InlineData(0, "0 % (0-0.0062)")]
    [InlineData(60_000, "100 % (99.9938-100)"), InlineData(30_000, "50 % (49.5-50.5)")]
    public void A_rate_keeps_two_digits_of_itself_and_of_its_complement(int events, string text)
    {
        var (low, high) = Intervals.Rate(60_000, events);
        Assert.Equal(text, Rates.InPerCent(new Estimate(events / 60_000.0, low, high)));
    }

    private static Evidence Of(Field metric, IEnumerable<double> values) =>
        new(metric, new Sample(values.ToArray()), values.Count(), Probe);
}
