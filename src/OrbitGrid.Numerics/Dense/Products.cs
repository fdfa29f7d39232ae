using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Dense;

/// <summary>A factor of a product, whose summed index runs down its columns or else along its rows.</summary>
internal readonly record struct Operand(Matrix Values, bool SumsAlongRows = false)
{
    public int Depth => SumsAlongRows ? Values.Columns : Values.Rows;

    public int Width => SumsAlongRows ? Values.Rows : Values.Columns;

    public Operand Slice(int fromDepth, int depth, int first, int width) =>
        this with { Values = SumsAlongRows ? Values.Slice(first, fromDepth, width, depth) : Values.Slice(fromDepth, first, depth, width) };
}

/// <summary>
/// Matrix products. Each entry is one chain of fused multiply-adds for every <see cref="BestDepth"/> terms, whatever the lanes, the
/// threads or the other entries, which is what makes the bits reproducible.
/// </summary>
internal static class Products
{
    /// <summary>Terms that are summed in registers. Calls with a multiple of this many run at full speed.</summary>
    public const int BestDepth = 384;

    /// <summary>c += scale a' b.</summary>
    public static void AddTransposed(Matrix c, Matrix a, Matrix b, double scale, DenseOptions options) =>
        Add(c, new(a), new(b), scale, options);

    /// <summary>The rank-k update c += scale a' a, of the lower triangle alone.</summary>
    public static void AddGram(Matrix c, Matrix a, double scale, DenseOptions options) =>
        Add(c, new(a), new(a), scale, options, lowerOnly: true);

    public static void Add(Matrix c, Operand a, Operand b, double scale, DenseOptions options, bool lowerOnly = false)
    {
        if (a.Width != c.Rows || b.Width != c.Columns || a.Depth != b.Depth)
            throw new ArgumentException("The sizes of the matrices do not agree.");
        options.ForBands(c.Rows, options.Threads > 1 ? 768 : PackedProduct.MaxRows, (first, rows, single) =>
        {
            var columns = lowerOnly ? first + rows : c.Columns;
            for (var k = 0; k < a.Depth; k += BestDepth)
            {
                var depth = Math.Min(BestDepth, a.Depth - k);
                Lanes.Dispatch(single.LaneCount, new PackedProduct(
                    c.Slice(first, 0, rows, columns), a.Slice(k, depth, first, rows), b.Slice(k, depth, 0, columns), scale,
                    lowerOnly ? first : columns));
                single.Cancellation.ThrowIfCancellationRequested();
            }
        });
    }
}
