using OrbitGrid.Astro.Formats;

namespace OrbitGrid.Astro.Gnss;

/// <summary>
/// The SEM almanac of ICD-GPS-240: two header lines, then eight unlabelled lines a satellite, with angles in semicircles.
/// </summary>
internal static class SemReader
{
    private static readonly AlmanacField[][] OrbitLines =
    [
        [AlmanacField.Eccentricity, AlmanacField.Inclination, AlmanacField.NodeRate],
        [AlmanacField.SqrtA, AlmanacField.NodeLongitude, AlmanacField.ArgumentOfPerigee],
        [AlmanacField.MeanAnomaly, AlmanacField.Af0, AlmanacField.Af1],
    ];

    public static bool Recognises(IReadOnlyList<TextRecord> lines) =>
        lines is [var title, var time, ..] && byte.TryParse(title.Words()[0], out _) && time.Words() is [var week, _]
            && int.TryParse(week, out _);

    public static List<AlmanacRecord> Read(IReadOnlyList<TextRecord> lines)
    {
        var (title, time, next) = (lines[0], lines[1], 2);
        List<AlmanacRecord> records = [];
        while (next < lines.Count)
        {
            var record = new AlmanacRecord(lines[next]);
            record.Set(AlmanacField.Week, time, time.Words()[0]);
            record.Set(AlmanacField.TimeOfApplicability, time, time.Words()[1]);
            Take(record, AlmanacField.Prn);

            // The SVN, which may be left blank, and the accuracy index.
            for (var skipped = 0; skipped < 2 && next < lines.Count && lines[next].Words().Length == 1; skipped++)
                next++;
            foreach (var fields in OrbitLines)
                Take(record, fields);
            Take(record, AlmanacField.Health);
            _ = NextLine(1); // The configuration code.
            records.Add(record);
        }

        var announced = byte.Parse(title.Words()[0]);
        return records.Count == announced && announced > 0
            ? records
            : throw title.Error($"the header announces {announced} satellites and the file holds {records.Count}. Download it again");

        void Take(AlmanacRecord record, params AlmanacField[] fields)
        {
            var line = NextLine(fields.Length);
            foreach (var (field, word) in fields.Zip(line.Words()))
                record.Set(field, line, word);
        }

        TextRecord NextLine(int words)
        {
            if (next == lines.Count)
                throw lines[^1].Error("the file ends in the middle of a satellite. Download it again");
            var line = lines[next++];
            return line.Words().Length == words
                ? line
                : throw line.Error($"a SEM almanac has {words} value(s) here, not {line.Words().Length}. Check for a lost or broken line");
        }
    }
}
