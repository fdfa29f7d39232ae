using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Comparing;

/// <summary>Compares the <see cref="FindingsFile"/>s of two finished folders.</summary>
/// <remarks>
/// With the same draws and settings, a figure may move only by rounding. Otherwise it may move as far as its two intervals
/// allow, once they are widened to the level of all the file's rows together.
/// </remarks>
internal sealed class FindingsComparison(FolderComparison folders)
{
    // A search narrows its answer only to this fraction of its interval, so rounding can move it that far.
    private const double SearchPrecision = 0.04;

    public async Task RunAsync()
    {
        foreach (var file in FindingsFile.All)
        {
            var before = await ReadAsync(folders.Readers.First, file);
            if (before is null)
                continue;
            var (asked, askedNow) = (file.Question(folders.First.Campaign), file.Question(folders.Second.Campaign));
            var after = await ReadAsync(folders.Readers.Second, file);
            if (after is not null && asked == askedNow)
            {
                Compare(file, before, after);
            }
            else if (!file.IsCurve)
            {
                folders.Gaps.Add(after is null
                    ? $"The second folder has no {file.Key}."
                    : $"The two {file.Key} answer different questions: '{asked}' and '{askedNow}'.");
            }
        }
    }

    private static async Task<Dictionary<(int Case, string Item), Row>?> ReadAsync(PartReader reader, FindingsFile file)
    {
        var store = reader.Campaign.Store;
        if (await store.OpenAsync(file.Key) is not { } stream)
            return null;
        await using var source = await ParquetSource.OpenAsync(store, file.Key, stream);
        Dictionary<(int, string), Row> rows = [];
        for (var index = 0; index < source.Groups.Count; index++)
        {
            var group = await source.ReadAsync(index);
            foreach (var (number, @case) in group["case"].Numbers().Index())
            {
                var row = new Row(reader.Campaign.Plan, group, number);
                rows.TryAdd(((int)@case, string.Join(", ", file.Identity.Select(row.Text))), row);
            }
        }

        return rows;
    }

    private static bool AreApart(Estimate a, Estimate b, double widening, double allowed)
    {
        var (lower, higher) = a.Value < b.Value ? (a, b) : (b, a);
        var (up, down) = (lower.High - lower.Value, higher.Value - higher.Low);
        return higher.Value - lower.Value - widening * Math.Sqrt(up * up + down * down) > allowed;
    }

    // An estimate of zero has only its upper bound.
    private static Estimate Logarithm(Estimate chance) => chance.Value > 0
        ? new(Elementary.Log(chance.Value), Elementary.Log(chance.Low), Elementary.Log(chance.High))
        : new(Elementary.Log(chance.High), double.NegativeInfinity, Elementary.Log(chance.High));

    private void Compare(FindingsFile file, Dictionary<(int Case, string Item), Row> before, Dictionary<(int Case, string Item), Row> after)
    {
        var isExact = folders.IsPaired && file.Settings(folders.First.Campaign) == file.Settings(folders.Second.Campaign);
        var tail = FolderComparison.FalseAlarms / (20.0 * Math.Max(1, before.Count * file.Estimates.Length));
        var widening = StandardNormal.Quantile(tail) / StandardNormal.Quantile(0.025);
        var secondCaseOf = folders.Cases.Pairs.ToDictionary();
        List<string> lost = [];
        List<FileChange> changes = [];
        foreach (var ((firstCase, item), a) in before)
        {
            if (!secondCaseOf.TryGetValue(firstCase, out var @case))
                continue;
            if (!after.TryGetValue((@case, item), out var b))
            {
                lost.Add(item);
                continue;
            }

            var words = file.Words.Where(name => a.Text(name) != b.Text(name) && (isExact || AreOpposed(name, a, b)))
                .Select(name => $"{name} is {a.Text(name)}, then {b.Text(name)}");
            var figures = file.Estimates
                .Where(column => isExact ? HasMoved(file, column, a, b, @case) : HasMovedBeyondChance(file, column, a, b, @case, widening))
                .Select(column => $"{column.Value} is {Figure(a, column)}, then {Figure(b, column)}");
            changes.AddRange(words.Concat(figures).Take(1).Select(how => new FileChange(@case, file.Key, item, how)));
        }

        folders.Files.AddRange(
            file.IsCurve ? changes.DistinctBy(one => (one.Case, one.Item[..(one.Item.LastIndexOf(',') + 1)])) : changes);
        if (lost.Count > 0 && !file.IsCurve)
            folders.Gaps.Add($"The second folder's {file.Key} lacks {lost.Count:N0} of the first's rows, such as '{lost[0]}'.");

        static string Figure(Row row, EstimateColumn column) =>
            row.Number(column.Value) is var value && double.IsNaN(value) ? "null" : SummaryTables.Figure(value, 1e-3 * Math.Abs(value));
    }

