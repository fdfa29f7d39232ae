using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Detectors;

namespace OrbitGrid.Studies.Tests;

/// <summary>Against known answers. The benchmark rare-coverage does the same over 200 seeds.</summary>
public class RareEventTests
{
    private const string ShortFlight = "interval_s: 10, duration_s: 600, monitor_start_s: 100, fault_start_s: 300, window_s: 100";

    private static readonly StudyCatalog Catalog = new([.. BuiltInStudies.All, new Walk(), new TwoMargins()]);

    private static Plan PlanOf(string yaml) => new(CampaignReader.ReadText(yaml, "c.yaml", Catalog, Overrides.None));

    private static RareResult Search(string yaml, int lanes = 4) =>
        Repetition.Decode<RareResult>(new RareSearch(PlanOf(yaml), 0).Result(new() { LaneCount = lanes, Threads = 2 }));

    private static void Covers(double chance, RareEstimate estimate) =>
        Assert.InRange(chance, estimate.Bounds(0.001).Low, estimate.Bounds(0.001).High);

    [Theory, FullSuite]
    [InlineData("RP107"), InlineData("RP111"), InlineData("RP28"), InlineData("RP63"), InlineData("RP110")]
    [InlineData("two margins"), InlineData("lognormal margin")]
    public void The_interval_is_trusted_and_covers(string name)
    {
        var (yaml, chance) = RareProblems.All[name];
        var results = Enumerable.Range(1, 12).Select(seed => Search($"{yaml}seed: {seed}")).ToList();
        var trusted = results.Where(one => one.Caution == RareCaution.None).Select(one => one.Estimate).ToList();
        Assert.InRange(trusted.Count(one => chance < one.Bounds().Low || chance > one.Bounds().High), 0, 2);
        Assert.InRange(trusted.Count, 11, 12);
        Assert.InRange(trusted.Average(one => one.Probability) / chance, 0.85, 1.15);
    }

    [Fact]
    public void A_margin_that_is_wide_in_ordinary_runs_is_found_by_the_probes()
    {
        var (yaml, chance) = RareProblems.All["lognormal margin"];
        var result = Search(yaml);
        Assert.InRange(result.Levels.Probability / chance, 0, 0.1);
        Covers(chance, result.Estimate);
        Assert.Equal("x2", result.Drivers(["x1", "x2"], hasHiddenNoise: false)[0].Input);
    }

    [Fact]
    public void A_few_draws_of_a_studys_own_are_probed_like_dispersions()
    {
        var result = Search("study: two-margins\nrare: {metric: end, below: 0, runs_per_level: 400}");
        Covers(RareProblems.All["two margins"].Chance, result.Estimate);
        Assert.Equal(RareCaution.None, result.Caution);
    }

    [Fact]
    public void RP107_is_known_to_thirty_per_cent_in_200_000_runs()
    {
        var result = Search(RareProblems.All["RP107"].Yaml.Replace("below: 0", "below: 0, relative_half_width: 0.3"));
        Assert.InRange(result.Estimate.RelativeHalfWidth, 0, 0.3);
        Assert.InRange(result.Runs, 0, 200_000);
        Assert.All(result.Drivers([.. Enumerable.Range(1, 10).Select(i => $"x{i}")], false), driver =>
            Assert.Equal(1.64, driver.Shift, tolerance: 0.25));
        Assert.Equal(StandardNormal.Cdf(-3), result.Estimate.Above(-2 * Math.Sqrt(10)).Value, tolerance: 2e-4);
    }

    [Fact]
    public void Effort_grows_until_the_width_is_met() => Assert.InRange(
        Search(RareProblems.Campaign(1, "3.5 - x1").Replace("below: 0", "below: 0, relative_half_width: 0.05")).Estimate.RelativeHalfWidth,
        0.03, 0.05);

    [Theory]
    [InlineData("if(x1 > 5, -1, 1)", 5, "PlainRuns"), InlineData("if(x1 > 3, -1, 1)", 3, "PlainRuns"),
        InlineData("if(x1 > 5.5, -1, max(3 - x1, 1))", 5.5, "None"), InlineData("if(x1 > 9, -1, max(3 - x1, 1))", 9, "Plateau")]
    [InlineData("9 - x1", 9, "BelowFloor"), InlineData("ceil(4 - x1) - 0.5", 4, ""), InlineData("if(x1 > 4, null, 9 - x1)", 4, "None")]
    public void Flat_stepped_distant_and_missing_outputs_are_bounded(string g, double sigmas, string caution)
    {
        var estimate = Search(RareProblems.Campaign(1, g)).Estimate;
        Covers(StandardNormal.Cdf(-sigmas), estimate);
        Assert.EndsWith(caution, $"{estimate.Caution}");
    }

    [Fact]
    public void A_users_study_has_its_noise_steered_unchanged_and_a_failed_run_is_an_event()
    {
        const string Yaml = "study: walk\ndisperse: {start: {normal: {mean: 0, sigma: 10}}}\nrare: {metric: end, above: 70}\n";
        var result = Search(Yaml);
        Covers(StandardNormal.Cdf(-70 / Math.Sqrt(200)), result.Estimate);
        Assert.All(result.Drivers(["start"], false), driver => Assert.Equal(0.5, driver.Share, tolerance: 0.1));

        var failing = Search(Yaml + "parameters: {fails_beyond: 60}");
        Covers(StandardNormal.Cdf(-60 / Math.Sqrt(200)), failing.Estimate);
        Assert.Equal(1, failing.ValuelessShare(), tolerance: 1e-9);
    }

