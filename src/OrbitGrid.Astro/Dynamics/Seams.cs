using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>The nodes of a tabulated flight that no polynomial may reach across, by their places in the table.</summary>
/// <remarks>
/// The cubics through the positions and velocities of the two steps that meet at a node each give an acceleration there. In free
/// flight these differ by about r'''' (h1^2 - h2^2) / 12 + r''''' h^3 / 30. With a body's pull g, and the rate w at which the line to it
/// turns or shrinks, r'''' is at most 6 g w^2 and r''''' at most 24 g w^3. A difference well above that, and above those of the
/// neighbours, is a burn or a splice of two solutions.
/// </remarks>
/// <param name="Uneven">Where one step is so much shorter than the next that a polynomial would magnify the file's rounding.</param>
/// <param name="Jumps">Where the flight is not smooth, or an epoch is repeated.</param>
internal sealed record Seams(int[] Uneven, int[] Jumps)
{
    private const double LargestStepRatio = 5;
    private const double GravityMargin = 2, NeighbourMargin = 10;
    private const int Neighbours = 6;

    // A jump of acceleration times the step squared, below which the polynomial strays by about a centimetre.
    private const double NegligibleM = 2;

    public int[] All { get; } = [.. Uneven.Union(Jumps).Order()];

    public static Seams Of(IReadOnlyList<Moment> nodes, Epoch epoch, SkyTable sky)
    {
        var inner = Enumerable.Range(1, Math.Max(0, nodes.Count - 2)).ToArray();
        var even = Array.FindAll(inner, node => Shorter(node) * LargestStepRatio > Longer(node));
        var kinks = Array.ConvertAll(even, node => Kink(nodes[node - 1], nodes[node], nodes[node + 1]));
        var repeated = Array.FindAll(inner, node => Shorter(node) == 0);
        return new([.. inner.Except(even).Except(repeated)], [.. even.Where(IsJump).Concat(repeated).Order()]);

        double Step(int first) => nodes[first + 1].Time - nodes[first].Time;

        double Shorter(int node) => Math.Min(Step(node - 1), Step(node));

        double Longer(int node) => Math.Max(Step(node - 1), Step(node));

        // Rounding in the file shows as a kink over the step squared.
        double Roughness(int place) => kinks[place] * Elementary.Pow(Shorter(even[place]), 2);

        bool IsJump(int node, int place)
        {
            if (kinks[place] * Elementary.Pow(Longer(node), 2) < NegligibleM)
                return false;
            var explained = Enumerable.Range(node - 1, 3).Max(near => KinkOfGravity(nodes[near], Shorter(node), Longer(node), epoch, sky));
            if (kinks[place] < GravityMargin * explained)
                return false;
            var around = Enumerable.Range(place - Neighbours, 2 * Neighbours + 1).Where(other => other >= 0 && other < even.Length)
                .Select(Roughness).Order().ToList();
            return Roughness(place) > NeighbourMargin * around[around.Count / 3];
        }
    }

    private static double Kink(Moment before, Moment at, Moment after) => (Acceleration(at, before) - Acceleration(at, after)).Norm;

    /// <summary>At one end of the cubic through both states.</summary>
    private static Vec3 Acceleration(Moment at, Moment other)
    {
        var step = other.Time - at.Time;
        return (6 * (other.State.Position - at.State.Position) / step - 4 * at.State.Velocity - 2 * other.State.Velocity) / step;
    }

    private static double KinkOfGravity(Moment node, double shorter, double longer, Epoch epoch, SkyTable sky)
    {
        var time = epoch + node.Time;
        return Bound(Earth.Gm, node.State) + (sky.Covers(time) ? Bound(Ephemeris.MoonGm, node.State - sky.Ephemeris.Moon(time)) : 0);

        double Bound(double gm, GcrfState relative)
        {
            var distance = relative.Position.Norm;
            var pull = gm / (distance * distance);
            var rate = Math.Max(relative.Velocity.Norm / distance, Math.Sqrt(pull / distance));
            return pull * (rate * rate * (longer * longer - shorter * shorter) / 2 + Elementary.Pow(rate * longer, 3));
        }
    }
}
