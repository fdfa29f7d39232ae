using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Summaries;

/// <summary>summary.parquet, computed from the committed parts alone.</summary>
internal static class SummaryFile
{
    public const string Key = "summary.parquet";

    private const int CasesPerRowGroup = 8192;

    public static Task WriteAsync(StoredCampaign campaign, IReadOnlyList<RunRange> ranges, Failures failures, CancellationToken cancellation) =>
        campaign.Store.WriteAsync(Key, stream => ParquetFile.WriteAsync(stream,
            Compute(campaign, new SampleReader(campaign, ranges), failures, cancellation).Select(rows => Columns(campaign.Plan, rows)).ToAsyncEnumerable()));

    /// <summary>The rows by case and then by output, some thousand cases at a time.</summary>
    public static IEnumerable<IReadOnlyList<MetricSummary>> Compute(StoredCampaign campaign, SampleReader reader, Failures failures, CancellationToken cancellation)
    {
        var metrics = campaign.Plan.Study.Metrics;
        for (var first = 0; first < campaign.Plan.CaseCount; first += CasesPerRowGroup)
        {
            var end = Math.Min(campaign.Plan.CaseCount, first + CasesPerRowGroup);
            var rows = new MetricSummary[(end - first) * metrics.Count];
            foreach (var (index, metric) in metrics.Index())
            {
                foreach (var (@case, sample) in reader.Read(metric.Name, first, end))
                {
                    cancellation.ThrowIfCancellationRequested();
                    rows[(@case - first) * metrics.Count + index] = MetricSummary.Of(@case, metric, sample, failures.ByCase[@case]);
                }
            }

            yield return rows;
        }
    }

    /// <summary>The rows of the first cases.</summary>
    public static async Task<List<MetricSummary>> ReadAsync(IResultStore store, int cases)
    {
        List<MetricSummary> rows = [];
        await foreach (var columns in ParquetFile.ReadAsync(store, Key))
        {
            var numbers = columns.Values.Where(column => column.Values is not string[]).ToDictionary(column => column.Name, column => column.Numbers());
            foreach (var (i, metric) in ((string[])columns["metric"].Values).Index())
            {
                if (numbers["case"][i] >= cases)
                    return rows;
                rows.Add(new MetricSummary((int)numbers["case"][i], metric, (long)numbers["count"][i], (long)numbers["failed"][i])
                {
                    Mean = numbers["mean"][i],
                    Std = numbers["std"][i],
                    Min = numbers["min"][i],
                    P05 = numbers["p05"][i],
                    Median = numbers["median"][i],
                    P95 = numbers["p95"][i],
                    P99 = numbers["p99"][i],
                    Max = numbers["max"][i],
                    CiLow = numbers["ci_low"][i],
                    CiHigh = numbers["ci_high"][i],
                });
            }
        }

        return rows;
    }

    private static IReadOnlyList<Column> Columns(Plan plan, IReadOnlyList<MetricSummary> rows)
    {
        var parameters = rows.Select(row => row.Case).Distinct().ToDictionary(@case => @case, plan.Nominal);
        return
        [
            Column.Integer("case", rows, row => row.Case),
            .. plan.CaseParameters.Select(parameter => Column.Of(parameter, rows, row => parameters[row.Case])),
            Column.Text("metric", rows, row => row.Metric),
            Column.Integer("count", rows, row => row.Count),
            Column.Integer("failed", rows, row => row.Failed),
            Column.Real("mean", rows, row => row.Mean),
            Column.Real("std", rows, row => row.Std),
            Column.Real("min", rows, row => row.Min),
            Column.Real("p05", rows, row => row.P05),
            Column.Real("median", rows, row => row.Median),
            Column.Real("p95", rows, row => row.P95),
            Column.Real("max", rows, row => row.Max),
            Column.Real("ci_low", rows, row => row.CiLow),
            Column.Real("ci_high", rows, row => row.CiHigh),
            Column.Real("p99", rows, row => row.P99),
        ];
    }
}
