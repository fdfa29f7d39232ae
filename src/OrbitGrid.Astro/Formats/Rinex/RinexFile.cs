using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads RINEX navigation files, versions 2 to 4.</summary>
internal static class RinexFile
{
    public static bool Recognises(string text) =>
        text.AsSpan(0, Math.Min(text.Length, 200)).Contains("RINEX VERSION / TYPE", StringComparison.Ordinal);

    public static Navigation Read(string text, string name)
    {
        if (!Recognises(text))
            throw new InvalidDataException(
                $"{name}:1: this is not a RINEX file, whose first line ends in RINEX VERSION / TYPE. Use a RINEX navigation file.");

        var warnings = new FileWarnings();
        var skipped = new SkippedRecords();
        List<TextRecord> headers = [];
        List<(string Kind, Epoch Epoch)> listed = [];
        List<EphemerisRecord> plausible = [];
        List<BroadcastEop> eop = [];
        Klobuchar? ionosphere = null;

        // Files that were joined end to end are read as one, each under its own header.
        foreach (var lines in Groups(TextRecord.Of(text, name, warnings), RinexLabels.StartsFile))
        {
            var header =
                lines.TakeWhile(line => !line.Text.Contains("END OF HEADER", StringComparison.Ordinal)).ToList();
            var (version, type) = ReadHeader(header, lines[0]);
            headers.AddRange(header);
            foreach (var group in Groups(lines.Skip(header.Count + 1), line => StartsRecord(line, version)))
                skipped.Try(group[0], "this record", () => Add(Whole(group, version, type)));
        }

        if (listed is [])
            throw skipped.FirstError ?? headers[^1].Damaged("no record follows the header");

        var orbits = EphemerisMerge.Of(EphemerisScreen.Sound(plausible));
        return new(name, $"{VersionOf(headers[0]):0.00}", listed, orbits, eop)
        {
            Klobuchar = ionosphere ?? KlobucharRecords.OfHeader(headers),
            Warnings = warnings.Messages,
        };

        // The other records, of time offsets and of other systems' orbits and ionospheres, are only counted.
        void Add(RinexRecord record)
        {
            var epoch = record.Epoch;
            if (record.IsKeplerian && record.ToOrbit() is { } orbit)
                plausible.Add(new(orbit, record.Start));
            else if (record.IsKeplerian)
                record.Start.Warn("this record describes no plausible orbit, and is left out");
            else if (record.Type == "EOP")
                eop.Add(Eop(record));
            else if (record is { Type: "ION", System: GnssSystem.Gps })
                ionosphere ??= KlobucharRecords.Of(record);
            listed.Add((record.Kind, epoch));
        }
    }

    /// <summary>Checks a header, and returns its major version and its type of file.</summary>
    private static (int Version, string Type) ReadHeader(List<TextRecord> header, TextRecord first)
    {
        if (header is [])
            throw first.Damaged("the header is on one line");
        var version = VersionOf(first);
        var type = first.Columns(21, 21);
        if (version is < 2 or >= 5)
            throw first.Error($"RINEX {version} is not supported. Use version 2, 3 or 4");
        if (type != "N" && !(version < 3 && type is "G" or "H" or "E"))
        {
            var kind = TextRecord.Quoted(first.Columns(21, 40));
            throw first.Error($"this is RINEX {kind}, which is not supported. Use a navigation file");
        }

        foreach (var line in header.Skip(1).Where(line => !KlobucharRecords.IsInHeader(line)))
            RinexLabels.WarnUnlessIrrelevant(line, RinexLabels.IrrelevantToNavigation);
        return ((int)version, type);
    }

    private static double VersionOf(TextRecord first) => first.Real(first.Columns(1, 9), "the version");

    private static bool StartsRecord(TextRecord line, int version) =>
        version == 4 ? line.Text[0] == '>' : line.Columns(1, 3) != "";

    /// <summary>The lines, cut before each one that starts a group.</summary>
    private static IEnumerable<List<TextRecord>> Groups(IEnumerable<TextRecord> lines, Func<TextRecord, bool> isStart)
    {
        List<TextRecord> group = [];
        foreach (var line in lines)
        {
            if (group.Count > 0 && isStart(line))
            {
                yield return group;
                group = [];
            }

            group.Add(line);
        }

        if (group.Count > 0)
            yield return group;
    }

    private static RinexRecord Whole(List<TextRecord> lines, int version, string type)
    {
        if (version == 4 && lines[0].Text[0] != '>')
            throw lines[0].Damaged("this line belongs to no record");
        var record = Begin(lines[0], version, type);
        record.Rows.AddRange(lines.Skip(version == 4 ? 1 : 0));
        record.CheckRows();
        return record;
    }

    private static RinexRecord Begin(TextRecord line, int version, string type)
    {
        if (version == 2)
        {
            var system = type switch { "G" => GnssSystem.Glonass, "H" => GnssSystem.Sbas, "E" => GnssSystem.Galileo, _ => GnssSystem.Gps };
            return new(line, "EPH", system, line.Whole(line.Columns(1, 2), "the PRN"), "", Indent: 3);
        }

        var (kind, at) = version == 3 ? ("EPH", 1) : (line.Columns(3, 5), 7);
        if (line.Columns(at, at) is not [var letter] || !Enum.IsDefined((GnssSystem)letter)
            || kind is not ("EPH" or "STO" or "EOP" or "ION"))
            throw line.Damaged($"{TextRecord.Quoted(line.Columns(1, at + 2))} starts no known record");
        var prn = kind == "EPH" ? line.Whole(line.Columns(at + 1, at + 2), "the PRN") : 0;
        if (version == 4 && kind == "EPH" && line.Columns(11, 14) == "")
            throw line.Damaged("the record names no message");
        return new(line, kind, (GnssSystem)letter, prn, version == 3 ? "" : line.Columns(11, 14), Indent: 4);
    }

    private static BroadcastEop Eop(RinexRecord r) =>
        new[] { r[0, 1], r[0, 2], r[1, 1], r[1, 2], r[2, 2], r[2, 1] / 64 }.All(value => Math.Abs(value) < 1)
            ? new(r.System, r.Epoch, r[0, 1], r[0, 2], r[1, 1], r[1, 2], r[2, 1], r[2, 2])
            : throw r.Start.Damaged("the pole or UT1 is not plausible");
}
