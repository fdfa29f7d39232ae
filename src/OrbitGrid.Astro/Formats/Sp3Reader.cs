using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>One satellite at one epoch of an SP3 file.</summary>
/// <param name="Node">Earth-fixed, with its time from the file's first epoch. A velocity of zero is not known.</param>
/// <param name="ClockMicroseconds">NaN if it is blank or damaged.</param>
internal readonly record struct Sp3Position(Moment Node, double ClockMicroseconds, TextRecord Line);

/// <summary>The epochs of one SP3 file, and each satellite's positions.</summary>
internal sealed record Sp3Part(char Version, List<Epoch> Epochs, Dictionary<string, List<Sp3Position>> Tracks)
{
    public double Step => Epochs.Count > 1 ? Epochs[1] - Epochs[0] : 0;
}

/// <summary>Reads the lines of one SP3 file. A damaged record or epoch is left out with a warning.</summary>
internal static class Sp3Reader
{
    public const int ClockEventColumn = 75, ManoeuvreColumn = 79;

    private const int ClockPredictionColumn = 76, OrbitPredictionColumn = 80;

    // The week and interval, the list of satellites, their accuracies, the descriptors and the comments. Of these only
    // the time system is needed: the rest is found from the data, or describes it.
    private static readonly string[] HeaderMarks = ["##", "+", "%c", "%f", "%i", "/*"];

    // The correlations of position and of velocity, and comments.
    private static readonly string[] IrrelevantMarks = ["EP", "EV", "/*"];

    /// <param name="eop">Turns an inertial file into the Earth-fixed frame.</param>
    public static Sp3Part Read(string text, string name, EopTable eop, FileWarnings warnings)
    {
        var lines = TextRecord.Of(text, name, warnings).ToList();
        var first = lines[0];
        var end = lines.FindIndex(line => StartsWith(line, "EOF"));
        if (end >= 0 && lines.Skip(end + 1).FirstOrDefault(line => line.Text != "\x1a") is { Text: not null } after)
            after.Warn("the lines from here on follow EOF, and are not read. Give each SP3 file by its own name");

        List<List<TextRecord>> blocks = [[]];
        foreach (var line in lines.Take(end < 0 ? lines.Count : end).Skip(1))
        {
            if (line.Text[0] == '*')
                blocks.Add([]);
            blocks[^1].Add(line);
        }

        var (scale, lag) = ReadHeader(first, blocks[0]);
        blocks.RemoveAt(0);
        var skipped = new SkippedRecords();
        var dated = InOrder(blocks, scale, lag, skipped);
        var axes = Sp3Frame.InertialAxes(first, eop);
        var part = new Sp3Part(first.Text[1], dated.ConvertAll(epoch => epoch.Time), []);
        foreach (var (time, records) in dated)
        {
            var positions = ReadEpoch(records, time - part.Epochs[0], skipped);
            if (axes is not null)
                MakeEarthFixed(positions, axes(time), EarthRotation.At(time, eop));
            foreach (var (id, position) in positions)
            {
                part.Tracks.TryAdd(id, []);
                part.Tracks[id].Add(position);
            }
        }

        if (part.Tracks.Count == 0 && skipped.FirstError is { } error)
            throw error;
        CheckLength(first, blocks, hasEnd: end >= 0, hasPositions: part.Tracks.Count > 0);
        return part;
    }

    private static bool StartsWith(TextRecord line, string mark) =>
        line.Text.StartsWith(mark, StringComparison.Ordinal);

    /// <summary>Returns the time scale, and that scale less the file's time.</summary>
    private static (TimeScale Scale, int Lag) ReadHeader(TextRecord first, List<TextRecord> header)
    {
        if (first.Columns(53, 55) == "EXT")
            first.Warn("the orbit type is EXT, so the positions are predicted and less accurate than fitted ones");
        if (first.Columns(53, 55) == "BCT")
            first.Warn("the orbit type is BCT, so the positions are broadcast ones and not precise");
        foreach (var line in header.Where(line => !HeaderMarks.Any(mark => StartsWith(line, mark))))
            line.Warn("this is no header line of SP3, and is not used");
        return header.Where(line => StartsWith(line, "%c")).Select(TimeSystem).FirstOrDefault((TimeScale.Gps, 0));
    }

    private static List<(Epoch Time, List<TextRecord> Lines)> InOrder(
        List<List<TextRecord>> blocks, TimeScale scale, int lag, SkippedRecords skipped)
    {
        List<(Epoch Time, List<TextRecord> Lines)> dated = [];
        foreach (var block in blocks)
            skipped.Try(
                block[0], "this epoch", () => dated.Add((block[0].Calendar(block[0].Text[1..], scale) + lag, block)));
        var rising = SkippedRecords.LongestRising(dated.ConvertAll(epoch => epoch.Time - dated[0].Time));
        foreach (var epoch in dated.Where((_, index) => !rising.Contains(index)))
            epoch.Lines[0].Warn("this epoch is repeated or out of order, and is left out");
        return [.. dated.Where((_, index) => rising.Contains(index))];
    }

