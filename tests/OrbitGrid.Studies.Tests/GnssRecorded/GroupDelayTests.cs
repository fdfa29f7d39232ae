using OrbitGrid.Astro;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Studies.GnssRecorded;

namespace OrbitGrid.Studies.Tests;

/// <summary>Galileo's E1 with E5b, when the message that holds is F/NAV, whose clock is that of E1 with E5a.</summary>
public class GroupDelayTests
{
    private const double E5ADelayS = 10e-9, E5BDelayS = 12e-9;

    [Fact]
    public void E5b_takes_its_group_delay_from_inav()
    {
        // Each pair's clock is that of E1 plus its own delay (Galileo OS SIS ICD, 5.1.5), and F/NAV's is zero here.
        var sighting = Sight(Record(0, isFnav: false) + Record(6, isFnav: true));
        Assert.Equal(Light.Speed * (E5BDelayS - E5ADelayS), sighting.ClockBias, 1e-6);
        Assert.False(sighting.LacksGroupDelay);
    }

    [Fact]
    public void Without_inav_no_delay_is_applied_and_the_lack_is_reported()
    {
        var sighting = Sight(Record(6, isFnav: true));
        Assert.Equal(0, sighting.ClockBias, 1e-6);
        Assert.True(sighting.LacksGroupDelay);
    }

    private static Sighting Sight(string records)
    {
        var header = MadeUpReceiver.Header("     3.04           N", "RINEX VERSION / TYPE")
            + MadeUpReceiver.Header("", "END OF HEADER");
        var sky = new Transmitters(new() { NavigationFile = MadeUpFiles.Text(header + records) }, new());
        var measured = new SatelliteRecord(GnssSystem.Galileo, 11, ["C1C", "C7Q"], [25e6, 25e6]);
        var codes = new Combination(Band.E1, "C1C", Band.E5B, "C7Q", null);
        return sky.Sight(measured, codes, Epoch.Parse("2021-03-07T06:30:00 GPS"), 0).Value;
    }

    /// <summary>A circular orbit, so that its clock has no relativistic term.</summary>
    private static string Record(int hour, bool isFnav)
    {
        const double RootA = 5440.6;
        var anomaly = Math.Sqrt(3.986004418e14 / Math.Pow(RootA, 6)) * 3600 * hour;
        double[][] rows =
        [
            [1, 0, 0, anomaly], [0, 0, 0, RootA], [3600 * hour, 0, 0.7, 0], [0.96, 0, 1, 0],
            [0, isFnav ? 258 : 517, 2148, 0], [2, 0, E5ADelayS, isFnav ? 0 : E5BDelayS], [3600 * hour],
        ];
        return $"E11 2021 03 07 {hour:00} 00 00{Fields([0, 0, 0])}\n"
            + string.Concat(rows.Select(row => $"    {Fields(row)}\n"));

        static string Fields(double[] values) =>
            string.Concat(values.Select(value => $"{value,19:0.000000000000E+00}"));
    }
}
