using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using static OrbitGrid.Astro.Gravity.HarmonicTriple;

namespace OrbitGrid.Astro.Gravity;

/// <summary>A <see cref="HarmonicTriple"/> at one position, with its chains of orders side by side in the lanes of a register.</summary>
/// <remarks>Each chain goes through the same operations as in the triple, so the bits are the same whatever the width.</remarks>
internal sealed class LoneSum
{
    private const int PerTerm = 7;

    private readonly int _degree, _width;

    // By falling register of chains, then falling order, rising degree, constant and lane. Shorter columns end in zeros, which add nothing.
    private readonly AlignedArray<double> _terms;

    /// <param name="width">1, 2 or 4 lanes.</param>
    public LoneSum(HarmonicTriple series, int width)
    {
        _degree = series.Degree;
        _width = width;
        var lowestOrders = Enumerable.Range(0, _degree + 1).Where(m => m % width == 0).OrderBy(m => m % Chains).Reverse().ToArray();
        _terms = Lanes.Allocate<double>(lowestOrders.Sum(m => _degree + 1 - m) * PerTerm * width);
        var at = 0;
        foreach (var lowest in lowestOrders)
        {
            for (var lane = 0; lane < width && lowest + lane <= _degree; lane++)
            {
                var column = MemoryMarshal.Cast<Term, double>(series.Column(lowest + lane));
                for (var i = 0; i < column.Length; i++)
                    _terms.Span[at + i * width + lane] = column[i];
            }

            at += (_degree + 1 - lowest) * PerTerm * width;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3<Lanes1> Sum(in InvertedPoint<Lanes1> point) => _width switch
    {
        4 => Sum<Lanes4>(point),
        2 => Sum<Lanes2>(point),
        _ => Sum<Lanes1>(point),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Vec3<Lanes1> Sum<T>(in InvertedPoint<Lanes1> point) where T : unmanaged, ILanes<T>
    {
        ChainSums<Lanes1> sums = default;
        for (int lowest = Chains - T.Count, at = 0; lowest >= 0; lowest -= T.Count)
        {
            var chains = SumChains<T>(lowest, point, ref at);
            for (var lane = T.Count - 1; lane >= 0; lane--)
                sums = lowest + lane == Chains - 1 ? chains.Lane(lane) : sums.Then(chains.Lane(lane), point);
        }

        return sums.Result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ChainSums<T> SumChains<T>(int lowest, in InvertedPoint<Lanes1> point, ref int at) where T : unmanaged, ILanes<T>
    {
        var terms = MemoryMarshal.Cast<double, Terms<T>>(_terms.Span);
        T z = point.Z[0], minusRho2 = point.MinusRho2[0];
        T xc = default, xs = default, yc = default, ys = default, zc = default, zs = default;
        for (var length = (_degree - lowest) % Chains + 1; length <= _degree + 1 - lowest; at += length, length += Chains)
        {
            T real = point.StrideReal[0], imaginary = point.StrideImaginary[0], minusImaginary = -imaginary;
            (xc, xs) = (T.Fma(xc, real, xs * imaginary), T.Fma(xs, real, xc * minusImaginary));
            (yc, ys) = (T.Fma(yc, real, ys * imaginary), T.Fma(ys, real, yc * minusImaginary));
            (zc, zs) = (T.Fma(zc, real, zs * imaginary), T.Fma(zs, real, zc * minusImaginary));
            T p = point.Rho[0], previous = default;
            foreach (ref readonly var term in terms.Slice(at, length))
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

    private readonly record struct Terms<T>(T Recurrence, T Xc, T Xs, T Yc, T Ys, T Zc, T Zs) where T : unmanaged;
}