    private static OrderedDictionary<string, Sp3Position> ReadEpoch(
        List<TextRecord> lines, double time, SkippedRecords skipped)
    {
        OrderedDictionary<string, Sp3Position> positions = [];
        HashSet<string> seen = [];
        foreach (var line in lines.Skip(1).Where(line => !IrrelevantMarks.Any(mark => StartsWith(line, mark))))
        {
            skipped.Try(line, "this record", () =>
            {
                if (line.Text[0] is not ('P' or 'V'))
                    throw line.Damaged("it is no epoch, position, velocity or correlation record");
                var vector = Vector(line);
                var id =
                    $"{(line.Text[1] == ' ' ? 'G' : line.Text[1])}{line.Whole(line.Columns(3, 4), "the satellite"):00}";
                if (line.Text[0] == 'P')
                    AddPosition(line, id, vector * 1e3);
                else
                    AddVelocity(line, id, vector / 10);
            });
        }

        return positions;

        void AddPosition(TextRecord line, string id, Vec3 position)
        {
            if (!seen.Add(id))
            {
                positions.Remove(id);
                line.Warn("this satellite stands twice in its epoch, and both records are left out");
                return;
            }

            // Zeros stand for a position that is not known, and some producers use the nines of an unknown clock.
            if (position == default || Math.Abs(position.X) > 999_999e3)
                return;
            WarnOfFlags(line);
            var clock = double.NaN;
            if (line.Columns(47, 60) != "")
                skipped.Try(line, "the clock of this record", () => clock = Number(line, 47, "the clock"));
            positions[id] = new(new(time, new(position, default)), clock, line);
        }

        void AddVelocity(TextRecord line, string id, Vec3 velocity)
        {
            if (!seen.Contains(id))
                throw line.Damaged("this velocity follows no position of its satellite");
            if (positions.TryGetValue(id, out var known))
                positions[id] = known with { Node = new(time, known.Node.State with { Velocity = velocity }) };
        }
    }

    private static Vec3 Vector(TextRecord line) =>
        new(Number(line, 5, "x"), Number(line, 19, "y"), Number(line, 33, "z"));

    /// <summary>The number in the 14 columns from this one.</summary>
    private static double Number(TextRecord line, int column, string what) => line.Text.Length >= column + 13
        ? line.Real(line.Columns(column, column + 13), what)
        : throw line.Damaged($"{what} is cut short");

    private static void WarnOfFlags(TextRecord line)
    {
        if (line.Columns(OrbitPredictionColumn, OrbitPredictionColumn) == "P")
            line.Warn("this position is predicted, and so is less accurate than a fitted one");
        if (line.Columns(ClockPredictionColumn, ClockPredictionColumn) == "P")
            line.Warn("this clock is predicted, and may be off by metres of range");

        // From column 75 on, each flag is either blank or its own letter.
        const string Letters = "EP  MP";
        var flags = line.Text.Length < ClockEventColumn ? "" : line.Text[(ClockEventColumn - 1)..];
        var hasOtherLetter = flags.Zip(Letters).Any(pair => pair.First != ' ' && pair.First != pair.Second);
        if (flags.Length > Letters.Length || hasOtherLetter)
            line.Warn("this record ends in a flag that is not known or not in its column, and is not used");
    }

    private static void MakeEarthFixed(
        OrderedDictionary<string, Sp3Position> positions, Mat3 fromGcrf, EarthRotation rotation)
    {
        foreach (var (id, one) in positions.ToList())
        {
            var (position, velocity) = one.Node.State;
            var turned = rotation.ToItrf(new(fromGcrf.TransposeTimes(position), fromGcrf.TransposeTimes(velocity)));
            var state = new GcrfState(turned.Position, velocity == default ? default : turned.Velocity);
            positions[id] = one with { Node = one.Node with { State = state } };
        }
    }

    private static void CheckLength(TextRecord first, List<List<TextRecord>> blocks, bool hasEnd, bool hasPositions)
    {
        var promised = first.Whole(first.Columns(33, 39), "the number of epochs");
        var lastEpochIsShort = blocks is [.., var before, var last] && Positions(last) < Positions(before);
        if (!hasPositions || (!hasEnd && (blocks.Count < promised || lastEpochIsShort)))
        {
            var detail = !hasPositions ? "no position" : lastEpochIsShort ? "the last in part" : "and no EOF line";
            throw first.Error(
                $"the file is cut short: it has {blocks.Count} of its {promised} epochs, {detail}. Download it again");
        }

        if (!hasEnd)
            first.Warn("the file has no EOF line, but all the epochs that it announces, so it is taken as whole");
        if (blocks.Count < promised)
            first.Warn($"the file has {blocks.Count} of the {promised} epochs that it announces");

        static int Positions(List<TextRecord> block) => block.Count(line => line.Text[0] == 'P');
    }

    private static (TimeScale, int) TimeSystem(TextRecord line) => line.Columns(10, 12) switch
    {
        "GPS" or "GAL" or "QZS" or "IRN" or "ccc" or "" => (TimeScale.Gps, 0),
        "BDT" => (TimeScale.Gps, BroadcastOrbit.BeidouLag),
        "TAI" => (TimeScale.Tai, 0),
        "UTC" => (TimeScale.Utc, 0),
        var other => throw line.Error(
            $"the time system {TextRecord.Quoted(other)} is not supported. Use GPS, GAL, BDT, QZS, IRN, TAI or UTC"),
    };
}
