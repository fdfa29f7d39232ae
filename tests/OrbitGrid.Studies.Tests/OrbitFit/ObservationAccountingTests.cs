using System.Text.RegularExpressions;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.OrbitFit;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>Each keyword and row of a TDM, a table of observations or a file of burns is used or named.</summary>
public class ObservationAccountingTests
{
    private const int Times = 12;

    private static readonly Epoch Start = Epoch.Parse("2020-07-21T06:00:00");

    [Fact]
    public void A_clean_message_draws_no_warning() =>
        Assert.Empty(Read(Tdm("TRACK_ID = 7\nDATA_QUALITY = VALIDATED\nRECEIVE_DELAY_3 = 0.0")).Warnings);

    [Theory]
    [InlineData("DSS-14", "UTC", 1), InlineData("DSS-14", "UTC-NIST", 1), InlineData("UTC", "DSS-14", -1)]
    public void Clock_records_correct_their_stations_time_tags(string first, string second, int sign)
    {
        var records = $"CLOCK_BIAS = {Time(0)} 0.01\nCLOCK_DRIFT = {Time(0)} 1e-6\nCLOCK_BIAS = {Time(300)} -0.02";
        var data = Read(Tdm() + Clock(first, second, records) + Clock("DSS-34", "UTC", $"CLOCK_BIAS = {Time(0)} 5"));
        Assert.Equal("SC", data.Spacecraft);
        Assert.Empty(data.Warnings);
        Assert.All(Read(Tdm()).Observations.Zip(data.Observations), pair =>
        {
            var tag = Math.Round(pair.First.Time - Start);
            var bias = tag < 300 ? 0.01 + 1e-6 * tag : -0.02 + 1e-6 * (tag - 300);
            Assert.Equal(sign * bias, pair.Second.Time - pair.First.Time, 1e-9);
        });
    }

    [Fact]
    public void Clock_records_that_cannot_be_applied_are_named()
    {
        var record = $"CLOCK_BIAS = {Time(0)} 0.01";
        Assert.Contains(
            "'CLOCK_BIAS' is not used", Assert.Single(Read(Tdm() + Clock("DSS-14", "DSS-34", record)).Warnings));
        var oneWay = Tdm().Replace("1,2,1", "2,1") + Clock("DSS-14", "UTC", record);
        Assert.Contains("and not its values", Assert.Single(Read(oneWay).Warnings));
    }

    [Fact]
    public void A_correction_with_its_words_swapped_is_applied_with_a_warning()
    {
        var slip = Read(Tdm("RANGE_CORRECTION = -0.05\nCORRECTIONS_APPLIED = NO"));
        Assert.Equal(Read(Tdm()).Observations[0].Value - 50, slip.Observations[0].Value, 1e-6);
        Assert.Contains("read as CORRECTION_RANGE", Assert.Single(slip.Warnings));
    }

