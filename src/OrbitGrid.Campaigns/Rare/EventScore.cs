using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>Scores the runs of one case for a search. A run has the event if its score exceeds <see cref="Limit"/>.</summary>
/// <remarks>It reads runs as a verdict does: through an <see cref="Observer"/>, with an angle unwrapped about its centre.</remarks>
internal sealed class EventScore
{
    // Plain runs that find where an angle gathers.
    private const int PilotRuns = 200;

    private readonly Plan _plan;
    private readonly int _case;
    private readonly StudyContext _context;
    private readonly RareRule _rule;
    private readonly Observer _observer;
    private readonly Circle? _circle;

    public EventScore(Plan plan, int @case, StudyContext context)
    {
        (_plan, _case, _context) = (plan, @case, context);
        _rule = plan.Campaign.Rare!;
        _observer = new(_rule.Metric);
        Limit = _rule.Signed(_rule.Limit);
        if (_rule.Metric.Period == 0)
            return;
        var pilot = plan.CreateRuns(Enumerable.Range(0, PilotRuns).Select(replicate => plan.Id(@case, replicate)));
        plan.Study.Evaluate(pilot, context);
        var evidence = new Evidence(_rule.Metric, Observations.Of([.. pilot.Select(_observer.Observe)]), plan.CampaignOf(@case));
        _circle = evidence.Circle is { IsAllRound: false, Centre: not double.NaN } circle ? circle : null;
        Limit = _rule.Signed(_rule.LimitIn(evidence));
    }

    public double Limit { get; }

    /// <summary>Evaluates the candidates. The score is infinite for a run that may or may not have the event.</summary>
    public double[] Of(IReadOnlyList<Candidate> candidates)
    {
        var ids = candidates.Select(one => _plan.Id(_case, one.Replicate));
        var runs = _plan.CreateRuns(ids, [.. candidates.Select(one => one.Steering)]);
        _plan.Study.Evaluate(runs, _context);
        return Array.ConvertAll(runs, run => Of(_observer.Observe(run)));
    }

    private double Of(Observation run)
    {
        var (least, most) = _rule.IsAbove ? (run.Low, run.High) : (-run.High, -run.Low);
        var isKnown = !double.IsNaN(run.Value) && (!run.IsCensored || least > Limit || most <= Limit);
        return isKnown ? _rule.Signed(_circle?.Nearest(run.Value) ?? run.Value) : double.PositiveInfinity;
    }
}
