using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Summaries;

/// <summary>A finished analysis as tables for people. One that has no rows is null.</summary>
internal sealed class Findings(Analysis analysis)
{
    private const int MaxRows = 120;

    private readonly Plan _plan = analysis.Plan;

    /// <summary>Failing cases come first, so that a cut never hides one.</summary>
    public TextTable? Requirements
    {
        get
        {
            var verdicts = analysis.Verdicts.OrderByDescending(verdict => verdict.Outcome).Take(MaxRows + 1).ToList();
            var notes = verdicts.Select(verdict => verdict.Note).Where(note => note != "").Distinct().ToList();
            return Table("Requirements", ["verdict", "requirement", "case", "estimate", "lower bound", "upper bound"], 3,
                verdicts.Select(string[] (v) =>
                [
                    v.Outcome.ToString().ToLowerInvariant() + (v.Note == "" ? "" : $" [{notes.IndexOf(v.Note) + 1}]"),
                    v.Requirement.ToString(), _plan.Label(v.Case), .. Figures(v),
                ]),
                [.. notes.Select((note, i) => $"[{i + 1}] {note}")]);
        }
    }

    public IReadOnlyList<TextTable> Summary { get; } =
        new SummaryTables(analysis.Plan, analysis.Shown, analysis.Conditionals).Build();

    public TextTable? Percentiles
    {
        get
        {
            var campaign = _plan.Campaign;
            var ofAllRuns = analysis.Shown.Where(row => Headline.Contains(row.Metric))
                .Select(row => (Row: row, Output: row.Metric, Levels: campaign.Percentiles));
            var levels = ConditionalSummary.PercentilesOf(campaign);
            var ofSelections = analysis.Conditionals.SelectMany(
                one => one.Rows.Take(MaxRows + 1),
                (one, row) => (Row: row, Output: $"{row.Metric}, given {one.Selection}", Levels: levels));
            var booleans = _plan.Metrics.Where(metric => metric.Kind == FieldKind.Boolean).Select(metric => metric.Name).ToHashSet();
            var shown = ofAllRuns.Concat(ofSelections)
                .Where(one => _plan.Variant(one.Row.Case) == Design.A && !booleans.Contains(one.Row.Metric))
                .Where(one => one.Levels.Count > 0 || campaign.Tolerance is not null).ToList();
            return Table("Percentiles and tolerance bounds", ["case", "output", "statistic", "value (95 % interval)"], 3,
                from one in shown
                from statistic in OrderStatistics(one.Row, one.Levels)
                select new[] { _plan.Label(one.Row.Case), one.Output, statistic.Name, statistic.Text + SummaryTables.Shortfalls(one.Row) },
                shown.Exists(one => one.Row.Missing > 0)
                    ? "[N missing]: so many runs failed or gave no value. They might have had any, and count against every bound."
                    : null,
                shown.Exists(one => one.Row.Censored > 0) ? SummaryTables.CensoredNote : null);
        }
    }

    public TextTable? Differences =>
        Table("Paired differences from "
            + $"{string.Join(", ", _plan.Campaign.Baseline.Select(s => $"{s.Parameter.Name} = {s.Parameter.Format(s.Value)}"))}",
            ["output", "case", "pairs", "mean (95 % interval)"], 2,
            analysis.Differences.Where(d => Headline.Contains(d.Metric) && d.Count > 0)
                .Select(d => new[] { d.Metric, _plan.Label(d.Case), $"{d.Count:N0}{Missing(d.Missing)}", Text(d) }),
            Notes(analysis.Differences.Where(d => Headline.Contains(d.Metric)).Select(d => d.Caution)));

    public TextTable? Sensitivities => Table("Sobol indices", ["output", "case", "input", "replicates used", "first order", "total"], 3,
        analysis.Sensitivities.Where(s => Headline.Contains(s.Metric)).Select(s => new[]
        {
            s.Metric, _plan.Label(s.Case), s.Input, $"{s.Count:N0} of {_plan.Campaign.Replicates:N0}", Share(s.First), Share(s.Total),
        }),
        analysis.Sensitivities.Any(s => Headline.Contains(s.Metric) && s.Caution == Caution.Skewed) ? SummaryTables.DoubtNote : null,
        analysis.Sensitivities.Any(s => Headline.Contains(s.Metric) && s.IsCensored)
            ? "Some runs are censored, so the indices describe the recorded values and not the true ones."
            : null);

    public TextTable? Failures =>
        Table($"Failed runs: {analysis.Failures.Total:N0} of {analysis.Done:N0}, left out of the statistics",
            ["runs", "first run", "reason"], 3,
            analysis.Failures.ByReason.Select(group => new[] { group.Count.ToString("N0"), group.FirstRun.ToString(), group.Reason }));

    public IEnumerable<TextTable> Rare => RareTables.ForPeople(_plan, analysis.Rare);

    /// <summary>The tables that the study wants printed.</summary>
    public IEnumerable<TextTable> Listings =>
        from listing in _plan.Study.Figures.OfType<Listing>()
        from first in analysis.FirstRuns.Where(run => run.Rows.Contains(listing.Table)).Take(1)
        let label = _plan.Label(first.Id.Case)
        select Listed(
            listing, $"{listing.Title}, run {first.Id.Number}{(label == "" ? "" : $" ({label})")}", [.. first.Rows[listing.Table]])!;

