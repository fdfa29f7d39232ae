using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Puts a recording's epochs on the even grid of times that the filter needs.</summary>
/// <remarks>
/// Each epoch goes to the nearest time of the grid, and its measurements are later carried there along the receiver's
/// motion. So a receiver may start again at another phase of its interval.
/// </remarks>
internal static class EpochGrid
{
    /// <summary>An epoch within this of the grid is on it, as after many jumps of a clock.</summary>
    public const double ToleranceS = 0.1;

    /// <summary>For each time of the grid its epoch, or null.</summary>
    /// <param name="interval">A multiple of the file's own.</param>
    public static ReceiverEpoch?[] Of(ReceiverLog log, double interval, List<string> warnings)
    {
        var start = log.Epochs[0].Tag;
        var own = log.Interval;
        var tolerance = Math.Min(ToleranceS, own / 2);
        SortedDictionary<long, ReceiverEpoch> slots = [];
        List<ReceiverEpoch> leftOut = [];
        foreach (var (index, epoch) in log.Epochs.Index())
        {
            // An epoch that is in step neither with the grid nor with a neighbour more likely has a damaged time.
            if (Offset(epoch) > tolerance && !IsInStep(index, index - 1) && !IsInStep(index, index + 1))
            {
                leftOut.Add(epoch);
                continue;
            }

            // Just under a half, so that epochs midway between two times all go to the earlier, despite their jitter.
            var slot = (long)Math.Floor((epoch.Tag - start) / own + 0.499);
            if (slots.TryAdd(slot, epoch))
                continue;
            var isNearer = Offset(epoch) < Offset(slots[slot]);
            leftOut.Add(isNearer ? slots[slot] : epoch);
            if (isNearer)
                slots[slot] = epoch;
        }

        var step = (long)Math.Round(interval / own);
        var used = slots.Where(slot => slot.Key % step == 0).ToList();
        var grid = new ReceiverEpoch?[1 + used[^1].Key / step];
        foreach (var (slot, epoch) in used)
            grid[slot / step] = epoch;

        Warn(leftOut, $"fall between the file's epochs, which are {own} s apart, and are left out.");
        Warn([.. slots.Values.Where(epoch => Offset(epoch) > tolerance)],
            $"are no whole number of {own} s after the first one. "
            + "They are used, and reported at the nearest such time.");
        return grid;

        double Offset(ReceiverEpoch epoch) => Math.Abs(Math.IEEERemainder(epoch.Tag - start, own));

        bool IsInStep(int index, int other) => other >= 0 && other < log.Epochs.Count
            && Math.Abs(Math.IEEERemainder(log.Epochs[index].Tag - log.Epochs[other].Tag, own)) <= tolerance;

        void Warn(List<ReceiverEpoch> epochs, string text)
        {
            if (epochs is not [])
                warnings.Add(
                    $"{log.Name}:{epochs.Min(epoch => epoch.Line)}: this epoch and {epochs.Count - 1:N0} more {text}");
        }
    }
}
