using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>
/// Sums three harmonic series of one degree in a single pass, without trigonometry and without a singularity at the poles.
/// </summary>
/// <remarks>
/// The modified forward column method of Holmes and Featherstone (2002): Legendre functions divided by cos^m of the latitude,
/// which Horner's rule over the orders puts back. Each column is rescaled so that its recurrence needs one constant per term.
/// With w = x + i y and F(m) the sum of a column, the orders are dealt into four chains that do not wait for each other:
/// <code>sum over m of w^m F(m) = sum over j below 4 of w^j (sum over k of (w^4)^k F(j + 4 k)).</code>
/// Positions in lanes take the chains in turn. A lone position takes them side by side, in <see cref="LoneSum"/>.
/// </remarks>
internal sealed class HarmonicTriple
{
    public const int Chains = 4;

    // A series of lower degree is a single chain: joining several would cost more than a lone position gains.
    private const int LeastChainedDegree = 12;

    // By falling chain, then falling order, then rising degree: as they are summed.
    private readonly Term[] _terms;
    private readonly int[] _columnStarts;
    private readonly int _degree, _chains;
    private readonly Lazy<LoneSum> _lone;

    public HarmonicTriple(Harmonics x, Harmonics y, Harmonics z, double factor)
    {
        _degree = x.Degree;
        _terms = new Term[Harmonics.Index(_degree + 1, 0)];
        _chains = _degree < LeastChainedDegree ? 1 : Chains;
        _columnStarts = ColumnStarts();
        _lone = new(() => new(this, Math.Min(Lanes.Widest, Chains)));
        var sectoral = factor;
        for (var m = 0; m <= _degree; m++)
        {
            sectoral *= m == 0 ? 1 : Math.Sqrt((2.0 * m + 1) / (m == 1 ? 1 : 2 * m));
            var at = _columnStarts[m];
            double scale = sectoral, previousScale = sectoral;
            for (var n = m; n <= _degree; n++)
            {
                // The constants of P(n+1) = a sin(latitude) P(n) - b P(n-1).
                var common = (2.0 * n + 3) / ((n + 1.0 - m) * (n + 1 + m));
                var a = Math.Sqrt(common * (2 * n + 1));
                var nextScale = n == m ? scale : previousScale * Math.Sqrt(common * (n + m) * (n - m) / (2 * n - 1));
                _terms[at++] = new(
                    a * scale / nextScale,
                    scale * x[n, m].C, scale * x[n, m].S, scale * y[n, m].C, scale * y[n, m].S, scale * z[n, m].C, scale * z[n, m].S);
                (previousScale, scale) = (scale, nextScale);
            }
        }
    }

    public int Degree => _degree;

    public long Bytes => (long)_terms.Length * Unsafe.SizeOf<Term>();

    /// <summary>The terms of one order, by rising degree.</summary>
    public ReadOnlySpan<Term> Column(int m) => _terms.AsSpan(_columnStarts[m], _degree - m + 1);

    /// <summary>The three sums at a position, for a reference sphere of this radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Vec3<T> Sum<T>(in Vec3<T> position, double radius) where T : unmanaged, ILanes<T>
    {
        var point = new InvertedPoint<T>(position, radius, _chains);
        if (typeof(T) == typeof(Lanes1) && _chains > 1)
            return Unsafe.BitCast<Vec3<Lanes1>, Vec3<T>>(_lone.Value.Sum(Unsafe.As<InvertedPoint<T>, InvertedPoint<Lanes1>>(ref point)));

        var sums = SumChain(_chains - 1, point);
        for (var chain = _chains - 2; chain >= 0; chain--)
            sums = sums.Then(SumChain(chain, point), point);
        return sums.Result;
    }

    private int[] ColumnStarts()
    {
        var starts = new int[_degree + 1];
        var at = 0;
        foreach (var m in Enumerable.Range(0, _degree + 1).OrderBy(m => m % _chains).Reverse())
        {
            starts[m] = at;
            at += _degree + 1 - m;
        }

        return starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ChainSums<T> SumChain<T>(int chain, in InvertedPoint<T> point) where T : unmanaged, ILanes<T>
    {
        T z = point.Z, minusRho2 = point.MinusRho2;
        T xc = default, xs = default, yc = default, ys = default, zc = default, zs = default;
        var shortest = ((_degree - chain) & (_chains - 1)) + 1;
        var at = _columnStarts[_degree + 1 - shortest];
        for (var length = shortest; length <= _degree + 1 - chain; at += length, length += _chains)
        {
            // Horner's rule, from the highest order down.
            T real = point.StrideReal, imaginary = point.StrideImaginary, minusImaginary = -imaginary;
            (xc, xs) = (T.Fma(xc, real, xs * imaginary), T.Fma(xs, real, xc * minusImaginary));
            (yc, ys) = (T.Fma(yc, real, ys * imaginary), T.Fma(ys, real, yc * minusImaginary));
            (zc, zs) = (T.Fma(zc, real, zs * imaginary), T.Fma(zs, real, zc * minusImaginary));
            T p = point.Rho, previous = default;
            foreach (ref readonly var term in new ReadOnlySpan<Term>(_terms, at, length))
            {
                xc = T.Fma(p, term.Xc, xc);
                xs = T.Fma(p, term.Xs, xs);
                yc = T.Fma(p, term.Yc, yc);
                ys = T.Fma(p, term.Ys, ys);
                zc = T.Fma(p, term.Zc, zc);
                zs = T.Fma(p, term.Zs, zs);
                var next = T.Fma(z * term.Recurrence, p, minusRho2 * previous);
                previous = p;
                p = next;
            }
        }

        return new(new(xc, yc, zc), new(xs, ys, zs));
    }

    internal readonly record struct Term(double Recurrence, double Xc, double Xs, double Yc, double Ys, double Zc, double Zs);
}
