using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>The search for a campaign's rare event in one case. Its result is a <see cref="RareResult"/>.</summary>
/// <remarks>
/// The first units are subset simulations. Then come a few small probes, which look for ways to the event that those have
/// missed. If they find any, full probes follow. Further units go to whichever of the two methods gives the answer.
/// A unit's argument is the number of its subset simulation, or -1 - n for probe n. Every case has the same draws, as
/// with plain runs, so neighbouring cases' errors are alike.
/// </remarks>
internal sealed class RareSearch(Plan plan, int @case) : Errand("rare", (plan, @case), () => Describe(plan, @case))
{
    private const int MostExamples = 3, RepetitionsWithExamples = 8, MostRepetitions = 100_000;

    // Without a precision to meet, repetitions that disagree get this many times the effort.
    private const int MostUnasked = 4;

    private readonly RareRule _rule = plan.Campaign.Rare!;
    private readonly List<int> _arguments = [];
    private readonly List<Repetition> _levels = [], _probes = [];

    public override string Activity => "searching for the rare event";

    /// <summary>The cases that have one: all but the variants of a sensitivity design.</summary>
    public static IEnumerable<int> Cases(Plan plan) =>
        Enumerable.Range(0, plan.Campaign.Rare is null ? 0 : plan.CaseCount).Where(one => plan.Variant(one) == Design.A);

    /// <summary>An example as a run, ready to evaluate.</summary>
    public Run RunOf(Example example) => plan.CreateRuns([plan.Id(@case, example.Replicate)], [DrawRecord.Repeat(example.Draws)])[0];

    public override int Wanted(IReadOnlyList<byte[]> done)
    {
        var (levels, probes) = done.Count == 0 ? (_rule.Repetitions, 0) : NextCounts(ResultOf(done));
        _arguments.AddRange(Enumerable.Range(_levels.Count, levels - _levels.Count));
        _arguments.AddRange(Enumerable.Range(_probes.Count, probes - _probes.Count).Select(number => -1 - number));
        return _arguments.Count;
    }

    public override double ArgumentOf(int unit) => _arguments[unit];

    public override byte[] Compute(int unit, double argument, StudyContext context)
    {
        var score = new EventScore(plan, @case, context);
        var number = (int)(argument < 0 ? -1 - argument : argument);
        var keepsExample = number < RepetitionsWithExamples + (argument < 0 ? RareRule.Scouts : 0);
        if (argument >= 0)
            return Repetition.Encode(new SubsetSimulation(score.Of, score.Limit, _rule.LevelRuns, _rule.Floor).Run(number, keepsExample));
        var inputs = plan.Campaign.Dispersions.Count;
        var size = number < RareRule.Scouts ? ProbeSize.ToScout(_rule.LevelRuns, inputs) : ProbeSize.ToEstimate(_rule.LevelRuns, inputs);
        var probe = new WidenedProbe(plan.Campaign, score.Of, score.Limit, size);
        return Repetition.Encode(probe.Run(SubsetSimulation.FirstReplicateOf(MostRepetitions + number), _rule.Floor, keepsExample));
    }

    public override byte[] Combine(IReadOnlyList<byte[]> units)
    {
        var result = ResultOf(units);
        return Repetition.Encode(new RareResult(WithFewExamples(result.Repetitions), result.LevelRuns)
        {
            Scouts = WithFewExamples(result.Scouts),
            Probes = WithFewExamples(result.Probes),
            Inputs = result.Inputs,
        });

        static Repetition[] WithFewExamples(Repetition[] all)
        {
            var examples = 0;
            return [.. all.Select(one => one.Example is null || ++examples <= MostExamples ? one : one with { Example = null })];
        }
    }

    private static string Describe(Plan plan, int @case)
    {
        var campaign = plan.Campaign;
        var json = CampaignJson.Write(campaign with { CaseRows = [], Sweep = [], Formulas = Formula.Behind(campaign.Rare!.Metric) });
        string[] keys = ["seed", "disperse", "samples", "correlate", "derive", "rare"];
        return string.Join('\n', [.. keys.Select(key => json[key]?.ToJsonString()), plan.Study.Describe(plan.Nominal(@case))]);
    }

    /// <summary>How many subset simulations and probes, scouts included, there are to be in all.</summary>
    private (int Levels, int Probes) NextCounts(RareResult result)
    {
        var hasDrawsToWiden = result.Inputs > 0 || _levels.TrueForAll(one => one.HasFewNoiseDraws);
        if (_probes.Count == 0 && hasDrawsToWiden && !result.Levels.IsOfPlainRuns)
            return (_levels.Count, RareRule.Scouts);
        if (result.Review is { NeedsMoreProbes: true } review)
        {
            var probes = RareRule.Scouts
                + (result.Probes is [] ? FirstFullProbes(result) : Grown(new RareEstimate(result.Probes, _rule.LevelRuns), result.Runs));
            if (probes > _probes.Count || review.ProbesLead)
                return (_levels.Count, probes);
        }

        return (Grown(result.Levels, result.Runs), _probes.Count);
    }

    /// <summary>How many full probes to start with: <c>repetitions</c>, or none if <c>max_runs</c> allows too few.</summary>
    private int FirstFullProbes(RareResult result)
    {
        var stepsEach = result.Scouts.Average(one => one.Runs) / ProbeSize.ToScout(_rule.LevelRuns, result.Inputs).Runs;
        var runsEach = stepsEach * ProbeSize.ToEstimate(_rule.LevelRuns, result.Inputs).Runs;
        var affordable = (_rule.MostRuns - result.Runs) / runsEach;
        return affordable < RareRule.Scouts ? 0 : (int)Math.Min(_rule.Repetitions, affordable);
    }

    /// <summary>How many repetitions an estimate needs, as far as <c>max_runs</c> allows.</summary>
    private int Grown(RareEstimate estimate, long runsSoFar)
    {
        var count = estimate.Repetitions.Count;
        var shortfall = estimate.RelativeHalfWidth / _rule.RelativeHalfWidth ?? 0;
        var growth = estimate.Caution switch
        {
            RareCaution.BelowFloor or RareCaution.Plateau => 1,
            RareCaution.Erratic => _rule.RelativeHalfWidth is not null || count < MostUnasked * _rule.Repetitions ? 2 : 1,
            _ => shortfall <= 1 ? 1 : Math.Clamp(shortfall * shortfall, 1.1, 4),
        };
        var affordable = Math.Min(MostRepetitions, count + (double)(_rule.MostRuns - runsSoFar) / estimate.Runs * count);
        return Math.Max(count, (int)Math.Min(Math.Ceiling(growth * count), affordable));
    }

    // Each call has the units of the last, and more.
    private RareResult ResultOf(IReadOnlyList<byte[]> units)
    {
        for (var unit = _levels.Count + _probes.Count; unit < units.Count; unit++)
            (_arguments[unit] < 0 ? _probes : _levels).Add(Repetition.Decode<Repetition>(units[unit]));
        return new([.. _levels], _rule.LevelRuns)
        {
            Scouts = [.. _probes.Take(RareRule.Scouts)],
            Probes = [.. _probes.Skip(RareRule.Scouts)],
            Inputs = plan.Campaign.Dispersions.Count,
        };
    }
}
