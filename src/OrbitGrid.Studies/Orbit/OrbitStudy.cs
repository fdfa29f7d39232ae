using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;
using OrbitRun = OrbitGrid.Campaigns.Contract.Run<OrbitGrid.Studies.Orbit.OrbitParameters, OrbitGrid.Studies.Orbit.OrbitResult>;

namespace OrbitGrid.Studies.Orbit;

/// <summary>Propagates an Earth orbit under the gravity field, the Sun, the Moon and radiation pressure (Kim 2015, chapter 3).</summary>
internal sealed class OrbitStudy : Study<OrbitParameters, OrbitResult>, INoiselessStudy
{
    public override string Name => "orbit";

    public override string Description => "Propagates an Earth orbit under the gravity field, the Sun, the Moon and radiation pressure";

    public override IReadOnlyList<Table> Tables => [Trajectory.Table];

    internal override int BatchSize => Lanes.MaxCount;

    protected override void Validate(OrbitParameters parameters) => parameters.Validate();

    protected override void Check(OrbitParameters parameters, StudyContext context) => ForcesOn(parameters, context);

    protected override void Simulate(IReadOnlyList<OrbitRun> runs, StudyContext context)
    {
        // Runs can share a register when they share the forces and the method; epochs, states and spacecraft may differ.
        foreach (var alike in runs.GroupBy(run => (Forces: ForcesOn(run.Parameters, context), run.Parameters.Integrator)))
        {
            var method = alike.Key.Integrator == OrbitIntegrator.Rk56 ? RungeKuttaMethod.Fehlberg56 : RungeKuttaMethod.DormandPrince853;
            foreach (var lanes in alike.Chunk(context.LaneCount))
                Lanes.Dispatch(context.LaneCount, new Flight(lanes, alike.Key.Forces, method, context));
        }
    }

    private static ForceModel ForcesOn(OrbitParameters p, StudyContext context) => p.Forces(p.DurationS, context);

    private sealed class Flight(OrbitRun[] runs, ForceModel forces, RungeKuttaMethod method, StudyContext context) : ILaneKernel
    {
        public void Run<T>() where T : unmanaged, ILanes<T>
        {
            var dynamics = new OrbitDynamics<T>(forces, Array.ConvertAll(runs, run => run.Parameters.Epoch))
            {
                AreaPerMass = Each(p => p.AreaPerMass),
                ToleranceM = Each(p => p.ToleranceM),
            };
            var position = new Vec3<T>(Each(p => p.XM), Each(p => p.YM), Each(p => p.ZM));
            var velocity = new Vec3<T>(Each(p => p.VxMS), Each(p => p.VyMS), Each(p => p.VzMS));
            var perigees = new Perigees<T>();
            IEvent<T>[] events = [new Impact<T>(), perigees, .. forces.ThirdBodies ? new[] { new MoonImpact<T>(dynamics.Sky) } : []];
            var integrator = new Integrator<T>(dynamics, method, events)
            {
                // Sound runs take steps of a second or more, so this ends only those that have stalled.
                MaxAttempts = Each(p => Math.Min(10_000 + 4 * Math.Abs(p.DurationS), 2e7)),
                Cancellation = context.Cancellation,
            };

            integrator.Start(0.0, dynamics.InitialState(position, velocity), Each(p => p.DurationS));
            if (context.IsReplay)
                Trajectory.Record(integrator, runs, forces.Sky);
            else
                integrator.Finish();

            for (var lane = 0; lane < runs.Length; lane++)
            {
                var (run, final) = (runs[lane], GcrfState.Of(integrator.State, lane));
                if (Failure(integrator.Outcome(lane), integrator.Time[lane], final) is { } reason)
                    run.Fail(reason);
                else
                    run.Complete(Score(run.Parameters, final, perigees.LeastRadius[lane], (int)integrator.Steps[lane]));
            }

            T Each(Func<OrbitParameters, double> value) => Lanes.Gather<T, OrbitRun>(runs, run => value(run.Parameters));
        }

        private static string? Failure(LaneOutcome outcome, double time, GcrfState state) => outcome switch
        {
            LaneOutcome.StoppedByEvent =>
                $"The spacecraft hit the {(state.Position.Norm < 2 * Earth.Radius ? "Earth" : "Moon")} {time:0.0} s from the epoch.",
            LaneOutcome.Diverged => $"The integration diverged {time:0.0} s from the epoch: no step was short enough to meet tolerance_m.",
            LaneOutcome.OutOfSteps => $"The integration ran out of steps {time:0.0} s from the epoch. Raise tolerance_m.",
            _ => null,
        };

        private OrbitResult Score(OrbitParameters p, GcrfState final, double leastPerigee, int steps)
        {
            var (r, v) = final;
            var elements = KeplerElements.Of(final, forces.Gravity.Gm);
            var ground = forces.Sky.Rotation(p.Epoch + p.DurationS).ToItrf(final);
            var leastRadius = Math.Min(leastPerigee, Math.Min(p.InitialState.Position.Norm, r.Norm));
            return new(
                r.X, r.Y, r.Z, v.X, v.Y, v.Z, elements.SemiMajorAxis, elements.Eccentricity,
                double.RadiansToDegrees(elements.Inclination), double.RadiansToDegrees(elements.Raan),
                double.RadiansToDegrees(elements.ArgumentOfPerigee), double.RadiansToDegrees(elements.TrueAnomaly),
                ground.LongitudeDeg, ground.GeocentricLatitudeDeg, leastRadius - Earth.Radius, steps);
        }
    }
}
