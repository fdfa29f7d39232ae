using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>What the engine lends a study. Nothing in it may change a result.</summary>
public sealed class StudyContext
{
    private const int MaxWarnings = 50;
    private const string TooManyWarnings = "There are more warnings than can be shown. Deal with these, and check again.";
    private readonly List<string> _warnings = [];

    internal StudyContext()
    {
    }

    /// <summary>The SIMD width to pass to <see cref="Lanes.Dispatch"/>.</summary>
    internal int LaneCount { get; init; } = Lanes.Widest;

    /// <summary>Whether the run is being replayed, and should fill its <see cref="Table.ReplayOnly"/> tables.</summary>
    public bool IsReplay { get; internal init; }

    /// <summary>Long loops should look at this several times a second.</summary>
    public CancellationToken Cancellation { get; internal init; }

    /// <summary>How many threads a step may use when nothing else can go on until it ends.</summary>
    internal int Threads { get; init; } = 1;

    /// <summary>The checkpoints of a staged study's jobs; null if they are still to be computed, here.</summary>
    internal IWorkspace? Workspace { get; init; }

    /// <summary>Whether this is the check of a campaign that other machines will run.</summary>
    internal bool RunsElsewhere { get; init; }

    /// <summary>Is told what share of a long unit of work is done.</summary>
    internal Action<double>? Progress { get; init; }

    /// <summary>The stored result of an <see cref="Errand"/>, by its name, or null.</summary>
    internal Func<string, byte[]?>? Kept { get; init; }

    /// <summary>
    /// Set by a check that finds its replicates to be draws from so few independent things, such as the windows of one recording.
    /// Replicate i must then draw from stretch i modulo 16 of them.
    /// </summary>
    internal long? IndependentRuns { get; set => field = field is null || value < field ? value : field; }

    internal SharedCache Cache { get; init; } = new();

    internal IReadOnlyList<string> Warnings => _warnings;

    /// <summary>
    /// Work that runs have in common, done once for all the threads of a process and kept while memory allows.
    /// The value must be a pure function of the key (best a record), and is never changed afterwards.
    /// Each method or lambda has its own values, so call this from one place for work that several places need.
    /// </summary>
    public TValue Shared<TKey, TValue>(TKey key, Func<TKey, TValue> compute) where TKey : notnull where TValue : class =>
        Cache.Get(key, compute, Cancellation);

    /// <summary>Tells the user, once per campaign for each distinct text.</summary>
    public void Warn(string message)
    {
        lock (_warnings)
        {
            if (_warnings.Count <= MaxWarnings && !_warnings.Contains(message))
                _warnings.Add(_warnings.Count < MaxWarnings ? message : TooManyWarnings);
        }
    }
}
