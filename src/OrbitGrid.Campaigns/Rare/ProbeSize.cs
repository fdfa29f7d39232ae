namespace OrbitGrid.Campaigns.Rare;

/// <summary>The effort of each step of a <see cref="WidenedProbe"/>.</summary>
/// <remarks>A chain needs about as many moves as there are inputs to forget where it started.</remarks>
internal readonly record struct ProbeSize(int Chains, int ChainLength)
{
    private const int ShortestChain = 10;

    public int Runs => Chains * ChainLength;

    /// <summary>The size of a scouting probe, which need only notice a way to the event that a search has missed.</summary>
    public static ProbeSize ToScout(int levelRuns, int inputs) =>
        new(Math.Clamp(levelRuns / 20, 20, 200), Math.Clamp(inputs, ShortestChain, 20));

    /// <summary>The size of a full probe, which estimates the probability about as well as a subset simulation does.</summary>
    public static ProbeSize ToEstimate(int levelRuns, int inputs) =>
        new(Math.Max(50, levelRuns / 10), Math.Clamp(3 * inputs / 2, ShortestChain, 30));

    /// <summary>A size small enough to hold the draws of all its runs where each run has thousands.</summary>
    public ProbeSize ForLargeRuns() => new(Math.Min(Chains, 60), ShortestChain);
}
