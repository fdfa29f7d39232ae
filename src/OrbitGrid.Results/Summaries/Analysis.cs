using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Reports;

namespace OrbitGrid.Results.Summaries;

/// <summary>The statistics of whatever parts are committed, put together from the digests of their outputs.</summary>
internal sealed class Analysis : IDisposable
{
    private const int RowsPerGroup = 1 << 15;

    private readonly IReadOnlyList<Digest> _digests;
    private readonly Doubts _doubts;
    private readonly Dictionary<(Field, Selection), Sketch> _conditionalSketches = [];
    private List<string> _ofRuns = [];

    private Analysis(PartReader reader, Failures failures, IReadOnlyList<Digest> digests, RareFindings rare, Solutions solutions)
    {
        Solutions = solutions;
        Rare = rare;
        Reader = reader;
        Failures = failures;
        _digests = digests;
        _doubts = new(Plan);
        var plainVerdicts = digests.SelectMany(digest => digest.Findings.Verdicts).Select(one => one.ToVerdict(Plan.Campaign));
        Verdicts = rare.Decide(plainVerdicts);
        var conditionals = Plan.Campaign.Conditionals.ToList();
        foreach (var (metric, findings) in Plan.Metrics.Zip(digests, (metric, digest) => (metric, digest.Findings)))
        {
            Differences.AddRange(findings.Differences);
            Sensitivities.AddRange(findings.Sensitivities);
            Sketches[metric.Name] = findings.Sketch;
            if (findings.IsUndeclaredAngle)
                _doubts.NoteUndeclaredAngle(metric);
            foreach (var (number, rows, sketch) in findings.Conditionals)
            {
                Conditionals.Add(new(metric, conditionals[number].Selection, rows));
                _conditionalSketches[conditionals[number]] = sketch;
            }
        }
    }

    public PartReader Reader { get; }

    public StoredCampaign Campaign => Reader.Campaign;

    public Plan Plan => Campaign.Plan;

    public Failures Failures { get; }

    public RareFindings Rare { get; }

    public Solutions Solutions { get; }

    /// <summary>Those of a few cases. It fills as <see cref="WriteEnvelopesAsync"/> runs.</summary>
    public List<Envelope> Envelopes { get; } = [];

    public long Done => Reader.Runs;

    /// <summary>The rows of the first cases. It fills as <see cref="Summaries"/> is read.</summary>
    public List<MetricSummary> Shown { get; } = [];

    public List<Verdict> Verdicts { get; }

    public List<ConditionalSummary> Conditionals { get; } = [];

    public List<Difference> Differences { get; } = [];

    public List<Sensitivity> Sensitivities { get; } = [];

    public Dictionary<string, Sketch> Sketches { get; } = [];

    public List<FirstRun> FirstRuns { get; private init; } = [];

    /// <summary>Complete once <see cref="Summaries"/> has been read to its end.</summary>
    public IEnumerable<string> Warnings =>
        Reader.Faults.Take(5).Select(fault => $"{fault} Its runs are left out; running the campaign again replaces them.")
            .Concat(new[] { Provenance.Mixture.Warning(Reader), Failures.RetryHint }.OfType<string>())
            .Concat(_ofRuns)
            .Concat(_digests.SelectMany(digest => digest.Findings.Warnings).Distinct())
            .Concat(Rare.Warnings)
            .Concat(Solutions.Warnings)
            .Concat(_doubts.Warnings);

    /// <param name="digests">One for each of the plan's metrics. The analysis takes them over.</param>
    public static async Task<Analysis> OfAsync(PartReader reader, Failures failures, IReadOnlyList<Digest> digests)
    {
        var rare = await RareFindings.ReadAsync(reader.Campaign, digests.Select(digest => digest.Findings.Sketch));
        return new(reader, failures, digests, rare, await Solutions.ReadAsync(reader.Campaign))
        {
            _ofRuns = await RunWarnings.ReadAsync(reader),
            FirstRuns = await FirstRun.ReadAsync(reader),
        };
    }

    /// <summary>Digests the outputs in this process.</summary>
    public static async Task<Analysis> OfAsync(PartReader reader, int threads, CancellationToken cancellation)
    {
        await reader.KeepSmallAsync();
        var metrics = reader.Campaign.Plan.Metrics;
        var digests = new Digest[metrics.Count];
        if (threads > 1)
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            await Parallel.ForAsync(0, metrics.Count, options, async (i, _) => await DigestAsync(i));
        }
        else
        {
            for (var i = 0; i < metrics.Count; i++)
                await DigestAsync(i);
        }

        return await OfAsync(reader, await Failures.ReadAsync(reader), digests);

        async Task DigestAsync(int i) => digests[i] = await Digestion.OfAsync(reader, metrics[i], cancellation);
    }

    /// <summary>The rows by case and then by output, some thousands at a time. They can be read once.</summary>
    public IEnumerable<MetricSummary[]> Summaries() => Enumerable.Range(0, Plan.CaseCount).SelectMany(RowsOf).Chunk(RowsPerGroup);

    /// <summary>An output's rows in the first cases, over the runs of a selection, or over all runs if that is null.</summary>
    public IEnumerable<MetricSummary> ShownOf(Field metric, Selection? selection) => selection is null
        ? Shown.Where(row => row.Metric == metric.Name)
        : Conditionals.Single(one => one.Metric == metric && one.Selection == selection).Rows
            .TakeWhile(row => row.Case < SummaryTables.MaxCases);

    /// <summary>What is drawn of an output, over the runs of a selection, or over all runs if that is null.</summary>
    public Sketch SketchOf(Field metric, Selection? selection) =>
        selection is null ? Sketches[metric.Name] : _conditionalSketches[(metric, selection)];

    public async Task WriteEnvelopesAsync(Stream stream)
    {
        var drawn = Sketch.CasesOf(Plan);
        var envelopes = new Envelopes(Reader);
        await envelopes.WriteAsync(stream, envelope =>
            Envelopes.AddRange(drawn.Contains(envelope.Case) && Envelopes.Count < 100 ? [envelope] : []));
        if (envelopes.IsCut)
            _ofRuns.Add(
                "The runs' series cover such different times that the envelopes leave some runs out. Count time from each run's start.");
        if (Envelopes is [] && Done > Failures.Total)
        {
            _ofRuns.Add(Plan.Campaign.HistorySelection is { } selection
                ? $"No run with {selection} has a value at a multiple of the history's interval_s, so there are no envelopes."
                : "No run has a value at a multiple of the history's interval_s, so there are no envelopes. Shorten it.");
        }
    }

    public void Dispose()
    {
        foreach (var digest in _digests)
            digest.Dispose();
    }

    private IEnumerable<MetricSummary> RowsOf(int @case)
    {
        foreach (var (metric, digest) in Plan.Metrics.Zip(_digests))
        {
            var row = digest.ReadRow(@case, metric.Name, Failures.ByCase.GetValueOrDefault(@case));
            _doubts.Note(row);
            if (@case < SummaryTables.MaxCases)
                Shown.Add(row);
            yield return row;
        }
    }
}
