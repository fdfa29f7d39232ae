using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Comparing;

/// <summary>One output of one case: the second folder's less the first's.</summary>
/// <param name="Count">The pairs of runs; unpaired, the runs of the smaller side.</param>
/// <param name="Moved">The pairs that differ; null if the runs are not paired.</param>
internal sealed record OutputChange(
    (int First, int Second) Cases, string Metric, double FirstMean, double SecondMean, long Count, Estimate Difference, long? Moved,
    bool Differs)
{
    /// <inheritdoc cref="TwoSampleTest.Change"/>
    public string? Aspect { get; init; }

    /// <summary>Whether no change was found, but the values are too few to have shown one.</summary>
    public bool HasTooFewValues { get; init; }
}

/// <summary>A difference in a result other than the numeric outputs: a table, a run's own file, or a file of findings.</summary>
/// <param name="Case">In the second folder.</param>
/// <param name="Item">The column, row or figure within the file.</param>
internal sealed record FileChange(int Case, string File, string Item, string How);

/// <summary>What differs between two result folders: their settings, and all results of the cases in both.</summary>
/// <remarks>
/// With the same draws, equal models give equal runs, so any run that moves by more than rounding is a change. With other draws
/// the distributions are compared, at a level that leaves about a 1 % chance of a false alarm among all outputs (Bonferroni).
/// </remarks>
internal sealed class FolderComparison
{
    public const double FalseAlarms = 0.01;

    private readonly HashSet<int> _casesWithFewRuns = [];
    private readonly HashSet<string> _outputsWithFewValues = [];

    private FolderComparison(PartReader first, PartReader second, double tolerance)
    {
        Readers = (first, second);
        Tolerance = tolerance;
        var (a, b) = (First.Campaign, Second.Campaign);
        IsPaired = (a.IsExact && b.IsExact) || (a.Seed == b.Seed && a.Sampling == b.Sampling && a.HasLegacySampler == b.HasLegacySampler);
        Changes.AddRange(CampaignJson.Differences("", CampaignJson.Write(a), CampaignJson.Write(b)));
        Changes.AddRange(CampaignJson.Differences("data file", DataFiles(first), DataFiles(second)));
        Changes.AddRange(CampaignJson.Differences("", Builds(first), Builds(second)));
        Cases = new(First, Second);
    }

    public (PartReader First, PartReader Second) Readers { get; }

    public Plan First => Readers.First.Campaign.Plan;

    public Plan Second => Readers.Second.Campaign.Plan;

    /// <summary>The fraction of an output's size by which it may move.</summary>
    public double Tolerance { get; }

    /// <summary>Whether a replicate has the same draws in both folders.</summary>
    public bool IsPaired { get; }

    public bool AreOfOneBuild => Readers.First.Campaign.Manifest.Builds.SequenceEqual(Readers.Second.Campaign.Manifest.Builds);

    public CasePairs Cases { get; }

    /// <summary>The settings that differ.</summary>
    public List<Change> Changes { get; } = [];

    public List<OutputChange> Outputs { get; } = [];

    public List<FileChange> Files { get; } = [];

    /// <summary>Why the second folder cannot be said to repeat the first, although no difference may have been found.</summary>
    public List<string> Gaps { get; } = [];

    /// <summary>What could not be compared, and does not count against the folders.</summary>
    public List<string> Notes { get; } = [];

    public bool Differs => Gaps.Count > 0 || Files.Count > 0 || Outputs.Exists(output => output.Differs);

    /// <param name="tolerance">The fraction of an output's size by which it may move.</param>
    public static async Task<FolderComparison> OfAsync(
        PartReader first, PartReader second, double tolerance, CancellationToken cancellation)
    {
        var comparison = new FolderComparison(first, second, tolerance);
        var areFinished = true;
        foreach (var reader in new[] { first, second })
        {
            if (await Rounds.NextAsync(reader, cancellation) is [] && await reader.Campaign.Store.ExistsAsync(SummaryFile.Key))
                continue;
            comparison.Gaps.Add($"{reader.Campaign.Store.Location} is unfinished or damaged. Run its campaign again.");
            areFinished = false;
        }

        await comparison.CompareOutputsAsync(cancellation);
        if (comparison.Cases.Pairs is [])
            return comparison;
        await new TableComparison(comparison).RunAsync(cancellation);
        await new RunFileComparison(comparison).RunAsync(cancellation);
        if (areFinished)
            await new FindingsComparison(comparison).RunAsync();
        return comparison;
    }

    /// <summary>The fraction of a value's size that rounding explains in a case of the second folder.</summary>
    public double RoundingIn(int @case) => Second.Study.RoundingShare(Second.Nominal(@case));

