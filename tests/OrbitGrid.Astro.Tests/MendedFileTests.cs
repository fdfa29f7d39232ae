using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests;

/// <summary>Bulletins, almanacs and tables whose meaning is plain, though they are not in the usual units or ranges.</summary>
public class MendedFileTests
{
    private const string Header = "MJD;Year;Type;x_pole;y_pole;UT1-UTC;dX;dY\n";

    private const string BulletinA = """
              *                   I E R S   B U L L E T I N - A                    *
              COMBINED EARTH ORIENTATION PARAMETERS:
                      MJD      x    error     y    error   UT1-UTC   error
           23  3  1  60004 -.04000 .00009 0.30000 .00009 -0.015000 0.000019
                                      IERS Final Values
                     23  1  2   59946     0.0600   0.2000  -0.01980
              PREDICTIONS:
               2023  3  2  60005      -0.0410      0.3010    -0.01510
              CELESTIAL POLE OFFSET SERIES:
                              59990  -107.80   1.33    -7.90   0.16
        """;

    private const string BulletinB = """
                         BULLETIN B 423
         1 - DAILY FINAL VALUES OF x, y, UT1-UTC, dX, dY
         Mean formal error      0.040    0.043
        2023   3   1   60004  -40.000  300.000  -15.0000    0.300  0.100    0.040    0.040    0.0200  0.100  0.100
         Preliminary extension
        2023   3   2   60005  -41.000  301.000  -15.1000    0.300  0.100    0.040    0.040    0.0200  0.100  0.100
         2 - DAILY FINAL VALUES OF CELESTIAL POLE OFFSETS dPsi1980 & dEps1980
        2023   3   1   60004 -107.800   -7.900   0.1  0.1
        """;

    [Theory]
    [InlineData(BulletinA, 0), InlineData(BulletinB, 3e-4)]
    [InlineData(Header + "60004;2023;final;-40;300;-15;0.3;0.1\n60005;2023;final;-41;301;-15.1;0.3;0.1", 3e-4)]
    [InlineData(Header + "60004;2023;;-0.04;0.3;-0.015;0.3;0.1\n60005;2023;;-0.041;0.301;-0.0151;;\nAverage;;;1;1;1;;", 3e-4)]
    public void Bulletins_are_read_in_their_own_units(string text, double dx)
    {
        var rows = EopFile.Read(text, "a").Rows;
        Assert.Equal([60004, 60005], rows.Select(row => row.Mjd));
        Assert.Equal(-0.04, rows[0].PoleX, 1e-12);
        Assert.Equal(0.301, rows[1].PoleY, 1e-12);
        Assert.Equal(-0.015, rows[0].Ut1MinusUtc, 1e-12);
        Assert.Equal(-0.0151, rows[1].Ut1MinusUtc, 1e-12);
        Assert.Equal(dx, rows[0].Dx, 1e-12);
    }

    [Fact]
    public void The_old_bulletin_b_is_named() => Assert.Contains("Bulletin B", Assert.Throws<InvalidDataException>(
        () => EopFile.Read(" 1 - EARTH ORIENTATION PARAMETERS (IERS evaluation).", "a")).Message);

    [Theory]
    [InlineData(38, 503808, 1.1 + Math.Tau), InlineData(38, 503808, 1.1 - 3 * Math.Tau)]
    [InlineData(37, 503808 + 604800, 1.1 + 604800 * 7.2921151467e-5 - 7 * Math.Tau)]
    public void An_almanac_may_overrun_a_turn_or_a_week(int week, double seconds, double node)
    {
        var epoch = Epoch.FromGps(2086, 510_000);
        var mended = Read(week, seconds, node);
        var error = mended.Satellites[0].StateAt(epoch).Position - Read(38, 503808, 1.1).Satellites[0].StateAt(epoch).Position;
        Assert.InRange(error.Norm, 0, 1e-3);
        Assert.Single(mended.Warnings);

        Almanac Read(int named, double time, double longitude) =>
            Almanac.Read($"1 A\n{named} {time}\n1\n1\n0\n0.01 0 0\n5153.6 {longitude / Math.PI} 0.2\n0.1 0 0\n0\n9\n", "a", epoch);
    }

    [Fact]
    public void A_gain_pattern_may_end_in_an_average()
    {
        var pattern = GainPattern.Read("angle,gain\n0,3\n90,-1\nAverage,1", "a");
        Assert.Equal([3, -1], pattern.GainsDb);
        Assert.StartsWith("a:4: the row 'Average'", Assert.Single(pattern.Warnings));
    }
}
