using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Carries a state from a time of the grid to that of a measurement, seconds before or after it.</summary>
/// <remarks>It is called for every epoch, and so takes a few Runge-Kutta steps without starting a propagator.</remarks>
internal sealed class ShortFlight(ForceModel forces, Epoch start)
{
    private const double MaxStepS = 20;

    private readonly OrbitDynamics<Lanes1> _dynamics = new(forces, [new Spacecraft(start)]);

    /// <summary>Whether a lag is too long for a Taylor series.</summary>
    public static bool IsNeeded(double lag) => Math.Abs(lag) > EpochGrid.ToleranceS;

    /// <param name="seconds">The state's time, from the start.</param>
    public GcrfState After(double seconds, GcrfState state, double lag)
    {
        var steps = (int)Math.Ceiling(Math.Abs(lag) / MaxStepS);
        var h = lag / steps;
        var (r, v) = state;
        for (var step = 0; step < steps; step++)
        {
            // Nystrom's fourth-order method, for forces that do not depend on the velocity.
            var time = seconds + step * h;
            var first = Acceleration(time, r);
            var middle = Acceleration(time + h / 2, r + v * (h / 2) + first * (h * h / 8));
            var last = Acceleration(time + h, r + v * h + middle * (h * h / 2));
            r += v * h + (first + middle * 2) * (h * h / 6);
            v += (first + middle * 4 + last) * (h / 6);
        }

        return new(r, v);

        Vec3 Acceleration(double time, Vec3 position) => _dynamics.Acceleration(time, position, state.Velocity)[0];
    }
}
