using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads RINEX observation files, versions 2 to 4, plain or in Hatanaka's compact form.</summary>
internal static class ObservationFile
{
    private const string Label = "RINEX VERSION / TYPE", CompactLabel = "CRINEX VERS";

    public static bool Recognises(string text) =>
        TextRecord.Of(text[..Math.Min(text.Length, 400)], "").FirstOrDefault() is { Text: not null } first
        && (first.Text.Contains(CompactLabel, StringComparison.Ordinal)
            || (first.Columns(61, 80) == Label && first.Columns(21, 21) == "O"));

    public static ReceiverLog Read(string text, string name)
    {
        var warnings = new FileWarnings();
        var lines = new LineReader(text, name, warnings);
        var first = lines.NextFilled();
        var isCompact = first?.Text.Contains(CompactLabel, StringComparison.Ordinal) == true;
        if (isCompact)
            first = lines.NextFilled() is null ? null : lines.NextFilled();
        if (first is not { } start || start.Columns(61, 80) != Label)
        {
            throw new InvalidDataException(
                $"{name}:{first?.Number ?? 1}: this is not a RINEX file, whose first line ends in {Label}. Give a RINEX observation file.");
        }

        var header = new ObservationHeader(start);
        EpochReader reader = isCompact ? new CompactEpochs(header, lines) : new PlainEpochs(header, lines);
        reader.ReadHeader(start);
        var epochs = InOrder(reader.ReadEpochs(), start);
        if (epochs is [])
            throw reader.Skipped.FirstError ?? start.Damaged("no whole epoch follows the header");

        var log = new ReceiverLog(name, header, epochs, []);
        if (header.AnnouncedEnd is { } end && end.Time - epochs[^1].Tag > 2 * log.Interval)
            end.Line.Warn(
                $"the last epoch is {epochs[^1].Tag}, before the one announced here. The file may be cut short");
        foreach (var occupation in epochs.Select(epoch => epoch.Occupation).Distinct().Skip(1))
            (start with { Number = occupation.Line }).Warn("the antenna moves here, to another marker or height");
        return log with { Warnings = warnings.Messages };
    }

    /// <summary>Leaves out the epochs whose times do not fit among the others.</summary>
    private static List<ReceiverEpoch> InOrder(List<ReceiverEpoch> all, TextRecord start)
    {
        var rising = SkippedRecords.LongestRising(all.ConvertAll(epoch => epoch.Tag - all[0].Tag));
        List<ReceiverEpoch> kept = [];
        foreach (var (index, epoch) in all.Index())
        {
            if (rising.Contains(index))
                kept.Add(epoch);
            else
                Warn(epoch, "this epoch is repeated or out of order, and is left out");
        }

        // A wrong date at either end of the file leaves the times rising.
        if (kept.Count > 2 && IsFarOff(kept[1].Tag - kept[0].Tag, kept[^1].Tag - kept[1].Tag))
            RemoveFarOff(0);
        if (kept.Count > 2 && IsFarOff(kept[^1].Tag - kept[^2].Tag, kept[^2].Tag - kept[0].Tag))
            RemoveFarOff(kept.Count - 1);
        return kept;

        static bool IsFarOff(double gap, double spanOfOthers) =>
            gap > Math.Max(spanOfOthers, Epoch.SecondsPerDay / 2.0);

        void RemoveFarOff(int index)
        {
            Warn(kept[index], "this epoch is far in time from all the others, and is left out");
            kept.RemoveAt(index);
        }

        void Warn(ReceiverEpoch epoch, string text) => (start with { Number = epoch.Line }).Warn(text);
    }
}
