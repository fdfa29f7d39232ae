using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Dense;

/// <summary>
/// One band of a product, in the manner of Goto and van de Geijn (2008): both factors are packed into strips, a strip of a stays in
/// the first-level cache while a block of b streams from the second, and a tile of c is summed in registers.
/// </summary>
/// <param name="diagonal">Row i of the band is updated up to column i + diagonal.</param>
internal sealed unsafe class PackedProduct(Matrix c, Operand a, Operand b, double scale, int diagonal) : ILaneKernel
{
    public const int MaxRows = 3840;

    private const int BlockColumns = 192, Vectors = 3, MaxTileRows = 8;

    [ThreadStatic]
    private static AlignedArray<double> t_packed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>() where T : unmanaged, ILanes<T>
    {
        if (c.Columns == 0)
            return;
        var (tileRows, tileColumns, depth) = (TileRows<T>(), Vectors * T.Count, a.Depth);
        var needed = (c.Rows + 2 * MaxTileRows + BlockColumns) * Products.BestDepth + MaxTileRows * tileColumns;
        t_packed = t_packed.Length >= needed ? t_packed : Lanes.Allocate<double>(needed);
        fixed (double* edge = t_packed.Span, origin = c.Row(0))
        {
            double* packedB = edge + MaxTileRows * tileColumns, packedA = packedB + BlockColumns * depth;
            Pack<T>(a, tileRows, packedA);
            for (var block = 0; block < c.Columns; block += BlockColumns)
            {
                var end = Math.Min(c.Columns, block + BlockColumns);
                Pack<T>(b.Slice(0, depth, block, end - block), tileColumns, packedB);
                for (var i = Math.Max(0, block - diagonal) / tileRows * tileRows; i < c.Rows; i += tileRows)
                {
                    for (var j = block; j < end && j < i + tileRows + diagonal; j += tileColumns)
                    {
                        double* stripA = packedA + i * depth, stripB = packedB + (j - block) * depth;
                        if (i + tileRows <= c.Rows && j + tileColumns <= Math.Min(end, i + diagonal + 1))
                            Tile<T>(stripA, (T*)stripB, depth, scale, origin + (long)i * c.Stride + j, c.Stride);
                        else
                            EdgeTile<T>(stripA, (T*)stripB, edge, i, j);
                    }
                }
            }
        }
    }

    // AVX-512 has 32 registers; narrower sets may have only 16.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TileRows<T>() where T : unmanaged, ILanes<T> => T.Count == 8 ? MaxTileRows : 4;

    /// <summary>Strips of this width, each term by term. The last is filled out with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<T>(in Operand from, int strip, double* packed) where T : unmanaged, ILanes<T>
    {
        var (depth, width, stride) = (from.Depth, from.Width, (long)from.Values.Stride);
        var (perTerm, perEntry) = from.SumsAlongRows ? (1, stride) : (stride, 1L);
        fixed (double* values = from.Values.Row(0))
        {
            // A few terms at a time across the whole width, so that reads follow the rows.
            var (terms, whole) = (from.SumsAlongRows ? depth : 8, from.SumsAlongRows ? 0 : width / strip * strip);
            for (var firstTerm = 0; firstTerm < depth; firstTerm += terms)
            {
                for (var first = 0; first < width; first += strip)
                {
                    for (int k = firstTerm, end = Math.Min(depth, firstTerm + terms), count = Math.Min(strip, width - first); k < end; k++)
                    {
                        double* source = values + k * perTerm + first * perEntry, target = packed + first * depth + k * strip;
                        for (var j = 0; first < whole && j < strip; j += T.Count)
                            Unsafe.WriteUnaligned(target + j, Unsafe.ReadUnaligned<T>(source + j));
                        for (var j = 0; first >= whole && j < strip; j++)
                            target[j] = j < count ? source[j * perEntry] : 0;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile<T>(double* a, T* b, int depth, double scale, double* c, long stride) where T : unmanaged, ILanes<T>
    {
        for (var row = 0; Sse.IsSupported && row < TileRows<T>(); row++)
        {
            for (var column = 0; column <= Vectors * T.Count; column += 8)
                Sse.Prefetch1(c + row * stride + column);
        }

        T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        T c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        T c40 = default, c41 = default, c42 = default, c50 = default, c51 = default, c52 = default;
        T c60 = default, c61 = default, c62 = default, c70 = default, c71 = default, c72 = default;
        for (var next = depth * TileRows<T>(); depth > 0; depth--, a += TileRows<T>(), b += Vectors)
        {
            if (Sse.IsSupported && T.Count == 8)
                Sse.Prefetch1(a + next);
            T b0 = b[0], b1 = b[1], b2 = b[2];
            Step<T>(a[0], b0, b1, b2, ref c00, ref c01, ref c02);
            Step<T>(a[1], b0, b1, b2, ref c10, ref c11, ref c12);
            Step<T>(a[2], b0, b1, b2, ref c20, ref c21, ref c22);
            Step<T>(a[3], b0, b1, b2, ref c30, ref c31, ref c32);
            if (T.Count != 8)
                continue;
            Step<T>(a[4], b0, b1, b2, ref c40, ref c41, ref c42);
            Step<T>(a[5], b0, b1, b2, ref c50, ref c51, ref c52);
            Step<T>(a[6], b0, b1, b2, ref c60, ref c61, ref c62);
            Step<T>(a[7], b0, b1, b2, ref c70, ref c71, ref c72);
        }

        AddRow<T>((T*)c, scale, c00, c01, c02);
        AddRow<T>((T*)(c + stride), scale, c10, c11, c12);
        AddRow<T>((T*)(c + 2 * stride), scale, c20, c21, c22);
        AddRow<T>((T*)(c + 3 * stride), scale, c30, c31, c32);
        if (T.Count != 8)
            return;
        AddRow<T>((T*)(c + 4 * stride), scale, c40, c41, c42);
        AddRow<T>((T*)(c + 5 * stride), scale, c50, c51, c52);
        AddRow<T>((T*)(c + 6 * stride), scale, c60, c61, c62);
        AddRow<T>((T*)(c + 7 * stride), scale, c70, c71, c72);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<T>(T a, T b0, T b1, T b2, ref T c0, ref T c1, ref T c2) where T : unmanaged, ILanes<T>
    {
        c0 = T.Fma(a, b0, c0);
        c1 = T.Fma(a, b1, c1);
        c2 = T.Fma(a, b2, c2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<T>(T* c, T scale, T c0, T c1, T c2) where T : unmanaged, ILanes<T> =>
        Step(scale, c0, c1, c2, ref c[0], ref c[1], ref c[2]);

    /// <summary>A tile that crosses an edge or the diagonal, worked on a copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EdgeTile<T>(double* stripA, T* stripB, double* copy, int row, int column) where T : unmanaged, ILanes<T>
    {
        var (rows, width) = (Math.Min(TileRows<T>(), c.Rows - row), Vectors * T.Count);
        new Span<double>(copy, MaxTileRows * width).Clear();
        for (var i = 0; i < rows; i++)
            Part(i).CopyTo(new Span<double>(copy + i * width, width));
        Tile(stripA, stripB, a.Depth, scale, copy, width);
        for (var i = 0; i < rows; i++)
            new Span<double>(copy + i * width, Part(i).Length).CopyTo(Part(i));

        Span<double> Part(int i) =>
            c.Row(row + i).Slice(column, Math.Clamp(Math.Min(c.Columns, row + i + diagonal + 1) - column, 0, width));
    }
}
