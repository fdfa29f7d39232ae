using OrbitGrid.Astro.Gravity;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>Some consecutive orders, whose coefficients are consecutive columns.</summary>
internal readonly record struct Panel(int FirstOrder, int EndOrder, int FirstColumn, int Columns);

/// <summary>
/// The columns of the coefficients from degree 2 on: eight orders at a time, by degree, cosines and then sines. That is how the
/// partials come out of a register.
/// </summary>
internal sealed class Unknowns
{
    private const int Orders = Lanes.MaxCount;

    private readonly int[,,] _columns;
    private readonly List<Panel> _strips = [];

    public Unknowns(int degree)
    {
        (Degree, _columns) = (degree, new int[degree + 1, degree + 1, 2]);
        List<(int, int, bool)> terms = [];
        for (var first = 0; first <= degree; first += Orders)
        {
            var start = terms.Count;
            terms.AddRange(
                from n in Enumerable.Range(2, degree - 1)
                from kind in Enumerable.Range(0, 2)
                let sine = kind == 1
                from m in Enumerable.Range(first, Orders)
                where m <= n && (m > 0 || !sine)
                select (n, m, sine));
            _strips.Add(new Panel(first, Math.Min(degree + 1, first + Orders), start, terms.Count - start));
        }

        Terms = terms;
        foreach (var (column, (n, m, sine)) in Terms.Index())
            _columns[n, m, sine ? 1 : 0] = column + 1;
    }

    public int Degree { get; }

    public IReadOnlyList<(int N, int M, bool Sine)> Terms { get; }

    public int Count => Terms.Count;

    public Panel All => new(0, Degree + 1, 0, Count);

    /// <summary>Negative for a coefficient that is not estimated.</summary>
    public int Column(int n, int m, bool sine) => m > n ? -1 : _columns[n, m, sine ? 1 : 0] - 1;

    /// <summary>Panels of about equal width, no more than are needed to keep them near this one.</summary>
    public Panel[] Panels(int width)
    {
        var count = (Count + width - 1) / width;
        return [.. _strips.GroupBy(strip => (strip.FirstColumn + strip.Columns / 2L) * count / Count)
            .Select(strips => strips.First() with { EndOrder = strips.Last().EndOrder, Columns = strips.Sum(strip => strip.Columns) })];
    }

    /// <summary>A field with a correction added to each estimated coefficient.</summary>
    public Harmonics Corrected(Harmonics field, Func<int, double> correction)
    {
        var sum = field.Truncate(Degree);
        foreach (var (column, (n, m, sine)) in Terms.Index())
            sum[n, m] = sine ? (sum[n, m].C, sum[n, m].S + correction(column)) : (sum[n, m].C + correction(column), sum[n, m].S);
        return sum;
    }
}
