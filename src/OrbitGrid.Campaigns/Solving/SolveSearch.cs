using System.Runtime.InteropServices;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Solving;

/// <summary>
/// The search of one case for its <c>solve</c>. Every value that it tries gets the case's replicates, with the same draws.
/// </summary>
/// <remarks>
/// A unit is a share of the replicates at one value, which is its argument. The result is a list of <see cref="CurvePoint"/>s.
/// </remarks>
internal sealed class SolveSearch(Plan plan, int @case) : Errand("solve", (plan, @case, "solve"), () => Describe(plan, @case))
{
    private const int MostRounds = 40, RunsAtOnce = 1024;

    private readonly SolveRule _rule = plan.Campaign.Solve!;
    private readonly List<double> _tried = [];
    private readonly List<(CurvePoint Point, Moments Moments)> _measured = [];
    private int _rounds;

    public override string Activity => $"solving for {_rule.Parameter.Name}";

    private int Shares => plan.Study is IStagedStudy ? 1 : (int)Math.Clamp(plan.Campaign.Replicates / 64, 1, 4);

    /// <summary>The cases that have one: all but the variants of a sensitivity design.</summary>
    public static IEnumerable<int> Cases(Plan plan) =>
        Enumerable.Range(0, plan.Campaign.Solve is null ? 0 : plan.CaseCount).Where(one => plan.Variant(one) == Design.A);

    public override int Wanted(IReadOnlyList<byte[]> done)
    {
        while (_measured.Count < done.Count / Shares)
            _measured.Add(Measure(_tried[_measured.Count], done.Skip(_measured.Count * Shares).Take(Shares)));
        if (_tried.Count == 0)
            _tried.AddRange(Crossing.Scan(_rule));
        else if (_rounds < MostRounds)
            _tried.AddRange([.. new Crossing(_rule, Curve()).Next(_rounds++).Except(_tried)]);
        return _tried.Count * Shares;
    }

    public override double ArgumentOf(int unit) => _tried[unit / Shares];

    public override byte[] Compute(int unit, double argument, StudyContext context)
    {
        var there = _rule.PlanAt(plan, argument);
        var first = (int)(plan.Campaign.Replicates * (unit % Shares) / Shares);
        var end = (int)(plan.Campaign.Replicates * (unit % Shares + 1) / Shares);
        var observer = new Observer(_rule.Metric, _rule.Selection);
        List<Observation> observations = [];
        foreach (var replicates in Enumerable.Range(first, end - first)
            .Chunk(plan.Study is IStagedStudy ? WorkOrder.BlockReplicates : RunsAtOnce))
        {
            var runs = there.CreateRuns(replicates.Select(replicate => there.Id(@case, replicate)));
            there.Study.Evaluate(runs, context);
            observations.AddRange(runs.Select(observer.Observe));
        }

        double[] numbers = [.. observations.SelectMany(one => new[] { one.Value, one.Low, one.High, one.IsExcluded ? 1 : 0 })];
        return MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
    }

    public override byte[] Combine(IReadOnlyList<byte[]> units) => Repetition.Encode(Curve());

    private static string Describe(Plan plan, int @case)
    {
        var campaign = plan.Campaign;
        var rule = campaign.Solve!;
        Field[] read = rule.Selection is null ? [rule.Metric] : [rule.Metric, rule.Selection.Condition];
        return string.Join('\n', CampaignJson.Draws(campaign with { HistoryIntervalS = null }).ToJsonString(), campaign.Replicates,
            rule.ToJson().ToJsonString(), CampaignJson.Formulas(Formula.Behind(read)).ToJsonString(),
            plan.Study.Describe(plan.Nominal(@case)));
    }

    private (CurvePoint, Moments) Measure(double x, IEnumerable<byte[]> units)
    {
        var runs = units.SelectMany(unit => MemoryMarshal.Cast<byte, double>(unit).ToArray()).Chunk(4)
            .Select(numbers => new Observation(numbers[0], numbers[1], numbers[2], IsExcluded: numbers[3] == 1)).ToList();
        var evidence = new Evidence(_rule.Metric, Observations.Of(runs, _rule.Selection), _rule.PlanAt(plan, x).CampaignOf(@case));
        var statistic = evidence.Circle is { IsAllRound: true }
            ? new Estimate(double.NaN, double.NaN, double.NaN)
            : evidence.Statistic(_rule.Percentile, 0.975);
        var point = new CurvePoint(x, statistic, evidence.Missing) { IsCensored = evidence.IsEstimateCensored(_rule.Percentile) };
        return (point, evidence.Moments);
    }

    /// <summary>The points so far, with bounds also where all runs gave one value.</summary>
    /// <remarks>
    /// If the runs agree at every point, the output does not depend on the draws, and is exact. Otherwise a fraction of
    /// the runs too small to have been seen may lie anywhere in the range that the other points have shown.
    /// </remarks>
    private List<CurvePoint> Curve()
    {
        var seen = _measured.Select(one => one.Moments).Where(moments => moments.Count > 0).ToList();
        var dependsOnDraws = seen.Exists(moments => moments.Min < moments.Max);
        return _measured.ConvertAll(one =>
        {
            var (point, moments) = one;
            if (!moments.IsConstant || point.Missing > 0 || point.IsCensored || _rule.Metric.Kind == FieldKind.Boolean)
                return point;
            var value = moments.Mean;
            if (!dependsOnDraws)
                return point with { Y = new(value, value, value) };
            if (_rule.Percentile is not null)
                return point;
            var unseenFraction = Intervals.Rate(moments.Count, 0).High;
            var low = value - unseenFraction * (value - seen.Min(other => other.Min));
            var high = value + unseenFraction * (seen.Max(other => other.Max) - value);
            return point with { Y = new(value, low, high) };
        });
    }
}
