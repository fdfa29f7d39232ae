using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>Every GNSS format accounts for all its lines, and one damaged line costs only the data near it.</summary>
public class DamagedGnssFileTests
{
    private const int Trials = 300;

    private static readonly Dictionary<string, Format> Formats = new()
    {
        ["observations 2"] = Observations(2, isCompact: false),
        ["observations 3"] = Observations(3, isCompact: false),
        ["compact 2"] = Observations(2, isCompact: true),
        ["compact 3"] = Observations(3, isCompact: true),
        ["navigation 2"] = Ephemerides(2),
        ["navigation 3"] = Ephemerides(3),
        ["navigation 4"] = Ephemerides(4),
        ["sp3"] = new(MadeUpSp3.Text("IGS14", MadeUpSp3.EarthFixed, satellites: 3), 2, ReadSp3) { LeastKept = 0.6 },
        ["yuma"] = new(string.Concat(Enumerable.Range(1, 8).Select(Yuma)), 0, ReadAlmanac),
        ["sem"] = new($"8 TEST\n332 61440\n{string.Concat(Enumerable.Range(1, 8).Select(Sem))}", 2, ReadAlmanac),
        ["gain"] = new(string.Concat(Enumerable.Range(0, 30).Select(i => $"{3 * i} {10.25 - i}\n")), 1, ReadGain),
    };

