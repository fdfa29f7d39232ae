using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>Chooses a campaign's figures, and the one that answers it.</summary>
internal sealed class Gallery
{
    private const int MostOutputs = 6, MostInDetail = 3;

    private readonly Analysis _analysis;
    private readonly Plan _plan;
    private readonly SampleCharts _samples;

    public Gallery(Analysis analysis, IReadOnlyList<string> headline)
    {
        _analysis = analysis;
        _plan = analysis.Plan;
        _samples = new(analysis);
        var varying = headline.Where(name =>
            Chart.Varies(analysis.Shown.Where(row => row.Metric == name).SelectMany(row => new[] { row.Min, row.Max }))).ToList();
        var featured = varying.Take(MostOutputs).Select(Metric).ToList();
        var detailed =
            featured.Where(metric => analysis.Sketches[metric.Name].Cases.Exists(one => one.Edges.Length > 0)).Take(MostInDetail).ToList();

        var asked = _plan.Campaign.Plots.Select(plot => (Plot: plot, Charts: Asked(plot))).ToList();
        Asks = Drawn(asked.SelectMany(one => one.Charts));
        Searches = Drawn(SearchCharts.OfSolve(analysis).Concat(SearchCharts.OfRare(analysis)));
        var general = featured.Where(metric => !asked.Exists(
            one => one.Plot is { Where: [], Selection: null, X: Parameter }
                && one.Plot.Metrics.Contains(metric) && one.Charts is [{ Case: "" }]))
            .Select(metric => new CaseCharts(analysis, metric)).Where(charts => charts.Varies).SelectMany(charts => charts.All()).ToList();
        var level = general.FindAll(HasEqualBars);
        general.RemoveAll(level.Contains);
        AcrossCases = Drawn(general.Concat(Trends().Where(chart => general.Concat(Asks).All(other => other.Title != chart.Title))));
        Envelopes = Drawn(EnvelopeCharts.Of(analysis));
        OfStudy = Drawn(Scatters().Concat(RunCharts.Of(analysis)));
        Distributions = Drawn(detailed.SelectMany(metric => _samples.Distributions(metric)));
        Inputs = Drawn(featured.SelectMany(_samples.Sensitivities).Concat(detailed.SelectMany(_samples.Inputs)));
        Convergence = Drawn(featured.Take(MostInDetail).Select(_samples.Convergence));

        var first = new[] { Asks, Searches, _plan.Campaign.Sensitivity ? Inputs : [], _plan.CaseCount <= 2 && _plan.Campaign.Replicates == 1
            ? OfStudy
            : [], AcrossCases, Envelopes, OfStudy, Distributions }.FirstOrDefault(charts => charts is not []) ?? [];
        Lead = [.. first.Where(chart => chart.Title == first[0].Title).DistinctBy(chart => chart.Case)];
        first.RemoveAll(Lead.Contains);

        var cases = _plan.CaseCount / _plan.Design.Variants.Count;
        var others = _plan.Metrics.Select(metric => metric.Name)
            .Except(featured.Select(metric => metric.Name)).Except(headline.Except(varying))
            .Except(_plan.Campaign.Plots.SelectMany(plot => plot.Metrics).Select(metric => metric.Name)).ToList();
        string?[] notes =
        [
            headline.Except(varying).ToList() is [_, ..] constant && analysis.Done > 1
                ? $"Not drawn, since no run differs from another by more than rounding: {string.Join(", ", constant)}."
                : null,
            level is [] ? null
                : $"Not drawn, since the bars differ by under a thousandth: {string.Join("; ", level.Select(chart => chart.X.Title))}.",
            others is [] || analysis.Done < 2 ? null : "No figure of their own, unless 'show' or 'plots' names them: "
                + $"{string.Join(", ", others.Take(60))}{(others.Count > 60 ? " and more" : "")}.",
            Distributions is [] || featured.Count <= detailed.Count
                ? null
                : $"Distributions are drawn for at most {MostInDetail} outputs that are numbers and that scatter.",
            cases > Sketch.MostCases ? $"Figures of single cases show {Sketch.MostCases} of the {cases:N0}, "
                + "from all over the campaign; the Parquet files have all." : null,
        ];
        Notes = [.. notes.OfType<string>()];
        Unmet = [.. asked.Where(one => Drawn(one.Charts) is []).Select(one => WhyEmpty(one.Plot))];
    }

