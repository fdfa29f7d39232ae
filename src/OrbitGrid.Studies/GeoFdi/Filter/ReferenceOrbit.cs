using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <param name="PerturbationGradient">The gradient of every force but central gravity.</param>
internal readonly record struct ReferencePoint(Vec3 Position, Vec3 Velocity, Vec3 CentralGravity, Mat3 PerturbationGradient);

/// <summary>Where a piece of a reference orbit ends.</summary>
internal sealed record Seam(int Epoch, ReferencePoint Arrival);

/// <summary>An orbit under the filter's forces, from which each run's estimate is kept as an offset.</summary>
internal sealed class ReferenceOrbit
{
    private const double StepM = 100;

    public ReferenceOrbit(ForceModel forces, Epoch epoch, double interval, GcrfState[] states)
    {
        (Gm, Interval) = (forces.Gravity.Gm, interval);
        var dynamics = new OrbitDynamics<Lanes1>(forces, [new Spacecraft(epoch)]);
        Points = [.. states.Select((state, index) =>
        {
            var gradient = new Mat3(Slope(new(StepM, 0, 0)), Slope(new(0, StepM, 0)), Slope(new(0, 0, StepM)));
            return new ReferencePoint(state.Position, state.Velocity, Central(state.Position), gradient);

            Vec3 Slope(Vec3 step) => (Perturbation(state.Position + step) - Perturbation(state.Position - step)) / (2 * StepM);

            Vec3 Perturbation(Vec3 position) => dynamics.Acceleration(index * interval, position, state.Velocity)[0] - Central(position);
        })];
    }

    /// <summary>For each epoch, a place that rests in the filter's frame, where no force acts.</summary>
    public ReferenceOrbit(Vec3[] places, double interval)
    {
        Interval = interval;
        Points = Array.ConvertAll(places, place => new ReferencePoint(place, default, default, default));
    }

    /// <summary>Pieces in a row, of which each starts at the last epoch of the one before, and need not start where that ends.</summary>
    /// <param name="first">The epoch of the first piece's start.</param>
    public ReferenceOrbit(int first, IReadOnlyList<ReferenceOrbit> pieces)
    {
        Gm = pieces[0].Gm;
        Interval = pieces[0].Interval;
        List<ReferencePoint> points = [.. Enumerable.Repeat(pieces[0].Points[0], first)];
        List<Seam> seams = [.. Enumerable.Repeat(new Seam(first, pieces[0].Points[0]), first)];
        foreach (var piece in pieces)
        {
            points.AddRange(piece.Points[..^1]);
            seams.AddRange(Enumerable.Repeat(new Seam(points.Count, piece.Points[^1]), piece.Points.Length - 1));
        }

        Points = [.. points, pieces[^1].Points[^1]];
        NextSeams = [.. seams];
    }

    /// <summary>The first seam after each epoch; null for an orbit of one piece.</summary>
    public Seam[]? NextSeams { get; }

    public double Gm { get; }

    public double Interval { get; }

    public ReferencePoint[] Points { get; }

    private Vec3 Central(Vec3 position) => position * (-Gm / (position.Dot(position) * position.Norm));
}