    public static TheoryData<string> Names => [.. Formats.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_clean_file_draws_no_warning(string name)
    {
        var format = Formats[name];
        Assert.Empty(format.Read(format.Text).Warnings);
        Assert.Equal(format.Read(format.Text).Values, format.Read(format.Text.Replace("\n", "\r\n")).Values);
    }

    [Theory, MemberData(nameof(Names))]
    public void An_unknown_line_among_the_data_is_named(string name) =>
        CheckEdits(name, (line, _) => $"SOME KEYWORD: 12.5\n{line}", mustWarn: true);

    [Theory, MemberData(nameof(Names))]
    public void A_line_with_a_stray_character_gives_no_wrong_value(string name) =>
        CheckEdits(name, (line, random) => line.Insert(random.Next(line.Length), "?"));

    [Theory, MemberData(nameof(Names))]
    public void A_line_with_an_overwritten_character_gives_no_wrong_value(string name) =>
        CheckEdits(name, (line, random) => Overwritten(line, random.Next(line.Length)));

    // A number in free format that has lost its last digits is still a number, so only fixed columns can show a cut.
    [Theory]
    [InlineData("observations 2"), InlineData("observations 3"), InlineData("navigation 2"), InlineData("navigation 3")]
    [InlineData("navigation 4"), InlineData("sp3")]
    public void A_line_that_is_cut_within_a_value_gives_no_wrong_value(string name) =>
        CheckEdits(name, (line, _) => line.LastIndexOf('.') is > 30 and var point ? line[..(point + 2)] : line);

    [Theory]
    [InlineData("observations 2"), InlineData("observations 3"), InlineData("navigation 2"), InlineData("navigation 3")]
    [InlineData("navigation 4"), InlineData("sp3"), InlineData("yuma"), InlineData("gain")]
    public void A_line_that_stands_twice_gives_no_wrong_value(string name) =>
        CheckEdits(name, (line, _) => $"{line}\n{line}");

    [Theory]
    [InlineData("observations 2"), InlineData("observations 3"), InlineData("compact 3"), InlineData("navigation 2")]
    [InlineData("navigation 3"), InlineData("navigation 4")]
    public void An_unknown_header_record_is_named_and_changes_nothing(string name)
    {
        var format = Formats[name];
        var end = MadeUpObservations.Line("", "END OF HEADER");
        var read = format.Read(format.Text.Replace(end, MadeUpObservations.Line("  12.5", "SOME KEYWORD") + end));
        Assert.Contains("'SOME KEYWORD' is not known", Assert.Single(read.Warnings));
        Assert.Equal(format.Read(format.Text).Values, read.Values);
    }

    private static string Overwritten(string line, int at) => $"{line[..at]}?{line[(at + 1)..]}";

    private static void CheckEdits(string name, Func<string, Random, string> edit, bool mustWarn = false)
    {
        var format = Formats[name];
        var clean = format.Read(format.Text).Values.ToHashSet();
        var random = new Random(1);
        for (var trial = 0; trial < Trials; trial++)
        {
            var lines = format.Text.Split('\n');
            var at = random.Next(format.HeaderLines, lines.Length - 2);
            if (lines[at] == "")
                continue;
            lines[at] = edit(lines[at], random);
            var place = $"line {at + 1} as '{lines[at]}'";
            Reading read = null;
            var error = Record.Exception(() => read = format.Read(string.Join('\n', lines)));

            // Differences cannot be decoded without the first epoch, so its damage may refuse a compact file.
            if (error is InvalidDataException && format.LeastKept == 0 && at < format.HeaderLines + 20)
                continue;
            Assert.True(error is null, $"{place}: {error}");
            Assert.True(clean.IsSupersetOf(read.Values), $"{place} gives {read.Values.Except(clean).FirstOrDefault()}");
            Assert.True(read.Values.Count >= format.LeastKept * clean.Count, $"{place} loses too much");
            Assert.True(read.Warnings is not [] || (!mustWarn && clean.SetEquals(read.Values)), $"{place}: no warning");
        }
    }

    private static Format Observations(int version, bool isCompact)
    {
        var epochs = MadeUpObservations.Drawn(new(version));
        return isCompact
            ? new(MadeUpObservations.Compact(version, epochs), 5, ReadObservations) { LeastKept = 0 }
            : new(MadeUpObservations.Plain(version, epochs), 3, ReadObservations);
    }

    private static Format Ephemerides(int version)
    {
        var records =
            Enumerable.Range(1, 8).Select(prn => MadeUpNavigation.Record($"G{prn:00}", 2, prn, version: version));
        return new(MadeUpNavigation.Text(records, version), 2, text =>
        {
            var navigation = RinexFile.Read(text, "a");
            return new([.. navigation.Orbits], navigation.Warnings);
        });
    }

    private static Reading ReadObservations(string text)
    {
        var log = ObservationFile.Read(text, "a");
        var values =
            from epoch in log.Epochs
            from record in epoch.Satellites
            from value in record.Values.Index()
            where double.IsFinite(value.Item)
            select (epoch.Tag, record.Prn, value);
        return new([.. values], log.Warnings);
    }

    private static Reading ReadSp3(string text)
    {
        var file = Sp3File.Read(text, "a");
        var start = file.Epochs[0] - MadeUpSp3.Start;
        var positions =
            from satellite in file.Satellites
            from arc in satellite.Value.Arcs
            from node in arc.Nodes
            select (satellite.Key, start + node.Time, node.State.Position);
        var clocks =
            from prn in Enumerable.Range(1, 3)
            from minute in Enumerable.Range(0, MadeUpSp3.Epochs - 1)
            let clock = file.ClockAt(GnssSystem.Gps, prn, MadeUpSp3.Start + 60 * minute + 30)
            where clock is not null
            select (prn, minute, clock);
        return new([.. positions, .. clocks], file.Warnings);
    }

    private static Reading ReadAlmanac(string text)
    {
        var almanac = Almanac.Read(text, "a", MadeUpNavigation.Start);
        return new([.. almanac.Satellites], almanac.Warnings);
    }

    private static Reading ReadGain(string text)
    {
        var pattern = GainPattern.Read(text, "a");
        return new([.. pattern.AnglesDeg.Zip(pattern.GainsDb)], pattern.Warnings);
    }

    private static string Yuma(int prn) => $"""
        ******** Week 332 almanac for PRN-{prn:00} ********
        ID:                         {prn:00}
        Health:                     000
        Eccentricity:               0.12{prn}E-001
        Time of Applicability(s):   61440.0000
        Orbital Inclination(rad):   0.97{prn}
        Rate of Right Ascen(r/s):  -0.78{prn}E-008
        SQRT(A)  (m 1/2):           5153.{prn}
        Right Ascen at Week(rad):   0.1{prn}E+001
        Argument of Perigee(rad):  -0.7{prn}
        Mean Anom(rad):             0.{prn}E+000
        Af0(s):                     0.{prn}E-004
        Af1(s/s):                   0.{prn}E-011
        week:                        332


        """;

    private static string Sem(int prn) =>
        $"\n{prn}\n{30 + prn}\n0\n1.{prn}E-02 1.0E-02 -2.5E-09\n"
        + $"5153.{prn} 0.{prn} -0.25\n0.{prn} 2.0E-05 4.0E-12\n0\n9\n";

    private sealed record Reading(List<object> Values, IReadOnlyList<string> Warnings);

    private sealed record Format(string Text, int HeaderLines, Func<string, Reading> Read)
    {
        /// <summary>The fraction of the values that must survive one damaged line.</summary>
        public double LeastKept { get; init; } = 0.75;
    }
}
