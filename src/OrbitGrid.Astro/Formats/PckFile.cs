using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>A NAIF binary PCK of the Moon's principal axes. Where segments overlap, the later one holds.</summary>
/// <remarks>NAIF's PCK Required Reading. A segment of type 2 is laid out as an SPK's, with Euler angles in place of a position.</remarks>
internal sealed class PckFile : MoonOrientation
{
    private const int J2000 = 1, ChebyshevType = 2;
    private const string Cure = "Use a PCK of the Moon's principal axes, such as moon_pa_de440_200625.bpc";

    private readonly double _first, _last;

    private PckFile(string name, List<SpkSegment> segments, double first, double last)
        : base(name, SpkFile.EpochOf(first), SpkFile.EpochOf(last))
    {
        Segments = segments;
        _first = first;
        _last = last;
    }

    /// <summary>Their targets are NAIF's numbers of the frame.</summary>
    public IReadOnlyList<SpkSegment> Segments { get; }

    /// <exception cref="InvalidDataException">The content is no binary PCK, is damaged, or is of another body.</exception>
    public static PckFile Read(byte[] content, string name) => TryRead(content, name) ?? throw new InvalidDataException(
        $"{name}: is {(content.AsSpan().StartsWith("KPL/"u8) ? "a text kernel, " : "")}not a binary PCK. {Cure}.");

    /// <summary>Null when the content is no binary PCK.</summary>
    public static PckFile? TryRead(byte[] content, string name)
    {
        if (DafFile.TryOpen(content, name) is not { IsPck: true } daf)
            return null;

        List<SpkSegment> segments = [];
        foreach (var (start, end, labels, length, word) in daf.Segments())
        {
            var segment = new SpkSegment(Target: labels[0], Centre: 0, Frame: labels[1], Type: labels[2], start, end, length, word);
            if (Refusal(segment) is { } cause)
                throw new InvalidDataException($"{name}: {cause}. {Cure}.");
            segments.Add(segment.IsSound ? segment : throw daf.Damaged($"segment {segments.Count + 1} is damaged"));
        }

        // A sky table fits whole segments of its own.
        var first = Math.Ceiling(segments.Min(segment => segment.Start) / SmoothTable.SegmentSeconds) * SmoothTable.SegmentSeconds;
        var last = Math.Floor(segments.Max(segment => segment.End) / SmoothTable.SegmentSeconds) * SmoothTable.SegmentSeconds;
        if (first >= last)
            throw new InvalidDataException($"{name}: covers less than six hours. {Cure}.");
        var file = new PckFile(name, segments, first, last);
        return file.FirstBreak() is not { } time ? file
            : throw daf.Damaged($"the angles have a gap or a jump at {SpkFile.EpochOf(time).ToString(TimeScale.Tdb, 0)}");
    }

    public override (double Phi, double Theta, double Psi) At(Epoch epoch)
    {
        if (!Covers(epoch))
            throw new ArgumentOutOfRangeException(nameof(epoch), $"{epoch} is outside {Name}, which runs from {First} to {Last}.");
        var angles = Angles(Math.Clamp(SpkFile.SecondsOf(epoch), _first, _last))!.Value;
        return (angles.X, angles.Y, angles.Z);
    }

    // NAIF numbers the Moon's frames from 31000: the principal axes of each ephemeris even, and its mean-Earth axes odd.
    private static string? Refusal(SpkSegment segment) => segment switch
    {
        { Target: >= 3000 and < 3010 or 399 or 13000 } => $"this PCK orients the Earth (frame {segment.Target}), not the Moon",
        { Target: not (301 or (>= 31000 and < 31100)) } => $"this PCK orients another body (frame {segment.Target}), not the Moon",
        _ when segment.Target % 2 == 1 => $"this PCK gives the Moon's mean-Earth axes (frame {segment.Target}), not its principal axes",
        { Frame: not J2000 } => $"its angles start from frame {segment.Frame}, not J2000",
        { Type: not ChebyshevType } => $"it has a segment of PCK type {segment.Type}, not 2",
        _ => null,
    };

    private Vec3? Angles(double time) =>
        Segments.LastOrDefault(segment => segment.Start <= time && time <= segment.End)?.FromSeries(time).Position;

    /// <summary>Polynomials are fitted across the joins of records and segments, so the angles must be continuous there.</summary>
    private double? FirstBreak()
    {
        const double Instant = 1e-3, LargestJump = 1e-6;
        foreach (var join in Segments.SelectMany(segment => segment.Joins).Where(join => join >= _first && join <= _last))
        {
            var jump = Angles(Math.Min(join + Instant, _last)) - Angles(Math.Max(join - Instant, _first));
            if (jump is not { Norm: < LargestJump } || Angles(Math.Min(Math.BitIncrement(join), _last)) is null)
                return join;
        }

        return Angles(_first) is null ? _first : Angles(_last) is null ? _last : null;
    }
}
