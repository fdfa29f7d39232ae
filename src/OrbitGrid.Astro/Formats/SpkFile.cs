using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A NAIF SPK kernel, in either byte order. Where segments overlap, the later one holds.</summary>
internal sealed record SpkFile(string Name, IReadOnlyList<SpkSegment> Segments)
{
    public const int Sun = 10, Moon = 301, Earth = 399;

    private const int LongestChain = 20;

    private static readonly Epoch Noon = Epoch.FromMjd(51544, 43200, 0, TimeScale.Tt);

    private readonly ILookup<int, SpkSegment> _byTarget = Segments.Where(segment => segment.Unsupported is null).Reverse()
        .ToLookup(segment => segment.Target);

    /// <summary>The segments of spacecraft that are left out as damaged: each one's body, and the warning.</summary>
    public IReadOnlyList<(int Target, string Warning)> Damaged { get; private init; } = [];

    public static Epoch EpochOf(double seconds) => Epoch.FromMjd(51544 + (long)Math.Floor(seconds / Epoch.SecondsPerDay), 43200,
        seconds - Math.Floor(seconds / Epoch.SecondsPerDay) * Epoch.SecondsPerDay, TimeScale.Tdb);

    public static double SecondsOf(Epoch epoch) => epoch - Noon + epoch.TdbMinusTt;

    public static SpkFile Read(byte[] content, string name) =>
        TryRead(content, name) ?? throw new InvalidDataException($"{name}: is not an SPK kernel. Use a binary .bsp file.");

    /// <summary>Null when the content is no DAF at all.</summary>
    public static SpkFile? TryRead(byte[] content, string name)
    {
        if (DafFile.TryOpen(content, name) is not { } daf)
            return null;
        if (!daf.IsSpk)
            throw new InvalidDataException($"{name}: this NAIF kernel holds no ephemeris. Use an SPK kernel (.bsp), not a CK or PCK.");

        List<SpkSegment> segments = [];
        foreach (var (start, end, labels, length, word) in daf.Segments())
        {
            segments.Add(
                new(Target: labels[0], Centre: labels[1], Frame: labels[2], Type: labels[3], start, end, length, word));
        }

        // A hole in a spacecraft's flight shows as a gap. One in a planet's could be filled from elsewhere, unseen.
        var bySoundness = segments.Index().ToLookup(one => one.Item.IsSound);
        List<SpkSegment> sound = [.. bySoundness[true].Select(one => one.Item)];
        foreach (var (index, segment) in bySoundness[false])
        {
            if (segment.Target >= 0 || !sound.Exists(other => other.Target == segment.Target))
                throw daf.Damaged($"segment {index + 1} is damaged");
        }

        return new(name, sound)
        {
            Damaged = [.. bySoundness[false].Select(one =>
                (one.Item.Target,
                    $"{name}: segment {one.Index + 1}, of body {one.Item.Target}, is damaged and is left out."))],
        };
    }

    /// <summary>One body from another, through whatever centres join them; null if none do at this time.</summary>
    public GcrfState? State(int target, int observer, double time)
    {
        var fromObserver = Chain(observer, time).ToList();
        return Chain(target, time)
            .SelectMany(ours => fromObserver.Where(theirs => theirs.Centre == ours.Centre)
                .Select(theirs => (GcrfState?)(ours.State - theirs.State))).FirstOrDefault();
    }

    /// <summary>A body from itself, from its centre, from that one's centre, and so on.</summary>
    public IEnumerable<(int Centre, GcrfState State)> Chain(int body, double time)
    {
        GcrfState state = default;
        for (var link = 0; link < LongestChain; link++)
        {
            yield return (body, state);
            if (_byTarget[body].FirstOrDefault(segment => segment.Start <= time && time <= segment.End) is not { } segment)
                break;
            (body, state) = (segment.Centre, state + segment.At(time));
        }
    }
}
