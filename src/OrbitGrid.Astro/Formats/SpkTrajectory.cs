using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A spacecraft of an SPK kernel, as a geocentric trajectory.</summary>
internal static class SpkTrajectory
{
    private const int MaxRecords = 200_000;

    /// <param name="body">Its NAIF number; null for the kernel's only spacecraft.</param>
    /// <param name="sky">Joins the Moon or the Sun to the Earth, where the kernel does not.</param>
    public static Trajectory Read(SpkFile file, int? body, SkyTable sky)
    {
        var bodies = file.Segments.Select(segment => segment.Target).Distinct().ToList();
        if ((body ?? (bodies.FindAll(number => number < 0) is [var only] ? only : bodies is [var sole] ? sole : null)) is not { } target
            || !bodies.Contains(target))
            throw new InvalidDataException($"{file.Name}: set spk_body to one of its bodies: {string.Join(", ", bodies.Take(40))}.");

        var segments = file.Segments.Where(segment => segment.Target == target).ToList();
        if (segments.Find(segment => segment.Unsupported is not null) is { } unsupported)
            throw new InvalidDataException(
                $"{file.Name}: a segment of body {target} {unsupported.Unsupported}. Convert it, or use an OEM.");
        if (segments.Sum(segment => (long)segment.Count) > MaxRecords)
            throw new InvalidDataException(
                $"{file.Name}: body {target} has more than the limit of {MaxRecords:N0} records. Use an excerpt of it.");

        var epoch = SpkFile.EpochOf(segments.Min(segment => segment.Start));
        return new(epoch, [.. segments.Select(segment => new TrajectorySegment([..
            from time in segment.Times
            select new Moment(SpkFile.EpochOf(time) - epoch, segment.At(time) + Centre(segment.Centre, time))]))]);

        GcrfState Centre(int centre, double time) => file.State(centre, SpkFile.Earth, time) ?? (centre, SpkFile.EpochOf(time)) switch
        {
            (SpkFile.Moon, var at) when sky.Covers(at) => sky.Ephemeris.Moon(at),
            (SpkFile.Sun, var at) when sky.Covers(at) => sky.Ephemeris.Sun(at),
            _ => throw new InvalidDataException(
                $"{file.Name}: nothing joins the centre {centre} to the Earth on {SpkFile.EpochOf(time).ToString(TimeScale.Tdb, 0)}. "
                + "Merge a planetary kernel into it."),
        };
    }
}
