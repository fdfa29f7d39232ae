using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tides;

/// <summary>A gravity field from degree 2 whose coefficients differ from lane to lane and from call to call. For one thread.</summary>
/// <remarks>
/// Cunningham's relations (Montenbruck and Gill 2000, eq. 3.33), normalised. With V and W of degree n + 1, and of order m + 1 (+),
/// m - 1 (-) or m, each term adds, in units of GM/R^2:
///   x:  down (C V- + S W-) - up (C V+ + S W+)
///   y:  down (S V- - C W-) + up (S V+ - C W+)
///   z:  -level (C V + S W)
/// </remarks>
internal sealed class TidalField<T> where T : unmanaged, ILanes<T>
{
    private readonly int _degree;
    private readonly SolidHarmonics<T> _harmonics;
    private readonly (double Up, double Down, double Level)[] _factors;
    private readonly AlignedArray<T> _coefficients;

    public TidalField(int degree, double gm, double radius)
    {
        _degree = degree;
        _harmonics = new(degree + 1, radius);
        _coefficients = Lanes.Allocate<T>(TideTable.QuantityOf(degree + 1, 0));
        _factors = new (double, double, double)[_coefficients.Length / 2];
        var unit = gm / (radius * radius);
        for (int n = 2, term = 0; n <= degree; n++)
        {
            var ratio = (2.0 * n + 1) / (2 * n + 3);
            for (var m = 0; m <= n; m++)
            {
                var up = Math.Sqrt(ratio * (n + m + 1) * (n + m + 2) * (m == 0 ? 2 : 1)) / 2;
                var down = m == 0 ? 0 : Math.Sqrt(ratio * (n - m + 1) * (n - m + 2) * (m == 1 ? 2 : 1)) / 2;
                var level = Math.Sqrt(ratio * (n + m + 1) * (n - m + 1));
                _factors[term++] = (unit * up, unit * down, unit * level);
            }
        }
    }

    /// <summary>In the order of <see cref="TideTable.QuantityOf"/>. The S of order 0 must be zero.</summary>
    public Span<T> Coefficients => _coefficients.Span;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Vec3<T> Acceleration(in Vec3<T> position)
    {
        var harmonics = _harmonics.At(position, _degree + 1);
        var coefficients = _coefficients.Span;
        T x = default, y = default, z = default;
        for (int n = 2, term = 0; n <= _degree; n++)
        {
            // From one place before order 0, which a factor of zero leaves out.
            var row = harmonics.Slice(Harmonics.Index(n + 1, 0) - 1, n + 3);
            for (var m = 0; m <= n; m++, term++)
            {
                ref readonly var factors = ref _factors[term];
                ref readonly var lower = ref row[m];
                ref readonly var same = ref row[m + 1];
                ref readonly var higher = ref row[m + 2];
                T c = coefficients[2 * term], s = coefficients[2 * term + 1];
                T downV = lower.V * factors.Down, downW = lower.W * factors.Down;
                T upV = higher.V * factors.Up, upW = higher.W * factors.Up;
                x += T.Fma(c, downV - upV, s * (downW - upW));
                y += s * (downV + upV) - c * (downW + upW);
                z = T.Fma(T.Fma(c, same.V, s * same.W), -factors.Level, z);
            }
        }

        return new(x, y, z);
    }

    /// <summary>The derivative of the acceleration with respect to position, by central differences: to 1e-7 at degree 100.</summary>
    public Mat3<T> Gradient(in Vec3<T> position)
    {
        // The gradient of a potential's force is symmetric, so its columns serve as rows.
        var step = position.Norm * 4e-6;
        var axes = Mat3.Identity;
        return new(Slope(position, axes.X, step), Slope(position, axes.Y, step), Slope(position, axes.Z, step));
    }

    private Vec3<T> Slope(in Vec3<T> position, in Vec3<T> axis, T step) =>
        (Acceleration(position + axis * step) - Acceleration(position - axis * step)) * (0.5 / step);
}
