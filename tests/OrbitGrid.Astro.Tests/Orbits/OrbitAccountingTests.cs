using System.Text;
using System.Text.RegularExpressions;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Inspection;
using static OrbitGrid.Astro.Tests.OrbitText;

namespace OrbitGrid.Astro.Tests;

/// <summary>
/// Each keyword and row of an orbit or tracking file is used or named, and one bad row costs only itself.
/// </summary>
public class OrbitAccountingTests
{
    private const int Rows = 20;
    private const string Frame = "CENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC\n";

    private static readonly string[] StateKeys = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private static readonly string Opm = $"CCSDS_OPM_VERS = 2.0\n{Frame}{Each(StateKeys.Zip(State(0)), "{0} = {1}\n")}";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["oem"] = $"CCSDS_OEM_VERS = 2.0\nORIGINATOR = A\nMETA_START\n{Frame}META_STOP\n"
            + Lines(i => string.Join(' ', State(i))),
        ["oem.xml"] = Xml(
            "oem", Lines(i => $"<stateVector>{Each(StateKeys.Zip(State(i)), "<{0}>{1}</{0}>")}</stateVector>")),
        ["tdm"] = "CCSDS_TDM_VERS = 2.0\nORIGINATOR = A\nMETA_START\nTIME_SYSTEM = UTC\nMETA_STOP\nDATA_START\n"
            + $"{Lines(i => $"RANGE = {Time(i)} 7000.5")}DATA_STOP\n",
        ["tdm.xml"] = Xml(
            "tdm", Lines(i => $"<observation><EPOCH>{Time(i)}</EPOCH><RANGE>7000.5</RANGE></observation>")),
        ["opm"] = Opm,
        ["opm.xml"] = OrbitText.Xml("opm", Opm),
        ["omm"] = Lines(Omm),
        ["omm.xml"] = OrbitText.Xml("omm", Omm(0)),
        ["omm.csv"] = $"{string.Join(',', Elements(0).Select(pair => pair.Key))}\n"
            + Lines(i => string.Join(',', Elements(i).Select(pair => pair.Value))),
        ["tle"] = Lines(
            i => Summed($"1 00007U 20001A   20{100 + i}.50000000  .00000000  00000-0 -12345-3 0  999") + "\n"
            + Summed("2 00007  51.6000 120.0000 0012000  30.0000 200.0000 15.50000000    1")),
    };

    public static TheoryData<string> Formats => [.. Files.Keys];

    [Theory, MemberData(nameof(Formats))]
    public void A_clean_file_draws_no_warning(string format) => Assert.Empty(Notes(Inspect(Files[format])));

    [Theory, MemberData(nameof(Formats))]
    public void An_unknown_keyword_on_any_line_is_named(string format)
    {
        var lines = Files[format].TrimEnd().Split('\n');
        var records = Inspect(Files[format]).Records;
        var isXml = format.EndsWith("xml", StringComparison.Ordinal);
        var step = format == "tle" ? 2 : 1;
        for (var at = isXml ? 2 : step; at < Math.Min(lines.Length, 30); at += step)
        {
            // In a file of TLEs, the line just above a set is its name.
            var unknown = isXml ? "<WOBBLE>3</WOBBLE>" : format == "tle" ? "WOBBLE = 3\nNAME" : "WOBBLE = 3";
            var facts = Inspect(string.Join('\n', [.. lines[..at], unknown, .. lines[at..], ""]));
            Assert.Equal(records, facts.Records);
            Assert.StartsWith($"a:{at + 1}:", Assert.Single(Notes(facts)));
        }
    }

    [Theory]
    [InlineData("oem"), InlineData("oem.xml"), InlineData("tdm"), InlineData("tdm.xml")]
    [InlineData("omm"), InlineData("omm.csv"), InlineData("tle")]
    public void A_damaged_number_or_time_costs_only_its_record(string format)
    {
        var text = Files[format];

        // The first decimal of each number but a version, and the hour of each time.
        var digits = Regex.Matches(text, @"(?<=\d\.)(?<!(VERS = |version=')\d\.)\d|(?<=T\d)\d")
            .Select(match => match.Index).ToList();
        var random = new Random(26);
        for (var trial = 0; trial < 25; trial++)
        {
            var at = digits[random.Next(digits.Count)];
            var facts = Inspect(text.Remove(at, 1).Insert(at, "x"));
            Assert.Equal(Rows - 1, facts.Records);
            Assert.Contains("left out", Notes(facts)[0]);
        }
    }

    [Fact]
    public void A_file_that_is_mostly_damaged_is_refused_at_its_first_fault() =>
        Assert.StartsWith("a:7: 'RANGE' is '7000,5'",
            Assert.Throws<InvalidDataException>(() => Inspect(Files["tdm"].Replace("7000.5", "7000,5"))).Message);

    [Theory]
    [InlineData("2021-02-01T00:05"), InlineData("2019-02-01T00:05")]
    public void A_state_with_a_wrong_date_is_left_out(string wrong)
    {
        var source = Read(Files["oem"].Replace("2020-02-01T00:05", wrong));
        Assert.Contains("out of order", Assert.Single(source.Warnings));
        Near(Read(Files["oem"]).StateAt(source.Epoch + 300).Position, source.StateAt(source.Epoch + 300).Position,
            0.01);
    }

    [Theory]
    [InlineData("oem"), InlineData("tdm")]
    public void A_last_record_far_outside_the_declared_span_is_left_out(string format)
    {
        var text = Files[format].Replace("2020-02-01T00:19", "2021-02-01T00:19")
            .Replace("META_STOP", $"STOP_TIME = {Time(18)}\nMETA_STOP");
        Assert.Contains("STOP_TIME, and is left out", Assert.Single(Notes(Inspect(text))));
    }

    [Fact]
    public void A_number_that_is_cut_short_is_not_read()
    {
        var whole = Files["oem"].TrimEnd();
        Assert.Empty(Read(whole).Warnings);
        Assert.Equal(Rows - 1, Read(whole[..^4]).Times.Count());
        Assert.Contains("cut short", Assert.Single(Read(whole[..^4]).Warnings));
    }

    [Theory]
    [InlineData("META_STOP", "INTERPOLATION = SPLINE\nMETA_STOP", "'SPLINE' is not known")]
    [InlineData("META_STOP", "STOP_TIME = 2020-02-02T00:00:00\nMETA_STOP", "may be cut short")]
    [InlineData("VERS = 2.0", "VERS = 9.0", "version '9.0'")]
    [InlineData("META_START", $"META_START\n{Frame}META_STOP\nMETA_START", "fewer than two states")]
    public void What_an_oem_declares_and_does_not_get_is_named(string plain, string changed, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(Files["oem"].Replace(plain, changed)).Warnings));

    [Fact]
    public void Segments_that_overlap_or_are_of_two_objects_are_named()
    {
        var text = Files["oem"];
        Assert.Contains("overlaps", Assert.Single(OemFile.Read(text + text, "a").Warnings));
        var other = text.Replace("META_STOP", "OBJECT_NAME = B\nMETA_STOP");
        Assert.Contains("another object", Assert.Single(OemFile.Read(text + other, "a").Warnings));
    }

    [Fact]
    public void A_damaged_covariance_stops_only_a_start_from_it()
    {
        var source = Read($"{Files["oem"]}COVARIANCE_START\nEPOCH = {Time(1)}\n{Lines(_ => "1 1")}COVARIANCE_STOP\n");
        Assert.Null(source.Covariance);
        Assert.Throws<InvalidDataException>(() => source.CovarianceAt(source.Epoch + 60));
    }

    [Fact]
    public void What_an_omm_or_an_ndm_holds_beside_its_elements_is_named()
    {
        Assert.Contains("no manoeuvres", Assert.Single(Notes(Inspect(Omm(0) + "MAN_DV_1 = 1"))));
        Assert.Contains(
            "this OEM is left out", Assert.Single(Notes(Inspect(Files["omm.xml"].Replace("</ndm>", "<oem/></ndm>")))));
        var columns = Files["omm.csv"].Replace("\n", ",1,1\n").Replace("BSTAR,1,1", "BSTAR,PERIOD,WOBBLE");
        Assert.Contains("'WOBBLE'", Assert.Single(Notes(Inspect(columns))));
    }

    [Fact]
    public void A_spacecrafts_damaged_or_unsupported_spk_segment_is_named_and_its_others_are_read()
    {
        double[] words = [0, 100, 7000, 200, 0, 0, 0, 0, -100, 200, 8, 1];
        double[] damaged = [.. words[..^1], 7];
        var content = MadeUpKernel.Of((-5, 399, 1, 2, words), (-5, 399, 1, 2, damaged), (-5, 399, 1, 21, words));
        var warnings = OrbitFile.Read(content, () => "", "a", BuiltInSky, null).Warnings;
        Assert.Contains(warnings, warning => warning.Contains("segment 2, of body -5, is damaged"));
        Assert.Contains(warnings, warning => warning.Contains("type 21"));
        Assert.Equal(2, Notes(FileInspector.Inspect(content, "a", _ => "")).Count);
        Assert.Throws<InvalidDataException>(
            () => SpkFile.Read(MadeUpKernel.Of((301, 3, 1, 2, words), (301, 3, 1, 2, damaged)), "a"));
    }

    private static FileFacts Inspect(string text) =>
        FileInspector.Inspect(Encoding.UTF8.GetBytes(text), "a", _ => text);

    private static List<string> Notes(FileFacts facts) => [.. facts.Notes.OfType<string>()];

    private static string Time(int minute) => $"2020-02-01T00:{minute:00}:00";

    private static string Lines(Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, Rows).Select(i => line(i) + "\n"));

    private static string Each(IEnumerable<(string Key, string Value)> pairs, string format) =>
        string.Concat(pairs.Select(pair => string.Format(null, format, pair.Key, pair.Value)));

    private static string Summed(string line) => $"{line}{TleFile.Checksum(line)}";

    /// <summary>The time and the state of a circular orbit, as they are written.</summary>
    private static string[] State(int minute)
    {
        const double Radius = 7000;
        var speed = Math.Sqrt(Earth.Gm / 1e9 / Radius);
        var (sin, cos) = Math.SinCos(60 * minute * speed / Radius);
        double[] values = [Radius * cos, Radius * sin, 0, -speed * sin, speed * cos, 0];
        return [Time(minute), .. values.Select(value => $"{value:F9}")];
    }

    private static (string Key, string Value)[] Elements(int minute) =>
    [
        ("EPOCH", Time(minute)), ("MEAN_MOTION", "15.50"), ("ECCENTRICITY", "0.0012"), ("INCLINATION", "51.60"),
        ("RA_OF_ASC_NODE", "120"), ("ARG_OF_PERICENTER", "30"), ("MEAN_ANOMALY", "200"), ("BSTAR", "0"),
    ];

    private static string Omm(int minute) =>
        $"CCSDS_OMM_VERS = 2.0\n{Frame.Replace("GCRF", "TEME")}MEAN_ELEMENT_THEORY = SGP4\n"
        + Each(Elements(minute), "{0} = {1}\n");

    private static string Xml(string kind, string records) =>
        $"<?xml version='1.0'?>\n<{kind} version='2.0'>\n"
        + "<header>\n<ORIGINATOR>A</ORIGINATOR>\n</header><body><segment>\n"
        + $"<metadata>\n{(kind == "oem" ? "<CENTER_NAME>EARTH</CENTER_NAME><REF_FRAME>GCRF</REF_FRAME>" : "")}"
        + $"<TIME_SYSTEM>UTC</TIME_SYSTEM>\n</metadata>\n<data><COMMENT>Made up</COMMENT>\n"
        + $"{records}</data></segment></body></{kind}>";
}
