using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tle;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>One satellite's element sets. A state comes by SGP4 from the set nearest in time; of two as near, the later.</summary>
/// <param name="sets">In order of epoch.</param>
internal sealed class ElementSource(string kind, List<ElementSet> sets, SkyTable sky)
    : OrbitSource(kind, Centre.Earth, sets[^1].Epoch, sets[^1].Message is { } latest ? SpacecraftKeywords.Of(latest) : null)
{
    private const double FreshDays = 3;

    // In steps, so that the runs of a dispersed epoch share one warning.
    private static readonly double[] Ages = [FreshDays, 10, 30, 100, 1000];

    public static ElementSource Of(string kind, List<ListedSet> listed, string? satellite, string file, SkyTable sky, FileWarnings warnings)
    {
        var chosen = SatelliteChoice.Of(listed, set => set.Names, satellite, file);
        var sets = ListedSet.ReadEach(chosen).Select(one => one.Set).OrderBy(set => set.Epoch);
        return new(kind, [.. sets], sky)
        {
            Warnings =
            [
                .. warnings.Messages,
                $"{file}: SGP4's elements are good to about a kilometre at their epoch, and a flight from them drifts by kilometres a day.",
            ],
        };
    }

    public override (Vec3 Position, Vec3 Velocity) StateAt(Epoch time)
    {
        var set = Nearest(time);
        try
        {
            var (position, velocity) = new Sgp4(set.Epoch, set.Elements, set.BStar).At((time - set.Epoch) / 60);
            var toTeme = FramesOfDate.GcrfToTeme(time, sky.Eop);
            return (toTeme.TransposeTimes(position), toTeme.TransposeTimes(velocity));
        }
        catch (InvalidDataException error)
        {
            throw set.Line.Error($"SGP4 gives no state at {Text(time)} from this set of {Text(set.Epoch)}: {error.Message}. "
                + "Use an epoch nearer to the set's, or another set");
        }
    }

    public override double[,]? CovarianceAt(Epoch time)
    {
        if (Nearest(time) is not { Message: { } message } set || Math.Abs(time - set.Epoch) > SameTimeS)
            return null;
        var (position, velocity) = StateAt(time);
        return CcsdsCovariance.Read(message, new(message.Segment, sky), time, new(position, velocity));
    }

    public override IReadOnlyList<string> WarningsAt(Epoch time)
    {
        var set = Nearest(time);
        var days = Math.Abs(time - set.Epoch) / Epoch.SecondsPerDay;
        return days <= FreshDays ? Warnings :
        [
            .. Warnings,
            $"{set.Line.File}:{set.Line.Number}: this set, of {Text(set.Epoch)}, is used over {Ages.Last(age => age < days)} days from "
                + "its epoch, where it may be off by tens of kilometres or far more. Give a nearer one.",
        ];
    }

    private ElementSet Nearest(Epoch time) => Enumerable.Reverse(sets).MinBy(set => Math.Abs(time - set.Epoch))!;
}
