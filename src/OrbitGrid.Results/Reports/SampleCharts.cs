using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>What the runs of a case show: distributions, inputs against outputs, convergence, and the shares of the variance.</summary>
internal sealed class SampleCharts(Analysis analysis)
{
    private const int MostInputs = 2;

    private readonly Plan _plan = analysis.Plan;
    private readonly Dictionary<int, Run[]> _runs = [];

    /// <summary>A histogram with its cumulative curve, for each case in which it differs.</summary>
    public List<Chart> Distributions(Field metric, string title = "", Plot? asked = null) => [..
        from sketch in Distinct(Sketches(metric, asked).Where(one => one.Edges.Length > 0))
        let bins = sketch.Shares.Select((share, i) =>
            new Point((sketch.Edges[i] + sketch.Edges[i + 1]) / 2, share, sketch.Edges[i], sketch.Edges[i + 1]))
        select new Chart(title == "" ? $"Distribution of {Words.Of(metric)}" : title,
            Words.Axis(metric) with { Scale = sketch.IsLogarithmic ? Scale.Log : Scale.Linear }, new("Runs in a bin (%)"))
        {
            Case = CaseOf(metric, sketch, asked),
            Note = NoteOnRuns(sketch.Case, asked?.Selection, metric)
                + (!sketch.IsLogarithmic && _plan.Campaign.Plots.Any(plot => plot is { X: null, Log: "x" } && plot.Y == metric)
                    ? "The axis is not logarithmic, since some values are at or below zero."
                    : ""),
            Layers = [new(Mark.Columns, "histogram", [.. bins]), new(Mark.Line, "cumulative",
                [.. sketch.Cumulative.Select(one => new Point(one.X, one.Y))]) { Tone = Tone.Ink, IsShare = true }],
            Rules = [.. _plan.Campaign.Requirements.Where(one => one.Metric == metric && _plan.Matches(sketch.Case, one.Where))
                .Where(one => one.Selection == asked?.Selection).DistinctBy(one => one.Limit)
                .Select(one => new Rule(true, one.Limit, $"limit {one.Limit:G8}"))],
        }];

    /// <summary>Against the dispersed inputs that go with it most, by rank, in the first case in which it varies.</summary>
    public IEnumerable<Chart> Inputs(Field metric)
    {
        if (metric.Kind == FieldKind.Boolean || Sketches(metric, null).FirstOrDefault(one => one.Edges.Length > 0) is not { } first)
            return [];
        var inputs = _plan.Campaign.Dispersions.Select(dispersion => dispersion.Parameter).Where(parameter => parameter.IsNumber).ToList();
        var ranks = Ranks(first.First);
        return inputs.OrderByDescending(input =>
            Math.Abs(Ranks(ValuesOf(input, first.Case)).Zip(ranks, (a, b) => a * b).Where(double.IsFinite).Sum())).Take(MostInputs)
            .SelectMany(input => Scatter($"{Words.Capital(Words.Of(metric))} against {Words.Of(input)}", input, metric))
            .Select(chart => chart with
            {
                Note = chart.Note
                + (inputs.Count > MostInputs ? $" This is one of the {MostInputs} inputs of {inputs.Count} that go with it most." : "")
            });
    }

