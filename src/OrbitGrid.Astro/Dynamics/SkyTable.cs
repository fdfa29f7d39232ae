using System.Collections.Concurrent;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Interpolation;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>The Earth's orientation, the Sun and the Moon as polynomials over six-hour segments. Safe to share between threads.</summary>
/// <remarks>
/// Segments lie on a fixed grid and are fitted on first use, so a value depends on neither the epoch nor the span of a run.
/// The grid is in TT: an ephemeris ends at midnight TDB, within 2 ms of a segment's end, and no node falls beyond it.
/// </remarks>
internal sealed class SkyTable(EopTable eop, Ephemeris ephemeris)
{
    public const int SegmentSeconds = 21600, Coefficients = 6;
    public const int OrientationAt = 0, SunAt = 5, MoonAt = 8, Quantities = 11;

    /// <summary>About eleven years of segments are kept; past that the table starts afresh.</summary>
    public const long MaxBytes = MaxSegments * (Quantities * Coefficients * sizeof(double) + 80L);

    private const int MaxSegments = 16384;
    private static readonly Epoch Origin = Epoch.FromMjd(51544, 0, 0, TimeScale.Tt);
    private static readonly ChebyshevFit Fit = new(Coefficients);

    private readonly ConcurrentDictionary<long, double[]> _segments = [];

    public EopTable Eop => eop;

    public Ephemeris Ephemeris => ephemeris;

    /// <summary>The segment that holds an epoch, and the seconds into it.</summary>
    public static (long Segment, double Seconds) Locate(Epoch epoch)
    {
        var segment = (long)Math.Floor((epoch - Origin) / SegmentSeconds);
        return (segment, epoch - Start(segment));
    }

    /// <summary>Whether it can be evaluated at this epoch: inside the ephemeris, and a second clear of its ends.</summary>
    public bool Covers(Epoch epoch) => ephemeris.Covers(epoch - 1) && ephemeris.Covers(epoch + 1);

    public EarthRotation Rotation(Epoch epoch)
    {
        var (pole, rest) = (Three(epoch, OrientationAt), Three(epoch, OrientationAt + 2));
        return new EarthOrientation(pole.X, pole.Y, rest.X, rest.Y, rest.Z).ToRotation();
    }

    public Vec3 GcrfSun(Epoch epoch) => Three(epoch, SunAt);

    public Vec3 GcrfMoon(Epoch epoch) => Three(epoch, MoonAt);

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

    private Vec3 Three(Epoch epoch, int first)
    {
        var (index, seconds) = Locate(epoch);
        var c = Segment(index)[(first * Coefficients)..];
        var x = 2 * seconds / SegmentSeconds - 1;
        Vec3 sum = default;
        for (var power = Coefficients - 1; power >= 0; power--)
            sum = sum * x + new Vec3(c[power], c[Coefficients + power], c[2 * Coefficients + power]);
        return sum;
    }

    private double[] Tabulate(long index)
    {
        var samples = new double[Coefficients][];
        for (var node = 0; node < Coefficients; node++)
        {
            var epoch = Start(index) + (Fit.Nodes[node] + 1) / 2 * SegmentSeconds;
            var (earth, sun, moon) = (EarthOrientation.At(epoch, eop), ephemeris.Sun(epoch).Position, ephemeris.Moon(epoch).Position);
            var turns = earth.Turns - (node == 0 ? 0 : Math.Round(earth.Turns - samples[0][OrientationAt + 2]));
            samples[node] = [earth.X, earth.Y, turns, earth.PoleX, earth.PoleY, sun.X, sun.Y, sun.Z, moon.X, moon.Y, moon.Z];
        }

        var segment = new double[Quantities * Coefficients];
        for (var quantity = 0; quantity < Quantities; quantity++)
            Fit.Powers([.. samples.Select(sample => sample[quantity])], segment.AsSpan(quantity * Coefficients, Coefficients));
        return segment;
    }
}
