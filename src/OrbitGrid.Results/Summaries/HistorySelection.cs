using System.Collections;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>The runs whose histories make the envelopes: all of them, or those that meet the <c>given</c> of <c>history</c>.</summary>
internal sealed class HistorySelection(long[] runsByCase, BitArray? isSelected)
{
    public static async Task<HistorySelection> ReadAsync(PartReader reader)
    {
        var plan = reader.Campaign.Plan;
        var runs = reader.Campaign.Order.RunsByCase(reader.Ranges);
        if (plan.Campaign.HistorySelection is not { } selection)
            return new(runs, null);

        var isSelected = new BitArray(checked((int)plan.RunCount));
        using var all = await CaseObservations.ReadAsync(reader, selection.Condition, selection, CancellationToken.None);
        for (var @case = 0; @case < plan.CaseCount; @case++)
        {
            var observations = all[@case];
            runs[@case] -= observations.CountExcluded();
            var replicate = 0L;
            foreach (var chunk in observations.Values.Chunks)
            {
                foreach (var value in chunk.Span)
                    isSelected[(int)plan.Id(@case, replicate++).Number] = value == 1;
            }
        }

        return new(runs, isSelected);
    }

    /// <summary>How many runs of a case count, including those that may or may not meet the condition.</summary>
    public long RunsOf(int @case) => runsByCase[@case];

    /// <summary>Whether a run is known to count.</summary>
    public bool Includes(long run) => isSelected?[(int)run] ?? true;
}
