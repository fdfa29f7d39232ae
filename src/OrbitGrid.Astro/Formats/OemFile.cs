using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads a CCSDS orbit ephemeris message (502.0), versions 1 to 3, in KVN or XML, as a trajectory.</summary>
internal static class OemFile
{
    /// <summary>The trajectory's epoch is its first state's, in the time scale that the file declares.</summary>
    /// <param name="sky">For an Earth-fixed frame, or a centre other than the Earth; by default the built-in one.</param>
    /// <param name="keepsCentre">Whether a message that is all about the Moon stays so. Any other is made geocentric.</param>
    public static Trajectory Read(string text, string name, SkyTable? sky = null, bool keepsCentre = false)
    {
        var warnings = new FileWarnings();
        return Read(CcsdsSegment.Read(text, name, "OEM", warnings), warnings, sky ?? new(EopTable.BuiltIn, De405.BuiltIn), keepsCentre);
    }

    public static Trajectory Read(List<CcsdsSegment> segments, FileWarnings warnings, SkyTable sky, bool keepsCentre)
    {
        var parts = OemStates.Read(segments);
        var epoch = parts[0].States[0].Time;
        var isLunar = keepsCentre && parts.TrueForAll(part => new CcsdsFrame(part.Segment, sky).Centre == Centre.Moon);
        var centre = isLunar ? Centre.Moon : Centre.Earth;
        TrajectorySegment[] flown = [.. parts.Select(part => Read(part.Segment, part.States, centre, epoch, sky))];
        for (var index = 1; index < flown.Length; index++)
        {
            var segment = parts[index].Segment;
            if (ObjectOf(segment) != ObjectOf(parts[0].Segment))
            {
                segment.Start.Warn(
                    "this segment is of another object than the first, and all are taken for one flight. "
                    + "Split the file, or give it as orbit_file with satellite");
            }
            else if (OverlapS(flown[index - 1], flown[index]) > 1)
            {
                segment.Start.Warn("this segment overlaps the one before it, and replaces it where both have states");
            }
        }

        return new Trajectory(epoch, flown) { Centre = centre, Warnings = warnings.Messages };

        static double OverlapS(TrajectorySegment a, TrajectorySegment b) =>
            Math.Min(a.End, b.End) - Math.Max(a.Start, b.Start);

        static string? ObjectOf(CcsdsSegment segment) =>
            segment.Metadata.GetValueOrDefault("OBJECT_NAME").Value?.ToUpperInvariant();
    }

    /// <summary>A data line's time as it is written, and its state in metres, in the segment's own frame.</summary>
    public static (string Time, GcrfState State) State(TextRecord line)
    {
        var words = line.Words();
        var values = words.Length is 7 or 10 ? Array.ConvertAll(words[1..], word => 1e3 * line.Real(word, "a component"))
            : throw line.Damaged("a state needs a time and six numbers, or nine with accelerations");
        return values.All(value => Math.Abs(value) < 1e17)
            ? (words[0], new(new(values[0], values[1], values[2]), new(values[3], values[4], values[5])))
            : throw line.Damaged("a component is too large to be in kilometres");
    }

    private static TrajectorySegment Read(
        CcsdsSegment segment, List<OemState> states, Centre centre, Epoch epoch, SkyTable sky)
    {
        var (nodes, lines) = Nodes(segment, states, centre, epoch, sky);
        if (nodes.Count < 2)
            throw segment.Start.Error("this segment has fewer than two states. Give a longer one");
        var (method, degree) = (segment.Metadata.GetValueOrDefault("INTERPOLATION").Value?.ToUpperInvariant(), 7);
        if (segment.Metadata.TryGetValue("INTERPOLATION_DEGREE", out var given)
            && (degree = given.Line.Whole(given.Value, "the degree")) is < 0 or > TrajectorySegment.MaxDegree)
            throw given.Line.Error($"the degree is beyond the limit of {TrajectorySegment.MaxDegree}. Lower it");
        if (method is not (null or "" or "HERMITE" or "LAGRANGE" or "LINEAR"))
            segment.Metadata["INTERPOLATION"].Line.Warn(
                $"the method {TextRecord.Quoted(method)} is not known, so Hermite's is used");

        foreach (var stray in Strays.OfStates(nodes).Reverse())
        {
            lines[stray].Warn("this state lies far off the curve through its neighbours, so it is left out");
            nodes.RemoveAt(stray);
            lines.RemoveAt(stray);
        }

        var seams = CentredSeams.Of(nodes, centre, epoch, sky, segment.Start.File);
        foreach (var node in seams.Uneven)
            lines[node].Warn("the step between states changes fivefold or more here, so each side is interpolated by itself");
        foreach (var node in seams.Jumps)
        {
            lines[node].Warn("the flight is not smooth here, as at a burn or a splice, so each side is interpolated by itself. "
                + "Within a step that holds the jump, it is only a cubic");
        }

        var flown = new TrajectorySegment(nodes, IsHermite: method is not ("LAGRANGE" or "LINEAR"), method == "LINEAR" ? 1 : degree)
        {
            Breaks = seams.All,
            Start = Math.Max(nodes[0].Time, segment.Time("USEABLE_START_TIME") - epoch ?? nodes[0].Time),
            End = Math.Min(nodes[^1].Time, segment.Time("USEABLE_STOP_TIME") - epoch ?? nodes[^1].Time),
        }.Steadied();
        foreach (var (step, stencil) in flown.Stencils!)
        {
            lines[step].Warn("the polynomial through the nearest states would magnify the file's rounding in the step after this one, "
                + (stencil.IsReduced ? "so one of lower degree is used, which is less accurate" : "so it goes through others"));
        }

        return flown;
    }

    /// <summary>An epoch may stand twice, for the states before and after a burn, but not at either end.</summary>
    private static (List<Moment> Nodes, List<TextRecord> Lines) Nodes(
        CcsdsSegment segment, List<OemState> states, Centre centre, Epoch epoch, SkyTable sky)
    {
        var frames = new CcsdsFrame(segment, sky);
        var toGcrf = frames.ToGcrfAxes(frames.Own);
        List<Moment> nodes = [];
        List<TextRecord> lines = [];
        foreach (var (time, state, line) in states)
        {
            var node = new Moment(time - epoch, toGcrf(time, state) + frames.Origin(time, centre));
            var isRepeated = nodes is not [] && node.Time == nodes[^1].Time;
            if (isRepeated && (node == nodes[^1] || nodes.Count == 1 || nodes[^2].Time == node.Time))
                DropLast();
            nodes.Add(node);
            lines.Add(line);
        }

        if (nodes is [.., var before, var after] && before.Time == after.Time)
            DropLast();
        return (nodes, lines);

        void DropLast()
        {
            lines[^1].Warn("this state shares its epoch with another and starts or ends no step of its own, so it is left out");
            nodes.RemoveAt(nodes.Count - 1);
            lines.RemoveAt(lines.Count - 1);
        }
    }
}
