using System.Buffers.Binary;

namespace OrbitGrid.Astro.Formats;

/// <summary>One array of a DAF: its span in seconds of TDB from J2000, the integers that describe it, and its doubles from zero.</summary>
internal sealed record DafSegment(double Start, double End, int[] Labels, int Length, Func<int, double> Word);

/// <summary>NAIF's double precision array file, in either byte order: the container of SPK and binary PCK kernels.</summary>
/// <remarks>NAIF's DAF Required Reading. A summary is two times and five or six integers, the last two its addresses.</remarks>
internal sealed class DafFile(byte[] content, string name)
{
    private const int RecordBytes = 1024, SummaryBytes = 40, MaxSegments = 10_000;

    public bool IsSpk => Holds("DAF/SPK"u8, integers: 6);

    public bool IsPck => Holds("DAF/PCK"u8, integers: 5);

    // Old files do not name their byte order, but a summary's count of doubles is small in only one.
    private bool IsBigEndian => content[8] == 0;

    /// <summary>Null when the content is no DAF at all.</summary>
    public static DafFile? TryOpen(byte[] content, string name)
    {
        if (!content.AsSpan().StartsWith("DAF/"u8) && !content.AsSpan().StartsWith("NAIF/DAF"u8))
            return null;
        var file = new DafFile(content, name);
        return content.Length >= 2 * RecordBytes ? file : throw file.Damaged("the file is cut short");
    }

    /// <summary>The segments of an SPK or a PCK, in the order of the file. There is at least one.</summary>
    public List<DafSegment> Segments()
    {
        if (content.AsSpan(699).StartsWith("FTPSTR:"u8) && !content.AsSpan(706).StartsWith("\r:\n:\r\n:\r\0:"u8))
            throw Damaged("its line endings have been converted");

        List<DafSegment> segments = [];
        var labels = Whole(12) - 2;
        var words = 0L;
        for (var (record, visited) = ((double)Whole(76), 0); record != 0; visited++)
        {
            var at = record >= 2 && record * RecordBytes <= content.Length && visited < MaxSegments
                ? ((int)record - 1) * RecordBytes
                : throw Damaged("the list of segments is cut short");
            var count = Real(at + 16);
            if (count is not (>= 0 and <= 25))
                throw Damaged("the list of segments is damaged");
            for (var i = 0; i < count; i++)
                segments.Add(Segment(at + 24 + SummaryBytes * i));
            record = Real(at);
        }

        return segments is [] ? throw Damaged("it has no segment") : segments;

        DafSegment Segment(int at)
        {
            var first = Whole(at + 16 + 4 * labels);
            var last = Whole(at + 20 + 4 * labels);
            if (segments.Count == MaxSegments)
                throw new InvalidDataException($"{name}: has more than the limit of {MaxSegments:N0} segments. Use an excerpt of it.");
            if (first < 1 || last < first || 8L * last > content.Length || 8 * (words += last - first) > content.Length)
                throw Damaged($"segment {segments.Count + 1} lies beyond the end of the file");
            int[] described = [.. Enumerable.Range(0, labels).Select(i => Whole(at + 16 + 4 * i))];
            return new(Real(at), Real(at + 8), described, last - first + 1, i => Real(8 * (first - 1 + i)));
        }
    }

    public InvalidDataException Damaged(string cause) => new($"{name}: {cause}. Download the file again, in binary mode.");

    private bool Holds(ReadOnlySpan<byte> kind, int integers) =>
        Whole(8) == 2 && Whole(12) == integers && (content[3] != '/' || content.AsSpan().StartsWith(kind));

    private double Real(int at) => IsBigEndian
        ? BinaryPrimitives.ReadDoubleBigEndian(content.AsSpan(at))
        : BinaryPrimitives.ReadDoubleLittleEndian(content.AsSpan(at));

    private int Whole(int at) => IsBigEndian
        ? BinaryPrimitives.ReadInt32BigEndian(content.AsSpan(at))
        : BinaryPrimitives.ReadInt32LittleEndian(content.AsSpan(at));
}
