using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>One output across the cases, in the form that suits what varies: curves, a heat map or bars.</summary>
/// <remarks>It is the percentile that a requirement or the campaign asks for, or else the mean or rate.</remarks>
internal sealed class CaseCharts
{
    private const int MostBars = 48, MostPanels = 24, MostCells = 2000;

    private readonly Plan _plan;
    private readonly Field _metric;
    private readonly Plot? _plot;
    private readonly CaseSet _set;
    private readonly Dictionary<int, Estimate> _values;
    private readonly List<Requirement> _limits;
    private readonly string _statistic, _intervals, _note;
    private readonly HashSet<int> _failed;
    private readonly HashSet<int> _drawn = [];

    public CaseCharts(Analysis analysis, Field metric, Plot? plot = null)
    {
        _plan = analysis.Plan;
        _metric = metric;
        _plot = plot;
        var campaign = _plan.Campaign;
        var rows = analysis.ShownOf(metric, plot?.Selection).Where(row => _plan.Matches(row.Case, plot?.Where ?? [])).ToList();
        var requirements = campaign.Requirements.Where(one => one.Metric == metric && campaign.Rare?.Restated(one) is null
            && one.Selection == plot?.Selection && rows.Exists(row => _plan.Matches(row.Case, one.Where))).ToList();
        var asked = campaign.Percentiles.Except(campaign.Plots.Select(one => one.Percentile ?? -1))
            .Concat(campaign.Plots.Where(one => one.Metrics.Contains(metric)).Select(one => one.Percentile).OfType<double>()).ToList();
        var percentile = plot is not null ? plot.Percentile
            : requirements is [var first, ..] ? first.Percentile
            : metric.Kind != FieldKind.Boolean && asked.Count > 0 && campaign.Replicates > 1 ? asked.Max()
            : null;
        _limits = requirements.FindAll(one => one.Percentile == percentile);

        var index = campaign.Percentiles.ToList().IndexOf(percentile ?? -1);
        var judged = analysis.Verdicts.Where(verdict => _limits.Contains(verdict.Requirement))
            .ToLookup(verdict => verdict.Case, verdict => verdict.Bounds);
        _failed = [.. analysis.Verdicts.Where(verdict => verdict.Requirement.Metric == metric && verdict.Outcome == Outcome.Fail)
            .Where(verdict => verdict.Requirement.Selection == plot?.Selection)
            .Select(verdict => verdict.Case)];
        var factor = metric.Kind == FieldKind.Boolean ? 100 : 1;
        _values = rows.Select(row => (row.Case, Y: percentile is null
            ? Sketch.MeanOf(row)
            : index >= 0 ? row.Percentiles[index] : judged[row.Case].FirstOrDefault(new Estimate(double.NaN, 0, 0))))
            .Where(one => double.IsFinite(one.Y.Value))
            .ToDictionary(one => one.Case, one => campaign.Replicates == 1 ? new(factor * one.Y.Value, double.NaN, double.NaN)
                : new Estimate(factor * one.Y.Value, factor * one.Y.Low, factor * one.Y.High));
        _set = new(_plan, _values.Keys);
        _statistic = percentile is { } percent ? $"{Words.Of(metric)}, percentile {percent}"
            : campaign.Replicates > 1 && metric.Kind != FieldKind.Boolean && !metric.Name.Contains("mean")
                ? $"mean {Words.Of(metric)}"
                : Words.Of(metric);
        var open = _values.Values.Count(value => !double.IsFinite(value.Low + value.High));
        _intervals = campaign.Replicates == 1 ? ""
            : open == _values.Count ? "No interval is drawn, since these runs set no bound on both sides. "
            : (percentile is not null && index < 0 ? "With the requirement's bounds" : "With 95 % intervals")
                + (open > 0 ? $", but for {open} cases whose runs set no bound on both sides. " : ". ");
        string?[] notes =
        [
            rows.Count > _values.Count ? $"{rows.Count - _values.Count} of the {rows.Count} cases have no value." : null,
            plot?.Selection is { } selection ? $"Only the runs with {selection}." : null,
            rows.Exists(row => row.Censored > 0) ? "Censored runs are taken at their recorded values, which are only bounds." : null,
            rows.Exists(row => row.Count > 0 && row.Missing > 0) ? "Runs without a value are left out." : null,
            percentile is null && rows.Exists(row => row.Caution == Caution.Skewed)
                ? "Some cases are too skewed for their intervals to be sure."
                : null,
            _plan.CaseCount > SummaryTables.MaxCases ? $"Only the first {SummaryTables.MaxCases:N0} cases are drawn." : null,
        ];
        _note = string.Join(' ', notes.OfType<string>());
    }

