using System.Text;
using OrbitGrid.Astro.Inspection;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>What inspect says of a damaged file is true, and names the line.</summary>
public class FileMessageTests
{
    private const int Rows = 20;

    private static readonly string Oem = "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\n"
        + Span + "META_STOP\n" + Lines(i => $"2020-06-01T12:{i:00}:00 70000 {60 * i} 0 0 1 0");

    private static readonly string Tdm = "CCSDS_TDM_VERS = 2.0\nMETA_START\nPARTICIPANT_1 = A\nPARTICIPANT_2 = B\n"
        + Span + "META_STOP\nDATA_START\n" + Lines(i => $"RANGE = 2020-06-01T12:{i:00}:00 2000") + "DATA_STOP\n";

    private static string Span =>
        "TIME_SYSTEM = UTC\nSTART_TIME = 2020-06-01T12:00:00\nSTOP_TIME = 2020-06-01T12:19:00\n";

    [Theory]
    [InlineData("2020-06-01T12:00:00 ", "1999-06-01T12:00:00 ", "12:01", "12:19")]
    [InlineData("2020-06-01T12:19:00 ", "2059-06-01T12:19:00 ", "12:00", "12:18")]
    public void What_is_left_out_is_neither_counted_nor_in_the_span(string time, string slip, string first, string last)
    {
        Assert.All([Oem, Tdm], message =>
        {
            var facts = Inspect(message.Replace(time, slip));
            Assert.Contains("is left out", facts.Notes[0]);
            Assert.Equal(Rows - 1, facts.Records);
            Assert.Equal(($"2020-06-01T{first}:00 UTC", $"2020-06-01T{last}:00 UTC"), facts.Span);
        });
    }

    [Theory]
    [InlineData("# A comment"), InlineData("From: flight dynamics")]
    public void A_line_before_the_version_is_named_and_the_message_is_read(string line)
    {
        Assert.All([Oem, Tdm, Opm], message =>
        {
            var facts = Inspect($"{line}\nCOMMENT This one may stand here.\n{message}");
            Assert.Equal((Inspect(message).Kind, Inspect(message).Records), (facts.Kind, facts.Records));
            Assert.StartsWith("a:1: this line stands before", Assert.Single(facts.Notes));
        });
    }

    [Fact]
    public void A_record_of_a_missing_participant_is_named() => Assert.Contains(
        "no PARTICIPANT_4", Assert.Single(Inspect(Tdm.Replace("RANGE", "RECEIVE_FREQ_4")).Notes));

    [Fact]
    public void The_refusal_of_a_frame_lists_the_orbits_own_axes_where_they_are_allowed()
    {
        const string Burn = "MAN_EPOCH_IGNITION = 2006-01-01T02:00:00\nMAN_DURATION = 0\nMAN_DELTA_MASS = -1\n"
            + "MAN_REF_FRAME = LVLH\nMAN_DV_1 = 0.001\nMAN_DV_2 = 0\nMAN_DV_3 = 0\n";
        Assert.Contains("Use RTN, TNW, GCRF", Refusal(Opm + Burn));
        Assert.Contains("Use RTN, TNW, GCRF", Refusal(Opm.Replace("= RTN", "= VNC")));
        Assert.Contains("Use GCRF", Refusal(Opm.Replace("= GCRF", "= VNC")));

        static string Refusal(string text) => Assert.Throws<InvalidDataException>(() => Inspect(text)).Message;
    }

    [Theory]
    [InlineData("0.0001 0.0001", "0.999 0.0001", "a:8: dX is too large")]
    [InlineData("0.0001 0.0001", "0.0001 -0.999", "a:8: dY is too large")]
    [InlineData("-0.06 -0.005", "-0.06 -0.005", "a gives nutation offsets as dPsi")]
    [InlineData("-0.029 -0.005", "-0.031 -0.005", "a gives nutation offsets as dPsi")]
    public void One_bad_pole_offset_is_told_from_the_old_nutation(string usual, string eighth, string note)
    {
        var table = Lines(i => $"2006 1 {i + 1} {53736 + i} 0.1 0.2 0.3 0 {(i == 7 ? eighth : usual)}");
        Assert.StartsWith(note, Assert.Single(Inspect(table).Notes, one => one is not null));
    }

    private static string Lines(Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, Rows).Select(i => line(i) + "\n"));

    private static FileFacts Inspect(string text) =>
        FileInspector.Inspect(Encoding.UTF8.GetBytes(text), "a", Encoding.UTF8.GetString);
}
