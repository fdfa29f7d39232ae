using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>The entries of a tabulated flight that lie far off the curve through their neighbours, by their places.</summary>
/// <remarks>
/// A high divided difference is nearly zero along a smooth flight. An entry is a stray if the differences around it collapse once it
/// is left out. Those at a burn or a splice do not, since the two sides still disagree.
/// </remarks>
/// <param name="Places">The strays.</param>
/// <param name="Unexplained">Where the table is far rougher than elsewhere, and no few entries are to blame.</param>
internal sealed record Strays(int[] Places, int[] Unexplained)
{
    private const int HighestOrder = 10, FewestEntries = 9, LongestRun = 3;
    private const double Collapse = 15, Prominence = 5, GrossProminence = 300;

    // Roughness is about a quarter of a stray's distance from the curve.
    private const double NegligibleM = 0.1, GrossM = 1;

    /// <summary>Among positions at rising times.</summary>
    public static Strays OfPositions(IReadOnlyList<Moment> nodes) =>
        Of([.. nodes.Select(node => (node.Time, node.State.Position))], judgesEnds: true);

    /// <summary>By position or by velocity. The ends are kept, since a burn in the first or last step looks the same.</summary>
    public static int[] OfStates(IReadOnlyList<Moment> nodes)
    {
        SortedSet<int> places = [];
        for (int first = 0, next = 1; next <= nodes.Count; next++)
        {
            // A repeated epoch is a burn, whose sides are judged apart.
            if (next < nodes.Count && nodes[next].Time > nodes[next - 1].Time)
                continue;
            var side = Enumerable.Range(first, next - first).Select(place => nodes[place]).ToList();
            var step = (side[^1].Time - side[0].Time) / side.Count;
            var byPosition = Of([.. side.Select(node => (node.Time, node.State.Position))], judgesEnds: false);
            var byVelocity = Of([.. side.Select(node => (node.Time, node.State.Velocity * step))], judgesEnds: false);
            foreach (var place in byPosition.Places.Concat(byVelocity.Places))
                places.Add(first + place);
            first = next;
        }

        return [.. places];
    }

    private static Strays Of((double Time, Vec3 Value)[] table, bool judgesEnds)
    {
        if (table.Length < FewestEntries)
            return new([], []);
        var order = Math.Min(HighestOrder, (table.Length - 1) / 2);
        double[] rough = [.. Enumerable.Range(0, table.Length - order).Select(first => Roughness(table.AsSpan(first, order + 1)))];
        var usual = rough.Order().ElementAt(rough.Length / 3);
        SortedSet<int> strays = [];
        List<int> unexplained = [];
        foreach (var peak in Enumerable.Range(0, rough.Length).Where(IsPeak))
        {
            var (low, high) = (Math.Max(0, peak - order), Math.Min(table.Length - 1, peak + 2 * order));
            if (Suspects(low, high).Select(alike => Culprits(alike, low, high, rough[peak])).FirstOrDefault(found => found is not null)
                is { } culprits)
                strays.UnionWith(culprits);
            else if (rough[peak] > Math.Max(GrossM, GrossProminence * usual))
                unexplained.Add(peak + order / 2);
        }

        return new([.. strays], [.. unexplained]);

        // A file that is coarse all along has no peak, and so costs no search.
        bool IsPeak(int window) => rough[window] > NegligibleM
            && Near(window, order / 2).All(other => other <= rough[window])
            && Near(window, 2 * order).Min() * Prominence < rough[window];

        IEnumerable<double> Near(int window, int reach) => rough[Math.Max(0, window - reach)..Math.Min(rough.Length, window + reach + 1)];

        // The simplest explanations come first: one entry, any two, three in a row.
        IEnumerable<IEnumerable<int[]>> Suspects(int low, int high)
        {
            var all = Enumerable.Range(low, high - low + 1).ToList();
            var inner = all.FindAll(place => place > 0 && place < table.Length - 1);
            yield return (judgesEnds ? all : inner).Select(place => new[] { place });
            if (order < HighestOrder)
                yield break;
            yield return inner.SelectMany(one => inner.Where(other => other > one), (one, other) => new[] { one, other });
            yield return inner.SkipLast(LongestRun - 1).Select(place => Enumerable.Range(place, LongestRun).ToArray());
        }

        int[]? Culprits(IEnumerable<int[]> suspects, int low, int high, double roughness) => suspects
            .Select(places => (Places: places, Left: Without(places, low, high)))
            .Where(trial => trial.Left * Needed(trial.Places) < roughness).OrderBy(trial => trial.Left).FirstOrDefault().Places;

        // A hole hides some of a burn too, the more so the wider it is, and near an end, where few entries hold the far side.
        double Needed(int[] places) => places.Aggregate(1.0, (factor, place) =>
            factor * Collapse * (Math.Min(place, table.Length - 1 - place) is > 0 and < HighestOrder / 2 ? Collapse : 1));

        double Without(int[] places, int low, int high)
        {
            var rest = Enumerable.Range(low, high - low + 1).Except(places).Select(place => table[place]).ToArray();
            return Enumerable.Range(0, rest.Length - order).Max(first => Roughness(rest.AsSpan(first, order + 1)));
        }
    }

    /// <summary>The least that every entry must be allowed to move, for a polynomial with one term fewer to pass through all.</summary>
    private static double Roughness(ReadOnlySpan<(double Time, Vec3 Value)> window)
    {
        var (difference, weights) = (default(Vec3), 0.0);
        foreach (var (time, value) in window)
        {
            var product = 1.0;
            foreach (var other in window)
                product *= other.Time == time ? 1 : time - other.Time;
            difference += (value - window[0].Value) / product;
            weights += 1 / Math.Abs(product);
        }

        return (difference / weights).Norm;
    }
}
