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
/// </remarks>
internal sealed class HarmonicTriple
{
    private readonly Term[] _terms;
    private readonly int _degree;

    public HarmonicTriple(Harmonics x, Harmonics y, Harmonics z, double factor)
    {
        _degree = x.Degree;
        _terms = new Term[Harmonics.Index(_degree + 1, 0)];
        var sectoral = factor;
        for (var m = 0; m <= _degree; m++)
        {
            sectoral *= m == 0 ? 1 : Math.Sqrt((2.0 * m + 1) / (m == 1 ? 1 : 2 * m));
            var at = Harmonics.Index(_degree - m, 0);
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
    public ReadOnlySpan<Term> Column(int m) => _terms.AsSpan(Harmonics.Index(_degree - m, 0), _degree - m + 1);

    /// <summary>The three sums at a position, for a reference sphere of this radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Vec3<T> Sum<T>(in Vec3<T> position, double radius) where T : unmanaged, ILanes<T>
    {
        var inverse = radius / position.Dot(position);
        T x = position.X * inverse, y = position.Y * inverse, z = position.Z * inverse, minusRho2 = inverse * -radius;
        T minusY = -y, rho = T.Sqrt(-minusRho2);
        T xc = default, xs = default, yc = default, ys = default, zc = default, zs = default;
        for (int length = 1, at = 0; length <= _degree + 1; at += length++)
        {
            // Horner's rule, from the highest order down: (c - i s) is multiplied by (x + i y).
            (xc, xs) = (T.Fma(xc, x, xs * y), T.Fma(xs, x, xc * minusY));
            (yc, ys) = (T.Fma(yc, x, ys * y), T.Fma(ys, x, yc * minusY));
            (zc, zs) = (T.Fma(zc, x, zs * y), T.Fma(zs, x, zc * minusY));
            T p = rho, previous = default;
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

        return new(xc, yc, zc);
    }

    internal readonly record struct Term(double Recurrence, double Xc, double Xs, double Yc, double Ys, double Zc, double Zs);
}
