using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>One body relative to its centre over a span, in NAIF's numbers and in seconds of TDB from J2000.</summary>
/// <param name="Word">The segment's doubles, from zero.</param>
/// <remarks>Layouts are those of NAIF's SPK Required Reading. Each ends in a few words that describe the rest.</remarks>
internal sealed record SpkSegment(int Target, int Centre, int Frame, int Type, double Start, double End, int Length, Func<int, double> Word)
{
    private const int J2000 = 1, EclipticJ2000 = 17;

    private static readonly Mat3 ToEcliptic = Mat3.RotationX(84381.448 * CelestialPole.Arcsecond);

    private TrajectorySegment? _table;

    /// <summary>Why it cannot be evaluated; null if it can.</summary>
    public string? Unsupported => !IsChebyshev && !IsTable ? $"is of SPK type {Type}, not 2, 3, 8, 9, 12 or 13"
        : Frame is not (J2000 or EclipticJ2000) ? $"is in frame {Frame}{(Frame == 13000 ? " (ITRF93)" : "")}, not J2000 or ECLIPJ2000"
        : null;

    /// <summary>Whether its description agrees with its length, and all its numbers are of a sensible size.</summary>
    public bool IsSound => Start <= End && Math.Max(-Start, End) < 1e13
        && (IsChebyshev ? HasSoundWords && IsSoundSeries : !IsTable || (HasSoundWords && IsSoundTable));

    /// <summary>Records of coefficients, or states.</summary>
    public int Count => (int)Word(Length - 1);

    /// <summary>Times close enough together that its states there can be interpolated.</summary>
    public IEnumerable<double> Times =>
        (IsTable ? Enumerable.Range(0, 2 * Count - 1).Select(i => (TimeOf(i / 2) + TimeOf((i + 1) / 2)) / 2)
            : Enumerable.Range(0, 32 * Count).Select(i => First + i * Step / 32))
            .Where(time => time > Start + 1e-3 && time < End - 1e-3).Prepend(Start).Append(End).Distinct();

    /// <summary>Where its Chebyshev records meet, and its ends.</summary>
    public IEnumerable<double> Joins => Enumerable.Range(1, Count - 1).Select(i => First + i * Step).Prepend(Start).Append(End);

    /// <summary>A table's states as stored, in metres along the axes of the ICRF, as far as its span needs them. Else none.</summary>
    public IEnumerable<Moment> States =>
        from i in Enumerable.Range(0, IsTable ? Count : 0)
        where TimeOf(Math.Min(i + 1, Count - 1)) > Start && TimeOf(Math.Max(i - 1, 0)) < End
        select new Moment(TimeOf(i), InIcrf(Table.Nodes[i].State));

    /// <summary>Whether a table's own polynomials keep its rounding small.</summary>
    public bool IsSteady => !IsTable || Table.Stencils!.Count == 0;

    private bool IsChebyshev => Type is 2 or 3;

    private bool IsTable => Type is 8 or 9 or 12 or 13;

    private bool IsEvenlySpaced => Type is 8 or 12;

    private int Series => Type == 2 ? 3 : 6;

    private bool HasSoundWords => Length > 4 && Word(Length - 1) is >= 1 and <= 1e8 && Count == Word(Length - 1)
        && Enumerable.Range(0, Length).All(i => Math.Abs(Word(i)) < 1e14);

    // Evenly spaced records or states begin at this time, and follow at this step.
    private double First => Word(Length - 4);

    private double Step => Word(Length - 3);

    private bool IsSoundSeries =>
        Word(Length - 2) is > 2 and < 1000 and var size && (size - 2) % Series == 0 && size * Count + 4 == Length
        && Step > 1e-3 && First <= Start + 1 && End <= First + Count * Step + 1
        && Enumerable.Range(0, Count)
            .All(i => Word(i * (int)size + 1) > 1e-3 && Math.Abs(Word(i * (int)size) - First - (i + 0.5) * Step) < 1);

    private bool IsSoundTable => (IsEvenlySpaced ? 6L * Count + 4 : 7L * Count + (Count - 1) / 100 + 2) == Length
        && Word(Length - 2) is >= 0 and <= TrajectorySegment.MaxDegree
        && Enumerable.Range(1, Count - 1).All(i => TimeOf(i) > TimeOf(i - 1));

    /// <summary>In metres, along the axes of the ICRF.</summary>
    public GcrfState At(double time) => InIcrf(IsChebyshev ? FromSeries(time) : Table.At(time));

    private GcrfState InIcrf(GcrfState stored)
    {
        var (position, velocity) = stored;
        return Frame == J2000 ? new(position * 1e3, velocity * 1e3)
            : new(ToEcliptic.TransposeTimes(position * 1e3), ToEcliptic.TransposeTimes(velocity * 1e3));
    }

    // The last word but one is Lagrange's degree, or Hermite's window less one.
    private TrajectorySegment Table => _table ??= new TrajectorySegment(
        [.. Enumerable.Range(0, Count).Select(i => new Moment(TimeOf(i), new(Three(6 * i), Three(6 * i + 3))))],
        IsHermite: Type >= 12, Degree: Type >= 12 ? 2 * (int)Word(Length - 2) + 1 : (int)Word(Length - 2)).Steadied();

    private Vec3 Three(int at) => new(Word(at), Word(at + 1), Word(at + 2));

    private double TimeOf(int state) => IsEvenlySpaced ? First + state * Step : Word(6 * Count + state);

    /// <summary>The Chebyshev series in the units and axes in which they are stored.</summary>
    public GcrfState FromSeries(double time)
    {
        var size = (int)Word(Length - 2);
        var at = size * Math.Clamp((int)((time - First) / Step), 0, Count - 1);
        Span<double> c = stackalloc double[size - 2];
        for (var i = 0; i < c.Length; i++)
            c[i] = Word(at + 2 + i);

        var (x, length, ofPosition) = ((time - Word(at)) / Word(at + 1), 2 * Word(at + 1), 3 * c.Length / Series);
        var state = ChebyshevEphemeris.Sum(c[..ofPosition], x, length);
        return Type == 2 ? state : state with { Velocity = ChebyshevEphemeris.Sum(c[ofPosition..], x, length).Position };
    }
}
