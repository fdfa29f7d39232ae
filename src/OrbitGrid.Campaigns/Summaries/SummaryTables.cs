using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>Lays a summary out as the campaign's <c>show:</c> asks, or else case by case.</summary>
/// <param name="conditionals">The rows of the outputs whose tables select runs.</param>
internal sealed class SummaryTables(Plan plan, IEnumerable<MetricSummary> summaries, IEnumerable<ConditionalSummary> conditionals)
{
    /// <summary>How many cases are read for display; summary.parquet has them all.</summary>
    public const int MaxCases = 2000;

    /// <summary>Stands beside an interval whose confidence is not assured.</summary>
    public const string DoubtMark = "*";

    public const string DoubtNote =
        "* Too few runs for so skewed an output, or so rare an input: the interval may not hold. Add replicates.";

    public const string CensoredNote =
        "censored: the recorded value is only a bound, as a lifetime is when the flight ends first. Intervals allow for that.";

    private const string ConstantNote = "constant: every run gave this value, which sets no bound on a rare other one.";

    private const int MaxRows = 200;
    private const int MaxColumns = 16;

    private readonly List<CaseSummary> _cases = ByCase(plan, summaries);

    public IReadOnlyList<TextTable> Build() =>
        plan.Campaign.Show.Select(Pivot).OfType<TextTable>().ToList() is [_, ..] tables ? tables : [CaseByCase()];

    /// <summary>What stands under a table that shows an interval with this caution.</summary>
    public static string? NoteOn(Caution caution) => caution switch
    {
        Caution.Skewed or Caution.RareInput => DoubtNote,
        Caution.Constant => ConstantNote,
        Caution.Censored => CensoredNote,
        _ => null,
    };

    /// <summary>A number with the digits that its scatter makes meaningful.</summary>
    public static string Figure(double value, double scatter = double.NaN)
    {
        if (!double.IsFinite(value))
            return "-";
        var digits = scatter > 0 && value != 0
            ? Math.Clamp((int)Math.Floor(Elementary.Log10(Math.Abs(value))) - (int)Math.Floor(Elementary.Log10(scatter)) + 2, 3, 12)
            : 10;
        var rounded = double.Parse(value.ToString("G" + digits));
        return Math.Abs(rounded) is 0 or (>= 1e-4 and < 1e12) ? rounded.ToString("0.###############") : rounded.ToString("0.###########e0");
    }

    /// <summary>What follows a figure that some runs lack, or know only a bound on.</summary>
    public static string Shortfalls(MetricSummary row) =>
        (row.Missing > 0 ? $" [{row.Missing:N0} missing]" : "") + (row.Censored > 0 ? $" [{row.Censored:N0} censored]" : "");

    private static List<CaseSummary> ByCase(Plan plan, IEnumerable<MetricSummary> rows) =>
    [
        .. rows.Where(row => row.Case < MaxCases && plan.Variant(row.Case) == Design.A).GroupBy(row => row.Case)
            .Select(group => new CaseSummary(group.Key, plan.Nominal(group.Key), [.. group])),
    ];

    private TextTable CaseByCase()
    {
        var labels = plan.CaseParameters;
        var rows =
            from @case in _cases
            let shown = @case.Metrics.Where(s => s.Count > 0).DefaultIfEmpty(@case.Metrics[0]).ToList()
            from s in shown
            select (IReadOnlyList<string>)
            [
                .. labels.Select(parameter => s == shown[0] ? @case.Label(parameter) : ""), s.Metric,
                .. plan.Campaign.Replicates == 1 ? [SingleValue(s)] : Statistics(s),
            ];
        string[] figures = plan.Campaign.Replicates == 1
            ? ["value"]
            : ["count", "mean", "95 % interval", "std", "p05", "median", "p95", "p99"];
        var cautions = _cases.SelectMany(@case => @case.Metrics).Select(s => s.Caution).ToHashSet();
        var notes = cautions.Order().Select(NoteOn).Distinct();
        return Shorten(
            new TextTable("", [.. labels.Select(parameter => parameter.Name), "output", .. figures], [.. rows.Take(MaxRows + 1)],
                labels.Count + 1, string.Join('\n', notes.OfType<string>())));
    }

