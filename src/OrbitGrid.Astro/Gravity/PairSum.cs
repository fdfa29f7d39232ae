using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>
/// A <see cref="HarmonicTriple"/> at just two positions, which would leave most of a register empty: here the lanes hold orders.
/// </summary>
/// <remarks>Orders go eight at a time at every lane width, so all widths give the same bits.</remarks>
internal sealed class PairSum
{
    private const int Orders = Lanes.MaxCount, PerTerm = 7;

    private readonly int _degree;

    // Block after block of orders from the highest down, then term, constant and order. Shorter columns end in zeros.
    private readonly AlignedArray<double> _terms;

    public PairSum(HarmonicTriple series)
    {
        _degree = series.Degree;
        var blocks = Enumerable.Range(0, _degree / Orders + 1).Select(block => block * Orders).Reverse().ToArray();
        _terms = Lanes.Allocate<double>(blocks.Sum(first => _degree + 1 - first) * PerTerm * Orders);
        var at = 0;
        foreach (var first in blocks)
        {
            for (var m = first; m < first + Orders && m <= _degree; m++)
            {
                var column = MemoryMarshal.Cast<HarmonicTriple.Term, double>(series.Column(m));
                for (var i = 0; i < column.Length; i++)
                    _terms.Span[at + i * Orders + m - first] = column[i];
            }

            at += (_degree + 1 - first) * PerTerm * Orders;
        }
    }

    public Vec3<Lanes2> Sum(in Vec3<Lanes2> positions, double radius) => Lanes.Widest switch
    {
        8 => Sum<Lanes8>(positions, radius),
        4 => Sum<Lanes4>(positions, radius),
        _ => Sum<Lanes2>(positions, radius),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<Lanes2> Sum<T>(in Vec3<Lanes2> positions, double radius) where T : unmanaged, ILanes<T>
    {
        var inverse = radius / positions.Dot(positions);
        Lanes2 x = positions.X * inverse, y = positions.Y * inverse, z = positions.Z * inverse, rho2 = inverse * radius;
        Span<Lanes2> sums = stackalloc Lanes2[6];
        Span<double> columns = stackalloc double[12 * Orders];
        sums.Clear();
        for (int first = _degree / Orders * Orders, at = 0; first >= 0; first -= Orders)
        {
            var block = _terms.Span.Slice(at, (_degree + 1 - first) * PerTerm * Orders);
            at += block.Length;
            for (var part = 0; part < Orders / T.Count; part++)
                SumColumns(MemoryMarshal.Cast<double, T>(block), part, z, rho2, MemoryMarshal.Cast<double, T>(columns));

            // Horner's rule, as in the triple itself.
            for (var order = Orders - 1; order >= 0; order--)
            {
                for (var i = 0; i < 6; i += 2)
                {
                    Lanes2 c = sums[i], s = sums[i + 1];
                    sums[i] = Lanes2.Fma(c, x, Lanes2.Fma(s, y, Both(columns, i * Orders + order)));
                    sums[i + 1] = Lanes2.Fma(s, x, Lanes2.Fma(c, -y, Both(columns, (i + 1) * Orders + order)));
                }
            }
        }

        return new(sums[0], sums[2], sums[4]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes2 Both(ReadOnlySpan<double> columns, int at) => new(columns[at], columns[at + 6 * Orders]);

    /// <summary>One register of a block's orders: six sums over the degrees for the first position, then six for the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumColumns<T>(ReadOnlySpan<T> block, int part, Lanes2 z, Lanes2 rho2, Span<T> into) where T : unmanaged, ILanes<T>
    {
        var stride = Orders / T.Count;
        T zP = z[0], zQ = z[1], minusP = -rho2[0], minusQ = -rho2[1], p = Math.Sqrt(rho2[0]), q = Math.Sqrt(rho2[1]);
        T lastP = default, p0 = default, p1 = default, p2 = default, p3 = default, p4 = default, p5 = default;
        T lastQ = default, q0 = default, q1 = default, q2 = default, q3 = default, q4 = default, q5 = default;
        for (var at = part; at < block.Length; at += PerTerm * stride)
        {
            var term = block.Slice(at, (PerTerm - 1) * stride + 1);
            Add(term[stride], p, q, ref p0, ref q0);
            Add(term[2 * stride], p, q, ref p1, ref q1);
            Add(term[3 * stride], p, q, ref p2, ref q2);
            Add(term[4 * stride], p, q, ref p3, ref q3);
            Add(term[5 * stride], p, q, ref p4, ref q4);
            Add(term[6 * stride], p, q, ref p5, ref q5);
            T nextP = T.Fma(zP * term[0], p, minusP * lastP), nextQ = T.Fma(zQ * term[0], q, minusQ * lastQ);
            (lastP, lastQ) = (p, q);
            (p, q) = (nextP, nextQ);
        }

        Store(into[part..], p0, p1, p2, p3, p4, p5);
        Store(into[(6 * stride + part)..], q0, q1, q2, q3, q4, q5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Span<T> into, T a, T b, T c, T d, T e, T f) where T : unmanaged, ILanes<T>
    {
        var stride = Orders / T.Count;
        (into[0], into[stride], into[2 * stride], into[3 * stride], into[4 * stride], into[5 * stride]) = (a, b, c, d, e, f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(T coefficient, T p, T q, ref T first, ref T second) where T : unmanaged, ILanes<T>
    {
        first = T.Fma(p, coefficient, first);
        second = T.Fma(q, coefficient, second);
    }
}
