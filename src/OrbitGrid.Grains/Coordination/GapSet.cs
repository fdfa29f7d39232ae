using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Grains.Coordination;

/// <summary>A set of positions, kept as sorted ranges that never touch.</summary>
internal sealed class GapSet
{
    private readonly List<RunRange> _gaps = [];

    public long Count { get; private set; }

    public RunRange? First => _gaps.Count > 0 ? _gaps[0] : null;

    /// <summary>Every position, in order.</summary>
    public IEnumerable<long> Positions => _gaps.SelectMany(gap => Enumerable.Range(0, (int)gap.Count).Select(i => gap.First + i));

    public bool Contains(RunRange range) => _gaps.Exists(gap => gap.Contains(range));

    /// <summary>Adds a range that is wholly outside the set.</summary>
    public void Add(RunRange range)
    {
        Count += range.Count;
        var index = _gaps.FindLastIndex(gap => gap.First < range.First) + 1;
        _gaps.Insert(index, range);
        JoinWithNext(index);
        JoinWithNext(index - 1);
    }

    /// <summary>Removes a range that is wholly inside the set.</summary>
    public void Remove(RunRange range)
    {
        Count -= range.Count;
        var index = _gaps.FindIndex(gap => gap.Contains(range));
        var around = _gaps[index];
        _gaps.RemoveAt(index);
        if (around.End > range.End)
            _gaps.Insert(index, new RunRange(range.End, around.End - range.End));
        if (around.First < range.First)
            _gaps.Insert(index, around with { Count = range.First - around.First });
    }

    private void JoinWithNext(int index)
    {
        if (index < 0 || index + 1 >= _gaps.Count || _gaps[index].End != _gaps[index + 1].First)
            return;
        _gaps[index] = _gaps[index] with { Count = _gaps[index].Count + _gaps[index + 1].Count };
        _gaps.RemoveAt(index + 1);
    }
}
