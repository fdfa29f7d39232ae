using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>One orbit, at even intervals or as a trajectory to interpolate.</summary>
internal static class Propagation
{
    /// <summary>The states from the epoch on. There are fewer than asked for if the orbit hits the Earth.</summary>
    public static GcrfState[] Sample(
        ForceModel forces, Epoch epoch, GcrfState initial, double areaPerMass, double interval, int count, CancellationToken cancellation)
    {
        var dynamics = new OrbitDynamics<Lanes1>(forces, epoch) { AreaPerMass = areaPerMass };
        var integrator =
            new Integrator<Lanes1>(dynamics, RungeKuttaMethod.DormandPrince853, new Impact<Lanes1>()) { Cancellation = cancellation };
        integrator.Start(0.0, dynamics.InitialState(initial.Position, initial.Velocity), (count - 1) * interval);
        List<GcrfState> states = new(count) { initial };
        var state = new Lanes1[dynamics.Dimension];
        while (integrator.Step())
        {
            while (states.Count < count && states.Count * interval <= integrator.Time[0])
            {
                integrator.Interpolate(states.Count * interval, state);
                states.Add(GcrfState.Of<Lanes1>(state, 0));
            }
        }

        return [.. states];
    }

    /// <summary>The orbit and, if asked for, the six columns of its transition matrix. They end early if it hits the Earth.</summary>
    public static Trajectory[] Follow(
        ForceModel forces, Epoch epoch, GcrfState initial, double areaPerMass, double duration, bool withTransition,
        CancellationToken cancellation)
    {
        const int NodesPerStep = 2;
        var dynamics = new OrbitDynamics<Lanes1>(forces, epoch) { AreaPerMass = areaPerMass, WithTransition = withTransition };
        var integrator =
            new Integrator<Lanes1>(dynamics, RungeKuttaMethod.DormandPrince853, new Impact<Lanes1>()) { Cancellation = cancellation };
        var state = dynamics.InitialState(initial.Position, initial.Velocity);
        var nodes = Enumerable.Range(0, state.Length / 6).Select(_ => new List<Moment>()).ToArray();
        integrator.Start(0.0, state, duration);
        Add(0);
        for (var before = 0.0; integrator.Step(); before = integrator.Time[0])
        {
            for (var left = NodesPerStep - 1; left >= 0 && integrator.Time[0] > before; left--)
            {
                var time = integrator.Time[0] - left * (integrator.Time[0] - before) / NodesPerStep;
                integrator.Interpolate(time, state);
                Add(time);
            }
        }

        return Array.ConvertAll(nodes, column => new Trajectory(epoch, [new(column)]));

        void Add(double time)
        {
            for (var column = 0; column < nodes.Length; column++)
                nodes[column].Add(new(time, GcrfState.Of<Lanes1>(state.AsSpan(6 * column), 0)));
        }
    }
}
