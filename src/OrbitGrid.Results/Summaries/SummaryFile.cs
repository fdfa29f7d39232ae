using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;

namespace OrbitGrid.Results.Summaries;

/// <summary>The columns of summary.parquet and conditional.parquet.</summary>
internal static class SummaryFile
{
    public const string Key = "summary.parquet", ConditionalKey = "conditional.parquet";

    /// <summary>Which variant of a sensitivity design each row is; no column if there is none.</summary>
    public static IEnumerable<Column> DesignColumn<T>(Plan plan, IReadOnlyList<T> rows, Func<T, int> @case) =>
        plan.Campaign.Sensitivity ? [Column.Text("design", rows, row => plan.Design.Variants[plan.Variant(@case(row))])] : [];

    /// <summary>The case's number and the parameters that tell it apart.</summary>
    public static IEnumerable<Column> CaseColumns<T>(Plan plan, IReadOnlyList<T> rows, Func<T, int> @case)
    {
        var parameters = rows.Select(@case).Distinct().ToDictionary(number => number, plan.Nominal);
        return
        [
            Column.Integer("case", rows, row => @case(row)),
            .. plan.CaseParameters.Select(parameter => Column.Of(parameter, rows, row => parameters[@case(row)])),
        ];
    }

    // A parameter may bear the name of one of our columns, and then keeps it.
    public static Column[] ByCase<T>(Plan plan, List<T> rows, Func<T, int> @case, Func<List<T>, Column[]> columns)
    {
        Column[] swept = [.. CaseColumns(plan, rows, @case)];
        return [.. swept, .. columns(rows).Select(Renamed)];

        Column Renamed(Column ours) => swept.Any(other => other.Name == ours.Name)
            ? Renamed(ours with { Name = ours.Name + "_", Meaning = ours.Meaning })
            : ours;
    }

    public static Column CautionColumn<T>(IReadOnlyList<T> rows, Func<T, Caution> caution) =>
        Column.Text("caution", rows, row => caution(row) is var kind and not Caution.None ? Names.Kebab(kind.ToString()) : null);

    public static IReadOnlyList<Column> Columns(Plan plan, IReadOnlyList<MetricSummary> all) =>
        ByCase(plan, [.. all], row => row.Case, rows =>
        [
            .. DesignColumn(plan, rows, row => row.Case),
            Column.Text("metric", rows, row => row.Metric),
            Column.Integer("count", rows, row => row.Count),
            Column.Integer("failed", rows, row => row.Failed),
            .. Statistics(plan.Campaign, plan.Campaign.Percentiles, rows),
            .. plan.Campaign.Stop is null ? [] : new[] { Column.Flag("stop_met", rows, row => row.MeetsStop) },
            Column.Integer("censored", rows, row => row.Censored),
        ]);

    /// <summary>The columns of conditional.parquet: the same statistics, over the runs that each selection takes.</summary>
    public static Column[] ConditionalColumns(Plan plan, IEnumerable<ConditionalSummary> conditionals)
    {
        var all = conditionals.SelectMany(one => one.Rows, (one, row) => (one.Selection, Row: row)).OrderBy(one => one.Row.Case).ToList();
        var rows = all.ConvertAll(one => one.Row);
        return ByCase(plan, rows, row => row.Case, _ =>
        [
            Column.Text("metric", rows, row => row.Metric),
            Column.Text("given", all, one => one.Selection.Text),
            Column.Integer("count", rows, row => row.Count),
            .. Statistics(plan.Campaign, ConditionalSummary.PercentilesOf(plan.Campaign), rows),
            Column.Integer("censored", rows, row => row.Censored),
        ]);
    }

    private static IEnumerable<Column> Statistics(Campaign campaign, IReadOnlyList<double> percentiles, List<MetricSummary> rows)
    {
        IEnumerable<Column> columns =
        [
            Column.Real("mean", rows, row => row.Mean),
            Column.Real("std", rows, row => row.Std),
            Column.Real("min", rows, row => row.Min),
            Column.Real("p05", rows, row => row.P05),
            Column.Real("median", rows, row => row.Median),
            Column.Real("p95", rows, row => row.P95),
            Column.Real("max", rows, row => row.Max),
            Column.Real("ci_low", rows, row => row.CiLow),
            Column.Real("ci_high", rows, row => row.CiHigh),
            Column.Real("p99", rows, row => row.P99),
            .. percentiles.SelectMany(Percentile),
            .. campaign.Tolerance is null ? [] : new[]
            {
                Column.Real("tolerance_low", rows, row => row.Tolerance.Low),
                Column.Real("tolerance_high", rows, row => row.Tolerance.High),
            },
            Column.Integer("missing", rows, row => row.Missing),
            CautionColumn(rows, row => row.Caution),
        ];

        // A chosen percentile may be one of the usual ones.
        return columns.DistinctBy(column => column.Name);

        IEnumerable<Column> Percentile(double percent, int i)
        {
            var name = "p" + percent.ToString("00.###############").Replace('.', '_');
            return
            [
                Column.Real(name, rows, row => row.Percentiles[i].Value),
                Column.Real(name + "_low", rows, row => row.Percentiles[i].Low),
                Column.Real(name + "_high", rows, row => row.Percentiles[i].High),
            ];
        }
    }
}
