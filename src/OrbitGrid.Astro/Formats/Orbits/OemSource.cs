using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>One object of an OEM, with the covariances that it lists.</summary>
internal sealed class OemSource(string file, Trajectory table, List<OemSource.Listed> covariances) : TableSource("oem", file, table)
{
    public static OemSource Read(string text, string name, SkyTable sky, string? satellite)
    {
        var warnings = new FileWarnings();
        var segments = SatelliteChoice.Of(CcsdsSegment.Read(text, name, "OEM", warnings), Names, satellite, name);
        List<Listed> covariances = [];
        var skipped = new SkippedRecords();
        foreach (var segment in segments)
        {
            foreach (var block in CcsdsCovariance.Blocks(segment))
            {
                skipped.Try(block.Start, "this covariance", () =>
                {
                    var (epoch, line) = block.Required("EPOCH");
                    covariances.Add(new(segment.Time(epoch, line), block, new(segment, sky)));
                });
            }
        }

        var table = OemFile.Read(segments, warnings, sky, keepsCentre: true);
        return new(name, table, covariances) { Warnings = table.Warnings };

        static string?[] Names(CcsdsSegment segment) =>
            [segment.Metadata.GetValueOrDefault("OBJECT_NAME").Value, segment.Metadata.GetValueOrDefault("OBJECT_ID").Value];
    }

    public override double[,]? CovarianceAt(Epoch time)
    {
        if (Find(time) is not { } listed)
            return null;
        var (position, velocity) = StateAt(time);
        var aboutOwnCentre = new GcrfState(position, velocity) - listed.Frames.Origin(time, Centre);
        return CcsdsCovariance.Read(listed.Block, listed.Frames, time, aboutOwnCentre);
    }

    public override IReadOnlyList<string> WarningsAt(Epoch time) => covariances is [] || Find(time) is not null ? Warnings :
    [
        .. Warnings,
        $"{covariances[0].Block.Start.File}: has no covariance at {Text(time)}, so none is taken from it. "
            + $"The nearest is at {Text(covariances.MinBy(listed => Math.Abs(listed.Time - time))!.Time)}.",
    ];

    private Listed? Find(Epoch time) => covariances.FindLast(listed => Math.Abs(listed.Time - time) <= SameTimeS);

    internal sealed record Listed(Epoch Time, KeywordBlock Block, CcsdsFrame Frames);
}
