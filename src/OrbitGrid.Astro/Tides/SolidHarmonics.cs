using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tides;

/// <summary>The normalised solid harmonics V + iW = (R/r)^(n+1) Pnm(sin latitude) exp(i m longitude). For one thread.</summary>
/// <remarks>
/// Montenbruck and Gill (2000), eq. 3.29 and 3.30, normalised. With (x, y, z) the position times R/r^2, and U = V + iW:
///   U(n, n) = a (x + iy) U(n-1, n-1)
///   U(n, m) = a z U(n-1, m) - b (R/r)^2 U(n-2, m)
/// </remarks>
internal sealed class SolidHarmonics<T> where T : unmanaged, ILanes<T>
{
    private readonly double _radius;
    private readonly (double A, double B)[] _recurrence;
    private readonly AlignedArray<(T V, T W)> _values;

    public SolidHarmonics(int degree, double radius)
    {
        _radius = radius;
        _recurrence = new (double, double)[Harmonics.Index(degree + 1, 0)];
        _values = Lanes.Allocate<(T, T)>(_recurrence.Length);
        for (var n = 1; n <= degree; n++)
        {
            for (var m = 0; m < n; m++)
            {
                var common = (2.0 * n + 1) / ((n - m) * (n + m));
                var b = m == n - 1 ? 0 : Math.Sqrt(common * (n + m - 1) * (n - m - 1) / (2 * n - 3));
                _recurrence[Harmonics.Index(n, m)] = (Math.Sqrt(common * (2 * n - 1)), b);
            }

            _recurrence[Harmonics.Index(n, n)] = (Math.Sqrt((2.0 * n + 1) / (n == 1 ? 1 : 2 * n)), 0);
        }
    }

    /// <summary>By <see cref="Harmonics.Index"/>. They hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ReadOnlySpan<(T V, T W)> At(in Vec3<T> position, int degree)
    {
        var inverse = _radius / position.Dot(position);
        var scaled = position * inverse;
        var ratioSquared = inverse * _radius;
        var values = _values.Span;
        values[0] = (T.Sqrt(ratioSquared), default);
        for (int n = 1, row = 1; n <= degree; row += ++n)
        {
            // The row before starts n places back, and the one before that n - 1 further. Where that has no such order, b is zero.
            for (var at = row; at < row + n; at++)
            {
                ref readonly var last = ref values[at - n];
                ref readonly var before = ref values[at - 2 * n + 1];
                var a = scaled.Z * _recurrence[at].A;
                var minusB = ratioSquared * -_recurrence[at].B;
                values[at].V = T.Fma(a, last.V, minusB * before.V);
                values[at].W = T.Fma(a, last.W, minusB * before.W);
            }

            ref readonly var sectoral = ref values[row - 1];
            values[row + n].V = (scaled.X * sectoral.V - scaled.Y * sectoral.W) * _recurrence[row + n].A;
            values[row + n].W = T.Fma(scaled.X, sectoral.W, scaled.Y * sectoral.V) * _recurrence[row + n].A;
        }

        return values;
    }
}