    /// <param name="x">An output, or a dispersed parameter.</param>
    /// <param name="marked">A boolean output, whose runs are crosses.</param>
    public List<Chart> Scatter(
        string title, Field x, Field y, Plot? plot = null, Field? marked = null, Func<Chart, object, Chart>? finish = null)
    {
        List<Chart> charts = [];
        foreach (var sketch in Distinct(Sketches(y, plot).Where(one => one.First.Length > 1 && Chart.Varies(one.First))))
        {
            var flags = marked is null ? null : ValuesOf(marked, sketch.Case);
            var points = ValuesOf(x, sketch.Case)
                .Zip(sketch.First).Select((pair, i) => new Point(pair.First, pair.Second) { Run = _plan.Id(sketch.Case, i).Number })
                .Index().ToLookup(one => flags?[one.Index] == 1, one => one.Item);
            var rate = analysis.Shown.Find(row => row.Case == sketch.Case && row.Metric == marked?.Name)?.Mean;
            var chart = new Chart(title, AxisOf(x, 'x', ValuesOf(x, sketch.Case)), AxisOf(y, 'y', sketch.First))
            {
                Case = CaseOf(y, sketch, plot),
                Layers =
                [
                    new(Mark.Dots, marked is null ? "" : $"no {Words.Of(marked)}", [.. points[false]]),
                    .. points[true].Any()
                        ? new[] { new Layer(Mark.Crosses, $"{Words.Of(marked!)}: {100 * rate:0.#} % of all runs", [.. points[true]]) }
                        : [],
                ],
                Note = (sketch.First.Length < _plan.Campaign.Replicates ? $"The first {sketch.First.Length} runs. " : "")
                    + NoteOnRuns(sketch.Case, plot?.Selection, x, y),
            };
            charts.Add(finish?.Invoke(chart, _plan.Nominal(sketch.Case)) ?? chart);
        }

        return charts;

        ChartAxis AxisOf(Field field, char letter, double[] values) => Words.Axis(field) with
        {
            Scale = plot?.Log is { } asked ? (asked.Contains(letter) ? Scale.Log : Scale.Linear)
                : finish is null && FillDecades(values) ? ChartAxis.ScaleFor(values)
                : Scale.Linear,
        };
    }

    /// <summary>The first runs of all cases together, with the line on which the two are equal.</summary>
    public Chart Pooled(string title, Field x, Field y, string meaning)
    {
        var (across, up) = (analysis.Sketches[x.Name].Pooled, analysis.Sketches[y.Name].Pooled);
        var set = new CaseSet(_plan, up.Keys);
        var colour =
            _plan.CaseParameters.Where(parameter => set.Distinct(set.Cases, parameter) is > 1 and <= Chart.MostSeries).TakeLast(1).ToList();
        List<Layer> dots = [.. set.Cases.GroupBy(@case => set.Label(@case, colour)).Select(alike => new Layer(Mark.Dots, alike.Key,
            [.. alike.SelectMany(@case => across[@case].Zip(up[@case])
                .Select((pair, i) => new Point(pair.First, pair.Second) { Run = _plan.Id(@case, i).Number }))]))];
        var sizes = dots.SelectMany(layer => layer.Points)
            .Where(point => double.IsFinite(point.X + point.Y)).SelectMany(point => new[] { point.X, point.Y }).ToList();
        var scale = ChartAxis.ScaleFor(sizes);
        double[] ends = sizes.Count < 2 * Sketch.FewestRuns ? [] : [sizes.Min(), sizes.Max()];
        return new(title, Words.Axis(x) with { Scale = scale }, Words.Axis(y) with { Scale = scale })
        {
            Layers = ends is [] ? [] : [.. dots, Layer.Of(Mark.Line, "", ends, ends) with { Tone = Tone.Ink, IsDashed = true }],
            Note = $"{meaning}. The first runs of {up.Count} of the cases.",
        };
    }

    public Chart Convergence(Field metric)
    {
        var sketches = Distinct(Sketches(metric, null).Where(one => one.RunningMean.Count > 2));
        var isRate = metric.Kind == FieldKind.Boolean;
        var factor = isRate ? 100 : 1;
        var set = new CaseSet(_plan, sketches.Select(one => one.Case));
        var telling = set.Telling([.. set.Cases]);
        return new($"Convergence of {Words.Of(metric)}", new("Replicates", Scale.Log),
            new(Words.Title(isRate ? Words.Of(metric) : $"mean {Words.Of(metric)}", isRate ? "% of runs" : Words.UnitOf(metric))))
        {
            Layers = sketches.ConvertAll(sketch => new Layer(Mark.Line, set.Label(sketch.Case, telling),
                [.. sketch.RunningMean.Select(one => new Point(one.X, factor * one.Y.Value, factor * one.Y.Low, factor * one.Y.High))])),
        };
    }

