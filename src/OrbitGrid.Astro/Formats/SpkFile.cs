using System.Buffers.Binary;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A NAIF SPK kernel, in either byte order. Where segments overlap, the later one holds.</summary>
internal sealed record SpkFile(string Name, IReadOnlyList<SpkSegment> Segments)
{
    public const int Sun = 10, Moon = 301, Earth = 399;

    private const int RecordBytes = 1024, MaxSegments = 10_000, LongestChain = 20;

    private static readonly Epoch Noon = Epoch.FromMjd(51544, 43200, 0, TimeScale.Tt);

    private readonly ILookup<int, SpkSegment> _byTarget = Segments.Where(segment => segment.Unsupported is null).Reverse()
        .ToLookup(segment => segment.Target);

    public static Epoch EpochOf(double seconds) => Epoch.FromMjd(51544 + (long)Math.Floor(seconds / Epoch.SecondsPerDay), 43200,
        seconds - Math.Floor(seconds / Epoch.SecondsPerDay) * Epoch.SecondsPerDay, TimeScale.Tdb);

    public static double SecondsOf(Epoch epoch) => epoch - Noon + epoch.TdbMinusTt;

    public static SpkFile Read(byte[] content, string name) =>
        TryRead(content, name) ?? throw new InvalidDataException($"{name}: is not an SPK kernel. Use a binary .bsp file.");

    /// <summary>Null when the content is no DAF at all.</summary>
    public static SpkFile? TryRead(byte[] content, string name)
    {
        if (!content.AsSpan().StartsWith("DAF/"u8) && !content.AsSpan().StartsWith("NAIF/DAF"u8))
            return null;
        if (content.Length < 2 * RecordBytes)
            throw Damaged("the file is cut short");

        // Old files do not name their byte order, but a summary's count of doubles is small in only one.
        var bigEndian = content[8] == 0;
        if ((Whole(8), Whole(12)) != (2, 6) || (content[3] == '/' && !content.AsSpan().StartsWith("DAF/SPK"u8)))
            throw new InvalidDataException($"{name}: this NAIF kernel holds no ephemeris. Use an SPK kernel (.bsp), not a CK or PCK.");
        if (content.AsSpan(699).StartsWith("FTPSTR:"u8) && !content.AsSpan(706).StartsWith("\r:\n:\r\n:\r\0:"u8))
            throw Damaged("its line endings have been converted");

        List<SpkSegment> segments = [];
        var words = 0L;
        for (var (record, visited) = ((double)Whole(76), 0); record != 0; visited++)
        {
            var at = record >= 2 && record * RecordBytes <= content.Length && visited < MaxSegments
                ? ((int)record - 1) * RecordBytes
                : throw Damaged("the list of segments is cut short");
            for (var i =
                0; i < (Real(at + 16) is >= 0 and <= 25 and var count ? count : throw Damaged("the list of segments is damaged")); i++)
                segments.Add(Segment(at + 24 + 40 * i));
            record = Real(at);
        }

        return segments is [] ? throw Damaged("it has no segment") : new(name, segments);

        SpkSegment Segment(int at)
        {
            var (first, last) = (Whole(at + 32), Whole(at + 36));
            if (segments.Count == MaxSegments)
                throw new InvalidDataException($"{name}: has more than the limit of {MaxSegments:N0} segments. Use an excerpt of it.");
            if (first < 1 || last < first || 8L * last > content.Length || 8 * (words += last - first) > content.Length)
                throw Damaged($"segment {segments.Count + 1} lies beyond the end of the file");
            var segment = new SpkSegment(Whole(at + 16), Whole(at + 20), Whole(at + 24), Whole(at + 28), Real(at), Real(at + 8),
                last - first + 1, i => Real(8 * (first - 1 + i)));
            return segment.IsSound ? segment : throw Damaged($"segment {segments.Count + 1} is damaged");
        }

        double Real(int at) => bigEndian
            ? BinaryPrimitives.ReadDoubleBigEndian(content.AsSpan(at))
            : BinaryPrimitives.ReadDoubleLittleEndian(content.AsSpan(at));

        int Whole(int at) => bigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(content.AsSpan(at))
            : BinaryPrimitives.ReadInt32LittleEndian(content.AsSpan(at));

        InvalidDataException Damaged(string cause) => new($"{name}: {cause}. Download the file again, in binary mode.");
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
