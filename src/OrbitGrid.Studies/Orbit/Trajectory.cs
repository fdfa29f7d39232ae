using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.Orbit;

/// <summary>A replay's time history. It is read from the dense output, so recording it changes no step.</summary>
internal static class Trajectory
{
    private const double MostIntervals = 100_000, FewestIntervals = 100;

    public static Table<TrajectoryRow> Table { get; } =
        new("trajectory", "The state at even intervals, and at the end of the run") { ReplayOnly = true };

    /// <summary>Runs the integrator to its end.</summary>
    public static void Record<T>(Integrator<T> integrator, Run<OrbitParameters, OrbitResult>[] runs, SkyTable sky)
        where T : unmanaged, ILanes<T>
    {
        var interval = Lanes.Gather<T, Run<OrbitParameters, OrbitResult>>(runs, run => Interval(run.Parameters.DurationS));
        var state = new T[OrbitDynamics<T>.StateLength];
        for (var next = default(T); integrator.Step();)
        {
            for (T due; T.Any(due = integrator.Advanced & (T.Abs(next) < T.Abs(integrator.Time))); next += due & interval)
            {
                integrator.Interpolate(T.Select(due, next, integrator.Time), state);
                for (var lane = 0; lane < runs.Length; lane++)
                {
                    if (due[lane] != 0)
                        Add(runs[lane], sky, next[lane], GcrfState.Of<T>(state, lane));
                }
            }
        }

        for (var lane = 0; lane < runs.Length; lane++)
            Add(runs[lane], sky, integrator.Time[lane], GcrfState.Of(integrator.State, lane));
    }

    /// <summary>A minute; a second for a short run, and whole minutes for one that would give too many rows.</summary>
    private static double Interval(double duration)
    {
        var minutes = Math.Abs(duration) / 60;
        return Math.CopySign(minutes < FewestIntervals ? 1 : 60 * Math.Ceiling(minutes / MostIntervals), duration);
    }

    private static void Add(Run<OrbitParameters, OrbitResult> run, SkyTable sky, double time, GcrfState state)
    {
        var (r, v) = state;
        var epoch = run.Parameters.Epoch + time;
        var ground = sky.Rotation(epoch).ToItrf(state);
        run.Add(Table, new(
            time, r.X, r.Y, r.Z, v.X, v.Y, v.Z,
            ground.LongitudeDeg, ground.GeocentricLatitudeDeg, r.Norm - Earth.Radius, Shadow.Sunlight(r, sky.GcrfSun(epoch))));
    }
}
