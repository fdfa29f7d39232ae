using System.Numerics;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>Consecutive positions in a <see cref="WorkOrder"/>.</summary>
internal readonly record struct RunRange(long First, long Count)
{
    public long End => First + Count;

    public bool Contains(RunRange other) => First <= other.First && other.End <= End;

    public bool Overlaps(RunRange other) => First < other.End && other.First < End;

    public override string ToString() => $"{First:D10}-{Count}";
}

/// <summary>
/// The order in which runs are worked: a block of replicates of one case, then of the next case. Neighbours can thus share work,
/// an unfinished campaign covers its cases evenly, and each case's replicates come in rising order.
/// </summary>
/// <param name="replicateSteps">The replicate count as first run and after each extension, which appends a segment.</param>
internal sealed class WorkOrder(Plan plan, IReadOnlyList<long> replicateSteps)
{
    // Part of the result format: part names are positions in this order.
    public const int BlockReplicates = 128;

    public long Count => replicateSteps[^1] * plan.CaseCount;

    public IEnumerable<RunId> Runs(RunRange range) =>
        from block in Blocks(range) from i in Enumerable.Range(0, block.Count) select plan.Id(block.First.Case, block.First.Replicate + i);

    /// <summary>The range as stretches of consecutive replicates of one case, each with its offset in the range.</summary>
    public IEnumerable<(int Offset, RunId First, int Count)> Blocks(RunRange range)
    {
        for (var position = range.First; position < range.End;)
        {
            var id = At(position);
            var (first, length) = Block(id.Replicate);
            var count = (int)Math.Min(first + length - id.Replicate, range.End - position);
            yield return ((int)(position - range.First), id, count);
            position += count;
        }
    }

    public long[] RunsByCase(IEnumerable<RunRange> ranges)
    {
        var runs = new long[plan.CaseCount];
        foreach (var block in ranges.SelectMany(Blocks))
            runs[block.First.Case] += block.Count;
        return runs;
    }

    /// <summary>From a position to the end of its case's block of replicates.</summary>
    public RunRange BlockAt(long position) => new(position, Blocks(new RunRange(position, Count - position)).First().Count);

    public RunId At(long position)
    {
        var (first, length) = Block(position / plan.CaseCount);
        var (@case, offset) = Math.DivRem(position - first * plan.CaseCount, length);
        return plan.Id((int)@case, first + offset);
    }

    public long PositionOf(RunId id)
    {
        var (first, length) = Block(id.Replicate);
        return first * plan.CaseCount + id.Case * length + id.Replicate - first;
    }

    /// <summary>
    /// The longest range of at most <paramref name="wanted"/> runs at the start of a gap. Ranges are aligned powers of two within
    /// their segment, so they fill lanes, and two of them are disjoint or nested however they were cut.
    /// </summary>
    public RunRange Cut(RunRange gap, long wanted)
    {
        var (first, end) = SegmentReplicates(gap.First / plan.CaseCount);
        var (offset, left) = (gap.First - first * plan.CaseCount, end * plan.CaseCount - gap.First);
        var size = 1L << BitOperations.Log2((ulong)Math.Max(1, wanted));
        while (offset % size != 0 || Math.Min(size, left) > gap.Count)
            size /= 2;
        return new RunRange(gap.First, Math.Min(size, left));
    }

    private (long First, long Length) Block(long replicate)
    {
        var (segmentFirst, segmentEnd) = SegmentReplicates(replicate);
        var first = segmentFirst + (replicate - segmentFirst) / BlockReplicates * BlockReplicates;
        return (first, Math.Min(BlockReplicates, segmentEnd - first));
    }

    private (long First, long End) SegmentReplicates(long replicate)
    {
        var step = 0;
        while (replicateSteps[step] <= replicate)
            step++;
        return (step == 0 ? 0 : replicateSteps[step - 1], replicateSteps[step]);
    }
}
