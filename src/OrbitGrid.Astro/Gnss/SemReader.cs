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

    /// <summary>After a damaged satellite, reading goes on behind the next blank line.</summary>
    public static List<AlmanacRecord> Read(IReadOnlyList<TextRecord> lines, SkippedRecords skipped)
    {
        var (title, time, next) = (lines[0], lines[1], 2);
        List<AlmanacRecord> records = [];
        while (next < lines.Count)
        {
            var start = next;
            if (skipped.Try(lines[start], "this satellite", () => records.Add(ReadSatellite())))
                continue;
            next = start + 1;
            while (next < lines.Count && !FollowsBlank(next))
                next++;
        }

        var announced = byte.Parse(title.Words()[0]);
        var mismatch = $"the header announces {announced} satellites and the file holds {records.Count}";
        if (skipped.Count == 0 && (records.Count != announced || announced == 0))
            throw title.Error($"{mismatch}. Download it again");
        if (records.Count != announced)
            title.Warn($"{mismatch} that can be read");
        return records;

        bool FollowsBlank(int index) => lines[index].Number > lines[index - 1].Number + 1;

        AlmanacRecord ReadSatellite()
        {
            var record = new AlmanacRecord(lines[next]);
            record.Set(AlmanacField.Week, time, time.Words()[0]);
            record.Set(AlmanacField.TimeOfApplicability, time, time.Words()[1]);
            Take(record, AlmanacField.Prn);

            // The SVN, which may be left blank, and the accuracy index. Neither is used.
            var hasBlankSvn = next < lines.Count && FollowsBlank(next);
            var unused = 0;
            for (; unused < 2 && next < lines.Count && lines[next].Words().Length == 1; unused++)
                SkipNumber("the SVN or the accuracy index");
            foreach (var fields in OrbitLines)
                Take(record, fields);
            Take(record, AlmanacField.Health);
            SkipNumber("the configuration code");
            if (unused + (hasBlankSvn ? 1 : 0) < 2)
                record.Start.Warn(
                    "this satellite lacks one of the lines of PRN, SVN and accuracy, so its PRN may be wrong");
            return record;
        }

        void SkipNumber(string what)
        {
            var line = NextLine(1);
            _ = line.Real(line.Text, what);
        }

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
