namespace OrbitGrid.Results.Parts;

/// <summary>Chooses which parts to merge. Like sizes go together, so that a byte is written again at most about three times.</summary>
/// <param name="TargetBytes">Merged files end up between three quarters and one and a half times this.</param>
/// <param name="Batch">How many parts of one class of size are let to gather.</param>
/// <param name="MostLeft">How many parts below the target a finished campaign may keep.</param>
internal sealed record Compaction(long TargetBytes = 128 << 20, int Batch = 64, int MostLeft = 3)
{
    private const int MostSources = 512;

    /// <summary>A few parts of format 1 cost nothing, and are left exactly as their release wrote them.</summary>
    public bool WillMergeFormat1(IEnumerable<Part> parts) => parts.Count(part => part.IsFormat1) > Batch / 2;

    /// <summary>Groups of parts, each in the order of first positions.</summary>
    /// <param name="isLast">Whether no more runs are coming.</param>
    public List<Part[]> Choose(IEnumerable<Part> parts, bool isLast, bool includeFormat1)
    {
        var small = parts.Where(part => part.Size < TargetBytes * 3 / 4 && (includeFormat1 || !part.IsFormat1)).ToList();
        if (isLast)
            return small.Count <= MostLeft ? [] : [.. Pack(small).Where(group => group.Length > 1)];
        return [.. small.GroupBy(SizeClass).SelectMany(Pack).Where(group => group.Length >= Batch || IsFull(group.Sum(part => part.Size)))];
    }

    private int SizeClass(Part part) => part.Size < TargetBytes / 128 ? 0 : part.Size < TargetBytes / 8 ? 1 : 2;

    private bool IsFull(long bytes) => bytes >= TargetBytes * 7 / 8;

    /// <summary>Cuts parts into groups of about the target's size. The last may be empty.</summary>
    public IEnumerable<Part[]> Pack(IEnumerable<Part> parts)
    {
        List<Part> group = [];
        var bytes = 0L;
        foreach (var part in parts.OrderBy(part => part.First))
        {
            group.Add(part);
            if (IsFull(bytes += part.Size) || group.Count == MostSources)
            {
                yield return [.. group];
                group.Clear();
                bytes = 0;
            }
        }

        yield return [.. group];
    }
}
