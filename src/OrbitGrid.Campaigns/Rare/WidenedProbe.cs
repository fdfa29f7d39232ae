using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>A second estimate of a rare event's probability, which does not rely on the score to lead to the event.</summary>
/// <remarks>
/// It is a sequential Monte Carlo sampler over <see cref="WidenedInputs"/>. With the inputs widened, the event is common
/// and every way to it is met; if it is still rare, levels of the score are climbed as in subset simulation. The runs with
/// the event are then brought back to the true distribution by raising the power b to one in steps. A step from b to b'
/// weights each run by exp(-(b' - b) energy), resamples, and moves the runs by Markov chains that keep the event:
/// <code>P = P(event at the first b) * product of the mean weights * Z(first b) / Z(1)</code>
/// So each way to the event ends with its true part of the probability.
/// </remarks>
/// <param name="score">Of each candidate; infinite for one that counts as an event whatever the limit.</param>
internal sealed class WidenedProbe(Campaign campaign, Func<IReadOnlyList<Candidate>, double[]> score, double limit, ProbeSize size)
{
    private const int MaxLevels = 100;

    // Climbing ends when this fraction of the runs has the event.
    private const double EnoughEvents = 0.05;

    // Each step of b leaves the weighted runs worth this fraction of as many equal ones.
    private const double KeptWorth = 0.5;

    private const double BestAcceptance = 0.4, LeastStep = 1e-6;

    private readonly DrawIndex _index = new();

    // For the two kinds of move: the step of all coordinates at once, and the probability of redrawing each one.
    private readonly double[] _steps = [0.6, 0.4];
    private WidenedInputs _inputs = null!;
    private long _next;
    private double _power;

    /// <param name="firstReplicate">The first of the replicates that give it draws of its own.</param>
    /// <param name="floor">It gives up at a level that is less likely than this.</param>
    public Repetition Run(long firstReplicate, double floor, bool keepsExample)
    {
        _next = firstReplicate;
        var pilot = new Candidate(_next++, new(_index, null, 1));
        score([pilot]);
        _inputs = new(campaign, _index, pilot.Steering.Draws);
        size = _index.Blocks.Count > _inputs.Blocks ? size.ForLargeRuns() : size;
        _power = _inputs.WidestPower;
        var logNormaliser = _inputs.LogNormaliser(_power);

        var (events, probability, ending) = FindEvents(floor);
        var logWeight = events.Count == 0 ? 0 : Narrow(ref events);
        probability = Math.Min(1, probability * Elementary.Exp(logWeight + logNormaliser));

        var pulls = new PullSums(_index);
        events.ForEach(run => pulls.Add(run.Draws));
        var example = events.FindLast(run => double.IsFinite(run.Score)) ?? events.LastOrDefault();
        var valueless = events.Count(run => double.IsInfinity(run.Score));
        return new(probability, probability, Levels: 2, _next - firstReplicate, events.Count, valueless, ending, [], pulls.Means)
        {
            HasNoise = pulls.HasNoise,
            WidensAllDraws = _index.Blocks.Count == _inputs.Blocks,
            Example = keepsExample && example is not null
                ? new(example.Replicate, example.Score, DrawRecord.Of(_index, example.Draws))
                : null,
        };
    }

    /// <summary>The runs with the event under the widest inputs, and the probability of the event there.</summary>
    private (List<State> Events, double Probability, Ending Ending) FindEvents(double floor)
    {
        var runs = Enumerable.Range(0, size.ChainLength).SelectMany(_ => Propose(new State?[size.Chains], 0)).ToList();
        var probability = 1.0;
        for (var level = 1; ; level++)
        {
            var events = runs.FindAll(run => run.Score > limit);
            var threshold = runs.Select(run => run.Score).OrderDescending().ElementAt(size.Runs / SubsetSimulation.ChainLength);
            var seeds = runs.FindAll(run => run.Score > threshold);
            var isStuck = seeds.Count <= events.Count;
            if (events.Count >= EnoughEvents * size.Runs || isStuck || probability < floor || level == MaxLevels)
            {
                var ending = events.Count > 0 ? Ending.Reached : isStuck ? Ending.Stuck : Ending.Floor;
                return (events, probability * events.Count / size.Runs, ending);
            }

            probability *= (double)seeds.Count / size.Runs;
            runs = Move(Resample(seeds, _ => 1, size.Chains), threshold);
        }
    }

