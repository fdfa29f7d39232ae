using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>One orbit at even intervals.</summary>
internal static class Propagation
{
    /// <summary>The states from the epoch on. There are fewer than asked for if the orbit hits the Earth.</summary>
    public static GcrfState[] Sample(
        ForceModel forces, Epoch epoch, GcrfState initial, double areaPerMass, double interval, int count, CancellationToken cancellation)
    {
        var dynamics = new OrbitDynamics<Lanes1>(forces, epoch) { AreaPerMass = areaPerMass };
        var integrator = new Integrator<Lanes1>(dynamics, RungeKuttaMethod.DormandPrince853, new Impact<Lanes1>()) { Cancellation = cancellation };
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
}