    public bool Varies => Chart.Varies(_values.Values.Select(value => value.Value));

    private string ValueTitle => Words.Title(_statistic, _metric.Kind == FieldKind.Boolean ? "% of runs" : Words.UnitOf(_metric));

    /// <summary>Between them they show every case.</summary>
    public List<Chart> All()
    {
        List<int> cases = [.. _set.Cases];
        var axes = _plan.CaseParameters.Where(parameter =>
            cases.Select(@case => _set.Position(@case, parameter)).Where(double.IsFinite).Distinct().Count() >= 3)
            .OrderByDescending(parameter => _set.Distinct(cases, parameter)).ToList();
        List<Chart> charts = [];
        if (axes is [var x, var y, ..] && _set.Telling(cases, x, y) is [] && _set.Distinct(cases, x) * _set.Distinct(cases, y) is var cells
            && cells <= Math.Min(MostCells, 1.3 * cases.Count))
            charts.Add(HeatMap(x, y, ""));
        foreach (var axis in axes.Where(axis => !_drawn.IsSupersetOf(
            cases) || (charts.Count == 1 && charts[0].Shading is not null && _set.Distinct(cases, axes[1]) <= Chart.MostSeries)))
            charts.AddRange(Curves(axis, TitleFor(axis)));
        var rest = cases.FindAll(@case => !_drawn.Contains(@case));
        if (rest is [])
            return charts;
        var peculiar = _plan.CaseParameters.Where(parameter => _set.Distinct(rest, parameter) == 1
            && _drawn.All(@case => _set.Distinct([@case, rest[0]], parameter) == 2)).Take(1).ToList();
        var title = charts is [] ? TitleFor(_set.Telling(cases) is [var only] ? only : null)
            : $"{Words.Capital(_statistic)} {(peculiar is [] ? "in the other cases" : $"with {Words.Case(_plan, rest[0], peculiar)}")}";
        return [.. charts, Bars(rest, null, title)];
    }

    /// <summary>Against one parameter: curves if it is a number or an epoch, and otherwise bars.</summary>
    public List<Chart> Against(Parameter parameter, string title) => _set.Distinct(_set.Cases, parameter) < 2 ? []
        : Curves(parameter, title, fewest: 2) is [_, ..] curves ? curves : [Bars([.. _set.Cases], parameter, title)];

    public Chart HeatMap(Parameter x, Parameter y, string title)
    {
        var (columns, rows) = (Levels(x), Levels(y));
        var others = _set.Telling([.. _set.Cases], x, y);
        var alike = _set.Cases.GroupBy(@case => _set.Key(@case, others)).First().ToList();
        var grid = new double[columns.Count, rows.Count];
        for (var cell = 0; cell < grid.Length; cell++)
            grid[cell / rows.Count, cell % rows.Count] = double.NaN;
        foreach (var @case in alike)
            grid[columns.IndexOf(Level(@case, x)), rows.IndexOf(Level(@case, y))] = _values[@case].Value;
        _drawn.UnionWith(alike);
        var failed = alike.FindAll(_failed.Contains).ConvertAll(@case => (columns.IndexOf(Level(@case, x)), rows.IndexOf(Level(@case, y))));
        return new(title == "" ? $"{Words.Capital(_statistic)} by {Words.Of(x)} and {Words.Of(y)}" : title,
            Words.Axis(x) with { Categories = columns }, Words.Axis(y) with { Categories = rows })
        {
            Shading = new(grid, ValueTitle) { Framed = failed },
            Note = (failed is [] ? "" : "Framed cells fail a requirement. ")
                + (others is [] ? "" : $"Only for {Words.Case(_plan, alike[0], others)}; 'where' chooses another. ")
                + _note + Unnamed(alike, [x, y]),
        };

        List<string> Levels(Parameter parameter) =>
            [.. _set.Cases.OrderBy(@case => _set.Position(@case, parameter)).Select(@case => Level(@case, parameter)).Distinct()];

        string Level(int @case, Parameter parameter) => _set.Value(@case, parameter) is double number
            ? parameter.Label(double.Parse($"{number:G6}"))
            : parameter.Label(_set.Value(@case, parameter));
    }

