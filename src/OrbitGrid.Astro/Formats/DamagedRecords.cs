using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the records of an orbit or tracking file, leaving out a few damaged ones with a warning.</summary>
internal sealed class DamagedRecords
{
    private readonly SkippedRecords _skipped = new();
    private readonly int _total;

    /// <param name="total">How many records the file has, sound or not.</param>
    public DamagedRecords(int total) => _total = total;

    /// <summary>
    /// Whether this many damaged records are accidents: one of at least three, or up to a tenth. More of them mean that
    /// the file is misunderstood, so that the others cannot be trusted either.
    /// </summary>
    public static bool AreFew(int damaged, int total) => damaged <= Math.Max(total >= 3 ? 1 : 0, total / 10);

    /// <summary>The sound records of each segment.</summary>
    /// <param name="what">What a record is, as in "this state".</param>
    public static List<List<T>> Read<T>(
        IReadOnlyList<CcsdsSegment> segments, string what, Func<CcsdsSegment, TextRecord, T> read)
    {
        var damaged = new DamagedRecords(segments.Sum(segment => segment.Data.Count + segment.Unreadable.Count));
        foreach (var (line, error) in segments.SelectMany(segment => segment.Unreadable))
            damaged.Add(line, what, error);
        return [.. segments.Select(
            segment => damaged.ReadEach(segment.Data, line => line, what, line => read(segment, line)))];
    }

    /// <summary>What <paramref name="read"/> gives for each record that it does not refuse.</summary>
    public List<TResult> ReadEach<T, TResult>(
        IEnumerable<T> records, Func<T, TextRecord> lineOf, string what, Func<T, TResult> read)
    {
        List<TResult> sound = [];
        foreach (var record in records)
        {
            try
            {
                sound.Add(read(record));
            }
            catch (InvalidDataException error)
            {
                Add(lineOf(record), what, error);
            }
        }

        return sound;
    }

    /// <summary>Warns that a record is left out.</summary>
    /// <exception cref="InvalidDataException">The first of the errors, once they are too many.</exception>
    public void Add(TextRecord line, string what, InvalidDataException error)
    {
        _skipped.Add(line, what, error);
        if (!AreFew(_skipped.Count, _total))
            throw _skipped.FirstError!;
    }
}
