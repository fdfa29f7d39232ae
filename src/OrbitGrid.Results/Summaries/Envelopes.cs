using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>One series of one case over time.</summary>
/// <param name="FirstRuns">A few, to draw.</param>
internal sealed record Envelope(int Case, Series Series, List<(double TimeS, Spread Spread)> Times, List<SampledSeries> FirstRuns)
{
    /// <summary>The runs that count, with a value or without.</summary>
    public long Runs { get; init; }
}

/// <summary>envelopes.parquet: the statistics of each series at each time.</summary>
/// <remarks>
/// The stored histories are read in the order of their replicates, so the bits do not depend on how the work was cut. As many cases
/// and series as fit a fixed amount of memory are done in one pass.
/// </remarks>
internal sealed class Envelopes(PartReader reader, long memoryBytes = 256 << 20)
{
    public const string Key = "envelopes.parquet";

    private const int RunsDrawn = 4, RowsPerGroup = 1 << 15, MostTimes = 4 * Series.MostTimes;

    private readonly Plan _plan = reader.Campaign.Plan;
    private readonly Dictionary<string, int> _seriesNumbers =
        reader.Campaign.Plan.Study.TimeSeries.Index().ToDictionary(series => series.Item.Name, series => series.Index);

    private HistorySelection? _selected;

    /// <summary>Whether runs' times lay so far apart that some were left out.</summary>
    public bool IsCut { get; private set; }

    private long PairCount => _plan.Campaign.HistoryIntervalS is null ? 0 : (long)_plan.CaseCount * _seriesNumbers.Count;

    /// <param name="seen">Is shown each envelope.</param>
    public Task WriteAsync(Stream stream, Action<Envelope> seen) => ParquetFile.WriteAsync(stream, Columns([]), async file =>
    {
        List<(Envelope, double, Spread)> rows = [];
        await foreach (var envelope in AllAsync())
        {
            seen(envelope);
            rows.AddRange(envelope.Times.Select(time => (envelope, time.TimeS, time.Spread)));
            if (rows.Count < RowsPerGroup)
                continue;
            await file.AddAsync(Columns(rows));
            rows.Clear();
        }

        if (rows.Count > 0)
            await file.AddAsync(Columns(rows));
    });

    /// <summary>By case, and then by series.</summary>
    public async IAsyncEnumerable<Envelope> AllAsync()
    {
        _selected = await HistorySelection.ReadAsync(reader);
        for (var first = 0L; first < PairCount;)
        {
            var pass = new Pass(first, PairCount);
            do
            {
                await ReadAsync(pass);
                pass.IsRepeat = false;
                foreach (var pair in pass.Open.Values)
                    pass.IsRepeat |= !pair.EndPass();
            }
            while (pass.IsRepeat);

            foreach (var (number, pair) in pass.Open.OrderBy(entry => entry.Key))
            {
                var @case = (int)(number / _seriesNumbers.Count);
                var times = pair.Results().Select((spread, i) => (TimeAt(pair.FirstStep + i), spread)).Where(time => time.spread.Count > 0);
                yield return new(@case, pair.FirstRuns[0].Series, [.. times], pair.FirstRuns) { Runs = _selected.RunsOf(@case) };
            }

            first = pass.End;
        }
    }

    // So that three intervals of 0.1 s are 0.3 s.
    private double TimeAt(long step) => double.Parse((step * _plan.Campaign.HistoryIntervalS!.Value).ToString("G15"));

    private Column[] Columns(List<(Envelope Of, double TimeS, Spread Spread)> all) =>
        SummaryFile.ByCase(_plan, all, row => row.Of.Case, rows =>
    [
        Column.Text("metric", rows, row => row.Of.Series.Name) with { Meaning = "The series, in whose unit the figures are" },
        Column.Real("time_s", rows, row => row.TimeS) with { Unit = "s", Meaning = "Time" },
        Column.Integer("count", rows, row => row.Spread.Count) with { Meaning = "Runs that have a value at this time" },
        Column.Real("mean", rows, row => row.Spread.Mean),
        Column.Real("std", rows, row => row.Spread.Std),
        Column.Real("p05", rows, row => row.Spread.P05),
        Column.Real("median", rows, row => row.Spread.Median),
        Column.Real("p95", rows, row => row.Spread.P95),
        Column.Integer("missing", rows, row => row.Of.Runs - row.Spread.Count)
            with { Meaning = "Runs that failed, had ended or gave no value at this time, and that the figures leave out" },
    ]);

    private async Task ReadAsync(Pass pass)
    {
        await foreach (var slice in reader.RowsAsync(Series.TracksTable))
        {
            Dictionary<string, Column>? group = null;
            for (var row = slice.Start; row < slice.Start + slice.Count; row++)
            {
                var @case = _plan.Id(slice.Runs![row]!.Value).Case;
                var firstOfCase = (long)@case * _seriesNumbers.Count;
                if (firstOfCase >= pass.End || firstOfCase + _seriesNumbers.Count <= pass.First || _plan.Variant(@case) != Design.A)
                    continue;
                if (!_selected!.Includes(slice.Runs[row]!.Value))
                    continue;
                group ??= await slice.Source.ReadAsync(slice.Group);
                if (_seriesNumbers.TryGetValue(TrackColumns.Metric(group, row), out var series))
                    Add(pass, firstOfCase + series, TrackColumns.FirstStep(group, row), TrackColumns.Values(group["values"], row));
            }
        }
    }

    private void Add(Pass pass, long number, long firstStep, ReadOnlySpan<double> values)
    {
        if (number < pass.First || number >= pass.End || values.IsEmpty)
            return;
        var series = _plan.Study.TimeSeries[(int)(number % _seriesNumbers.Count)];
        if (!pass.Open.TryGetValue(number, out var pair))
            pass.Open[number] = pair = new(series.Period, firstStep);
        if (!pass.IsRepeat && pair.FirstRuns.Count < RunsDrawn)
            pair.FirstRuns.Add(new(series, firstStep, values.ToArray()));

        var before = Math.Max(0, pair.FirstStep - firstStep);
        var after = Math.Max(0, firstStep + values.Length - pair.FirstStep - pair.Times);
        if (pair.Times + before + after > MostTimes)
        {
            IsCut = true;
            return;
        }

        if (before + after > 0)
        {
            pair.Extend((int)before, (int)after);
            pass.Cells += before + after;
            pass.ShrinkTo(memoryBytes / RunningSpread.Bytes(_plan.Campaign.Replicates));
        }

        pair.Add(firstStep, values);
    }

    /// <summary>The pairs of a case and a series in hand, numbered by case and then by series.</summary>
    private sealed class Pass(long first, long end)
    {
        public long First => first;

        public long End { get; private set; } = end;

        public Dictionary<long, RunningEnvelope> Open { get; } = [];

        public long Cells { get; set; }

        public bool IsRepeat { get; set; }

        /// <summary>Leaves the last pairs to a later pass.</summary>
        public void ShrinkTo(long cells)
        {
            while (Cells > cells && Open.Count > 1)
            {
                End = Open.Keys.Max();
                Open.Remove(End, out var last);
                Cells -= last!.Times;
            }
        }
    }
}
