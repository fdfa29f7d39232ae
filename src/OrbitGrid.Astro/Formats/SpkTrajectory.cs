using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A spacecraft of an SPK kernel, as a trajectory.</summary>
internal static class SpkTrajectory
{
    private const int MaxRecords = 200_000;

    /// <param name="body">Its NAIF number; null for the kernel's only spacecraft.</param>
    /// <param name="sky">Joins the Moon or the Sun to the Earth, where the kernel does not.</param>
    /// <param name="keepsCentre">Whether a flight that is all about the Moon stays so. Any other is made geocentric.</param>
    public static Trajectory Read(SpkFile file, int? body, SkyTable sky, bool keepsCentre = false)
    {
        var bodies = file.Segments.Select(segment => segment.Target).Distinct().ToList();
        if ((body ?? (bodies.FindAll(number => number < 0) is [var only] ? only : bodies is [var sole] ? sole : null)) is not { } target
            || !bodies.Contains(target))
            throw new InvalidDataException($"{file.Name}: set spk_body to one of its bodies: {string.Join(", ", bodies.Take(40))}.");

        var segments = file.Segments.Where(segment => segment.Target == target).ToList();
        var unsupported = segments.FindAll(segment => segment.Unsupported is not null);
        if (unsupported.Count == segments.Count)
            throw new InvalidDataException(
                $"{file.Name}: a segment of body {target} {unsupported[0].Unsupported}. Convert it, or use an OEM.");
        segments.RemoveAll(segment => segment.Unsupported is not null);
        if (segments.Sum(segment => (long)segment.Count) > MaxRecords)
            throw new InvalidDataException(
                $"{file.Name}: body {target} has more than the limit of {MaxRecords:N0} records. Use an excerpt of it.");

        var epoch = SpkFile.EpochOf(segments.Min(segment => segment.Start));
        var about = keepsCentre && segments.TrueForAll(segment => segment.Centre == SpkFile.Moon) ? Centre.Moon : Centre.Earth;
        List<double> strays = [];
        TrajectorySegment[] flown = [.. segments.Select(segment => WithSeams(segment) ?? Resampled(segment))];
        var breaks = flown.SelectMany(segment => segment.Breaks.Select(node => segment.Nodes[node].Time));
        var unsteady = segments.Where(segment => !segment.IsSteady).Select(segment => Since(segment.Start)).ToList();
        var reduced = flown.SelectMany(segment =>
            segment.Stencils?.Where(step => step.Value.IsReduced).Select(step => segment.Nodes[step.Key].Time) ?? []);
        return new(epoch, flown)
        {
            Centre = about,
            Warnings =
            [
                .. file.Damaged.Where(one => one.Target == target).Select(one => one.Warning),
                .. unsupported.GroupBy(segment => segment.Unsupported).SelectMany(alike => Warning(
                    [.. alike.Select(segment => Since(segment.Start))], "segments",
                        $"the segment {alike.Key}. It is left out.")),
                .. Warning(strays, "states", "the state lies far off the curve through its neighbours. It is left out."),
                .. Warning([.. breaks], "states", "the step changes fivefold or the flight is not smooth, as at a burn or a splice. "
                    + "Each side is interpolated by itself."),
                .. Warning(breaks.Any() ? [] : unsteady, "segments",
                    "the kernel's own polynomials would magnify its rounding. They go through other states."),
                .. Warning([.. reduced], "states", "the steps are too uneven for the full degree. A lower one is less accurate."),
            ],
        };

        IEnumerable<string> Warning(List<double> times, string things, string text) => times is [] ? []
            : [$"{file.Name}: at {times.Count} {things}, the first at {(epoch + times.Min()).ToString(TimeScale.Tdb, 3)}, {text}"];

        // The kernel's own polynomials would reach across a seam or through a stray, so such a table is interpolated from its states.
        TrajectorySegment? WithSeams(SpkSegment segment)
        {
            List<Moment> nodes = [..
                from stored in segment.States
                let centre = Origin(segment.Centre, stored.Time)
                where centre is not null
                select new Moment(Since(stored.Time), stored.State + centre.Value)];
            var off = Strays.OfStates(nodes).Select(place => nodes[place].Time).ToHashSet();
            strays.AddRange(off);
            nodes.RemoveAll(node => off.Contains(node.Time));
            var breaks = CentredSeams.Of(nodes, about, epoch, sky, file.Name).All;
            return nodes.Count < 2 || (breaks is [] && off.Count == 0 && segment.IsSteady) ? null : new TrajectorySegment(nodes)
            {
                Breaks = breaks,
                Start = Math.Max(nodes[0].Time, Since(segment.Start)),
                End = Math.Min(nodes[^1].Time, Since(segment.End)),
            }.Steadied();
        }

        TrajectorySegment Resampled(SpkSegment segment)
        {
            List<Moment> nodes = [..
                from time in segment.Times
                select new Moment(Since(time), segment.At(time) + (Origin(segment.Centre, time) ?? throw Unjoined(segment.Centre, time)))];
            return new(nodes) { Breaks = segment.States.Any() ? [] : CentredSeams.Of(nodes, about, epoch, sky, file.Name).Jumps };
        }

        double Since(double time) => SpkFile.EpochOf(time) - epoch;

        GcrfState? Origin(int centre, double time) => about == Centre.Moon ? default(GcrfState) : FromEarth(centre, time);

        GcrfState? FromEarth(int centre, double time) => file.State(centre, SpkFile.Earth, time) ?? (centre, SpkFile.EpochOf(time)) switch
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
