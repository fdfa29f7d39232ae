using System.Runtime.CompilerServices;

namespace OrbitGrid.Numerics.Dense;

/// <summary>Solves with a lower triangular matrix L in place, by halving it until nearly all the work is matrix products.</summary>
internal static class Triangular
{
    public const int Smallest = 24;

    private const int Band = 768;

    /// <summary>Where to cut: near the middle, on a whole number of register tiles.</summary>
    public static (Matrix Top, Matrix Corner, Matrix Bottom) Halve(Matrix lower)
    {
        var half = (lower.Rows / 2 + Smallest - 1) / Smallest * Smallest;
        var rest = lower.Rows - half;
        return (lower.Slice(0, 0, half, half), lower.Slice(half, 0, rest, half), lower.Slice(half, half, rest, rest));
    }

    /// <summary>x becomes L^-1 x, or L'^-1 x.</summary>
    public static void SolveLeft(Matrix lower, Matrix x, bool transposed, DenseOptions options) =>
        options.ForBands(
            x.Columns, Band, (first, count, single) => Solve(lower, new(x.Slice(0, first, x.Rows, count)), !transposed, single));

    /// <summary>x becomes x L^-1, or x L'^-1.</summary>
    public static void SolveRight(Matrix lower, Matrix x, bool transposed, DenseOptions options) =>
        options.ForBands(x.Rows, Band,
            (first, count, single) => Solve(lower, new(x.Slice(first, 0, count, x.Columns), SumsAlongRows: true), transposed, single));

    public static void Invert(Matrix lower, DenseOptions options)
    {
        if (lower.Rows == 1)
        {
            lower[0, 0] = 1 / lower[0, 0];
            return;
        }

        var (top, corner, bottom) = lower.Rows > Smallest ? Halve(lower)
            : (lower.Slice(0, 0, 1, 1), lower.Slice(1, 0, lower.Rows - 1, 1), lower.Slice(1, 1, lower.Rows - 1, lower.Rows - 1));
        SolveRight(top, corner, transposed: false, options);
        SolveLeft(bottom, corner, transposed: false, options);
        Negate(corner);
        Invert(top, options);
        Invert(bottom, options);
    }

    // Each vector along x's summed index is one system: of L if forward, and of L' if not.
    private static void Solve(Matrix lower, Operand x, bool forward, DenseOptions options)
    {
        if (lower.Rows <= Smallest)
        {
            Substitute(lower, x, forward);
            return;
        }

        var (top, corner, bottom) = Halve(lower);
        var (head, tail) = (x.Slice(0, top.Rows, 0, x.Width), x.Slice(top.Rows, bottom.Rows, 0, x.Width));
        var (known, wanted, coupling) = (forward ? head : tail, forward ? tail : head, new Operand(corner, SumsAlongRows: forward));
        Solve(forward ? top : bottom, known, forward, options);
        Products.Add(wanted.Values, x.SumsAlongRows ? known : coupling, x.SumsAlongRows ? coupling : known, -1, options);
        Solve(forward ? bottom : top, wanted, forward, options);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Substitute(Matrix lower, Operand x, bool forward)
    {
        const int Systems = 16;
        var n = lower.Rows;
        var (perUnknown, perSystem) = x.SumsAlongRows ? (1L, (long)x.Values.Stride) : (x.Values.Stride, 1L);
        fixed (double* values = x.Values.Row(0))
        {
            // Several systems at a time, since each alone would wait on its own last sum.
            for (var first = 0; first < x.Width; first += Systems)
            {
                var end = Math.Min(Systems, x.Width - first) * perSystem;
                for (var step = 0; step < n; step++)
                {
                    var i = forward ? step : n - 1 - step;
                    var unknown = values + i * perUnknown + first * perSystem;
                    for (var j = forward ? 0 : i + 1; j < (forward ? i : n); j++)
                    {
                        var factor = forward ? lower[i, j] : lower[j, i];
                        var known = values + j * perUnknown + first * perSystem;
                        for (long at = 0; at < end; at += perSystem)
                            unknown[at] -= factor * known[at];
                    }

                    var pivot = lower[i, i];
                    for (long at = 0; at < end; at += perSystem)
                        unknown[at] /= pivot;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Negate(Matrix matrix)
    {
        for (var i = 0; i < matrix.Rows; i++)
        {
            foreach (ref var value in matrix.Row(i))
                value = -value;
        }
    }
}
