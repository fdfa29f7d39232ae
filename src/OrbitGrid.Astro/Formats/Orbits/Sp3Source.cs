using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>One satellite of an SP3 file. It is interpolated in the Earth's axes, and then turned into the GCRF's.</summary>
/// <param name="velocities">For each arc, its velocity records as a table of their own; null where the positions' slope serves.</param>
internal sealed class Sp3Source(string file, Epoch first, TrajectorySegment[] arcs, TrajectorySegment?[] velocities, EopTable eop)
    : TableSource("sp3", file, new(first, arcs))
{
    // Far above the error of a slope, and far below that of a wrong unit or of inertial velocities.
    private const double DisagreementMS = 1;

    public static Sp3Source Read(string text, string name, SkyTable sky, string? satellite)
    {
        var file = Sp3File.Read(text, name, sky.Eop);
        var id = SatelliteChoice.Of(file.Satellites.Keys, key => [key, $"{key[0]}{key[1..].TrimStart('0')}"], satellite, name)[0];
        var arcs = file.Satellites[id].Arcs;
        if (arcs is [])
            throw new InvalidDataException($"{name}: {id} has too few positions in a row to interpolate. Give a file with ten or more.");

        var velocities = Array.ConvertAll(arcs, arc => HasVelocities(arc) && Agrees(arc) ? Velocities(arc.Nodes, arc.Degree) : null);
        return new(name, file.Epochs[0], arcs, velocities, sky.Eop)
        {
            Warnings = arcs.Where(HasVelocities).All(Agrees) ? file.Warnings
                : [.. file.Warnings, $"{name}: the velocities of {id} are not the slope of its positions in dm/s, so the slope is used."],
        };
    }

    public override Vec3 PositionAt(Epoch time) => EarthRotation.At(time, eop).GcrfToItrf.TransposeTimes(base.PositionAt(time));

    protected override GcrfState Interpolate(int segment, double seconds, Epoch time)
    {
        var (position, slope) = arcs[segment].At(seconds);
        return EarthRotation.At(time, eop).ToGcrf(new(position, velocities[segment]?.At(seconds).Position ?? slope));
    }

    private static bool HasVelocities(TrajectorySegment arc) => arc.Nodes.All(node => node.State.Velocity != default);

    private static bool Agrees(TrajectorySegment arc) =>
        arc.Nodes.All(node => (arc.At(node.Time).Velocity - node.State.Velocity).Norm < DisagreementMS);
}
