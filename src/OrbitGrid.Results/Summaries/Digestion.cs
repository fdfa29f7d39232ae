using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Reports;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Summaries;

/// <summary>
/// Works out everything about one output, from one reading of its runs and one more for each selection of them. Outputs
/// are independent, so silos share them out.
/// </summary>
internal sealed class Digestion(Plan plan, Field metric, CancellationToken cancellation)
{
    private readonly MetricFindings _findings = new();

    public static async Task<Digest> OfAsync(
        PartReader reader, Field metric, CancellationToken cancellation, int memoryValues = CaseValues.MemoryValues)
    {
        var campaign = reader.Campaign.Plan.Campaign;
        var digestion = new Digestion(reader.Campaign.Plan, metric, cancellation);
        using var all = await ReadAsync(metric, selection: null);
        foreach (var (number, conditional) in campaign.Conditionals.Index().Where(one => one.Item.Metric == metric))
        {
            using var selected = await ReadAsync(metric, conditional.Selection);
            selected.CirclesOfCases = metric.Period > 0 ? all.WrappingCircles(metric.Period) : null;
            digestion.SummariseSelection(number, conditional.Selection, selected);
        }

        foreach (var formula in LongWayWarning.FormulasToCheck(campaign, metric))
        {
            using var flags = await ReadAsync(LongWayWarning.TestOf(formula), selection: null);
            var cases = Enumerable.Range(0, flags.Runs.Length);
            if (cases.Any(@case => flags[@case].Values.Count(flag => flag == 1) > 0))
                digestion._findings.Warnings.Add(LongWayWarning.TextOf(formula));
        }

        return digestion.Summarise(all);

        Task<CaseObservations> ReadAsync(Field field, Selection? selection) =>
            CaseObservations.ReadAsync(reader, field, selection, cancellation, memoryValues);
    }

    private Digest Summarise(CaseObservations all)
    {
        var rows = new Spool(memoryBytes: 1 << 20);
        using var writer = new BinaryWriter(rows, Encoding.UTF8, leaveOpen: true);
        var requirements = RequirementsOn(selection: null);
        List<MetricSummary> shown = [];
        for (var @case = 0; @case < plan.CaseCount; @case++)
        {
            cancellation.ThrowIfCancellationRequested();
            var evidence = new Evidence(metric, all[@case], plan.CampaignOf(@case));
            var row = MetricSummary.Of(@case, evidence, failed: 0, plan.Campaign);
            Digest.WriteRow(writer, row);
            if (@case < SummaryTables.MaxCases)
                shown.Add(row);
            _findings.IsUndeclaredAngle |= Doubts.IsUndeclaredAngle(evidence);
            Judge(@case, evidence, requirements);
        }

        CompareCases(all);
        ShareOutVariance(all);
        _findings.Sketch = Sketch.Of(plan, metric, shown, all);
        rows.Position = 0;
        return new Digest(_findings, rows);
    }

    /// <param name="number">Its index among the campaign's <see cref="Campaign.Conditionals"/>.</param>
    private void SummariseSelection(int number, Selection selection, CaseObservations selected)
    {
        var wanted = plan.Campaign with { Percentiles = ConditionalSummary.PercentilesOf(plan.Campaign), Stop = null };
        var requirements = RequirementsOn(selection);
        List<MetricSummary> rows = [];
        foreach (var @case in Enumerable.Range(0, plan.CaseCount).Where(@case => plan.Variant(@case) == Design.A))
        {
            cancellation.ThrowIfCancellationRequested();
            var evidence = new Evidence(metric, selected[@case], plan.CampaignOf(@case));
            rows.Add(MetricSummary.Of(@case, evidence, failed: 0, wanted));
            Judge(@case, evidence, requirements);
        }

        _findings.Conditionals.Add(new(number, rows, Sketch.OfSelection(plan, metric, selection, rows, selected)));
    }

    // A requirement on the rare event's chance is judged from the plain runs too, in case the search cannot decide it.
    private List<(int Index, Requirement Item)> RequirementsOn(Selection? selection) =>
    [
        .. plan.Campaign.Requirements.Index().Where(one => one.Item.Selection == selection
            && (one.Item.Metric == RareRule.Chance ? plan.Campaign.Rare!.Metric : one.Item.Metric) == metric),
    ];

    private void Judge(int @case, Evidence evidence, List<(int Index, Requirement Item)> requirements)
    {
        foreach (var (number, requirement) in requirements.Where(one => plan.Matches(@case, one.Item.Where)))
        {
            var judged = requirement.Metric == RareRule.Chance ? plan.Campaign.Rare!.EventsIn(evidence) : evidence;
            _findings.Verdicts.Add(NumberedVerdict.Of(Verdict.Of(@case, requirement, judged), number));
        }
    }

    private void CompareCases(CaseObservations all)
    {
        var replicates = plan.Campaign.Replicates;
        foreach (var (@case, baseline) in plan.Comparisons())
        {
            cancellation.ThrowIfCancellationRequested();
            var pairs = Math.Min(all.Runs[@case], all.Runs[baseline]);
            var changes = all.CopyOf(@case, replicates).Minus(all[baseline], pairs, replicates, metric.Period);
            _findings.Differences.Add(Difference.Of(@case, baseline, metric, changes, plan.CampaignOf(@case)));
        }
    }

    private void ShareOutVariance(CaseObservations all)
    {
        foreach (var mixed in Enumerable.Range(0, plan.CaseCount).Where(@case => plan.Variant(@case) > Design.B))
        {
            cancellation.ThrowIfCancellationRequested();
            var a = mixed - plan.Variant(mixed);
            int[] variants = [a, a + Design.B, mixed];
            var outputs = OnOneTurn(Array.ConvertAll(variants, @case => all[@case].Values.ToArray(plan.Campaign.Replicates)));
            var (count, first, total) = SobolIndices.Of(outputs[0], outputs[1], outputs[2], plan.Campaign.Dependence);
            _findings.Sensitivities.Add(new(a, metric.Name, plan.Design.Variants[plan.Variant(mixed)], count, first, total)
            {
                IsCensored = variants.Any(@case => all[@case].CountCensored() > 0),
            });
        }
    }

    private double[][] OnOneTurn(double[][] variants)
    {
        if (metric.Period == 0)
            return variants;
        var all = new Sample(variants.Select(values => (ReadOnlyMemory<double>)values));
        return [.. Circle.Of(all, all.Moments(), metric.Period).Unwrap(all).Chunks.Select(chunk => chunk.ToArray())];
    }
}
