using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>Each series over time: its median, the band from its 5th to its 95th percentile, and a few runs.</summary>
internal static class EnvelopeCharts
{
    public static IEnumerable<Chart> Of(Analysis analysis)
    {
        var plan = analysis.Plan;
        foreach (var envelope in analysis.Envelopes.Where(one => plan.Study.TimeSeries.All(series => series.Against != one.Series)))
        {
            if (!Chart.Varies(envelope.Times.SelectMany(time => new[] { time.Spread.P05, time.Spread.P95 })))
                continue;
            var series = envelope.Series;
            var words = Words.Of(series.Name, series.Unit);
            var (axis, unit) = Words.Time(envelope.Times.Select(time => time.TimeS));
            var against = analysis.Envelopes.Where(other => other.Case == envelope.Case && other.Series == series.Against);
            yield return new(
                series.Help == series.Name ? $"{Words.Capital(words)} over time" : series.Help, axis, new(Words.Title(words, series.Unit)))
            {
                Case = Words.Case(plan, envelope.Case),
                Note = NoteOn(envelope, plan.Campaign.HistorySelection),
                Layers =
                [
                    new(Mark.Line, "median, and 5th to 95th percentile",
                        [.. envelope.Times.Select(time =>
                            new Point(time.TimeS / unit, time.Spread.Median, time.Spread.P05, time.Spread.P95))]),
                    .. envelope.FirstRuns.Select(run => new Layer(Mark.Line, "the first runs",
                        [.. run.Values.Select((value, i) =>
                            new Point((run.FirstStep + i) * plan.Campaign.HistoryIntervalS!.Value / unit, value))]) { Tone = Tone.Faint }),
                    .. against.Select(other => new Layer(Mark.Line, other.Series.Help,
                        [.. other.Times.Select(time => new Point(time.TimeS / unit, time.Spread.Median))]) { IsDashed = true }),
                ],
            };
        }
    }

    private static string NoteOn(Envelope envelope, Selection? selection)
    {
        var fewest = envelope.Times.Min(time => time.Spread.Count);
        return (selection is null ? "" : $"Only the {envelope.Runs:N0} runs with {selection}. ")
            + (fewest == envelope.Runs ? "" : $"At some times only {fewest:N0} of the {envelope.Runs:N0} runs have a value, "
                + "and the band describes those alone.");
    }
}
