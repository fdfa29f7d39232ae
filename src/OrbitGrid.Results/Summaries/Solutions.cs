using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Solving;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;

namespace OrbitGrid.Results.Summaries;

/// <param name="Curve">Every value that was tried, in rising order.</param>
internal sealed record SolvedCase(int Case, Crossing Crossing, List<CurvePoint> Curve);

/// <summary>The kept results of a campaign's <c>solve</c>, as files and for people.</summary>
internal sealed class Solutions(Plan plan)
{
    public const string Key = "solution.parquet", CurveKey = "solution_curve.parquet";

    private const int MostRows = 120;

    private int _unfinished;

    public List<SolvedCase> Cases { get; } = [];

    public TextTable? Table => Cases is [] ? null : new(
        $"The {Rule}", [.. plan.CaseParameters.Select(parameter => parameter.Name), "crossing", Rule.Parameter.Name, "95 % interval"],
        [.. Cases.Take(MostRows).Select(Row)], plan.CaseParameters.Count + 1,
        Cases.Count > MostRows ? $"Only the first cases are shown; {Key} has them all." : "");

    public IEnumerable<string> Warnings =>
        (_unfinished > 0
            ? [$"solve is not finished in {_unfinished:N0} of the cases. Run the campaign again."]
            : Enumerable.Empty<string>())
        .Concat(
            from solved in Cases
            from warning in WarningsOn(solved)
            group solved.Case by warning into alike
            let others = alike.Count() > 1 ? $", and {alike.Count() - 1} more" : ""
            select $"solve{(plan.CaseParameters.Count == 0 ? "" : $" ({plan.Label(alike.First())}{others})")}: {alike.Key}");

    public IEnumerable<(string Key, Column[] Columns)> Files => Cases is [] ? [] :
    [
        (Key, SummaryFile.ByCase(plan, Cases, one => one.Case, rows =>
        [
            InItsUnit(Column.Real("value", rows, one => one.Crossing.Solution.Value), $"The {Rule}"),
            InItsUnit(Column.Real("ci_low", rows, one => one.Crossing.Solution.Low), "Lower end of its 95 % interval"),
            InItsUnit(Column.Real("ci_high", rows, one => one.Crossing.Solution.High), "Upper end of its 95 % interval"),
            Column.Text("crossing", rows, Word) with { Meaning = "found, none, several (the value is the first), jump or censored" },
            Column.Integer("runs", rows, one => one.Curve.Count * plan.Campaign.Replicates) with { Meaning = "Runs of the search" },
        ])),
        (CurveKey, SummaryFile.ByCase(plan, Cases.SelectMany(one => one.Curve, (one, point) => (one.Case, Point: point))
            .ToList(), row => row.Case, rows =>
        [
            InItsUnit(Column.Real("value", rows, row => row.Point.X), $"A value of {Rule.Parameter.Name} that was tried"),
            Column.Real("estimate", rows, row =>
                row.Point.Y.Value) with { Meaning = $"The {Rule.Statistic} there", Unit = Rule.Metric.Unit },
            Column.Real("ci_low", rows, row => row.Point.Y.Low) with { Meaning = "Lower end of its 95 % interval" },
            Column.Real("ci_high", rows, row => row.Point.Y.High) with { Meaning = "Upper end of its 95 % interval" },
            Column.Integer("missing", rows, row => row.Point.Missing),
        ])),
    ];

    private SolveRule Rule => plan.Campaign.Solve!;

    public static async Task<Solutions> ReadAsync(StoredCampaign campaign)
    {
        var solutions = new Solutions(campaign.Plan);
        foreach (var @case in SolveSearch.Cases(campaign.Plan))
        {
            var files = new ErrandFiles(campaign.Store, campaign.Manifest.Builds[^1]);
            if (await files.ReadAsync(files.Key(new SolveSearch(campaign.Plan, @case).Name)) is not { } content)
            {
                solutions._unfinished++;
                continue;
            }

            var curve = Repetition.Decode<List<CurvePoint>>(content);
            solutions.Cases.Add(new(@case, new(solutions.Rule, curve), [.. curve.OrderBy(point => point.X)]));
        }

        return solutions;
    }

