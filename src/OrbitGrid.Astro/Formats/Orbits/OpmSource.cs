using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>A CCSDS orbit parameter message (502.0, section 3), versions 1 to 3: one state, its covariance, and planned burns.</summary>
internal sealed class OpmSource(string file, Centre centre, Epoch epoch, SpacecraftKeywords craft, GcrfState state, double[,]? covariance)
    : OrbitSource("opm", centre, epoch, craft)
{
    private static readonly string[] BurnKeys =
        ["MAN_EPOCH_IGNITION", "MAN_DURATION", "MAN_DELTA_MASS", "MAN_REF_FRAME", "MAN_DV_1", "MAN_DV_2", "MAN_DV_3"];

    public override bool HasOneEpoch => true;

    public static OpmSource Read(string text, string name, SkyTable sky, string? satellite)
    {
        var warnings = new FileWarnings();
        var messages = SatelliteChoice.Of(
            KeywordMessages.Read(text, name, "OPM", warnings), opm => [opm.Text("OBJECT_NAME"), opm.Text("OBJECT_ID")], satellite, name);
        return messages is [var only]
            ? Of(only, sky, warnings)
            : throw messages[1].Start.Error("a second OPM of the same satellite starts here. Keep one");
    }

    public static OpmSource Of(KeywordBlock message, SkyTable sky, FileWarnings warnings)
    {
        message.WarnOfOthers([.. OpmState.Keys, .. SpacecraftKeywords.Keys, .. CcsdsCovariance.Keys, "COV_REF_FRAME"]);
        var frames = new CcsdsFrame(message.Segment, sky);
        var centre = frames.Centre ?? throw message.Line("CENTER_NAME").Error("no orbit of the Sun is flown. Use the Earth or the Moon");
        var epoch = message.Time(message.Required("EPOCH"));
        var state = frames.ToGcrfAxes(frames.Own)(epoch, OpmState.Read(message, centre));
        var covariance = CcsdsCovariance.Read(message, frames, epoch, state);
        return new(message.Start.File, centre, epoch, SpacecraftKeywords.Of(message), state, covariance)
        {
            Burns = [.. message.Manoeuvres.Select(block => Burn(block, message, frames)).OrderBy(burn => burn.Ignition)],
            Warnings = warnings.Messages,
        };
    }

    public override (Vec3 Position, Vec3 Velocity) StateAt(Epoch time) => Math.Abs(time - Epoch) <= SameTimeS
        ? (state.Position, state.Velocity)
        : throw new InvalidDataException($"{file}: has a state only at {Text(Epoch)}, and none at {Text(time)}. Start at its epoch.");

    public override double[,]? CovarianceAt(Epoch time) => Math.Abs(time - Epoch) <= SameTimeS ? (double[,]?)covariance?.Clone() : null;

    private static FileBurn Burn(KeywordBlock block, KeywordBlock message, CcsdsFrame frames)
    {
        block.WarnOfOthers(BurnKeys);
        var ignition = message.Time(block.Required("MAN_EPOCH_IGNITION"));
        var duration = block.NotNegative("MAN_DURATION", "s");
        var mass = block.Has("MAN_DELTA_MASS") ? block.Real("MAN_DELTA_MASS", "kg") : 0;
        if (mass > 0)
            throw block.Line("MAN_DELTA_MASS").Error("MAN_DELTA_MASS is positive, but a burn loses mass. Give it a minus sign");

        var deltaV = 1e3 * new Vec3(block.Real("MAN_DV_1", "km/s"), block.Real("MAN_DV_2", "km/s"), block.Real("MAN_DV_3", "km/s"));
        var frame = block.Required("MAN_REF_FRAME");
        if (duration > 0 && CcsdsFrame.IsEarthFixed(frame.Value))
            throw frame.Line.Error("a finite burn cannot turn with the Earth. Give it in an inertial frame, RTN or TNW");
        var axes = CcsdsFrame.KindOf(frame.Value);
        if (axes == BurnAxes.Inertial)
            deltaV = frames.ToGcrfAxes(frame, allowsOrbitAxes: true)(ignition, new(default, deltaV)).Velocity;
        return new(ignition, duration, mass, deltaV, axes);
    }
}