    public string TitleFor(Parameter? parameter) =>
        _plan.Study.Figures.OfType<TrendFigure>()
            .FirstOrDefault(own => own.Parameter == parameter?.Name && own.Output == _metric.Name)?.Title
        ?? Words.Capital(_statistic) + parameter switch
        {
            null => " by case",
            { IsNumber: true } => $" against {Words.Of(parameter)}",
            _ => Instants.Are(parameter.Type) ? " by date" : $" by {Words.Of(parameter)}",
        };

    private Scale ScaleOf(char axis, IEnumerable<double> values, bool isOutput) =>
        _plot?.Log is { } asked ? (asked.Contains(axis) ? Scale.Log : Scale.Linear)
        : isOutput && (_metric.Kind == FieldKind.Boolean || _metric.Period > 0)
            ? Scale.Linear
            : ChartAxis.ScaleFor(values, isOutput ? 50 : 20);

    private List<Rule> Limits(bool isUpright) => [..
        from one in _limits
        let limit = one.Limit * (_metric.Kind == FieldKind.Boolean ? 100 : 1)
        let isOfAll = _values.Keys.All(@case => _plan.Matches(@case, one.Where))
        group isOfAll ? "" : one.Scope by (limit, one.AtLeast) into scopes
        select new Rule(isUpright, scopes.Key.limit,
            $"at {(scopes.Key.AtLeast ? "least" : "most")} {scopes.Key.limit:G8}{(scopes.Contains("") ? "" : string.Concat(scopes))}")];

    /// <summary>A parameter that only follows the named ones has no label, and may yet be the cause of what is seen.</summary>
    private string Unnamed(List<int> cases, IEnumerable<Parameter> named) =>
        _plan.CaseParameters.Except(named).Where(parameter => _set.Distinct(cases, parameter) > 1).ToList() is [_, ..] followers
            ? " These cases also differ in "
                + $"{string.Join(", ", followers.Take(6).Select(Words.Of))}{(followers.Count > 6 ? " and more" : "")}."
            : "";

