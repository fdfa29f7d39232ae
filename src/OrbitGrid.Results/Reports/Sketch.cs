using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <param name="Edges">Of the histogram's bins; none if the output does not vary in this case.</param>
/// <param name="Shares">Of the runs in each bin, in per cent.</param>
/// <param name="Cumulative">Values, with the per cent of the runs at or below each.</param>
/// <param name="RunningMean">The mean after each doubling of the replicates.</param>
/// <param name="First">The first replicates' values.</param>
internal sealed record CaseSketch(
    int Case, bool IsLogarithmic, double[] Edges, double[] Shares, List<(double X, double Y)> Cumulative,
    List<(double X, Estimate Y)> RunningMean, double[] First);

/// <summary>What the report draws of one output's values. It is small however many runs there are.</summary>
internal sealed record Sketch
{
    public const int MostCases = 8, FewestRuns = 8;

    private const int Bins = 36, WorstRuns = 5, FirstRuns = 600, PooledRuns = 2400, MostPooledCases = 300;

    /// <summary>Those of <see cref="CasesOf"/>.</summary>
    public List<CaseSketch> Cases { get; init; } = [];

    /// <summary>The runs at the bad end, worst first.</summary>
    public List<(long Run, double Value)> Worst { get; init; } = [];

    /// <summary>For a figure that pools the cases: the first values of all, or of some hundreds from all over the campaign.</summary>
    public Dictionary<int, double[]> Pooled { get; init; } = [];

    /// <summary>For the output of a rare event, in the first cases: values, with the share of the plain runs beyond each.</summary>
    public Dictionary<int, List<(double X, double Y)>> Tails { get; init; } = [];

    /// <summary>For the same output: the chance of the event in each case by the plain runs, with very wide bounds.</summary>
    public Dictionary<int, Estimate> PlainChances { get; init; } = [];

    /// <summary>All the cases that match, or some from all over them.</summary>
    public static List<int> CasesOf(Plan plan, int most = MostCases, IReadOnlyList<Setting>? among = null)
    {
        var all =
            Enumerable.Range(0, Math.Min(plan.CaseCount, SummaryTables.MaxCases)).Where(@case => plan.Matches(@case, among ?? [])).ToList();
        return all.Count <= most ? all : [.. Enumerable.Range(0, most).Select(i => all[i * (all.Count - 1) / (most - 1)])];
    }

    /// <summary>The bad end is the one that a requirement or a rare event names, or else the high one.</summary>
    public static bool IsLowWorst(Plan plan, Field metric) =>
        plan.Campaign.Requirements.Any(requirement => requirement.Metric == metric && requirement.AtLeast)
        || (plan.Campaign.Rare is { IsAbove: false } rare && rare.Metric == metric);

    public static Sketch Of(Plan plan, Field metric, IReadOnlyList<MetricSummary> shown, CaseObservations all)
    {
        var sketch = new Sketch();
        var scatters =
            plan.Study.Figures.OfType<ScatterFigure>().Where(one => new[] { one.X, one.Y, one.Marked }.Contains(metric.Name)).ToList();
        var pooled = scatters.Exists(figure => figure.Diagonal is not null) ? CasesOf(plan, MostPooledCases) : [];
        foreach (var @case in pooled)
            sketch.Pooled[@case] = all[@case].Values.ToArray(Math.Min(all.Runs[@case], Math.Min(FirstRuns, PooledRuns / pooled.Count)));
        if (plan.Campaign.Rare is { } rare && rare.Metric == metric)
            sketch.AddTails(plan, rare, all);
        if (Findings.NamedOutputs(plan) is [_, ..] named && !named.Contains(metric.Name) && scatters is [])
            return sketch;

        var cases = plan.Campaign.Plots.Where(plot => plot.Metrics.Contains(metric))
            .SelectMany(plot => CasesOf(plan, among: plot.Where)).Union(CasesOf(plan));
        var sign = IsLowWorst(plan, metric) ? -1 : 1;
        return sketch with
        {
            Cases = [.. cases.Select(@case => CaseOf(plan, metric, shown[@case], Unwrapped(plan, metric, all[@case])))],
            Worst = metric.Kind == FieldKind.Boolean ? [] : WorstOf(plan, sign, @case => Unwrapped(plan, metric, all[@case]).Values),
        };
    }

    /// <summary>The sketch of an output's selected runs, in the cases of the plots that have this selection.</summary>
    public static Sketch OfSelection(Plan plan, Field metric, Selection selection, List<MetricSummary> rows, CaseObservations selected)
    {
        var cases = plan.Campaign.Plots.Where(plot => plot.Selection == selection && plot.Metrics.Contains(metric))
            .SelectMany(plot => CasesOf(plan, among: plot.Where)).ToHashSet();
        var drawn = rows.Where(row => cases.Contains(row.Case));
        return new() { Cases = [.. drawn.Select(row => CaseOf(plan, metric, row, Unwrapped(plan, metric, selected[row.Case])))] };
    }

    public static Estimate MeanOf(MetricSummary row) => new(row.Caution == Caution.AllRound ? double.NaN : row.Mean, row.CiLow, row.CiHigh);

    private static Observations Unwrapped(Plan plan, Field metric, Observations runs) =>
        metric.Period == 0 ? runs : runs with { Values = new Evidence(metric, runs, plan.Campaign).Values };

