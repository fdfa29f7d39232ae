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
        TrajectorySegment[] flown = [.. segments.Select(segment => WithSeams(segment) ?? Resampled(segment))];
        var breaks = flown.SelectMany(segment => segment.Breaks.Select(node => epoch + segment.Nodes[node].Time)).ToList();
        return new(epoch, flown)
        {
            Warnings = breaks is [] ? [] :
            [
                $"{file.Name}: at {breaks.Count} states, the first at {breaks.Min().ToString(TimeScale.Tdb, 3)}, the step changes fivefold "
                + "or the flight is not smooth, as at a burn or a splice. Each side is interpolated by itself.",
            ],
        };

        // The kernel's own polynomials would reach across a seam, so such a table is interpolated from its states.
        TrajectorySegment? WithSeams(SpkSegment segment)
        {
            List<Moment> nodes = [..
                from stored in segment.States
                let centre = Centre(segment.Centre, stored.Time)
                where centre is not null
                select new Moment(Since(stored.Time), stored.State + centre.Value)];
            var breaks = Seams.Of(nodes, epoch, sky).All;
            return breaks is [] ? null : new(nodes)
            {
                Breaks = breaks,
                Start = Math.Max(nodes[0].Time, Since(segment.Start)),
                End = Math.Min(nodes[^1].Time, Since(segment.End)),
            };
        }

        TrajectorySegment Resampled(SpkSegment segment)
        {
            List<Moment> nodes = [..
                from time in segment.Times
                select new Moment(Since(time), segment.At(time) + (Centre(segment.Centre, time) ?? throw Unjoined(segment.Centre, time)))];
            return new(nodes) { Breaks = segment.States.Any() ? [] : Seams.Of(nodes, epoch, sky).Jumps };
        }

        double Since(double time) => SpkFile.EpochOf(time) - epoch;

        GcrfState? Centre(int centre, double time) => file.State(centre, SpkFile.Earth, time) ?? (centre, SpkFile.EpochOf(time)) switch
        {
            (SpkFile.Moon, var at) when sky.Covers(at) => sky.Ephemeris.Moon(at),
            (SpkFile.Sun, var at) when sky.Covers(at) => sky.Ephemeris.Sun(at),
            _ => (GcrfState?)null,
        };

        InvalidDataException Unjoined(int centre, double time) => new(
            $"{file.Name}: nothing joins the centre {centre} to the Earth on {SpkFile.EpochOf(time).ToString(TimeScale.Tdb, 0)}. "
            + "Merge a planetary kernel into it.");
    }
}
