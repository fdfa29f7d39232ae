namespace OrbitGrid.Astro.Dynamics;

/// <summary>The nodes whose polynomial serves one step of a table, chosen so that it cannot magnify the table's rounding much.</summary>
/// <param name="Nodes">Their places in the table, in order.</param>
/// <param name="Uses">One if only their positions count, two if their velocities do too.</param>
internal sealed record Stencil(int[] Nodes, int Uses)
{
    // The usual nodes may magnify twice as much as evenly spaced ones would, within these bounds.
    private const double Harmless = 8, Intolerable = 100;

    // With fewer terms, a polynomial may not follow an orbit at the usual steps.
    private const int AmpleTerms = 8;

    private const int FarthestNode = 64;

    /// <summary>Whether it has so many fewer terms than were asked for that accuracy may be lost.</summary>
    public bool IsReduced { get; private init; }

    private int Terms => Nodes.Length * Uses;

    /// <summary>Whether the polynomial through these nodes keeps the rounding small within the step.</summary>
    public static bool IsSteady(double[] times, int step, int first, int count, int uses)
    {
        var amplification = Amplification(times.AsSpan(first, count), times[step], times[step + 1], uses);
        if (amplification <= Harmless)
            return true;
        double[] even = [.. Enumerable.Range(first, count).Select(node => (double)node)];
        return amplification <= Math.Min(Intolerable, 2 * Amplification(even, step, step + 1, uses));
    }

    /// <summary>The nearest nodes of a stretch that are steady together. Velocities make up for too few positions.</summary>
    public static Stencil Choose(double[] times, int step, (int First, int Last) stretch, int terms, int uses)
    {
        var middle = (times[step] + times[step + 1]) / 2;
        var (low, high) = (Math.Max(stretch.First, step - FarthestNode), Math.Min(stretch.Last, step + FarthestNode));
        var others = Enumerable.Range(low, high - low + 1).Except([step, step + 1])
            .OrderBy(node => Math.Abs(times[node] - middle)).ToList();
        Stencil best = new([step, step + 1], uses);
        for (; uses <= 2; uses++)
        {
            // A near node that takes up all the allowance would shut out the rest, so half of it is tried first.
            foreach (var limit in new[] { Harmless / 2, Harmless })
            {
                var grown = Grown(uses, limit);
                if (grown.Terms >= terms)
                    return grown;
                best = grown.Terms > best.Terms ? grown : best;
            }
        }

        return best with { IsReduced = best.Terms < AmpleTerms };

        Stencil Grown(int each, double limit)
        {
            List<int> nodes = [step, step + 1];
            foreach (var node in others.TakeWhile(_ => nodes.Count * each < terms))
            {
                if (Amplification([.. nodes.Select(kept => times[kept]), times[node]], times[step], times[step + 1], each) <= limit)
                    nodes.Add(node);
            }

            return new([.. nodes.Order()], each);
        }
    }

    /// <summary>Lebesgue's function in the middle of a step. For Hermite, a velocity's error counts times the step.</summary>
    private static double Amplification(ReadOnlySpan<double> nodes, double from, double to, int uses)
    {
        var (time, sum) = ((from + to) / 2, 0.0);
        foreach (var node in nodes)
        {
            var (basis, slope) = (1.0, 0.0);
            foreach (var other in nodes)
            {
                if (other != node)
                    (basis, slope) = (basis * (time - other) / (node - other), slope + 1 / (node - other));
            }

            sum += uses == 1 ? Math.Abs(basis)
                : basis * basis * (Math.Abs(1 - 2 * slope * (time - node)) + Math.Abs(time - node) / (to - from));
        }

        return sum;
    }
}
