using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using static OrbitGrid.Astro.Tests.Gnss.MadeUpObservations;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>Header records of RINEX files, at the top and among the data, and epoch lines that are wrong.</summary>
public class RinexHeaderTests
{
    private static readonly List<SortedDictionary<int, long?[]>> Epochs =
        [.. Enumerable.Range(0, 10).Select(_ => new SortedDictionary<int, long?[]>
        {
            [3] = [5000, null, 70_000, null, null, null, null],
            [7] = [6000, null, 80_000, null, null, null, null],
        })];

    private static readonly string Marker = Line("  6378137.0000        0.0000        0.0000", "APPROX POSITION XYZ");

    [Theory]
    [InlineData("    10     1    P2", 5, 7), InlineData("    10     2    C1    P2", 0.5, 7)]
    [InlineData("   100", 0.05, 0.7)]
    public void Rinex_2_scale_factors_divide_the_values(string record, double c1, double p2)
    {
        var log = Read(Plain(2, Epochs, Line(record, "OBS SCALE FACTOR")));
        Assert.Equal((c1, p2), (log.Epochs[0].Satellites[0]["C1"], log.Epochs[0].Satellites[0]["P2"]));
        Assert.Empty(log.Warnings);
    }

    [Theory]
    [InlineData(2), InlineData(3)]
    public void A_new_antenna_height_holds_only_from_its_event_on(int version)
    {
        var raised = Line("        5.0000        0.0000        0.0000", "ANTENNA: DELTA H/E/N");
        var log = Read(Plain(version, Epochs, Marker).Replace(Line("An event", "COMMENT"), raised));
        Assert.Equal(
            [0, 0, 0, 0, 0, 5, 5, 5, 5, 5], log.Epochs.Select(epoch => epoch.Occupation.Antenna.Value.X - 6378137));
        Assert.Contains("the antenna moves here", Assert.Single(log.Warnings));
    }

    [Fact]
    public void A_new_site_does_not_inherit_the_old_position()
    {
        var log = Read(Plain(3, Epochs, Marker).Replace(EpochLine(3, 5, 1, flag: 4), EpochLine(3, 5, 1, flag: 3)));
        Assert.NotNull(log.Epochs[4].Occupation.Antenna);
        Assert.Null(log.Epochs[5].Occupation.Antenna);
    }

    [Theory]
    [InlineData(2, 1), InlineData(2, 3), InlineData(3, 1), InlineData(3, 3), InlineData(3, 99)]
    public void A_wrong_count_of_satellites_costs_one_epoch(int version, int count)
    {
        var log = Read(Plain(version, Epochs).Replace(EpochLine(version, 2, 2), EpochLine(version, 2, count)));
        Assert.Equal([0, 1, 3, 4, 5, 6, 7, 8, 9], Seconds(log));
        Assert.Contains("this epoch is left out", Assert.Single(log.Warnings));
    }

    [Theory]
    [InlineData(2, "2021"), InlineData(2, "2019"), InlineData(9, "2021")]
    public void A_wrong_date_costs_one_epoch(int second, string year)
    {
        var line = EpochLine(3, second, 2);
        var log = Read(Plain(3, Epochs).Replace(line, line.Replace("2020", year)));
        Assert.Equal(Enumerable.Range(0, 10).Where(other => other != second), Seconds(log));
        Assert.Contains("left out", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Observation_files_that_are_joined_each_keep_their_own_header()
    {
        var scaled = Plain(3, Epochs, Line("G   10", "SYS / SCALE FACTOR"));
        var log = Read(scaled + Plain(3, Epochs).Replace("06 25 00 00", "06 25 00 01"));
        Assert.Equal(20, log.Epochs.Count);
        Assert.Equal((0.5, 5), (log.Epochs[9].Satellites[0]["C1C"], log.Epochs[10].Satellites[0]["C1C"]));
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void Navigation_files_that_are_joined_each_keep_their_own_header()
    {
        var old = MadeUpNavigation.Text([MadeUpNavigation.Record("G05", 0, 0.3, version: 2)], 2);
        var navigation = RinexFile.Read(old + MadeUpNavigation.Text([MadeUpNavigation.Record("G05", 2, 0.3)]), "a");
        Assert.Equal(2, navigation.Orbits.Count);
        Assert.Empty(navigation.Warnings);
    }

    [Theory]
    [InlineData("1.1176E-08", null), InlineData("1.1176E-0?", "not a number")]
    [InlineData("1.1176E+08", "beyond what GPS")]
    public void Damaged_ionospheric_coefficients_are_not_used(string alpha, string cause)
    {
        var header = Line($"GPSA   {alpha}  7.4506E-09 -5.9605E-08 -5.9605E-08", "IONOSPHERIC CORR")
            + Line("GPSB   9.0112E+04  1.6384E+04 -1.9661E+05 -6.5536E+04", "IONOSPHERIC CORR");
        var navigation =
            RinexFile.Read(MadeUpNavigation.Text([MadeUpNavigation.Record("G05", 0, 0.3)], 3, header), "a");
        Assert.Equal(cause is null, navigation.Klobuchar is not null);
        Assert.Equal(cause is null, navigation.Warnings is []);
        Assert.Contains(cause ?? "", string.Concat(navigation.Warnings));
    }

    private static ReceiverLog Read(string text) => ObservationFile.Read(text, "a");

    private static IEnumerable<int> Seconds(ReceiverLog log) =>
        log.Epochs.Select(epoch => (int)Math.Round(epoch.Tag - log.Epochs[0].Tag));
}