    private static string SingleValue(MetricSummary s) =>
        s.Failed > 0 ? "failed" : s.Censored > 0 ? $"{Figure(s.Mean)} (censored)" : Figure(s.Mean);

    private string[] Statistics(MetricSummary s)
    {
        var count = s.Missing > 0 ? $"{s.Count} of {s.Count + s.Missing}" : s.Count.ToString();
        count += s.Censored > 0 ? $", {s.Censored} censored" : "";
        string[] spread = [Figure(s.Std, s.Std), Figure(s.P05, s.Std), Figure(s.Median, s.Std), Figure(s.P95, s.Std), Figure(s.P99, s.Std)];
        if (plan.Metrics.Single(metric => metric.Name == s.Metric).Kind == FieldKind.Boolean)
        {
            var rate = Rates.AsFractions(new Estimate(s.Mean, s.CiLow, s.CiHigh));
            return [count, rate[0], s.Count == 0 ? "-" : $"{rate[1]} to {rate[2]}", .. spread];
        }

        if (s.Count > 1 && s.Min == s.Max)
            return [count, Figure(s.Mean), s.Censored > 0 ? "censored" : "constant", "0", "", "", "", ""];
        if (s.Caution == Caution.AllRound)
            return [count, "-", "all round", .. spread];
        var halfWidth = s.Censored > 0 ? s.Std / Math.Sqrt(s.Count) : (s.CiHigh - s.CiLow) / 2;
        var interval = $"{Figure(s.CiLow, halfWidth)} to {Figure(s.CiHigh, halfWidth)}{(NoteOn(s.Caution) == DoubtNote ? DoubtMark : "")}";
        return [count, Figure(s.Mean, halfWidth), s.Count < 2 ? "-" : interval, .. spread];
    }

    private TextTable? Pivot(PivotTable table)
    {
        var all = table.Selection is null ? _cases
            : ByCase(plan, conditionals.Where(one => one.Selection == table.Selection).SelectMany(one => one.Rows));
        var cases = all.FindAll(@case => plan.Matches(@case.Case, table.Where));
        if (cases.Count == 0 || table.Metrics.Count == 0)
            return null;
        if (table is { Reaches: { } level, Columns: { } swept })
            return Crossings(table, cases, swept, level);

        var across = table.Columns is { } wanted && plan.Campaign.Dispersions.All(dispersion => dispersion.Parameter != wanted)
            && cases.DistinctBy(@case => @case.Label(wanted)).Count() <= MaxColumns ? wanted : null;
        var down = plan.CaseParameters.Where(parameter =>
            parameter != across && cases.DistinctBy(@case => @case.Label(parameter)).Count() > 1).ToList();
        var columns = cases.Select(Column).Distinct().ToList();
        var rows =
            from metric in table.Metrics
            from row in cases.GroupBy(@case => string.Join('\n', down.Select(@case.Label))).Index()
            select (IReadOnlyList<string>)
            [
                row.Index == 0 ? metric.Name : "", .. down.Select(row.Item.First().Label),
                .. columns.Select(column =>
                    row.Item.FirstOrDefault(@case => Column(@case) == column) is { } @case ? Cell(metric, @case) : ""),
            ];
        var title = across is null ? table.Title : $"{table.Title}{(table.Title == "" ? "By" : ", by")} {across.Name}";
        var note = plan.Campaign.Replicates == 1 ? "" : "Numbers: median (5th to 95th percentile). Rates: per cent (95 % interval).";
        if (cases.Any(@case => table.Metrics.Any(metric => @case.Of(metric) is { Count: > 0, Missing: > 0 })))
            note += "\n[N missing]: so many runs failed or gave no value, and the figures describe the others.";
        note += NotesOnRuns(table, cases);
        return Shorten(
            new TextTable(title, ["output", .. down.Select(parameter => parameter.Name), .. columns], [.. rows.Take(MaxRows + 1)],
                down.Count + 1, note.Trim()));

        string Column(CaseSummary @case) => across is null ? "value" : @case.Label(across);
    }

