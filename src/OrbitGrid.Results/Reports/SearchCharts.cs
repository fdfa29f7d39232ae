using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>The pictures of <c>rare</c> and <c>solve</c>.</summary>
internal static class SearchCharts
{
    public const int MostCases = 24;

    private const int CasesPerChart = 4;

    /// <summary>The curves along which it looked, with its target.</summary>
    public static IEnumerable<Chart> OfSolve(Analysis analysis)
    {
        var (plan, cases) = (analysis.Plan, analysis.Solutions.Cases);
        foreach (var some in cases.Take(MostCases).Chunk(Chart.MostSeries))
        {
            var rule = plan.Campaign.Solve!;
            var isRate = rule.Metric.Kind == FieldKind.Boolean;
            var factor = isRate ? 100 : 1;
            var words = rule.Percentile is { } percent ? $"{Words.Of(rule.Metric)}, percentile {percent}" : Words.Of(rule.Metric);
            var scale = isRate
                ? Scale.Linear
                : ChartAxis.ScaleFor(some.SelectMany(one => one.Curve).Select(point => point.Y.Value).Append(rule.Target));
            yield return new($"The {Words.Of(rule.Parameter)} at which {words} meets its target",
                Words.Axis(rule.Parameter) with { Scale = rule.IsLogarithmic ? Scale.Log : Scale.Linear },
                new(Words.Title(words, isRate ? "% of runs" : rule.Metric.Unit), scale))
            {
                Case = cases.Count > Chart.MostSeries ? $"{Words.Case(plan, some[0].Case)} and on" : "",
                Layers =
                [
                    .. some.Select(one => new Layer(Mark.Line, Words.Case(plan, one.Case),
                        [.. one.Curve.Select(point =>
                            new Point(point.X, factor * point.Y.Value, factor * point.Y.Low, factor * point.Y.High))])),
                    new(Mark.Rings, "solution",
                        [.. some.Select(one => new Point(one.Crossing.Solution.Value, factor * rule.Target))]) { Tone = Tone.Ink },
                ],
                Rules = [new(false, factor * rule.Target, $"target {factor * rule.Target:G8}")],
                Note = cases.Count > MostCases ? $"Only the first {MostCases} cases are drawn." : "",
            };
        }
    }

    public static IEnumerable<Chart> OfRare(Analysis analysis) =>
        analysis.Plan.Campaign.Rare is not { } rule ? [] : Chances(analysis, rule).Concat(Exceedances(analysis, rule));

    private static List<Rule> Limits(Analysis analysis, RareRule rule, bool isUpright) =>
        [.. analysis.Plan.Campaign.Requirements.Select(rule.Restated)
        .Select(one => one?.Limit).OfType<double>().Distinct().Select(limit => new Rule(isUpright, limit, $"required: {limit:0.##e0}"))];

    private static IEnumerable<Chart> Chances(Analysis analysis, RareRule rule)
    {
        var cases = analysis.Rare.Cases.Take(2 * MostCases).ToList();
        if (cases.Count < 2)
            yield break;
        var set = new CaseSet(analysis.Plan, cases.Select(one => one.Case));
        var telling = set.Telling([.. set.Cases]);
        var rows = cases.Index().ToLookup(one => one.Item.Chance.Low > 0);
        yield return new($"The chance that {rule}", new("Chance", Scale.Log),
            new("") { Categories = cases.ConvertAll(one => set.Label(one.Case, telling)) })
        {
            Layers =
            [
                new(Mark.Bars, "estimate, with its 95 % interval",
                    [.. rows[true].Select(one => new Point(one.Item.Chance.Value, one.Index, one.Item.Chance.Low, one.Item.Chance.High))]),
                .. rows[false].Any() ? new[] { new Layer(
                    Mark.Rings, "upper bound", [.. rows[false].Select(one => new Point(one.Item.Chance.High, one.Index))]) } : [],
            ],
            Rules = Limits(analysis, rule, isUpright: true),
            Note = analysis.Rare.Cases.Count > cases.Count ? $"Only the first {cases.Count} cases are drawn." : "",
        };
    }

    // Nothing is known between the probes' estimate at the limit and the rest of the curve, so no line joins them.
    private static List<Point> CurveOf(RareCase found, RareRule rule)
    {
        var curve = !found.IsFromProbes ? found.Curve : rule.IsAbove ? found.Curve[..^1] : found.Curve[1..];
        return curve.ConvertAll(point => new Point(point.X, point.Y.Value, point.Y.Low, point.Y.High));
    }

    // The probes' mark lies at an end of the data, where the frame would cut it.
    private static (double Min, double Max)? RangeWithRoom(RareCase[] cases)
    {
        if (!cases.Any(found => found.IsFromProbes))
            return null;
        var values = cases.SelectMany(found => found.Curve, (_, point) => point.X).ToList();
        var room = 0.05 * (values.Max() - values.Min());
        return room > 0 ? (values.Min() - room, values.Max() + room) : null;
    }

    private static IEnumerable<Chart> Exceedances(Analysis analysis, RareRule rule)
    {
        var (plan, cases) = (analysis.Plan, analysis.Rare.Cases);
        var tails = analysis.Sketches[rule.Metric.Name].Tails;
        return cases.Take(rule.Metric.Kind == FieldKind.Boolean ? 0 : MostCases).Chunk(CasesPerChart).Select(some =>
            new Chart($"The chance that {Words.Of(rule.Metric)} is {(rule.IsAbove ? "above" : "below")} a value",
                Words.Axis(rule.Metric) with { Range = RangeWithRoom(some) }, new("Chance", Scale.Log))
            {
                Case = cases.Count > CasesPerChart ? $"{Words.Case(plan, some[0].Case)} and on" : "",
                Layers = [.. some.SelectMany(found => new Layer[]
                {
                    new(Mark.Line, Words.Case(plan, found.Case), CurveOf(found, rule)),
                    new(Mark.Crosses, Words.Case(plan, found.Case),
                        found.IsFromProbes ? [new(found.Curve[rule.IsAbove ? ^1 : 0].X, found.Chance.Value)] : []),
                    new(Mark.Rings, Words.Case(plan, found.Case),
                        [.. tails.GetValueOrDefault(found.Case, []).Select(point => new Point(point.X, point.Y))]),
                })],
                Rules = [new(true, rule.Limit, "limit"), .. Limits(analysis, rule, isUpright: false)],
                Note = "Lines with 95 % bands: the search. Rings: the plain runs."
                    + (some.Any(found => found.IsFromProbes) ? " Crosses: the probes, which give the chance only at the limit." : "")
                    + (cases.Count > MostCases ? $" Only the first {MostCases} cases are drawn; {RareTables.CurveKey} has all." : ""),
            });
    }
}