    private static string Word(SolvedCase solved) => Names.Kebab(solved.Crossing.Status.ToString());

    private Column InItsUnit(Column column, string meaning) => column with { Unit = Rule.Parameter.Unit, Meaning = meaning };

    private IReadOnlyList<string> Row(SolvedCase solved)
    {
        var (value, low, high) = solved.Crossing.Solution;
        var scatter = high - low is > 0 and var width ? width / 2 : 1e-3 * Math.Abs(value);
        var interval = (Figure(low), Figure(high)) switch
        {
            ("-", "-") => "-",
            ("-", var upper) => $"up to {upper}",
            (var lower, "-") => $"from {lower}",
            var (lower, upper) => $"{lower} to {upper}",
        };
        var parameters = plan.Nominal(solved.Case);
        return [.. plan.CaseParameters.Select(parameter => parameter.Label(parameter.Get(parameters))), Word(solved), Figure(value),
            interval];

        string Figure(double number) => SummaryTables.Figure(number, Rule.Parameter.Kind == FieldKind.Integer ? double.NaN : scatter);
    }

    private IEnumerable<string> WarningsOn(SolvedCase solved)
    {
        var crossing = solved.Crossing;
        var values = solved.Curve.Select(point => point.Y.Value).Where(double.IsFinite).ToList();
        var range = $"from {Rule.From} to {Rule.To}";
        if (values is [])
        {
            yield return Rule.Selection is not null ? $"No run with {Rule.Selection} gave {Rule.Metric.Name} at any value {range}."
                : Rule.Metric.Period > 0 ? $"{Rule.Metric.Name} has no value, or spreads round its circle, at every value {range}."
                : $"No run gave {Rule.Metric.Name} at any value {range}.";
            yield break;
        }

        if (crossing.Status == CrossingStatus.Censored)
        {
            yield return $"The {Rule.Statistic} rests on censored runs where it meets {Rule.Target}, so the value is unknown "
                + "and only the interval holds. Let the runs go on longer, or solve for a percentile that they reach.";
            yield break;
        }

        if (crossing.Status == CrossingStatus.None && solved.Curve.Exists(point => point.IsCensored))
        {
            yield return $"No crossing was seen {range}, but the {Rule.Statistic} rests on censored runs, so there may be one. "
                + "Let the runs go on longer.";
        }
        else if (crossing.Status == CrossingStatus.None)
        {
            yield return $"There is no crossing {range}: the {Rule.Statistic} "
                + (values.Min() == values.Max() ? $"does not change with {Rule.Parameter.Name}."
                    : $"{(Rule.Metric.Period > 0 ? "misses" : values[0] < Rule.Target ? "stays below" : "stays above")} {Rule.Target} "
                        + $"at the {Rule.Points} values tried. "
                        + (crossing.ComesNear
                            ? "Its interval reaches that, so more replicates may find one."
                            : "Widen the range, or raise 'points'."));
        }
        else if (crossing.Status == CrossingStatus.Several)
        {
            yield return $"There are several crossings {range}, and this is the first. "
                + $"{CurveKey} shows the others; narrow the range to one.";
        }
        else if (crossing.Status == CrossingStatus.Jump)
        {
            yield return $"The {Rule.Statistic} jumps past {Rule.Target} at this value, and never equals it.";
        }

        if (crossing.Status != CrossingStatus.None && double.IsNaN(crossing.Solution.Low + crossing.Solution.High))
            yield return "The interval is open: at an end of the range, the output is the target or too near it to tell. "
                + "Widen the range, or add replicates.";
        if (values.Count < solved.Curve.Count && crossing.Status != CrossingStatus.Several)
            yield return $"The {Rule.Statistic} does not exist at some of the values tried, where a crossing may be hidden.";
        if (solved.Curve.Exists(point => point.Missing > 0))
            yield return $"Some runs failed or gave no {Rule.Metric.Name}. The value leaves them out, and they count against its interval.";
    }
}