    /// <summary>A line for each setting of the other parameters. Many lines are split into charts by the first of those.</summary>
    private List<Chart> Curves(Parameter across, string title, int fewest = 3)
    {
        List<int> cases = [.. _set.Cases.Where(@case => double.IsFinite(_set.Position(@case, across)))];
        var others = _set.Telling(cases, across);
        var lines = cases.GroupBy(@case => _set.Key(@case, others))
            .Where(line => _set.Distinct(line, across) >= fewest && (_plot is not null || _set.AreOneFamily([.. line]))).ToList();
        if (lines is [] || lines.TrueForAll(line => !Chart.Varies(line.Select(@case => _values[@case].Value))))
            return [];

        others = _set.Telling([.. lines.Select(line => line.First())]).Intersect(others).ToList();
        List<Parameter> split = [];
        while (others.Count > 1 && lines.GroupBy(line => _set.Key(line.First(), split)).Max(panel => panel.Count()) > Chart.MostSeries)
        {
            split.Add(others[0]);
            others.RemoveAt(0);
        }

        var panels = lines.GroupBy(line => _set.Key(line.First(), split)).SelectMany(panel => panel.Chunk(Chart.MostSeries)).ToList();
        _drawn.UnionWith(lines.SelectMany(line => line));
        var drawn = lines.SelectMany(line => line).ToList();
        var x = across.IsNumber ? Words.Axis(across) with
        {
            Scale = ScaleOf(
            'x', drawn.Select(@case => _set.Position(@case, across)), isOutput: false)
        } : new("Date", Scale.Date);
        var y = new ChartAxis(ValueTitle, ScaleOf('y', drawn.Select(@case => _values[@case].Value), isOutput: true));
        return [.. panels.Take(MostPanels).Select(panel => new Chart(title, x, y)
        {
            Case = panels.Count == 1
                ? ""
                : Words.Case(_plan, panel[0].First(), panels.Count > _set.Distinct(drawn, split) ? [.. split, .. others] : split)
                + (panels.Count > _set.Distinct(drawn, split) ? " and on" : ""),
            Labels = [.. lines.Select(line => _set.Label(line.First(), others)).Distinct()],
            Layers = [.. panel.Select(line => new Layer(Mark.Line, _set.Label(line.First(), others), PointsOf(line, across)))],
            Rules = Limits(isUpright: false),
            Note = _intervals + _note + Unnamed(drawn, [across, .. others, .. split])
                + (panels.Count > MostPanels ? $" Only {MostPanels * Chart.MostSeries} of {lines.Count} curves are drawn." : ""),
        })];
    }

    private Chart Bars(List<int> cases, Parameter? across, string title)
    {
        var telling = across is null ? _set.Telling(cases) : [across, .. _set.Telling(cases, across)];
        var colour = telling.Count > 1 && _set.Distinct(cases, telling[^1]) is var colours and <= 6
            && colours * _set.Distinct(cases, telling[..^1]) <= 1.5 * cases.Count ? telling[^1..] : [];
        var named = telling.Except(colour).ToList();
        var shown = cases.Take(MostBars).ToList();
        var rows = shown.GroupBy(@case => _set.Key(@case, named)).ToList();

        // A budget is read from its largest part down.
        if (colour is [] && named is [{ IsNumber: false }])
            rows = [.. rows.OrderByDescending(row => _values[row.First()].Value)];
        var axis = new ChartAxis(
            named is [{ IsNumber: false, Kind: not FieldKind.Boolean } word] && rows.Count > 4 ? Words.Capital(Words.Of(word)) : "")
        {
            Categories = rows.ConvertAll(row => named is [] ? Words.Case(_plan, row.First()) : _set.Value(row.First(), named[0]) is null
                && named[0].Name == "only" ? "all" : _set.Label(row.First(), named)),
        };
        var scale = _plot?.Log is "x" ? Scale.Log : ScaleOf('y', shown.Select(@case => _values[@case].Value), isOutput: true);
        return new(title, new(ValueTitle, scale), axis)
        {
            Layers = [.. rows.SelectMany((row, y) => row.Select(@case => (Case: @case, Y: y))).GroupBy(one => _set.Label(one.Case, colour))
                .Select(bars => new Layer(Mark.Bars, bars.Key,
                    [.. bars.Select(one => new Point(_values[one.Case].Value, one.Y, _values[one.Case].Low, _values[one.Case].High))]))],
            Rules = Limits(isUpright: true),
            Note = _intervals + _note + Unnamed(shown, telling)
                + (shown.Count < cases.Count ? $" Only the first {shown.Count} of {cases.Count} cases are drawn." : ""),
        };
    }

    // An angle that has passed its seam starts a new stretch.
    private List<Point> PointsOf(IEnumerable<int> line, Parameter across)
    {
        List<Point> points = [];
        foreach (var @case in line.OrderBy(@case => _set.Position(@case, across)))
        {
            var (value, low, high) = _values[@case];
            if (_metric.Period > 0 && points is [.., var last] && Math.Abs(value - last.Y) > _metric.Period / 2)
                points.Add(new(last.X, double.NaN));
            points.Add(new(_set.Position(@case, across), value, low, high));
        }

        return points;
    }
}