    [Theory]
    [InlineData("CORECTION_RANGE = 1", "CORECTION_RANGE"), InlineData("DATA_QUALITY = DEGRADED", "DEGRADED")]
    [InlineData("RECEIVE_DELAY_1 = 7 [us]", "marked as 'us'"), InlineData("RECEIVE_DELAY_9 = 1", "RECEIVE_DELAY_9")]
    [InlineData("TURNAROUND_NUMERATOR = 880", "other half"), InlineData("RANGE_MODE = ONE_WAY", "PATH has two legs")]
    [InlineData("RANGE_MODE = ODD", "no mode"), InlineData("CORRECTION_RANGE =", "has no value")]
    [InlineData("STOP_TIME = 2019-01-01T00:00:00", "used all the same"), InlineData("START_TIME = soon", "is no time")]
    [InlineData("RECEIVE_DELAY_3 = 0.001", "RECEIVE_DELAY_3 is not used, since this segment has no PARTICIPANT_3")]
    [InlineData("TRANSMIT_DELAY_5 = 1", "no PARTICIPANT_5"), InlineData("EPHEMERIS_NAME_4 = A", "no PARTICIPANT_4")]
    [InlineData("PARTICIPANT_3 = DSS-34\nRECEIVE_DELAY_3 = 0.001", "participant 3 is not in PATH")]
    public void Metadata_that_are_not_followed_are_named(string line, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(Tdm(line)).Warnings));

    [Theory]
    [InlineData("TRANSMIT_FREQ_RATE_1 = {0} 5", "no TRANSMIT_FREQ starts")]
    [InlineData("TRANSMIT_FREQ_X = {0} 5", "no keyword")]
    [InlineData("TROPO_DRY = {0} 2", "'TROPO_DRY' is not used"), InlineData("RANGE = {0} 2000 [m]", "marked as 'm'")]
    public void Records_that_are_not_followed_are_named(string line, string warning)
    {
        var message = Tdm().Replace("DATA_STOP", $"{string.Format(null, line, Time(1))}\nDATA_STOP");
        Assert.Contains(warning, Assert.Single(Read(message).Warnings));
    }

    [Fact]
    public void Elevations_past_the_zenith_give_the_same_directions()
    {
        var plain = Read(Tdm()).Observations;
        var flipped = Tdm(isFlipped: step => step is > 3 and < 9);
        var table = "epoch,station,range_km,azimuth_deg,elevation_deg\n" + string.Concat(
            Enumerable.Range(0, Times)
                .Select(step => $"{Time(60 * step)},14,{2000 + step},{190 + step},{150 - step}\n"));
        Assert.All([flipped, table], text => Assert.All(
            plain.Zip(Read(text).Observations.OrderBy(one => one.Observable.Name != "range")
                .ThenBy(one => one.Observable.Name)),
            pair => Assert.Equal(0, Math.IEEERemainder(pair.First.Value - pair.Second.Value, Math.Tau), 1e-12)));

        // Where the mount turns over, an azimuth without its elevation could be either.
        var unpaired = Read(Regex.Replace(flipped, $"ANGLE_2 = {Time(240)}.*\n", ""));
        Assert.Equal(plain.Count - 2, unpaired.Observations.Count);
        Assert.Contains("no second angle", Assert.Single(unpaired.Warnings));
        Assert.Equal(-Math.PI / 180, Read(Tdm().Replace(" 30\n", " 359\n")).Observations[2 * Times].Value, 1e-12);
    }

    [Fact]
    public void A_damaged_row_of_a_table_is_named_and_the_others_are_read()
    {
        string[] damage =
        [
            "2020-13-45,14,2000", "{0},14,20x0", "{0},14,-5", "{0},Nowhere,2000", "{0},,2000", "{0},14,2000 1",
            "{0},14", "{0},14,2000,5",
        ];
        var random = new Random(26);
        List<string> clean =
            ["epoch,station,range_km", .. Enumerable.Range(0, Times).Select(step => $"{Time(step)},14,2000")];
        foreach (var row in damage)
        {
            var at = random.Next(1, clean.Count);
            var data = Read(string.Join('\n', [.. clean[..at], string.Format(null, row, Time(99)), .. clean[at..]]));
            Assert.Equal(Times, data.Observations.Count);
            Assert.StartsWith($"test.txt:{at + 1}:", Assert.Single(data.Warnings));
        }

        Assert.Throws<InputException>(() => Read(string.Join('\n', clean).Replace(",14,", ",Nowhere,")));
    }

    // A flight without one of its burns is another flight, so no row of these is left out.
    [Theory]
    [InlineData("time_s,along_m_s,allong\n1,1,1", 1), InlineData("time_s,along_m_s\n1,1\n2,1x\n3,1\n4,1", 3)]
    [InlineData("time_s,along_m_s\n1,1\n2\n3,1\n4,1", 3), InlineData("time_s,along_m_s\n1,1\n2,1 5\n3,1\n4,1", 3)]
    [InlineData("time_s,along_m_s\n1,1\n2,\n3,1\n4,1", 3), InlineData("time_s,along_m_s\n1,1\n2,1,5\n3,1\n4,1", 3)]
    public void A_damaged_file_of_burns_is_refused_with_its_line(string text, int line) =>
        Assert.StartsWith(
            $"test.txt:{line}:", Assert.Throws<InputException>(() => BurnsFile.RowsOf(Text(text), new())).Message);

    private static TrackingData Read(string text) => TrackingData.Of(new() { ObservationsFile = Text(text) }, new());

    private static string Time(double seconds) => OemWriter.Time(Start + seconds, TimeScale.Utc);

    private static string Clock(string first, string second, string records) =>
        $"META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = {first}\nPARTICIPANT_2 = {second}\nMETA_STOP\n"
        + $"DATA_START\n{records}\nDATA_STOP\n";

    private static string Tdm(string metadata = "", Func<int, bool> isFlipped = null) =>
        "CCSDS_TDM_VERS = 2.0\nMETA_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = DSS-14\n"
        + "PARTICIPANT_2 = SC\nPATH = 1,2,1\n"
        + $"ANGLE_TYPE = AZEL\n{metadata}\nMETA_STOP\nDATA_START\n" + string.Concat(
            from step in Enumerable.Range(0, Times)
            let time = Time(60 * step)
            let isOver = isFlipped?.Invoke(step) == true
            select $"RANGE = {time} {2000 + step}\nANGLE_1 = {time} {(isOver ? 190 : 10) + step}\n"
                + $"ANGLE_2 = {time} {(isOver ? 150 - step : 30 + step)}\n")
        + "DATA_STOP\n";
}
