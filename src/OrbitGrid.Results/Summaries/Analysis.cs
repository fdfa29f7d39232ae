using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Summaries;

/// <summary>A case less its baseline, over the replicates that have the output in both.</summary>
internal sealed record Difference(int Case, int Baseline, string Metric, long Count, Estimate Mean);

/// <param name="Input">A dispersed parameter, or "noise" for the study's own random draws.</param>
/// <param name="Count">The replicates used: those with the output in all three variants that this input needs.</param>
internal sealed record Sensitivity(int Case, string Metric, string Input, long Count, Estimate First, Estimate Total);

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

    /// <summary>The rows of the first cases. This and the lists below fill as <see cref="Summaries"/> is read to its end.</summary>
    public List<MetricSummary> Shown { get; } = [];

    public List<Verdict> Verdicts { get; } = [];

    public List<Difference> Differences { get; } = [];

    public List<Sensitivity> Sensitivities { get; } = [];

    public static async Task<Analysis> OfAsync(StoredCampaign campaign, IReadOnlyList<RunRange> ranges, CancellationToken cancellation) =>
        new(campaign, ranges, await Failures.ReadAsync(campaign, ranges), new SampleReader(campaign, ranges), cancellation);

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
                    var row = rows[(@case - first) * metrics.Count + index] =
                        MetricSummary.Of(@case, metric, sample, failures.ByCase[@case], Plan.Campaign);
                    Verdicts.AddRange(Plan.Campaign.Requirements.Where(r => r.Metric == metric && Plan.Matches(@case, r.Where))
                        .Select(requirement => Verdict.Of(requirement, row, sample, Plan.Campaign.Sampling)));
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
                var sample = new Sample(values[@case].Zip(values[baseline], (ours, theirs) => ours - theirs).ToArray());
                var (count, mean, std, _, _) = sample.Moments();
                var (low, high) =
                    sample.MeanInterval(count, mean, std, grouped: Plan.Campaign.Sampling != Campaigns.Definition.Sampling.Random);
                Differences.Add(new(@case, baseline, metric.Name, count, new(mean, low, high)));
            }

            foreach (var mixed in Enumerable.Range(0, Plan.CaseCount).Where(@case => Plan.Variant(@case) > Design.B))
            {
                var a = mixed - Plan.Variant(mixed);
                var (count, first, total) = SobolIndices.Of(values[a], values[a + Design.B], values[mixed]);
                Sensitivities.Add(new(a, metric.Name, variants[Plan.Variant(mixed)], count, first, total));
            }
        }
    }
}
