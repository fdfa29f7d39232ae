using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;

namespace OrbitGrid.Results.Summaries;

/// <summary>
/// Gives each case's values of a column in replicate order, whichever way the parts were cut, within a fixed amount of memory:
/// as many cases at a time as fit, and a case that is too large for that straight from the parts.
/// </summary>
internal sealed class SampleReader(StoredCampaign campaign, IReadOnlyList<RunRange> ranges, int budgetValues = 10 << 20)
{
    private readonly long _replicates = campaign.Plan.Campaign.Replicates;
    private double[]? _buffer;

    /// <summary>A sample is valid until the next is asked for.</summary>
    public IEnumerable<(int Case, Sample Sample)> Read(string column, int firstCase, int endCase)
    {
        var casesAtOnce = (int)Math.Min(budgetValues / _replicates, campaign.Plan.CaseCount);
        for (var first = firstCase; first < endCase; first += Math.Max(1, casesAtOnce))
        {
            if (casesAtOnce == 0)
            {
                yield return (first, new Sample(Blocks(column, first, first + 1).Select(block => block.Values)));
                continue;
            }

            var end = Math.Min(endCase, first + casesAtOnce);
            var buffer = _buffer ??= new double[casesAtOnce * _replicates];
            Array.Fill(buffer, double.NaN);
            foreach (var (@case, replicate, values) in Blocks(column, first, end))
                values.CopyTo(buffer.AsMemory((int)((@case - first) * _replicates + replicate)));
            for (var @case = first; @case < end; @case++)
                yield return (@case, new Sample([buffer.AsMemory((int)((@case - first) * _replicates), (int)_replicates)]));
        }
    }

    /// <summary>Every case's values, by replicate.</summary>
    public double[][] ReadAll(string column) =>
        [.. Read(column, 0, campaign.Plan.CaseCount).Select(@case => @case.Sample.Chunks.Single().ToArray())];

    private IEnumerable<(int Case, long Replicate, ReadOnlyMemory<double> Values)> Blocks(string column, int firstCase, int endCase)
    {
        foreach (var range in ranges)
        {
            double[]? values = null;
            foreach (var (offset, id, count) in campaign.Order.Blocks(range)
                .Where(block => block.First.Case >= firstCase && block.First.Case < endCase))
            {
                values ??= Numbers(range, column);

                // A part from before the study gained this output has none of it.
                if (values.Length > 0)
                    yield return (id.Case, id.Replicate, values.AsMemory(offset, count));
            }
        }
    }

    private double[] Numbers(RunRange range, string column)
    {
        var groups = ParquetFile.ReadAsync(campaign.Store, Part.RunsKey(range), [column]).ToBlockingEnumerable()
            .Select(columns => columns.GetValueOrDefault(column)?.Numbers() ?? []).ToList();
        return groups is [var only] ? only : [.. groups.SelectMany(group => group)];
    }
}
