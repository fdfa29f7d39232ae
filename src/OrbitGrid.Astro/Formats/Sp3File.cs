using System.Text.RegularExpressions;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>Precise orbits in SP3, versions a to d: Earth-fixed centres of mass, by satellite, as in "G07".</summary>
internal sealed partial record Sp3File(char Version, IReadOnlyList<Epoch> Epochs, IReadOnlyDictionary<string, TrajectorySegment> Satellites)
{
    private const int Degree = 9;

    public static bool Recognises(string text) => FirstLine().IsMatch(text);

    public static Sp3File Read(string text, string name)
    {
        if (!Recognises(text))
            throw new InvalidDataException($"{name}:1: this is not an SP3 file, which starts like '#cP2020'. Use one of versions a to d.");

        var lines = TextRecord.Of(text, name);
        var (scale, lag) = lines.Take(200).Where(line => line.Text.StartsWith("%c", StringComparison.Ordinal)).Select(TimeSystem)
            .FirstOrDefault((TimeScale.Gps, 0));
        List<Epoch> epochs = [];
        Dictionary<string, List<Moment>> nodes = [];
        foreach (var line in lines.TakeWhile(line => !line.Text.StartsWith("EOF", StringComparison.Ordinal)))
        {
            if (line.Text[0] == '*')
            {
                epochs.Add(line.Calendar(line.Text[1..], scale) + lag);
                if (epochs.Count > 1 && epochs[^1] <= epochs[^2])
                    throw line.Damaged("the times do not rise");
            }
            else if (line.Text[0] == 'P' && epochs.Count > 0)
            {
                Add(line, epochs[^1] - epochs[0], nodes);
            }
            else if (epochs.Count > 0 && line.Text is not (['V', ..] or ['E', 'P' or 'V', ..] or ['/', '*', ..]))
            {
                throw line.Damaged("this is no epoch, position, velocity or correlation record");
            }
        }

        var first = lines.First();
        var promised = first.Whole(first.Columns(33, 39), "the number of epochs");
        if (epochs.Count < promised || nodes.Count == 0 || !lines.Any(line => line.Text.StartsWith("EOF", StringComparison.Ordinal)))
            throw first.Error(
                $"the file is cut short: it has {epochs.Count} of its {promised} epochs, no position, or no EOF line. Download it again");
        return new(first.Text[1], epochs,
            nodes.ToDictionary(satellite => satellite.Key, satellite => new TrajectorySegment(satellite.Value, IsHermite: false, Degree)));
    }

    /// <summary>Null unless the satellite has an unbroken run of positions about this time.</summary>
    public ItrfState? At(GnssSystem system, int prn, Epoch epoch)
    {
        var time = epoch - Epochs[0];
        if (!Satellites.TryGetValue($"{(char)system}{prn:00}", out var track) || track.Nodes.Count <= Degree || time < track.Start - 1
            || time > track.End + 1)
            return null;

        var reach = (Degree / 2 + 1) * (Epochs[^1] - Epochs[0]) / (Epochs.Count - 1);
        var (position, velocity) = track.At(time);
        return track.Nodes.Count(node => Math.Abs(node.Time - time) <= reach) >= Degree / 2 + 1
            && track.Nodes.Any(node => Math.Abs(node.Time - time) <= reach / Degree + 1)
            ? new(position, velocity)
            : null;
    }

    private static void Add(TextRecord line, double time, Dictionary<string, List<Moment>> nodes)
    {
        if (line.Text.Length < 46)
            throw line.Damaged("the position is cut short");
        var id = $"{(line.Text[1] == ' ' ? 'G' : line.Text[1])}{line.Whole(line.Columns(3, 4), "the satellite"):00}";
        var position =
            new Vec3(line.Real(line.Columns(5, 18), "x"), line.Real(line.Columns(19, 32), "y"), line.Real(line.Columns(33, 46), "z")) * 1e3;

        // Zeros stand for a position that is not known.
        if (position == default)
            return;
        var track = nodes.TryGetValue(id, out var known) ? known : nodes[id] = [];
        track.Add(track is [.., var last] && last.Time == time
            ? throw line.Damaged($"{id} stands twice in this epoch")
            : new(time, new(position, default)));
    }

    private static (TimeScale, int) TimeSystem(TextRecord line) => line.Columns(10, 12) switch
    {
        "GPS" or "GAL" or "QZS" or "IRN" or "ccc" or "" => (TimeScale.Gps, 0),
        "BDT" => (TimeScale.Gps, BroadcastOrbit.BeidouLag),
        "TAI" => (TimeScale.Tai, 0),
        "UTC" => (TimeScale.Utc, 0),
        var other =>
            throw line.Error($"the time system {TextRecord.Quoted(other)} is not supported. Use GPS, GAL, BDT, QZS, IRN, TAI or UTC"),
    };

    [GeneratedRegex(@"\A#[a-d ][PV ]\d{4} ")]
    private static partial Regex FirstLine();
}