    /// <summary>One figure, perhaps for several cases.</summary>
    public List<Chart> Lead { get; }

    public List<Chart> Asks { get; }

    public List<Chart> Searches { get; }

    public List<Chart> AcrossCases { get; }

    public List<Chart> Envelopes { get; }

    public List<Chart> OfStudy { get; }

    public List<Chart> Distributions { get; }

    public List<Chart> Inputs { get; }

    public List<Chart> Convergence { get; }

    /// <summary>What is left out, and why.</summary>
    public List<string> Notes { get; }

    /// <summary>Why plots that the campaign asks for are missing.</summary>
    public List<string> Unmet { get; }

    private static List<Chart> Drawn(IEnumerable<Chart> charts) => [.. charts.Where(chart => !chart.IsEmpty).Select(LongTimes.Rescaled)];

    private static bool HasEqualBars(Chart chart) => chart.Layers is [{ Mark: Mark.Bars }, ..]
        && !Chart.Varies(chart.Layers.SelectMany(layer => layer.Points).Select(point => point.X), 1e-3);

    private Field Metric(string name) => _plan.Metrics.Single(metric => metric.Name == name);

    private string WhyEmpty(Plot plot) =>
        $"The plot {(plot.Title == "" ? $"of {(plot.Colour ?? plot.Y).Name}" : $"'{plot.Title}'")} is not drawn: "
        + (Sketch.CasesOf(_plan, among: plot.Where) is not [] ? "it varies by no more than rounding, or has too few runs with a value."
            : _plan.CaseCount <= SummaryTables.MaxCases ? "no case has the values of its 'where'."
            : $"none of the first {SummaryTables.MaxCases:N0} cases has the values of its 'where'.");

    private List<Chart> Asked(Plot plot)
    {
        if (plot is { X: null, Y.Kind: FieldKind.Boolean })
            return new CaseCharts(_analysis, plot.Y, plot).All()
                .ConvertAll(chart => plot.Title == "" ? chart : chart with { Title = plot.Title });
        if (plot.X is null)
            return _samples.Distributions(plot.Y, plot.Title, plot);
        if (plot.X is not Parameter across || !_plan.CaseParameters.Contains(across))
            return _samples.Scatter(
                plot.Title == "" ? $"{Words.Capital(Words.Of(plot.Y))} against {Words.Of(plot.X)}" : plot.Title, plot.X, plot.Y, plot);
        var charts = new CaseCharts(_analysis, plot.Colour ?? plot.Y, plot);
        return !charts.Varies ? []
            : plot.Y is Parameter up ? [charts.HeatMap(across, up, plot.Title)]
            : charts.Against(across, plot.Title == "" ? charts.TitleFor(across) : plot.Title);
    }

    private IEnumerable<Chart> Trends() =>
        from figure in _plan.Study.Figures.OfType<TrendFigure>()
        from parameter in _plan.CaseParameters.Where(parameter => parameter.Name == figure.Parameter)
        let charts = new CaseCharts(_analysis, Metric(figure.Output))
        where charts.Varies
        from chart in charts.Against(parameter, figure.Title)
        where !parameter.IsNumber || chart.Y.Categories is null
        select chart;

    private IEnumerable<Chart> Scatters() => _plan.Study.Figures.OfType<ScatterFigure>().SelectMany(figure => figure.Diagonal is { } meaning
        ? [_samples.Pooled(figure.Title, Metric(figure.X), Metric(figure.Y), meaning)]
        : _samples.Scatter(
            figure.Title, Metric(figure.X), Metric(figure.Y), null, figure.Marked is null ? null : Metric(figure.Marked), figure.Finish));
}
