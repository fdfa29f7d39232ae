using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Dense;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Testing;

namespace OrbitGrid.Benchmarks;

/// <summary>
/// The rank-k update beside OpenBLAS's dsyrk, on one core. For AVX-512, see that the core type printed is SkylakeX or later:
/// an OPENBLAS_CORETYPE in the environment overrides it.
/// </summary>
internal sealed class DenseBenchmark : IBenchmark
{
    private const int N = 3720, K = 4096;
    private const double Gigaflop = 1e-9 * N * (N + 1) * K;

    public string Name => "dense";

    /// <summary>GFLOP/s of ours and of OpenBLAS, which is NaN where it is not installed.</summary>
    public static (double Ours, double OpenBlas, string Core) Rates()
    {
        var (a, c) = (new Matrix(K, N), new Matrix(N, N));
        for (var k = 0; k < K; k++)
            new RandomStream(1, k, "a").FillNormal(a.Row(k));
        void Ours() => Products.AddGram(c, a, 1, new(Lanes.Widest));
        if (!NativeLibrary.TryLoad("libopenblas.so.0", out var library))
            return (Gigaflop / Timing.MedianSeconds(7, Ours)[0], double.NaN, "not installed");
        Function<SetThreads>("openblas_set_num_threads")(1);
        const int RowMajor = 101, Lower = 122, Transposed = 112;
        var syrk = Function<Syrk>("cblas_dsyrk");
        var seconds = Timing.MedianSeconds(
            7, Ours, () => syrk(RowMajor, Lower, Transposed, N, K, 1, ref a[0, 0], a.Stride, 1, ref c[0, 0], c.Stride));
        return (Gigaflop / seconds[0], Gigaflop / seconds[1], Marshal.PtrToStringAnsi(Function<CoreName>("openblas_get_corename")()));

        T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));
    }

    public IEnumerable<Figure> Measure()
    {
        var (ours, theirs, core) = Rates();
        yield return new($"Rank-k update, n = {N:N0}, k = {K:N0}, {Lanes.Widest} lanes, against OpenBLAS ({core})",
            $"{ours:0} against {theirs:0} GFLOP/s: {ours / theirs:0.00}", "1");
        if (Lanes.Widest < 8)
            yield break;

        // Both choose their instructions when they load, so AVX2 needs a process of its own.
        var avx2 = new Dictionary<string, string> { ["DOTNET_EnableAVX512"] = "0", ["OPENBLAS_CORETYPE"] = "Haswell" };
        using var child = new ToolProcess(".", [ToolProcess.Tool[0], typeof(DenseBenchmark).Assembly.Location, Name], avx2);
        var cells = child.Expect(0).Output.TrimEnd().Split('\n')[^1].Split('|', StringSplitOptions.TrimEntries);
        yield return new(cells[2], cells[3], cells[4]);
    }

    private delegate void SetThreads(int threads);

    private delegate nint CoreName();

    private delegate void Syrk(
        int order, int triangle, int transpose, int n, int k, double alpha, ref double a, int lda, double beta, ref double c, int ldc);
}
