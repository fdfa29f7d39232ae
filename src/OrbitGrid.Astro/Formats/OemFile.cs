using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads an Earth-centred CCSDS orbit ephemeris message (502.0), versions 1 to 3, in KVN.</summary>
internal static class OemFile
{
    private const double Milliarcsecond = CelestialPole.Arcsecond / 1000;

    // The frame bias of the IERS Conventions (2010): 40 m at the Moon.
    private static readonly Mat3 GcrfToEme2000 = Mat3.RotationX(6.8192 * Milliarcsecond) * Mat3.RotationY(-16.617 * Milliarcsecond) * Mat3.RotationZ(-14.6 * Milliarcsecond);

    /// <summary>The trajectory's epoch is its first state's, in the time scale that the file declares.</summary>
    public static Trajectory Read(string text, string name)
    {
        var segments = KvnSegment.Read(text, name, "OEM");
        var epoch = segments[0].Data is [var first, ..] ? segments[0].Time(first.Words()[0], first) : default;
        return new Trajectory(epoch, [.. segments.Select(segment => Read(segment, epoch))]);
    }

    private static TrajectorySegment Read(KvnSegment segment, Epoch epoch)
    {
        var (centre, frame) = (segment.Required("CENTER_NAME"), segment.Required("REF_FRAME"));
        if (!centre.Value.Equals("EARTH", StringComparison.OrdinalIgnoreCase))
            throw centre.Line.Error($"the centre {TextRecord.Quoted(centre.Value)} is not supported. Give states relative to the Earth");
        var toFrame = frame.Value.ToUpperInvariant() switch
        {
            "GCRF" or "ICRF" => Mat3.Identity,
            "EME2000" or "J2000" => GcrfToEme2000,
            _ => throw frame.Line.Error($"the frame {TextRecord.Quoted(frame.Value)} is not supported. Use GCRF, ICRF or EME2000"),
        };
        List<Moment> nodes = [];
        foreach (var line in segment.Data)
        {
            var words = line.Words();
            if (words.Length is not (7 or 10))
                throw line.Damaged("a state needs a time and six numbers, or nine with accelerations");
            nodes.Add(new(segment.Time(words[0], line) - epoch, new(Vector(1), Vector(4))));
            if (nodes.Count > 1 && nodes[^1].Time <= nodes[^2].Time)
                throw line.Damaged("the times do not rise");

            Vec3 Vector(int at) => toFrame.TransposeTimes(new Vec3(line.Real(words[at], "x"), line.Real(words[at + 1], "y"), line.Real(words[at + 2], "z")) * 1e3);
        }

        if (nodes.Count < 2)
            throw segment.Start.Error("this segment has fewer than two states. Give a longer one");
        var (method, degree) = (segment.Metadata.GetValueOrDefault("INTERPOLATION").Value?.ToUpperInvariant(), 7);
        if (segment.Metadata.TryGetValue("INTERPOLATION_DEGREE", out var given) && (degree = given.Line.Whole(given.Value, "the degree")) is < 0 or > TrajectorySegment.MaxDegree)
            throw given.Line.Error($"the degree is beyond the limit of {TrajectorySegment.MaxDegree}. Lower it");
        return new(nodes, IsHermite: method is not ("LAGRANGE" or "LINEAR"), method == "LINEAR" ? 1 : degree)
        {
            Start = Math.Max(nodes[0].Time, segment.Time("USEABLE_START_TIME") - epoch ?? nodes[0].Time),
            End = Math.Min(nodes[^1].Time, segment.Time("USEABLE_STOP_TIME") - epoch ?? nodes[^1].Time),
        };
    }
}
