using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Summaries;

/// <param name="Input">A dispersed parameter, or "noise" for the study's own random draws.</param>
/// <param name="Count">The replicates used: those with the output in all three variants that this input needs.</param>
internal sealed record Sensitivity(int Case, string Metric, string Input, long Count, Estimate First, Estimate Total)
{
    public Caution Caution =>
        First.IsDoubtful || Total.IsDoubtful ? Caution.Skewed : double.IsNaN(Total.Low) ? Caution.Constant : Caution.None;
}

/// <summary>The statistics of whatever parts are committed.</summary>
internal sealed class Analysis(
    StoredCampaign campaign, IReadOnlyList<RunRange> ranges, Failures failures, SampleReader reader, CancellationToken cancellation)
{
    private const int CasesPerRowGroup = 8192;

    public StoredCampaign Campaign => campaign;

    public Plan Plan => campaign.Plan;

    public IReadOnlyList<RunRange> Ranges => ranges;

    public Failures Failures => failures;

    public SampleReader Reader => reader;

    public long Done { get; } = ranges.Sum(range => range.Count);

    /// <summary>The runs that are done, by case.</summary>
    public long[] Runs { get; } = campaign.Order.RunsByCase(ranges);

    /// <summary>The rows of the first cases. This and the lists below fill as <see cref="Summaries"/> is read to its end.</summary>
    public List<MetricSummary> Shown { get; } = [];

    public List<Verdict> Verdicts { get; } = [];

    public List<Difference> Differences { get; } = [];

    public List<Sensitivity> Sensitivities { get; } = [];

    public Doubts Doubts { get; } = new(campaign.Plan);

    public static async Task<Analysis> OfAsync(StoredCampaign campaign, IReadOnlyList<RunRange> ranges, CancellationToken cancellation) =>
        new(campaign, ranges, await Failures.ReadAsync(campaign, ranges), new SampleReader(campaign, ranges), cancellation);

    public Evidence EvidenceOf(Field metric, int @case, Sample sample) => new(metric, sample, Runs[@case], Plan.Campaign);

    /// <summary>The rows by case and then by output, some thousand cases at a time.</summary>
    public IEnumerable<IReadOnlyList<MetricSummary>> Summaries()
    {
        var metrics = Plan.Study.Metrics;
        for (var first = 0; first < Plan.CaseCount; first += CasesPerRowGroup)
        {
            var end = Math.Min(Plan.CaseCount, first + CasesPerRowGroup);
            var rows = new MetricSummary[(end - first) * metrics.Count];
            foreach (var (index, metric) in metrics.Index())
            {
                foreach (var (@case, sample) in reader.Read(metric.Name, first, end))
                {
                    cancellation.ThrowIfCancellationRequested();
                    var evidence = EvidenceOf(metric, @case, sample);
                    var row = MetricSummary.Of(@case, evidence, failures.ByCase[@case], Plan.Campaign);
                    rows[(@case - first) * metrics.Count + index] = row;
                    Doubts.Note(row, evidence);
                    Verdicts.AddRange(Plan.Campaign.Requirements.Where(r => r.Metric == metric && Plan.Matches(@case, r.Where))
                        .Select(requirement => Verdict.Of(@case, requirement, evidence)));
                }
            }

            Shown.AddRange(rows.Where(row => row.Case < SummaryTables.MaxCases));
            yield return rows;
        }

        PairCases();
    }

    private void PairCases()
    {
        var (pairs, variants) = (Plan.Comparisons().ToList(), Plan.Design.Variants);
        foreach (var metric in Plan.Study.Metrics.Where(_ => pairs.Count > 0 || Plan.Campaign.Sensitivity))
        {
            cancellation.ThrowIfCancellationRequested();
            var values = reader.ReadAll(metric.Name);
            foreach (var (@case, baseline) in pairs)
            {
                var done = Math.Min(Runs[@case], Runs[baseline]);
                Differences.Add(Difference.Of(@case, baseline, metric, values[@case], values[baseline], done, Plan.Campaign));
            }

            foreach (var mixed in Enumerable.Range(0, Plan.CaseCount).Where(@case => Plan.Variant(@case) > Design.B))
            {
                var a = mixed - Plan.Variant(mixed);
                var outputs = OnOneTurn(metric, values[a], values[a + Design.B], values[mixed]);
                var (count, first, total) = SobolIndices.Of(outputs[0], outputs[1], outputs[2], Plan.Campaign.Dependence);
                Sensitivities.Add(new(a, metric.Name, variants[Plan.Variant(mixed)], count, first, total));
            }
        }
    }

    private static double[][] OnOneTurn(Field metric, params double[][] variants)
    {
        if (metric.Period == 0)
            return variants;
        var all = new Sample(variants.Select(values => (ReadOnlyMemory<double>)values));
        return [.. Circle.Of(all, all.Moments(), metric.Period).Unwrap(all).Chunks.Select(chunk => chunk.ToArray())];
    }
}