    private static JsonObject DataFiles(PartReader reader) =>
        new(reader.Campaign.Manifest.DataFiles.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)$"SHA-256 {file.Value[..12]}")));

    private static JsonObject Builds(PartReader reader) => new()
    {
        ["OrbitGrid"] = reader.Campaign.Manifest.ToolVersions[^1],
        ["build"] = string.Join(", ", reader.RunsByBuild.Select(build => build.Key).Order(StringComparer.Ordinal)),
    };

    private async Task CompareOutputsAsync(CancellationToken cancellation)
    {
        var shared = Second.Metrics.Join(First.Metrics, one => one.Name, one => one.Name, (second, first) => (first, second)).ToList();
        foreach (var lost in First.Metrics.Except(shared.Select(pair => pair.first)))
            Gaps.Add($"The second folder has no output {lost.Name}.");
        if (Cases.Pairs is [] || shared is [])
        {
            Gaps.Add($"The folders have no {(shared is [] ? "output" : "case")} in common.");
            return;
        }

        var tail = FalseAlarms / (2.0 * TwoSampleTest.Tests * shared.Count * Cases.Pairs.Count);
        foreach (var (first, second) in shared)
        {
            using var firsts = await CaseObservations.ReadAsync(Readers.First, first, selection: null, cancellation);
            using var seconds = await CaseObservations.ReadAsync(Readers.Second, second, selection: null, cancellation);
            foreach (var cases in Cases.Pairs)
            {
                cancellation.ThrowIfCancellationRequested();
                var (a, b) = (firsts[cases.First], seconds[cases.Second]);
                CompareDeclarations(cases, first, second, a);
                Outputs.Add(IsPaired ? Paired(cases, second, a, b) : Unpaired(cases, second, a, b, tail));
            }
        }

        var fewest = TwoSampleTest.FewestRuns(tail);
        if (_casesWithFewRuns.Count > 0)
            Gaps.Add($"With other draws, fewer than {fewest} runs are too few to tell a change from chance, and "
                + $"{_casesWithFewRuns.Count:N0} of the {Cases.Pairs.Count:N0} cases have fewer in one folder or both. "
                + "Use the same seed and sampling, or more replicates.");
        if (_outputsWithFewValues.Count > 0)
            Notes.Add($"Fewer than {fewest} runs of some cases have a value of {string.Join(", ", _outputsWithFewValues)}, "
                + "which is too few to tell a change in those values from chance.");
    }

    // The runs may be the same while one folder's summary takes them on the circle and the other's does not.
    private void CompareDeclarations((int First, int Second) cases, Field first, Field second, Observations runs)
    {
        if (first.Period != second.Period && new Evidence(first.Period > 0 ? first : second, runs, First.Campaign).Circle!.Value.Wraps)
            Files.Add(new(cases.Second, SummaryFile.Key, second.Name, $"its period is {first.Period}, then {second.Period}"));
    }

    private OutputChange Unpaired((int First, int Second) cases, Field metric, Observations firsts, Observations seconds, double tail)
    {
        var a = new Evidence(metric, firsts, First.CampaignOf(cases.First));
        var b = new Evidence(metric, seconds, Second.CampaignOf(cases.Second));
        var median = a.Moments.Count == 0 ? 0 : a.Values.Quantiles(a.Moments.Count, 0.5)[0];
        var allowed = new Allowance(this, cases.Second, metric, a.Values).At(metric.Kind == FieldKind.Boolean ? a.Moments.Mean : median);
        var aspect = new TwoSampleTest(a, b, tail, allowed).Change;
        var count = Math.Min(a.Moments.Count, b.Moments.Count);
        var isOneValue = Math.Max(a.Moments.Max, b.Moments.Max) - Math.Min(a.Moments.Min, b.Moments.Min) <= allowed;
        var hasTooFew = aspect is null && !isOneValue && a.Moments.Count + b.Moments.Count > 0 && count < TwoSampleTest.FewestRuns(tail);
        if (hasTooFew && Math.Min(a.Runs, b.Runs) < TwoSampleTest.FewestRuns(tail))
            _casesWithFewRuns.Add(cases.Second);
        else if (hasTooFew)
            _outputsWithFewValues.Add(metric.Name);

        var difference = TwoSampleTest.Difference(a, b, 0.025);
        return new(cases, metric.Name, a.Moments.Mean, b.Moments.Mean, count, difference, null, aspect is not null)
        {
            Aspect = aspect,
            HasTooFewValues = hasTooFew,
        };
    }

    private OutputChange Paired((int First, int Second) cases, Field metric, Observations firsts, Observations seconds)
    {
        var runs = Math.Min(firsts.Runs, seconds.Runs);
        var a = new Evidence(metric, firsts.Take(runs), First.CampaignOf(cases.First));
        var b = new Evidence(metric, seconds.Take(runs), Second.CampaignOf(cases.Second));
        var allowance = new Allowance(this, cases.Second, metric, a.Observations.Values);
        var (before, after) = (firsts.Values.ToArray(runs), seconds.Values.ToArray(runs));
        var (wasOpen, isOpen) = (OpenSides(firsts), OpenSides(seconds));
        var moved = Enumerable.Range(0, before.Length).LongCount(i => allowance.HasMoved(before[i], after[i]) || wasOpen?[i] != isOpen?[i]);
        var difference = Difference.Of(cases.Second, cases.First, metric, after, before, runs, Second.CampaignOf(cases.Second));
        return new(cases, metric.Name, a.Moments.Mean, b.Moments.Mean, difference.Count, difference.Mean, moved, moved > 0);

        // For each run, whether its true value may lie below the recorded one, and whether above. Null if none is censored.
        (bool, bool)[]? OpenSides(Observations side)
        {
            if (a.Censored + b.Censored == 0)
                return null;
            var values = side.Values.ToArray(runs);
            var (lows, highs) = (side.Bounds?.Low.ToArray(runs) ?? values, side.Bounds?.High.ToArray(runs) ?? values);
            return [.. values.Select((value, i) => (!value.Equals(lows[i]), !value.Equals(highs[i])))];
        }
    }
}
