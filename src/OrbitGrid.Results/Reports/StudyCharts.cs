using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>The figures that a study declares, and the time histories of a replay.</summary>
internal static class StudyCharts
{
    private const int MaxHistories = 30;

    public static IEnumerable<Chart> Of(Analysis analysis, CampaignCharts charts) =>
        analysis.Plan.Study.Figures.SelectMany(figure => figure switch
        {
            TrendFigure trend => analysis.Plan.CaseParameters.Where(parameter => parameter.Name == trend.Parameter)
                .SelectMany(parameter => charts.Trend(trend.Title, parameter, Named(analysis.Plan.Study.Outputs, trend.Output))),
            ScatterFigure scatter => [Scatter(analysis, scatter)],
            TableFigure table =>
                FirstRun(analysis, table.Table).Select(first => Columns(table, $"{table.Title}, run {first.Run}", first.Column)),
            MapFigure map => FirstRun(analysis, map.Table).Select(first => Map(map, $"{map.Title}, run {first.Run}", first.Column)),
            _ => [],
        });

    /// <summary>The study's own figures of tables, and then each number of each table that has a time.</summary>
    public static IEnumerable<Chart> OfReplay(Study study, Run run)
    {
        var rows = run.Rows.ToLookup(row => row.Table, row => row.Row);
        var own = study.Figures.Select(figure => figure switch
        {
            TableFigure table when rows.Contains(table.Table) => Columns(table, table.Title, Reader(table.Table)),
            MapFigure map when rows.Contains(map.Table) => Map(map, map.Title, Reader(map.Table)),
            _ => null,
        });
        var histories =
            from table in study.Tables.Where(rows.Contains)
            from time in table.Fields.Where(field => field.Name == "time_s")
            from field in table.Fields.Where(field => field.Kind == FieldKind.Real && field != time)
            select History(table, time, field);
        return own.OfType<Chart>().Concat(histories.Take(MaxHistories));

        Func<string, double[]> Reader(Table table) => name => Column.Of(Named(table.Fields, name), [.. rows[table]], row => row).Numbers();

        // A table with several rows at one time tells them apart by its leading whole numbers and words: a satellite, a station.
        Chart History(Table table, Field time, Field field)
        {
            var keys = table.Fields.TakeWhile(other => other == time || other.Kind is FieldKind.Integer or FieldKind.Text)
                .Where(other => other != time).ToList();
            var chart = new Chart($"{table.Name}: {field.Help}", Chart.AxisTitle(time), Chart.AxisTitle(field));
            var lines = rows[table].GroupBy(row => string.Join(", ", keys.Select(key => $"{key.Name} {key.Label(key.Get(row))}"))).ToList();
            foreach (var line in lines)
                chart.Add(line.Key, line.Select(row => ((double)time.Get(row)!, (double?)field.Get(row) ?? double.NaN)),
                    dots: keys.Count > 0, lines.Count);
            return chart;
        }
    }

    private static Field Named(IEnumerable<Field> fields, string name) => fields.Single(field => field.Name == name);

    private static Chart Scatter(Analysis analysis, ScatterFigure figure)
    {
        var outputs = analysis.Plan.Study.Outputs;
        var chart = new Chart($"{figure.Title}, first runs of case 0", Chart.AxisTitle(Named(outputs, figure.X)),
            Chart.AxisTitle(Named(outputs, figure.Y)));
        chart.Add("", analysis.Sketches[figure.X].First.Zip(analysis.Sketches[figure.Y].First), dots: true);
        return chart;
    }

    private static Chart Columns(TableFigure figure, string title, Func<string, double[]> column)
    {
        var unit = Named(figure.Table.Fields, figure.Y[0]).Unit;
        var chart = new Chart(title, Chart.AxisTitle(Named(figure.Table.Fields, figure.X)),
            figure.Logarithmic ? $"size ({unit})" : unit)
        { LogY = figure.Logarithmic };
        foreach (var name in figure.Y)
            chart.Add(name, column(figure.X).Zip(column(name), (x, y) => (x, figure.Logarithmic ? Math.Abs(y) : y)));
        return chart;
    }

    private static Chart Map(MapFigure figure, string title, Func<string, double[]> column)
    {
        var chart = new Chart(title, "east longitude (deg)", "latitude (deg)");
        chart.AddMap(figure.Grid(column), figure.Unit);
        return chart;
    }

    // None if no run has rows in the table.
    private static IEnumerable<(long Run, Func<string, double[]> Column)> FirstRun(Analysis analysis, Table table) =>
        from columns in analysis.FirstRows.Where(entry => entry.Key == table).Select(entry => entry.Value)
        let runs = columns["run"].Numbers()
        let count = runs.TakeWhile(run => run == runs[0]).Count()
        select ((long)runs[0], (Func<string, double[]>)(name => columns.GetValueOrDefault(name)?.Numbers()[..count] ?? []));
}