    /// <summary>Raises the power to one, and leaves runs that are distributed as the event's are.</summary>
    /// <returns>The logarithm of the product of the mean weights.</returns>
    private double Narrow(ref List<State> events)
    {
        var logWeight = 0.0;
        events = Resample(events, _ => 1, size.Chains);
        while (true)
        {
            var runs = Move(events, limit);
            var leastEnergy = runs.Min(run => run.Energy);
            var remaining = 1 - _power;
            var isLast = Worth(remaining) >= KeptWorth;
            var rise = isLast ? remaining : Intervals.Bisect(step => Worth(step) - KeptWorth, 0, remaining, tolerance: 1e-4);
            logWeight += Elementary.Log(runs.Average(run => Weight(run, rise))) - rise * leastEnergy;
            events = Resample(runs, run => Weight(run, rise), isLast ? size.Runs : size.Chains);
            _power += rise;
            if (isLast)
                return logWeight;

            double Weight(State run, double step) => Elementary.Exp(-step * (run.Energy - leastEnergy));

            double Worth(double step)
            {
                var weights = runs.ConvertAll(run => Weight(run, step));
                return weights.Average() * weights.Sum() / weights.Sum(weight => weight * weight);
            }
        }
    }

    /// <summary>Systematic resampling: each run is taken as often as its weight asks, give or take one.</summary>
    private List<State> Resample(List<State> runs, Func<State, double> weight, int count)
    {
        var spacing = runs.Sum(weight) / count;
        var position = spacing * new RandomStream(campaign.Seed, _next, "rare/resample").Uniform();
        List<State> taken = [];
        foreach (var run in runs)
        {
            for (position -= weight(run); position < 0 && taken.Count < count; position += spacing)
                taken.Add(run);
        }

        // Rounding may leave the last one out.
        return [.. taken, .. Enumerable.Repeat(taken[^1], count - taken.Count)];
    }

    /// <summary>All the states of a Markov chain from each seed. The chains keep their scores above the threshold.</summary>
    private List<State> Move(List<State> seeds, double threshold)
    {
        State[] chains = [.. seeds];
        List<State> visited = [.. chains];
        for (var move = 1; move < size.ChainLength; move++)
        {
            var kind = _inputs.Count > 1 && move % 2 == 0 ? 1 : 0;
            var accepted = Propose(chains, kind).Index().Where(one => one.Item.Score > threshold).ToList();
            accepted.ForEach(one => chains[one.Index] = one.Item);
            visited.AddRange(chains);
            var growth = Elementary.Exp((double)accepted.Count / chains.Length - BestAcceptance);
            _steps[kind] = Math.Clamp(_steps[kind] * growth, LeastStep, 1);
        }

        return visited;
    }

    /// <summary>Evaluates a step from each state, or a fresh run where there is none. Both kinds keep the tempered distribution.</summary>
    /// <param name="kind">Zero moves all coordinates a little. One redraws some, which frees those that do not matter.</param>
    private State[] Propose(State?[] from, int kind)
    {
        var step = _steps[kind];
        var points = new double[from.Length][];
        var candidates = new Candidate[from.Length];
        var coins = new double[_inputs.Count];
        for (var chain = 0; chain < from.Length; chain++)
        {
            var point = points[chain] = new double[_inputs.Count];
            new RandomStream(campaign.Seed, _next, "rare/probe").FillNormal(point);
            new RandomStream(campaign.Seed, _next, "rare/redraw").FillNormal(coins);
            for (var i = 0; i < point.Length; i++)
            {
                var fresh = _inputs.Draw(i, point[i], _power);
                point[i] = from[chain] is not { } old ? fresh
                    : kind == 0 && !_inputs.IsChoice(i) ? Math.Sqrt(1 - step * step) * old.Point[i] + step * fresh
                    : Steering.ToUniform(coins[i]) < (kind == 0 ? step * step : step) ? fresh
                    : old.Point[i];
            }

            var steering = new Steering(_index, from[chain]?.Draws, kind == 0 ? step : 0) { Preset = _inputs.ToDraws(point) };
            candidates[chain] = new(_next++, steering);
        }

        return [.. score(candidates).Select((value, chain) =>
            new State(candidates[chain].Replicate, value, points[chain], _inputs.Energy(points[chain]), candidates[chain].Steering.Draws))];
    }

    private sealed record State(long Replicate, double Score, double[] Point, double Energy, Draws Draws);
}