    private static CaseSketch CaseOf(Plan plan, Field metric, MetricSummary row, Observations runs)
    {
        var sample = runs.Values;
        double[] first = [.. sample.Take(FirstRuns).Chunks.SelectMany(chunk => chunk.ToArray())];
        if (row.Count < FewestRuns || !Chart.Varies([row.Min, row.Max], 1e-6))
            return new(row.Case, false, [], [], [], [], first);
        var means = RunningMean(plan, metric, runs, row);
        if (metric.Kind == FieldKind.Boolean)
            return new(row.Case, false, [], [], [], means, first);

        var asked = plan.Campaign.Plots.FirstOrDefault(plot => plot.X is null && plot.Y == metric)?.Log?.Contains('x');
        var isLogarithmic = metric.Period == 0
            && row.Min > 0 && (asked ?? (row.P99 > 15 * row.Median && ChartAxis.ScaleFor([row.Min, row.Max]) == Scale.Log));
        var (edges, shares) =
            Histogram(sample, row, isLogarithmic, Array.TrueForAll(first, value => double.IsInteger(value) || double.IsNaN(value)));
        var ranks = Enumerable.Range(0, 101).Select(k => k * (row.Count - 1) / 100).Distinct().ToArray();
        return new(row.Case, isLogarithmic, edges, shares,
            [.. sample.Ranked(row.Count, ranks).Zip(ranks, (value, rank) => (value, 100.0 * (rank + 1) / row.Count))], means, first);
    }

    private static (double[] Edges, double[] Shares) Histogram(Sample sample, MetricSummary row, bool isLogarithmic, bool isWhole)
    {
        var (from, to) = isLogarithmic ? (Math.Log(row.Min), Math.Log(row.Max)) : (row.Min, row.Max);
        var bins = Math.Min(Bins, (int)Math.Sqrt(row.Count) + 1);
        var width = (to - from) / bins;

        // Whole numbers get bins of whole width, or some would hold more values than their neighbours.
        if (isWhole && !isLogarithmic)
        {
            width = Math.Ceiling((to - from + 1) / bins);
            bins = (int)((to - from) / width) + 1;
            from -= 0.5;
        }

        var shares = new double[bins];
        foreach (var chunk in sample.Chunks)
        {
            foreach (var value in chunk.Span)
            {
                if (!double.IsNaN(value))
                    shares[Math.Clamp((int)(((isLogarithmic ? Math.Log(value) : value) - from) / width), 0, bins - 1)]++;
            }
        }

        return ([.. Enumerable.Range(0, bins + 1).Select(i => isLogarithmic ? Math.Exp(from + i * width) : from + i * width)],
            Array.ConvertAll(shares, count => 100 * count / row.Count));
    }

    private static List<(double, Estimate)> RunningMean(Plan plan, Field metric, Observations runs, MetricSummary whole)
    {
        List<(double, Estimate)> points = [];
        for (long replicates = FewestRuns; replicates < Math.Min(whole.Count, 1 << 22); replicates *= 2)
            points.Add((replicates, new Evidence(metric, runs.Take(replicates), plan.CampaignOf(whole.Case)).Mean()));
        return [.. points, (whole.Count + whole.Missing, MeanOf(whole))];
    }

    private static List<(long, double)> WorstOf(Plan plan, int sign, Func<int, Sample> sampleOf)
    {
        PriorityQueue<long, double> worst = new();
        var mildest = double.NegativeInfinity;
        for (var @case = 0; @case < plan.CaseCount; @case++)
        {
            var replicate = -1L;
            foreach (var chunk in sampleOf(@case).Chunks)
            {
                foreach (var value in chunk.Span)
                {
                    replicate++;
                    if (!(sign * value > mildest))
                        continue;
                    worst.Enqueue(plan.Id(@case, replicate).Number, sign * value);
                    if (worst.Count > WorstRuns)
                        worst.Dequeue();
                    if (worst.Count == WorstRuns)
                        worst.TryPeek(out _, out mildest);
                }
            }
        }

        return [.. worst.UnorderedItems.OrderByDescending(run => run.Priority)
            .ThenBy(run => run.Element).Select(run => (run.Element, sign * run.Priority))];
    }

    /// <summary>At ranks from the event's end that grow by half. Runs without a value lie beyond all.</summary>
    private static List<(double, double)> Tail(Sample sample, long runs, RareRule rare)
    {
        var count = sample.Moments().Count;
        long[] beyond =
            [.. Enumerable.Range(0, 60).Select(k => (long)Math.Round(Math.Pow(1.5, k))).Distinct().TakeWhile(rank => 2 * rank <= count)];
        var values = beyond is [] ? [] : sample.Ranked(count, Array.ConvertAll(beyond, rank => rare.IsAbove ? count - rank : rank - 1));
        return [..
            from point in values.Zip(beyond).DistinctBy(point => point.First)
            let isTied = values.Count(other => other == point.First) > 1
            select (point.First, (double)(isTied ? runs - CountWithin(sample, rare, point.First) : point.Second + runs - count) / runs)];
    }

    private static long CountWithin(Sample sample, RareRule rare, double limit) =>
        sample.Count(value => rare.Signed(value) <= rare.Signed(limit));

    private void AddTails(Plan plan, RareRule rare, CaseObservations all)
    {
        foreach (var @case in RareSearch.Cases(plan))
        {
            var evidence = new Evidence(rare.Metric, all[@case], plan.CampaignOf(@case));
            if (Tails.Count < SearchCharts.MostCases)
                Tails[@case] = Tail(evidence.Values, evidence.Runs, rare);
            PlainChances[@case] = rare.EventsIn(evidence).MeanOfAll(RareFindings.ContradictionTail);
        }
    }
}
