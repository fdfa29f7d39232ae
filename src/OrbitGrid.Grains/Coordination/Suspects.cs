using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Narrows repeated hangs and crashes down to the run that causes them, so that only that run fails.</summary>
internal sealed class Suspects
{
    /// <summary>High, because a pre-empted node also counts against the run that it held.</summary>
    public const int MaxCrashes = 5;

    public const int MaxTimeouts = 2;

    private const int Pieces = 32;
    private readonly List<(RunRange Range, Setback Kind)> _setbacks = [];

    public void Add(RunRange range, Setback kind) => _setbacks.Add((range, kind));

    public void Clear(RunRange done) => _setbacks.RemoveAll(setback => done.Contains(setback.Range));

    /// <summary>How a range that starts here must be run.</summary>
    public (long MaxCount, bool Alone, string? Verdict) At(long position)
    {
        var run = new RunRange(position, 1);
        var here = _setbacks.FindAll(setback => setback.Range.Contains(run));
        if (here.Count(setback => setback == (run, Setback.TimedOut)) >= MaxTimeouts)
            return (1, false, $"{Mishaps.TimedOut} in each of {MaxTimeouts} tries. If it is only slow, raise run_timeout_s.");
        if (here.Count(setback => setback == (run, Setback.Lost)) >= MaxCrashes)
            return (1, false, $"{Mishaps.SiloDied} in each of {MaxCrashes} tries.");

        // One lost silo is everyday life; two under the same runs are a pattern.
        var alone = here.Count(setback => setback.Kind == Setback.Lost) >= 2;
        return alone || here.Exists(setback => setback.Kind == Setback.TimedOut)
            ? (Math.Max(1, here.Min(setback => setback.Range.Count) / Pieces), alone, null)
            : (here.Count > 0 ? here[0].Range.Count : long.MaxValue, false, null);
    }
}
