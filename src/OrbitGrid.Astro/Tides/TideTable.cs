using System.Collections.Concurrent;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Interpolation;

namespace OrbitGrid.Astro.Tides;

/// <summary>Tidal changes of the Stokes coefficients as polynomials over two-hour segments. Safe to share between threads.</summary>
/// <remarks>
/// Segments lie on a fixed grid and are fitted on first use, so a value depends on neither the epoch nor the span of a run.
/// A semidiurnal wave is kept to 1e-6 of its amplitude, and a quarter-diurnal one to 5e-5.
/// </remarks>
/// <param name="budgetBytes">About how much is kept; past that the table starts afresh.</param>
internal abstract class TideTable(int degree, long budgetBytes)
{
    public const int SegmentSeconds = 7200, Powers = 6;

    /// <summary>The first coefficient that a tide changes is C20. Degrees 0 and 1 are fixed by the mass and its centre.</summary>
    public const int FirstTerm = 3;

    private const int FewestSegments = 16;
    private static readonly Epoch Origin = Epoch.FromMjd(51544, 0, 0, TimeScale.Tt);
    private static readonly ChebyshevFit Fit = new(Powers);

    private readonly ConcurrentDictionary<long, double[]> _segments = [];

    public int Degree => degree;

    /// <summary>C and then S of each term, by degree and then order, from degree 2.</summary>
    public int Quantities { get; } = QuantityOf(degree + 1, 0);

    /// <summary>The most that it holds.</summary>
    public virtual long Bytes => MaxSegments * SegmentBytes;

    private long SegmentBytes => Quantities * Powers * sizeof(double) + 80L;

    private long MaxSegments => Math.Max(FewestSegments, budgetBytes / SegmentBytes);

    /// <summary>Where a term's C stands among the quantities. Its S follows.</summary>
    public static int QuantityOf(int n, int m) => 2 * (Harmonics.Index(n, m) - FirstTerm);

    /// <summary>The segment that holds an epoch, and the seconds into it.</summary>
    public static (long Segment, double Seconds) Locate(Epoch epoch)
    {
        var segment = (long)Math.Floor((epoch - Origin) / SegmentSeconds);
        return (segment, epoch - Start(segment));
    }

    /// <summary>The quantities by the full series.</summary>
    public abstract double[] At(Epoch epoch);

    /// <summary>For each quantity in turn, the coefficients of the powers of x, which runs from -1 to 1 over the segment.</summary>
    public ReadOnlySpan<double> Segment(long index)
    {
        if (_segments.TryGetValue(index, out var known))
            return known;
        if (_segments.Count >= MaxSegments)
            _segments.Clear();
        return _segments[index] = Tabulate(index);
    }

    private static Epoch Start(long segment) => Origin + (double)segment * SegmentSeconds;

    private double[] Tabulate(long index)
    {
        var samples = Fit.Nodes.Select(node => At(Start(index) + (node + 1) / 2 * SegmentSeconds)).ToArray();
        var segment = new double[Quantities * Powers];
        Span<double> values = stackalloc double[Powers];
        for (var quantity = 0; quantity < Quantities; quantity++)
        {
            for (var node = 0; node < Powers; node++)
                values[node] = samples[node][quantity];
            Fit.Powers(values, segment.AsSpan(quantity * Powers, Powers));
        }

        return segment;
    }
}
