using CsCheck;
using MathNet.Numerics.Distributions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Campaigns.Tests;

public class PlanTests
{
    private static readonly Dictionary<string, Func<double, double>> Laws = new()
    {
        ["normal: {mean: 3, sigma: 2}"] = x => Normal.CDF(3, 2, x),
        ["uniform: {min: -1, max: 3}"] = x => (x + 1) / 4,
        ["log-uniform: {min: 1, max: 100}"] = x => Math.Log10(x) / 2,
        ["lognormal: {median: 2, sigma: 0.5}"] = x => LogNormal.CDF(Math.Log(2), 0.5, x),
        ["log_normal: {mu: 1, sigma: 0.5}"] = x => LogNormal.CDF(1, 0.5, x),
        ["triangular: {min: 0, mode: 1, max: 4}"] = x => x < 1 ? x * x / 4 : 1 - (4 - x) * (4 - x) / 12,
        ["truncated_normal: {mean: 0, sigma: 1, min: -1, max: 2}"] = x => (Normal.CDF(0, 1, x) - Normal.CDF(0, 1, -1)) / 0.8185946141,
        ["truncated_normal: {mean: 0, sigma: 1, min: 10}"] = x => 1 - Normal.CDF(0, 1, -x) / Normal.CDF(0, 1, -10),
    };

    public static TheoryData<string> LawTexts => [.. Laws.Keys];

    [Theory, MemberData(nameof(LawTexts))]
    public void Draws_follow_their_law(string law)
    {
        var draws = Yaml.Plan($"replicates: 20000\ndisperse: {{x_m: {{{law}}}}}").Parameters().Select(p => p.XM).Order().ToList();
        var distance = draws.Select((x, i) => Math.Abs(Laws[law](x) - (i + 0.5) / draws.Count)).Max();
        Assert.InRange(distance * Math.Sqrt(draws.Count), 0, 1.63); // Kolmogorov-Smirnov at 1 %.
    }

    [Fact]
    public void Choices_follow_their_weights_and_whole_numbers_reach_both_ends()
    {
        var runs =
            Yaml.Plan("replicates: 8000\ndisperse: {label: {choice: {values: [a, b], weights: [1, 3]}}, rows: {uniform: {min: 1, max: 4}}}")
                .Parameters();
        Assert.InRange(runs.Count(p => p.Label == "a"), 1880, 2120); // Three sigma.
        Assert.All(Enumerable.Range(1, 4), rows => Assert.InRange(runs.Count(p => p.Rows == rows), 1880, 2120));
    }

    [Fact]
    public void A_replicate_keeps_its_draws_across_cases_and_beside_new_dispersions()
    {
        const string X = "x_m: {normal: {mean: 0, sigma: 1}}";
        var alone = Yaml.Plan($"replicates: 5\ndisperse: {{{X}}}").Parameters().Select(p => p.XM);
        var crowded =
            Yaml.Plan($"replicates: 5\nsweep: {{rows: [1, 2]}}\ndisperse: {{sigma: {{uniform: {{min: 1, max: 2}}}}, {X}}}").Parameters();
        Assert.All(crowded.GroupBy(p => p.Rows), @case => Assert.Equal(alone, @case.Select(p => p.XM)));
    }

    [Fact]
    public void A_draw_out_of_range_fails_its_run_alone()
    {
        var plan = Yaml.Plan("replicates: 100\ndisperse: {sigma: {normal: {mean: 1, sigma: 1}}}");
        var runs = plan.CreateRuns(Enumerable.Range(0, 100).Select(run => plan.Id(run)));
        plan.Study.Evaluate(runs, new StudyContext());
        Assert.Contains(runs, run => run.Error is not null);
        Assert.All(
            runs, run => Assert.Equal(((ProbeParameters)run.BoxedParameters).Sigma <= 0, run.Error?.Contains("out of range") == true));
    }

    [Fact]
    public void A_study_that_throws_fails_only_the_run_to_blame()
    {
        var runs = new ProbeStudy().Evaluate(new ProbeParameters { Mischief = Mischief.Throw, MischiefReplicate = 2, Rows = 1 }, 4);
        Assert.Equal([null, null, "InvalidOperationException: A fault in the study.", null], runs.Select(run => run.Error));
        Assert.Equal([1, 1, 0, 1], runs.Select(run => run.Rows.Count));
    }

    [Fact]
    public void Any_cutting_covers_each_run_once_and_nests_with_any_other() =>
        Gen.Select(Gen.Int[1, 5], Gen.Long[1, 300].Array[1, 3], Gen.Long[1, 700].Array[7]).Sample((cases, additions, sizes) =>
        {
            var steps = additions.Select((_, i) => additions[..(i + 1)].Sum()).ToArray();
            var plan = Yaml.Plan($"replicates: {steps[^1]}\nsweep: {{rows: [{string.Join(',', Enumerable.Range(0, cases))}]}}");
            var order = new WorkOrder(plan, steps);
            var (one, other) = (Cut(order, sizes), Cut(order, sizes[3..]));
            var ids = one.SelectMany(order.Runs).ToList();
            Assert.Equal(Enumerable.Range(0, (int)plan.RunCount).Select(run => plan.Id(run)), ids.OrderBy(id => id.Number));
            Assert.Equal(Enumerable.Range(0, ids.Count).Select(i => (long)i), ids.Select(order.PositionOf));
            Assert.All(ids.GroupBy(id => id.Case, id => id.Replicate), replicates => Assert.Equal(replicates.Order(), replicates));
            Assert.All(one, a => Assert.All(other.Where(a.Overlaps), b => Assert.True(a.Contains(b) || b.Contains(a))));
        }, seed: "0000000000001", iter: 200, threads: 1);

    private static List<RunRange> Cut(WorkOrder order, long[] sizes)
    {
        List<RunRange> ranges = [];
        for (long first = 0; first < order.Count; first = ranges[^1].End)
            ranges.Add(order.Cut(new RunRange(first, order.Count - first), sizes[ranges.Count % sizes.Length]));
        return ranges;
    }
}