    [Fact, FullSuite]
    public void The_residual_detectors_false_alarms_follow_their_closed_form()
    {
        const double Threshold = 6.3;
        var yaml = $"study: geo-fdi\nparameters: {{{ShortFlight}, detector: residual, threshold_sigma: 99}}\nrare: {{metric: "
            + $"test_peak_sigma, above: {Threshold}}}";
        var plan = PlanOf(yaml);
        var signals = GeoFdi.Scenario.Geometry.Of((GeoFdiParameters)plan.Nominal(0), new()).Signals;
        var tests = Enumerable.Range(10, 50).Sum(epoch => signals[epoch].Length);
        Covers(2 * tests * StandardNormal.Cdf(-Threshold), Search(yaml).Estimate);

        var calibrated =
            (GeoFdiParameters)plan.Nominal(0) with { FalseAlarmPerRun = 1e-7, ThresholdSigma = new GeoFdiParameters().ThresholdSigma };
        var found = new GeoFdiStudy().Evaluate(calibrated, context: new() { Threads = 2 })[0].Result.ThresholdUsedSigma.Value;
        Assert.InRange(2 * tests * StandardNormal.Cdf(-found), 0.7e-7, 1.3e-7);
    }

    [Fact, FullSuite]
    public void Glr_agrees_with_brute_force()
    {
        const int Runs = 600_000;
        var p = (GeoFdiParameters)PlanOf($"study: geo-fdi\nparameters: {{{ShortFlight}, detector: glr, threshold_sigma: 99}}").Nominal(0);
        Assert.Equal(DetectorKind.Glr, p.Detector);
        var peaks = new Calibration(new(), p with { CalibrationRuns = Runs }, seed: 7);
        var limit = Math.Sqrt(peaks.ThresholdSquared(1e-4, new() { Threads = 2 }));
        var estimate = Search($"study: geo-fdi\nparameters: {{{ShortFlight}, detector: glr, threshold_sigma: 99}}\nrare: {{metric: "
            + $"test_peak_sigma, above: {limit}}}").Estimate;
        Simulated.Say($"{estimate.Bounds()} at {limit}");

        // Brute force saw 60 events, and so is itself uncertain by 13 %.
        Assert.InRange(estimate.Probability, 0.65e-4, 1.5e-4);
    }

    [Fact]
    public void The_bits_do_not_depend_on_the_lanes_and_an_example_repeats()
    {
        var yaml =
            $"study: geo-fdi\nparameters: {{{ShortFlight}, fault: step}}\ndisperse: {{fault_size_m: {{uniform: {{min: 0, max: 5}}}}}}\n"
            + "rare: {metric: position_max_m, above: 400, repetitions: 8, runs_per_level: 110}";
        var result = Search(yaml);
        Assert.Equal(Repetition.Encode(result), Repetition.Encode(Search(yaml, lanes: 1)));
        var plan = PlanOf(yaml);
        Assert.Equal(3, result.Examples().Count());
        Assert.All(result.Examples(), example =>
        {
            var run = new RareSearch(plan, 0).RunOf(example);
            plan.Study.Evaluate([run], new() { IsReplay = true });
            Assert.Equal(example.Score, ((GeoFdiResult)run.BoxedResult).PositionMaxM);
        });
    }

    private sealed record WalkParameters
    {
        [Parameter("Where it starts")] public double Start { get; init; }

        [Parameter("Where it falls off")] public double FailsBeyond { get; init; } = 1e9;
    }

    private sealed record WalkResult([property: Output("Where it ends")] double End);

    private sealed class TwoMargins : Study<WalkParameters, WalkResult>
    {
        public override string Name => "two-margins";

        public override string Description => "The lesser of two margins, from the study's own draws";

        protected override void Simulate(IReadOnlyList<Run<WalkParameters, WalkResult>> runs, StudyContext context)
        {
            foreach (var run in runs)
                run.Complete(new(Math.Min(5 - run.Stream("first").Normal(), 10 * (4.3 - run.Stream("second").Normal()))));
        }
    }

    /// <summary>A hundred standard normal steps, drawn in each of the three ways.</summary>
    private sealed class Walk : Study<WalkParameters, WalkResult>
    {
        public override string Name => "walk";

        public override string Description => "A random walk";

        protected override void Simulate(IReadOnlyList<Run<WalkParameters, WalkResult>> runs, StudyContext context)
        {
            foreach (var run in runs)
            {
                var steps = new double[97];
                run.Stream("steps").FillNormal(steps);
                var end = run.Parameters.Start + steps.Sum() + run.Stream("steps").Normal(97) + run.Stream("one").Normal()
                    + StandardNormal.Quantile(run.Stream("even").Uniform(5));
                run.Complete(end < run.Parameters.FailsBeyond ? new(end) : throw new RunFailedException("It fell off."));
            }
        }
    }
}