    private TextTable Crossings(PivotTable table, List<CaseSummary> cases, Parameter swept, double level)
    {
        var down = plan.CaseParameters.Where(parameter =>
            parameter != swept && cases.DistinctBy(@case => @case.Label(parameter)).Count() > 1).ToList();
        var rows =
            from metric in table.Metrics
            from row in cases.GroupBy(@case => string.Join('\n', down.Select(@case.Label)))
            select (IReadOnlyList<string>)
            [
                metric.Name, .. down.Select(row.First().Label), From(row, metric, s => s.Mean),
                From(row, metric, s => table.ReachesDown ? s.MostMean : s.LeastMean),
            ];
        return Shorten(
            new TextTable(table.Title, ["output", .. down.Select(parameter => parameter.Name), "by its mean", "by its 95 % interval"],
                [.. rows.Take(MaxRows + 1)],
                down.Count + 1,
                $"The smallest {swept.Name} from which the output is at {(table.ReachesDown ? "most" : "least")} {level}. "
                + "Runs without a value count against the interval." + NotesOnRuns(table, cases)));

        string From(IEnumerable<CaseSummary> row, Field metric, Func<MetricSummary, double> value) =>
            row.OrderByDescending(@case => swept.Get(@case.Parameters))
                .TakeWhile(@case => table.ReachesDown ? value(@case.Of(metric)) <= level : value(@case.Of(metric)) >= level)
                .LastOrDefault()?.Label(swept)
                ?? "not reached";
    }

    private static string NotesOnRuns(PivotTable table, List<CaseSummary> cases)
    {
        var rows = cases.SelectMany(@case => table.Metrics.Select(@case.Of)).ToList();
        var notes = rows.Exists(row => row.Censored > 0) ? $"\n{CensoredNote}" : "";
        if (table.Selection is null)
            return notes;
        var (fewest, most) = (rows.Min(row => row.Count + row.Missing), rows.Max(row => row.Count + row.Missing));
        var count = fewest == most ? $"{most:N0}" : $"{fewest:N0} to {most:N0}";
        return $"{notes}\nOnly the runs with {table.Selection}: {count}{(cases.Count > 1 ? " in each case" : "")}.";
    }

    private static string Cell(Field metric, CaseSummary @case)
    {
        var s = @case.Of(metric);
        if (s.Count == 0)
            return s.Failed > 0 ? "failed" : "-";
        var scatter = Math.Max(s.Std, 1e-9 * Math.Abs(s.Median));
        var figures = metric.Kind == FieldKind.Boolean ? Rates.InPerCent(new Estimate(s.Mean, s.CiLow, s.CiHigh))
            : s.Caution == Caution.AllRound ? "all round"
            : s.Max - s.Min <= 1e-8 * Math.Abs(s.Median) ? Figure(s.Median, 1e-4 * Math.Abs(s.Median))
            : $"{Figure(s.Median, scatter)} ({Figure(s.P05, scatter)}{(s.P05 < 0 ? " to " : "-")}{Figure(s.P95, scatter)})";
        return figures + Shortfalls(s);
    }

    private TextTable Shorten(TextTable table) => table.Rows.Count <= MaxRows && plan.CaseCount <= MaxCases ? table
        : table with
        {
            Rows = [.. table.Rows.Take(MaxRows)],
            Note = $"{table.Note} Only the first cases are shown; summary.parquet has them all.".Trim(),
        };

    private sealed record CaseSummary(int Case, object Parameters, IReadOnlyList<MetricSummary> Metrics)
    {
        public string Label(Parameter parameter) => parameter.Label(parameter.Get(Parameters));

        public MetricSummary Of(Field metric) => Metrics.Single(summary => summary.Metric == metric.Name);
    }
}