    /// <summary>
    /// The outputs that the campaign names; or else its formulas, and then the study's choice or the first few that have values.
    /// </summary>
    public IReadOnlyList<string> Headline { get; } = NamedOutputs(analysis.Plan) is [_, ..] named ? named :
    [
        .. analysis.Plan.Campaign.Formulas.Select(formula => formula.Name).Reverse()
            .Concat(analysis.Plan.Study.Figures.OfType<Headline>()
                .FirstOrDefault()?.Outputs ?? analysis.Plan.Study.Metrics.Select(metric => metric.Name))
            .Intersect(analysis.Shown.Where(row => row.Count > 0).Select(row => row.Metric)).Take(4),
    ];

    public IEnumerable<TextTable> All =>
        Summary.Concat(Listings).Concat(Rare).Concat(
            new[] { analysis.Solutions.Table, Percentiles, Differences, Sensitivities, Requirements, Failures }.OfType<TextTable>());

    public static List<string> NamedOutputs(Plan plan) =>
        [.. plan.Campaign.Plots.SelectMany(plot => plot.Metrics).Concat(plan.Campaign.Requirements.Select(r => r.Metric))
            .Concat(plan.Campaign.Show.SelectMany(table => table.Metrics))
            .Append(plan.Campaign.Rare?.Metric).Append(plan.Campaign.Solve?.Metric).Intersect(plan.Metrics).Select(metric => metric!.Name)];

    /// <summary>Null if there are no rows.</summary>
    public static TextTable? Listed(Listing listing, string title, List<object> records)
    {
        var columns = listing.Table.Fields.Select(field => Columns.Column.Of(field, records, record => record)).ToList();
        var rows = Enumerable.Range(0, columns[0].Values.Length).Select(row => columns.Select(one => Cell(one, row)).ToArray());
        return Table(title, [.. columns.Select(one => one.Name)], 1, rows);

        static string Cell(Columns.Column column, int row) => column.Values.GetValue(row) is double value
            ? value.ToString(column.Name.Contains("sigma", StringComparison.Ordinal)
                || column.Name.StartsWith("residual", StringComparison.Ordinal) ? "G3"
                : Math.Abs(value) < 100 ? "G6" : "G11").Replace("E", "e")
            : column.Text(row) ?? "-";
    }

    private static string Figure(double value, Estimate within) =>
        SummaryTables.Figure(value, within.High - within.Low is > 0 and var width ? width : 1e-3 * Math.Abs(within.Value));

    private static string[] Figures(Verdict v) => v.IsFromSearch
        ? [$"event: {RareTables.Figure(v.Bounds.Value)}", RareTables.Figure(v.Bounds.Low), RareTables.Figure(v.Bounds.High)]
        : v.Requirement.Metric.Kind == FieldKind.Boolean
        ? Rates.AsFractions(v.Bounds)
        : [Figure(v.Bounds.Value, v.Bounds), Figure(v.Bounds.Low, v.Bounds), Figure(v.Bounds.High, v.Bounds)];

    private IEnumerable<(string Name, string Text)> OrderStatistics(MetricSummary row, IReadOnlyList<double> percentiles)
    {
        foreach (var (percent, estimate) in percentiles.Zip(row.Percentiles))
            yield return ($"percentile {percent}", Text(estimate));
        if (_plan.Campaign.Tolerance is { } tolerance)
            yield return ($"tolerance {tolerance.Coverage}/{tolerance.Confidence}", Bounds(row));
    }

    private static string Missing(long runs) => runs > 0 ? $" [{runs:N0} missing]" : "";

    private static string Mark(Estimate e) => e.IsDoubtful ? SummaryTables.DoubtMark : "";

    private static string?[] Notes(IEnumerable<Caution> cautions) => [.. cautions.Select(SummaryTables.NoteOn).Distinct()];

    private static string Text(Estimate e) =>
        double.IsNaN(e.Value) ? "-" : $"{Figure(e.Value, e)} ({Figure(e.Low, e)} to {Figure(e.High, e)}){Mark(e)}";

    private static string Text(Difference d) => d.Caution switch
    {
        Caution.Constant => $"{Figure(d.Mean.Value, d.Mean)} (constant)",
        Caution.AllRound => "all round",
        Caution.Censored => $"{Text(d.Mean)} [censored]",
        _ => Text(d.Mean),
    };

    private static string Bounds(MetricSummary s) =>
        (SummaryTables.Figure(s.Tolerance.Low, s.Std), SummaryTables.Figure(s.Tolerance.High, s.Std)) switch
        {
            ("-", "-") => s.Missing + s.Censored > 0 ? "no bound" : "too few runs",
            ("-", var high) => $"up to {high}",
            (var low, "-") => $"from {low}",
            var (low, high) => $"{low} to {high}",
        };

    private static string Share(Estimate e) =>
        double.IsNaN(e.Value) ? "no variance"
        : double.IsNaN(e.Low) ? $"{e.Value:0.000} (no change seen)"
        : $"{e.Value:0.000} ({e.Low:0.000} to {e.High:0.000}){Mark(e)}";

    private static TextTable? Table(string title, string[] header, int labels, IEnumerable<string[]> rows, params string?[] notes)
    {
        var some = rows.Take(MaxRows + 1).ToList();
        var cut = some.Count > MaxRows ? "Only the first rows are shown; the Parquet files have them all." : null;
        return some is []
            ? null
            : new(title, header, [.. some.Take(MaxRows)], labels, string.Join('\n', notes.Append(cut).OfType<string>()));
    }
}
