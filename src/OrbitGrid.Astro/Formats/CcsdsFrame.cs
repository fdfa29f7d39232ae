using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>The centre and the frames that a CCSDS segment names, and the way from them to the GCRF.</summary>
internal sealed class CcsdsFrame(CcsdsSegment segment, SkyTable sky)
{
    private const double Milliarcsecond = CelestialPole.Arcsecond / 1000;

    /// <summary>The frame bias of the IERS Conventions (2010): 40 m at the Moon.</summary>
    public static Mat3 GcrfToEme2000 { get; } =
        Mat3.RotationX(6.8192 * Milliarcsecond) * Mat3.RotationY(-16.617 * Milliarcsecond) * Mat3.RotationZ(-14.6 * Milliarcsecond);

    /// <summary>Null for the Sun.</summary>
    public Centre? Centre { get; } = CentreOf(segment.Required("CENTER_NAME"));

    /// <summary>The frame of the segment's states.</summary>
    public (string Value, TextRecord Line) Own => segment.Required("REF_FRAME");

    public static bool IsEarthFixed(string frame) => frame.StartsWith("ITRF", StringComparison.OrdinalIgnoreCase);

    /// <summary>Inertial stands for any frame that is not tied to the orbit.</summary>
    public static BurnAxes KindOf(string frame) => frame.ToUpperInvariant() switch
    {
        "RTN" or "RSW" or "RIC" or "QSW" or "RSW_INERTIAL" => BurnAxes.Rtn,
        "TNW" or "TNW_INERTIAL" => BurnAxes.Tnw,
        _ => BurnAxes.Inertial,
    };

    /// <summary>The segment's centre, seen from the one that is wanted.</summary>
    public GcrfState Origin(Epoch time, Centre from) => Centre == from ? default : Geocentric(Centre, time) - Geocentric(from, time);

    /// <summary>Takes a state in a named frame to the GCRF's axes, about the same centre. It is linear in the state.</summary>
    /// <param name="allowsOrbitAxes">Whether the caller takes RTN and TNW too, so that a refusal lists them.</param>
    public Func<Epoch, GcrfState, GcrfState> ToGcrfAxes(
        (string Value, TextRecord Line) frame, bool allowsOrbitAxes = false) => frame.Value.ToUpperInvariant() switch
        {
            "GCRF" or "ICRF" => (_, state) => state,
            "EME2000" or "J2000" => (_, state) => TurnedBack(GcrfToEme2000, state),
            "TEME" => OfDate(frame, time => FramesOfDate.GcrfToTeme(time, sky.Eop)),
            "TOD" => OfDate(frame, FramesOfDate.GcrfToTod),
            "MOD" => OfDate(frame, FramesOfDate.GcrfToMod),
            var name when IsEarthFixed(name) =>
                (time, state) => sky.Rotation(Covered(time)).ToGcrf(new(state.Position, state.Velocity)),
            _ => throw frame.Line.Error(
                $"the frame {TextRecord.Quoted(frame.Value)} is not supported. "
                + $"Use {(allowsOrbitAxes ? "RTN, TNW, " : "")}GCRF, ICRF, EME2000, TEME, TOD, MOD or an ITRF"),
        };

    private static Centre? CentreOf((string Value, TextRecord Line) centre) => centre.Value.ToUpperInvariant() switch
    {
        "EARTH" => Frames.Centre.Earth,
        "MOON" or "LUNA" => Frames.Centre.Moon,
        "SUN" => null,
        _ => throw centre.Line.Error(
            $"the centre {TextRecord.Quoted(centre.Value)} is not supported. Give states relative to the Earth, the Moon or the Sun"),
    };

    private static GcrfState TurnedBack(Mat3 fromGcrf, GcrfState state) =>
        new(fromGcrf.TransposeTimes(state.Position), fromGcrf.TransposeTimes(state.Velocity));

    /// <summary>REF_FRAME_EPOCH, if there is one, holds the segment's own frame at that date.</summary>
    private Func<Epoch, GcrfState, GcrfState> OfDate((string Value, TextRecord Line) frame, Func<Epoch, Mat3> fromGcrf)
    {
        if (Centre != Frames.Centre.Earth)
            throw frame.Line.Error($"{frame.Value} about another body than the Earth may mean the equator of either. Use ICRF or EME2000");
        var held = frame.Value.Equals(Own.Value, StringComparison.OrdinalIgnoreCase) ? segment.Time("REF_FRAME_EPOCH") : null;
        return (time, state) => TurnedBack(fromGcrf(held ?? time), state);
    }

    private GcrfState Geocentric(Centre? body, Epoch time) => body switch
    {
        Frames.Centre.Earth => default,
        Frames.Centre.Moon => sky.Ephemeris.Moon(Covered(time)),
        _ => sky.Ephemeris.Sun(Covered(time)),
    };

    private Epoch Covered(Epoch time) => sky.Covers(time)
        ? time
        : throw segment.Start.Error($"this segment is outside {sky.Ephemeris.Name}. Set ephemeris_file to one that covers it");
}