    // By chance alone a verdict may become undecided, a search may lose its trust, and a crossing may leave the range by its open end.
    private static bool AreOpposed(string column, Row a, Row b) => (a.Text(column), b.Text(column)) switch
    {
        ("pass", "fail") or ("fail", "pass") => true,
        ("found", "none") => !double.IsNaN(a.Number("ci_low") + a.Number("ci_high")),
        ("none", "found") => AreOpposed(column, b, a),
        _ => false,
    };

    private bool HasMoved(FindingsFile file, EstimateColumn column, Row a, Row b, int @case)
    {
        var (before, after) = (a.Estimate(column), b.Estimate(column));
        var ofSearch = file.Identity is [] && before.High - before.Low is > 0 and var width ? SearchPrecision * width : 0;
        return double.IsNaN(before.Value) != double.IsNaN(after.Value)
            || Math.Abs(Circle.ShortestTurn(after.Value - before.Value, b.Period)) > Allowed(file, before.Value, a, @case) + ofSearch;
    }

    private bool HasMovedBeyondChance(FindingsFile file, EstimateColumn column, Row a, Row b, int @case, double widening)
    {
        var (before, after) = (a.Estimate(column), b.Estimate(column));
        if (a.IsDoubtful || b.IsDoubtful)
            return false;
        if (file.IsLogarithmic)
            return AreApart(Logarithm(before), Logarithm(after), widening, Elementary.LogOnePlus(folders.Tolerance));
        var turns = after.Value - before.Value - Circle.ShortestTurn(after.Value - before.Value, b.Period);
        after = new(after.Value - turns, after.Low - turns, after.High - turns);
        return AreApart(before, after, widening, Allowed(file, before.Value, a, @case));
    }

    private double Allowed(FindingsFile file, double value, Row row, int @case)
    {
        // A mean near zero is rounded as the values behind it are, and the runs themselves are held more closely.
        const double DerivedRounding = 1e-6;
        var sizes = new[]
        {
            value, file.LeastSize, row.Number("std"), row.Number("difference_high") - row.Number("difference_low"),
            row.Number("ci_high") - row.Number("ci_low"),
        };
        var size = sizes.Where(double.IsFinite).Max(Math.Abs);
        return row.Rounding + size * (Math.Max(DerivedRounding, folders.RoundingIn(@case)) + folders.Tolerance);
    }

    private sealed record Row(Plan Plan, Dictionary<string, Column> Group, int Index)
    {
        public double Period =>
            Metric?.Period ?? Plan.Study.TimeSeries.FirstOrDefault(series => series.Name == Text("metric"))?.Period ?? 0;

        public double Rounding => Metric?.Rounding ?? 0;

        /// <summary>Whether the file itself says that the row's interval may not hold.</summary>
        public bool IsDoubtful => Text("trusted") == "false" || Text("caution") is "skewed" or "rare-input";

        private Campaigns.Contract.Field? Metric => ColumnOf("metric") is null && ColumnOf("estimate") is not null
            ? Plan.Campaign.Solve?.Metric
            : Plan.Metrics.FirstOrDefault(metric => metric.Name == Text("metric"));

        public string? Text(string name) => ColumnOf(name)?.Text(Index);

        public double Number(string? name) =>
            name is not null && ColumnOf(name)?.Values.GetValue(Index) is { } value and not string ? Convert.ToDouble(value) : double.NaN;

        /// <summary>A mean without an interval of its own gets three standard errors.</summary>
        public Estimate Estimate(EstimateColumn column)
        {
            var value = Number(column.Value);
            if (column is not { Value: "mean", Low: null })
                return new(value, Number(column.Low), Number(column.High));

            // Skewed values need many runs before the far tails of their mean are normal.
            const int FewestRuns = 100;
            var halfWidth = Number("count") < FewestRuns ? double.NaN : 3 * Number("std") / Math.Sqrt(Number("count"));
            return new(value, value - halfWidth, value + halfWidth);
        }

        // A swept parameter keeps its name, and the file's own column then has an underscore added.
        private Column? ColumnOf(string name) =>
            Plan.CaseParameters.Any(parameter => parameter.Name == name) ? ColumnOf(name + "_") : Group.GetValueOrDefault(name);
    }
}
