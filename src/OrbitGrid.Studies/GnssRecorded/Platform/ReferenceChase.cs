using OrbitGrid.Astro;
using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Makes a reference orbit that stays near the point fixes, through drag and manoeuvres that its forces lack.</summary>
/// <remarks>
/// It is flown piece by piece, and a piece that strays is fitted to its fixes. The filter only linearises about it: its estimate is
/// carried exactly across the seams, and owes nothing to the fixes.
/// </remarks>
/// <param name="rough">Cheap forces, for the partials.</param>
internal sealed class ReferenceChase(
    SightingLog log, PointFix?[] fixes, ForceModel forces, ForceModel rough, CancellationToken cancellation)
{
    private const double PieceRadians = 0.6, LongestPieceS = 7200, StrayM = 50, PseudorangeM = 3;
    private const double LoosePositionM = 1e5, LooseVelocityMS = 300;
    private const int FewestEpochs = 4, MostIterations = 8;

    private readonly ShortFlight _shortFlight = new(forces, log.Start);

    /// <summary>With its first epoch. Null if no orbit is found.</summary>
    public (int First, ReferenceOrbit Reference)? Run()
    {
        if (Beginning() is not var (first, state))
            return null;
        List<ReferenceOrbit> pieces = [];
        for (var at = first; at < fixes.Length - 1;)
        {
            var seconds = Math.Min(LongestPieceS, PieceRadians * TimeScale(state.Position));
            var count = Math.Min(Math.Max(FewestEpochs, (int)(seconds / log.Interval)), fixes.Length - 1 - at) + 1;
            var states = Flown(forces, at, state, count);
            if (states is null || HasLongLag(at, count) || Strays(at, states))
                states = Fitted(at, state, count) ?? states;
            if (states is null)
                return null;
            pieces.Add(new(rough, log.TimeOf(at), log.Interval, states));
            state = states[^1];
            at += count - 1;
        }

        return (first, new(first, pieces));
    }

    private static double TimeScale(Vec3 position) => position.Norm * Math.Sqrt(position.Norm / Earth.Gm);

    private static GcrfState StateOf(double[] v) => new(new(v[0], v[1], v[2]), new(v[3], v[4], v[5]));

    private (int, GcrfState)? Beginning()
    {
        const double BestRadians = 0.15;
        var known = Enumerable.Range(0, fixes.Length).Where(epoch => fixes[epoch] is not null).ToList();
        foreach (var (index, epoch) in known.SkipLast(1).Index())
        {
            var best = epoch + BestRadians * TimeScale(fixes[epoch]!.Position) / log.Interval;
            Observation[] pair = [.. new[] { epoch, known.Skip(index + 1).MinBy(later => Math.Abs(later - best)) }
                .SelectMany(one => PositionComponent.Of(log.TimeOf(one) + LongLag(one), Fix(one).Position))];
            if (InitialOrbit.Of(pair, CentralBody.Earth, forces.Sky) is var (_, state))
            {
                var lag = LongLag(epoch);
                return (epoch,
                    _shortFlight.After(epoch * log.Interval + lag, new(state.Position, state.Velocity), -lag));
            }
        }

        return null;
    }

    /// <summary>In the GCRF, and how long after its epoch it holds.</summary>
    private (Vec3 Position, double Lag) Fix(int epoch)
    {
        var time = log.Tags[epoch] - fixes[epoch]!.ClockS;
        return (forces.Sky.Rotation(time).GcrfToItrf.TransposeTimes(fixes[epoch]!.Position), time - log.TimeOf(epoch));
    }

    /// <summary>A fix's lag if it is a long one, and otherwise zero.</summary>
    private double LongLag(int epoch) =>
        fixes[epoch] is not null && ShortFlight.IsNeeded(Fix(epoch).Lag) ? Fix(epoch).Lag : 0;

    /// <summary>
    /// Measurements are carried to the grid along the reference, whose velocity must then be a fitted one.
    /// </summary>
    private bool HasLongLag(int at, int count) => Enumerable.Range(at, count).Any(epoch => LongLag(epoch) != 0);

    private IEnumerable<(int Index, Vec3 Miss, double Sigma)> Misses(int at, GcrfState[] states) =>
        from index in Enumerable.Range(0, states.Length)
        where fixes[at + index] is not null
        let fix = Fix(at + index)
        let miss = ShortFlight.IsNeeded(fix.Lag)
            ? fix.Position - _shortFlight.After((at + index) * log.Interval, states[index], fix.Lag).Position
            : fix.Position - states[index].Position - states[index].Velocity * fix.Lag
        select (index, miss, PseudorangeM * fixes[at + index]!.Dilution);

    private bool Strays(int at, GcrfState[] states) =>
        Misses(at, states).Select(one => one.Miss.Norm / (StrayM + 3 * one.Sigma)).ToList() is [_, ..] shares
            && Robust.Quantile(shares, 0.8) > 1;

    private GcrfState[]? Flown(ForceModel model, int at, GcrfState start, int count) =>
        start.Position.Norm > Earth.Radius
            && Propagation.Sample(model, new(log.TimeOf(at)), start, log.Interval, count, cancellation) is var states
        && states.Length == count ? states : null;

    private GcrfState[]? Fitted(int at, GcrfState guess, int count)
    {
        CentredState start = guess;
        Unknown[] unknowns =
            [.. start.Values.Select((value, i) => new Unknown($"{i}", value) { Prior = i < 3 ? LoosePositionM : LooseVelocityMS })];
        var solution = new BatchEstimator(unknowns, (now, _) => now.StepSquare < 1 || now.Iteration == MostIterations).Fit(Linearise);
        return solution is null ? null : Flown(forces, at, StateOf(solution.Values), count);

        Linearisation? Linearise(double[] values)
        {
            var nudged = Enumerable.Range(0, 6).Select(i =>
                Flown(rough, at, StateOf([.. values.Select((value, k) => k == i ? value + Nudge(i) : value)]), count)).ToList();
            if (Flown(forces, at, StateOf(values), count) is not { } states
                || Flown(rough, at, StateOf(values), count) is not { } plain || nudged.Contains(null))
                return null;
            var rows = (from miss in Misses(at, states) from axis in Enumerable.Range(0, 3) select (miss, axis)).ToList();
            return new([.. rows.Select(row => row.miss.Miss[row.axis] / row.miss.Sigma)], [.. nudged.Select((other, i) =>
                rows.Select(row => (other![row.miss.Index].Position - plain[row.miss.Index].Position)[row.axis] / (Nudge(
                    i) * row.miss.Sigma)).ToArray())]);
        }

        static double Nudge(int i) => i < 3 ? 10 : 0.01;
    }
}