    public IEnumerable<Chart> Sensitivities(Field metric) =>
        from inputs in analysis.Sensitivities.Where(one => one.Metric == metric.Name)
            .GroupBy(one => one.Case).IntersectBy(Sketch.CasesOf(_plan), inputs => inputs.Key)
        let largest = inputs.Where(one => !double.IsNaN(one.Total.Value)).OrderByDescending(one => one.Total.Value).Take(12).ToList()
        select new Chart($"What {Words.Of(metric)} depends on", new("Share of the variance"),
            new("") { Categories = largest.ConvertAll(one => one.Input) })
        {
            Case = Words.Case(_plan, inputs.Key),
            Layers =
            [
                new(Mark.Bars, "first order",
                    [.. largest.Select((one, y) => new Point(one.First.Value, y, one.First.Low, one.First.High))]),
                new(Mark.Bars, "total", [.. largest.Select((one, y) => new Point(one.Total.Value, y, one.Total.Low, one.Total.High))]),
            ],
            Note = largest.Count < inputs.Count() ? $"The {largest.Count} largest." : "",
        };

    private static List<CaseSketch> Distinct(IEnumerable<CaseSketch> sketches) =>
        [.. sketches.DistinctBy(sketch => string.Join(' ', sketch.First.Take(40)
            .Select(value => $"{value:G7}")) + sketch.RunningMean.LastOrDefault().Y.Value.ToString("G7"))];

    // Values that merely come near zero span decades too, but do not fill them.
    private static bool FillDecades(double[] values)
    {
        var small = values.Max() / 15;
        return values.Count(value => value < small) > values.Length / 2;
    }

    private static double[] Ranks(double[] values)
    {
        var ranks = new double[values.Length];
        foreach (var (rank, (index, value)) in values.Index().OrderBy(one => one.Item).Index())
            ranks[index] = double.IsNaN(value) ? double.NaN : rank - (values.Length - 1) / 2.0;
        return ranks;
    }

    private IEnumerable<CaseSketch> Sketches(Field metric, Plot? plot) =>
        analysis.SketchOf(metric, plot?.Selection).Cases.IntersectBy(Sketch.CasesOf(_plan, among: plot?.Where), sketch => sketch.Case);

    private string NoteOnRuns(int @case, Selection? selection, params Field[] drawn)
    {
        var censored = drawn.Where(field => field is not Parameter)
            .Any(field => analysis.ShownOf(field, selection).Any(row => row.Case == @case && row.Censored > 0));
        return (selection is null ? "" : $"Only the runs with {selection}. ")
            + (censored ? "Censored runs are drawn at their recorded values, which are only bounds. " : "");
    }

    private string CaseOf(Field metric, CaseSketch sketch, Plot? plot)
    {
        var all = Sketches(metric, plot).ToList();
        var set = new CaseSet(_plan, all.Select(one => one.Case));
        return all.Count > 1 && Distinct(all).Count == 1
            ? "every case drawn"
            : Words.Case(_plan, sketch.Case, all.Count == 1 ? null : set.Telling([.. set.Cases]));
    }

    private double[] ValuesOf(Field field, int @case)
    {
        if (field is not Parameter)
            return analysis.Sketches[field.Name].Cases.Single(sketch => sketch.Case == @case).First;
        var count = analysis.Sketches.Values.SelectMany(sketch => sketch.Cases)
            .Where(sketch => sketch.Case == @case).Max(sketch => sketch.First.Length);
        if (!_runs.TryGetValue(@case, out var runs))
            _runs[@case] = runs = _plan.CreateRuns(Enumerable.Range(0, count).Select(replicate => _plan.Id(@case, replicate)));
        return Array.ConvertAll(runs, run => field.Get(run.BoxedParameters) is { } value ? Convert.ToDouble(value) : double.NaN);
    }
}
