using System.Text.RegularExpressions;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>How many positions a satellite has, and the unbroken arcs that they make.</summary>
internal sealed record Sp3Track(int Positions, TrajectorySegment[] Arcs, Sp3Clock Clock);

/// <summary>Precise orbits in SP3, versions a to d: Earth-fixed centres of mass, by satellite, as in "G07".</summary>
/// <remarks>
/// A satellite's track is broken on both sides of a gap, and of a step in which it manoeuvred. A file in inertial axes
/// is turned into the Earth-fixed frame as it is read.
/// </remarks>
internal sealed partial record Sp3File(char Version, IReadOnlyList<Epoch> Epochs, IReadOnlyDictionary<string, Sp3Track> Satellites)
{
    private const int Degree = 9;

    // A signal that arrives at a run's first epoch left a moment before it.
    private const double LightTimeS = 1;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static bool Recognises(string text) => FirstLine().IsMatch(text);

    public static Sp3File Read(string text, string name, EopTable? eop = null) => Read([(text, name)], eop);

    /// <summary>Several files as one, in any order. Where they overlap, the earlier one counts.</summary>
    /// <param name="eop">The Earth orientation for a file in inertial axes; null for the built-in table.</param>
    public static Sp3File Read(IEnumerable<(string Text, string Name)> files, EopTable? eop = null)
    {
        var warnings = new FileWarnings();
        var parts = files.Select(file => Parse(file.Text, file.Name, eop ?? EopTable.BuiltIn, warnings))
            .OrderBy(part => part.Epochs[0]).ToList();
        var (version, epochs, tracks) = parts[0];
        foreach (var part in parts.Skip(1))
        {
            var (end, later) = (epochs[^1] - epochs[0], part.Epochs[0] - epochs[0]);
            epochs.AddRange(part.Epochs.FindAll(epoch => epoch - epochs[0] > end));
            foreach (var (id, positions) in part.Tracks)
            {
                var moved = positions.Select(one => one with { Node = one.Node with { Time = one.Node.Time + later } });
                if (moved.Where(one => one.Node.Time > end).ToList() is [_, ..] added)
                    tracks[id] = [.. tracks.GetValueOrDefault(id, []), .. added];
            }
        }

        var steps = epochs.Zip(epochs.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        var interval = Math.Max(steps is [] ? 0 : steps[(steps.Count - 1) / 2], parts.Max(part => parts.Count > 1 ? part.Step : 0));
        var satellites = tracks.ToDictionary(track => track.Key, track => Track(track.Value, interval, epochs[^1] - epochs[0]));
        return new(version, epochs, satellites) { Warnings = warnings.Messages };
    }

    /// <summary>Null unless the time lies in an unbroken run of enough of the satellite's positions.</summary>
    public ItrfState? At(GnssSystem system, int prn, Epoch epoch)
    {
        var time = epoch - Epochs[0];
        if (!Satellites.TryGetValue($"{(char)system}{prn:00}", out var track))
            return null;
        if (Array.Find(track.Arcs, arc => time >= arc.Start - LightTimeS && time <= arc.End + LightTimeS) is not { } holding)
            return null;
        var (position, velocity) = holding.At(time);
        return new(position, velocity);
    }

    /// <summary>The clock's lead and its rate, without the relativistic term; null where it is not known.</summary>
    public (double Bias, double Drift)? ClockAt(GnssSystem system, int prn, Epoch epoch) =>
        Satellites.GetValueOrDefault($"{(char)system}{prn:00}")?.Clock.At(epoch - Epochs[0], LightTimeS);

    private static Sp3Part Parse(string text, string name, EopTable eop, FileWarnings warnings)
    {
        if (!Recognises(text))
            throw new InvalidDataException($"{name}:1: this is not an SP3 file, which starts like '#cP2020'. Use one of versions a to d.");

        return Sp3Reader.Read(text, name, eop, warnings);
    }

    private static Sp3Track Track(List<Sp3Position> positions, double interval, double span)
    {
        var runs = Runs(positions, interval).SelectMany(WithoutStrays).ToList();
        if (positions[0].Node.Time > 0)
            positions[0].Line.Warn("this satellite's positions start after the file does, and it is not tracked before them");
        if (positions[^1].Node.Time < span)
            positions[^1].Line.Warn("this satellite's positions end before the file does, and it is not tracked after them");
        foreach (var run in runs.Where(run => run.Count <= Degree))
            run[0].Line.Warn($"fewer than {Degree + 1} positions in a row start here, too few to interpolate, so they are left out");
        TrajectorySegment[] arcs = [..
            from run in runs
            where run.Count > Degree
            select new TrajectorySegment(run.ConvertAll(position => position.Node), IsHermite: false, Degree)];
        if (arcs.Any(Sp3Frame.IsInAnotherFrame))
        {
            positions[0].Line.Warn(
                "this satellite does not move as it would in the coordinate system of the first line, "
                + "so its positions may be far off. Write GCRF there for inertial positions, "
                + "and ITRF for Earth-fixed ones");
        }

        var clocks = positions.ConvertAll(one => (one.Node.Time, one.ClockMicroseconds, HasClockEvent(one.Line)));
        return new(positions.Count, arcs, new(clocks, interval));

        static bool HasClockEvent(TextRecord line) =>
            line.Columns(Sp3Reader.ClockEventColumn, Sp3Reader.ClockEventColumn) == "E";
    }

    private static List<List<Sp3Position>> Runs(List<Sp3Position> positions, double interval)
    {
        List<List<Sp3Position>> runs = [[positions[0]]];
        foreach (var (before, position) in positions.Zip(positions.Skip(1)))
        {
            var followsGap = position.Node.Time - before.Node.Time > 1.5 * interval;
            var followsManoeuvre = position.Line.Columns(Sp3Reader.ManoeuvreColumn, Sp3Reader.ManoeuvreColumn) == "M";
            if (followsGap || followsManoeuvre)
            {
                position.Line.Warn($"this position follows {(followsGap ? "a gap" : "a manoeuvre")}, "
                    + "which is not interpolated across: the satellite is not tracked there");
                runs.Add([]);
            }

            runs[^1].Add(position);
        }

        return runs;
    }

    /// <summary>A stray leaves a gap, as an unknown position does.</summary>
    private static IEnumerable<List<Sp3Position>> WithoutStrays(List<Sp3Position> run)
    {
        var strays = Strays.OfPositions(run.ConvertAll(position => position.Node));
        foreach (var place in strays.Unexplained)
            run[place].Line.Warn("this satellite's track is not smooth near here, as at a manoeuvre without a flag, so it may be far off");
        foreach (var place in strays.Places)
            run[place].Line.Warn("this position lies far off the curve through its neighbours, so it is left out, which makes a gap");
        int[] cuts = [-1, .. strays.Places, run.Count];
        return cuts.Zip(cuts.Skip(1), (before, after) => run[(before + 1)..after]).Where(part => part is not []);
    }

    [GeneratedRegex(@"\A(\s*\n)?#[a-d ][PV ]\d{4} ")]
    private static partial Regex FirstLine();
}
