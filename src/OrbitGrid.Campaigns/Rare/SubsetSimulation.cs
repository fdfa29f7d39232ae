using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>A run to be made: its replicate, which gives it fresh draws, and the steering that mixes those with another run's.</summary>
internal readonly record struct Candidate(long Replicate, Steering Steering);

/// <summary>Estimates the chance that a run's score passes a limit, by subset simulation (Au and Beck 2001).</summary>
/// <remarks>
/// A rare event is a chain of likely ones. The best fifth of a level's runs start Markov chains that stay above the next one's score, and
/// those chains' states are the next level. The chance is the product of the shares kept, and of the last level's share with the event.
/// All chains take a step together, which fills the lanes, and the step's size follows their acceptance.
/// </remarks>
/// <param name="score">Of each candidate; infinite for one that counts as an event whatever the limit.</param>
/// <param name="levelRuns">A multiple of <see cref="ChainLength"/>.</param>
/// <param name="floor">The search ends at a level that is less likely than this.</param>
internal sealed class SubsetSimulation(Func<IReadOnlyList<Candidate>, double[]> score, double limit, int levelRuns, double floor)
{
    public const int ChainLength = 5;

    /// <summary>Replicates from here on are a search's. No campaign has so many of its own.</summary>
    public const long FirstReplicate = 1L << 30;

    /// <summary>How many of them a repetition may use.</summary>
    private const long ReplicatesEach = 1L << 22;

    private const double BestAcceptance = 0.4, FirstStep = 0.7, LeastStep = 1e-6;
    private const int MostLevels = 100, CurvePoints = 8;

    private readonly DrawIndex _index = new();
    private readonly int _chains = levelRuns / ChainLength;
    private long _next;
    private double _step = FirstStep;

    /// <summary>The first replicate of a repetition.</summary>
    public static long FirstReplicateOf(long number) => ReplicatesEach * number + (number < 0 ? -FirstReplicate : FirstReplicate);

    /// <param name="number">Gives it draws of its own. A negative one's are apart from those of all campaigns and their searches.</param>
    public Repetition Run(long number, bool keepsExample)
    {
        var first = _next = FirstReplicateOf(number);
        var level = new Level(_chains, limit, _index);
        for (var i = 0; i < ChainLength; i++)
            level.Add(Evaluate(new Draws?[_chains]));

        List<Exceedance> curve = [];
        var firstLevelEvents = level.Events;
        var chance = 1.0;
        var meetsLimit = false;
        for (var levels = 1; ; levels++)
        {
            var scores = level.Scores.Order().ToList();
            meetsLimit |= scores.Contains(limit);
            var threshold = scores[^(_chains + 1)];
            var seeds = level.Above(threshold);
            Ending? ending = level.Events >= _chains ? Ending.Reached
                : chance < floor || levels == MostLevels ? Ending.Floor
                : seeds.Count == level.Events ? (seeds is [] || levels == 1 ? Ending.Stuck : Ending.Reached)
                : null;
            curve.AddRange(CurveOf(scores, chance, ending is null ? threshold : limit));
            if (ending is { } end)
            {
                return new(
                    chance * level.Events / levelRuns, chance, levels, _next - first, level.Events, scores.Count(double.IsInfinity), end,
                    [.. curve.DistinctBy(point => point.Score)], level.Pulls.Means)
                {
                    MeetsLimit = meetsLimit,
                    HasNoise = level.Pulls.HasNoise,
                    HasFewNoiseDraws = level.Pulls.NoiseBlocks <= WidenedInputs.MaxNoiseBlocks,
                    FirstLevelEvents = firstLevelEvents,
                    Example = keepsExample && level.Example is { } run
                        ? new(run.Replicate, run.Score, DrawRecord.Of(_index, run.Draws))
                        : null,
                };
            }

            chance *= (double)seeds.Count / levelRuns;
            level = Climb(seeds, threshold);
        }
    }

    /// <summary>Points at which the chance has fallen by equal factors, up to a score.</summary>
    private IEnumerable<Exceedance> CurveOf(List<double> sorted, double chance, double end) =>
        from point in Enumerable.Range(0, 4 * CurvePoints)
            .Select(k => sorted[^(int)Math.Ceiling(levelRuns * Elementary.Pow(ChainLength, -(double)k / CurvePoints))])
            .Where(one => one < end).Append(end)
        where double.IsFinite(point)
        select new Exceedance(point, chance * sorted.Count(other => other > point) / levelRuns);

    private Level Climb(List<State> seeds, double threshold)
    {
        var level = new Level(_chains, limit, _index);
        State[] states = [.. Enumerable.Range(0, _chains).Select(chain => seeds[chain % seeds.Count])];
        level.Add(states);
        for (var move = 1; move < ChainLength; move++)
        {
            var accepted = 0;
            foreach (var (chain, trial) in Evaluate([.. states.Select(state => state.Draws)])
                .Index().Where(one => one.Item.Score > threshold))
            {
                states[chain] = trial;
                accepted++;
            }

            level.Add(states);
            _step = Math.Clamp(_step * Elementary.Exp((double)accepted / _chains - BestAcceptance), LeastStep, 1);
        }

        return level;
    }

    private State[] Evaluate(Draws?[] from)
    {
        var candidates = Array.ConvertAll(from, draws => new Candidate(_next++, new(_index, draws, _step)));
        return [.. candidates.Zip(score(candidates), (one, value) => new State(one.Replicate, value, one.Steering.Draws))];
    }

    private sealed record State(long Replicate, double Score, Draws Draws);

    /// <summary>A level's scores. A run's draws may be large, so only those that may yet start a chain are kept.</summary>
    private sealed class Level(int chains, double limit, DrawIndex index)
    {
        private List<State> _best = [];

        public List<double> Scores { get; } = [];

        public int Events { get; private set; }

        public PullSums Pulls { get; } = new(index);

        /// <summary>The latest with the event, and with a value if any has.</summary>
        public State? Example { get; private set; }

        public void Add(State[] states)
        {
            Scores.AddRange(states.Select(state => state.Score));
            foreach (var state in states.Where(state => state.Score > limit))
            {
                Events++;
                Pulls.Add(state.Draws);
                Example = double.IsFinite(state.Score) || Example is not { Score: < double.PositiveInfinity } ? state : Example;
            }

            var least = Scores.Count > chains ? Scores.OrderDescending().ElementAt(chains) : double.NegativeInfinity;
            _best = [.. _best.Concat(states).Where(state => state.Score > least)];
        }

        /// <summary>In the order in which they were made.</summary>
        public List<State> Above(double threshold) => _best.FindAll(state => state.Score > threshold);
    }
}
