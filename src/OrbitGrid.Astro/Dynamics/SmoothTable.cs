using System.Collections.Concurrent;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Interpolation;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Slow functions of time as polynomials over six-hour segments. Safe to share between threads.</summary>
/// <remarks>
/// Segments lie on a fixed grid and are fitted on first use, so a value depends on neither the epoch nor the span of a run.
/// The grid is in TT: an ephemeris ends at midnight TDB, within 2 ms of a segment's end, and no node falls beyond it.
/// </remarks>
/// <param name="wrapping">The quantity, if any, that is in turns and may jump by whole ones.</param>
internal sealed class SmoothTable(int quantities, Func<Epoch, double[]> sample, int? wrapping = null)
{
    public const int SegmentSeconds = 21600, Coefficients = 6;

    /// <summary>About eleven years are kept; past that the table starts afresh.</summary>
    public const int MaxSegments = 16384;

    private static readonly Epoch Origin = Epoch.FromMjd(51544, 0, 0, TimeScale.Tt);
    private static readonly ChebyshevFit Fit = new(Coefficients);

    private readonly ConcurrentDictionary<long, double[]> _segments = [];

    public int Quantities => quantities;

    public long MaxBytes => MaxSegments * (quantities * Coefficients * sizeof(double) + 80L);

    /// <summary>The segment that holds an epoch, and the seconds into it.</summary>
    public static (long Segment, double Seconds) Locate(Epoch epoch)
    {
        var segment = (long)Math.Floor((epoch - Origin) / SegmentSeconds);
        return (segment, epoch - Start(segment));
    }

    /// <summary>For each quantity in turn, the coefficients of the powers of x, which runs from -1 to 1 over the segment.</summary>
    public ReadOnlySpan<double> Segment(long index)
    {
        if (_segments.TryGetValue(index, out var known))
            return known;
        if (_segments.Count >= MaxSegments)
            _segments.Clear();
        return _segments[index] = Tabulate(index);
    }

    /// <summary>Three consecutive quantities.</summary>
    public Vec3 Three(Epoch epoch, int first)
    {
        var (index, seconds) = Locate(epoch);
        var c = Segment(index)[(first * Coefficients)..];
        var x = 2 * seconds / SegmentSeconds - 1;
        Vec3 sum = default;
        for (var power = Coefficients - 1; power >= 0; power--)
            sum = sum * x + new Vec3(c[power], c[Coefficients + power], c[2 * Coefficients + power]);
        return sum;
    }

    private static Epoch Start(long segment) => Origin + (double)segment * SegmentSeconds;

    private double[] Tabulate(long index)
    {
        var samples = new double[Coefficients][];
        for (var node = 0; node < Coefficients; node++)
        {
            samples[node] = sample(Start(index) + (Fit.Nodes[node] + 1) / 2 * SegmentSeconds);
            if (wrapping is { } turns)
                samples[node][turns] -= Math.Round(samples[node][turns] - samples[0][turns]);
        }

        var segment = new double[quantities * Coefficients];
        for (var quantity = 0; quantity < quantities; quantity++)
            Fit.Powers([.. samples.Select(values => values[quantity])], segment.AsSpan(quantity * Coefficients, Coefficients));
        return segment;
    }
}
