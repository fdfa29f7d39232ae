using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tests;

/// <summary>Frames, Sun and Moon against Orekit 13.1, ERFA 2.0 and JPL's test positions.</summary>
public class SkyValidationTests
{
    private static readonly GcrfState Coms = new(new(-27828913.6, -31685022.05, 3511.07), new(2309.81, -2028.66, -1.92));

    private static readonly Dictionary<string, (string Tt, ItrfState Coms, Vec3 Sun, Vec3 Moon)> Orekit = new()
    {
        ["2006-01-01T00:00:00 UTC"] = (
            "2006-01-01T00:01:05.184 TT",
            new(new(-26122713.8974, 33105780.3817, -13811.2059), new(0.771699, 0.567178, -0.664173)),
            new(26413867056.286, -132775703710.586, -57563640906.275), new(137112054.274, -294344407.480, -161085269.984)),
        ["2016-12-31T23:59:60.5 UTC"] = (
            "2017-01-01T00:01:08.684 TT",
            new(new(-26013293.9329, 33191805.6194, -40562.0647), new(0.771688, 0.565829, 1.961224)),
            new(26871865919.463, -132697687077.267, -57525505409.209), new(259679381.303, -273640049.241, -103931491.006)),
        ["2020-07-21T11:29:10.811 UTC"] = (
            "2020-07-21T11:30:19.995 TT",
            new(new(-19133482.9777, 37580530.8065, -50992.5086), new(0.865407, 0.407644, 2.628855)),
            new(-73419864783.677, 122117266832.535, 52938070817.715), new(-232630114.007, 259826638.155, 136407272.522)),
    };

    public static TheoryData<string> Epochs => [.. Orekit.Keys];

    [Theory]
    [MemberData(nameof(Epochs))]
    public void The_Earth_fixed_state_matches_Orekit(string text)
    {
        var epoch = Epoch.Parse(text);
        var rotation = EarthRotation.At(epoch, EopTable.BuiltIn);
        var itrf = rotation.ToItrf(Coms);
        Assert.Equal(Orekit[text].Tt, epoch.ToString(TimeScale.Tt, 3));
        Assert.InRange((itrf.Position - Orekit[text].Coms.Position).Norm, 0, 0.005);
        Assert.InRange((itrf.Velocity - Orekit[text].Coms.Velocity).Norm, 0, 5e-4);
        Assert.InRange((rotation.ToGcrf(itrf).Position - Coms.Position).Norm, 0, 1e-7);
        Assert.InRange((rotation.ToGcrf(itrf).Velocity - Coms.Velocity).Norm, 0, 1e-10);
    }

    // Orekit's figures lie on DE405's path, but up to 14 m along it: by just the drift of TDB against TT from the start of the 32-day
    // record to the start of the piece in use. JPL's own positions, which are given in TDB, need no such shift.
    [Theory]
    [MemberData(nameof(Epochs))]
    public void The_Sun_and_the_Moon_match_Orekit(string text)
    {
        const double Day = 86400;
        var (epoch, aRecord) = (Epoch.Parse(text), Epoch.Parse("1999-12-24 TDB"));
        var record = aRecord + 32 * Day * Math.Floor((epoch - aRecord) / (32 * Day));
        Assert.InRange((De405.BuiltIn.Moon(epoch).Position - Orekit[text].Moon).Norm, 0, 1);
        var sun = De405.BuiltIn.Sun(epoch);
        Assert.InRange((sun.Position - Orekit[text].Sun).Cross(sun.Velocity.Unit).Norm, 0, 0.01);
        Assert.InRange((De405.BuiltIn.Moon(Shifted(4 * Day)).Position - Orekit[text].Moon).Norm, 0, 0.05);
        Assert.InRange((De405.BuiltIn.Sun(Shifted(16 * Day)).Position - Orekit[text].Sun).Norm, 0, 1);

        Epoch Shifted(double piece) => epoch + (record.TdbMinusTt - (record + piece * Math.Floor((epoch - record) / piece)).TdbMinusTt);
    }

    // From JPL's testpo.405, in au and au/day to 13 decimals, which is 1.5 cm.
    [Theory]
    [InlineData("1975-04-01", false, 1, -0.0022349905904)]
    [InlineData("1983-08-01", false, 5, 0.0002268274982)]
    [InlineData("2028-10-01", false, 0, 0.0025223756032)]
    [InlineData("2049-05-01", false, 1, 0.0010596591653)]
    [InlineData("1988-01-01", true, 0, 0.1698618292212)]
    [InlineData("2022-03-01", true, 1, -0.3098468768942)]
    [InlineData("2022-05-01", true, 1, 0.5980061965922)]
    [InlineData("2050-01-01", true, 3, 0.0172180252597)]
    public void The_built_in_ephemeris_matches_JPL(string date, bool sun, int component, double expected)
    {
        var epoch = Epoch.Parse($"{date} TDB");
        var state = sun ? De405.BuiltIn.Sun(epoch) : De405.BuiltIn.Moon(epoch);
        var actual = component < 3 ? state.Position[component] : state.Velocity[component - 3] * Epoch.SecondsPerDay;
        Assert.Equal(expected * Ephemeris.AstronomicalUnit, actual, 0.02);
    }

    [Theory]
    [InlineData(1965, -0.0034155522781736678, -2.2869447329765258e-06, -7.35302214552252e-09, 0.00136913)]
    [InlineData(1990, -0.0009317849968972887, 3.311655040943995e-05, 2.3709231657817786e-08, 0.00137150)]
    [InlineData(2024, 0.0023391730470084244, 3.8095655963299446e-05, -4.860485988782162e-08, 0.00135961)]
    [InlineData(2055, 0.00533773912556612, -6.358646309395644e-05, 1.1352856487141036e-07, 0.00137738)]
    public void The_pole_and_TDB_match_ERFA(int year, double x, double y, double s, double tdbMinusTt)
    {
        var epoch = Epoch.Parse($"{year}-03-01 TT");
        var pole = CelestialPole.At(epoch.TtCenturies);
        Assert.Equal(x, pole.X, 1e-13);
        Assert.Equal(y, pole.Y, 1e-13);
        Assert.Equal(s, pole.S, 5e-11);
        Assert.Equal(tdbMinusTt, epoch.TdbMinusTt, 1e-5);
    }

    [Fact]
    public void The_analytic_Sun_and_Moon_follow_DE405()
    {
        for (var epoch = De405.BuiltIn.First; epoch < De405.BuiltIn.Last; epoch += 5.1e6)
        {
            AssertNear(De405.BuiltIn.Sun(epoch), AnalyticEphemeris.Instance.Sun(epoch), 5e-4);
            AssertNear(De405.BuiltIn.Moon(epoch), AnalyticEphemeris.Instance.Moon(epoch), 2.5e-3);
        }

        static void AssertNear(GcrfState exact, GcrfState analytic, double share)
        {
            Assert.InRange((analytic.Position - exact.Position).Norm / exact.Position.Norm, 0, share);
            Assert.InRange((analytic.Velocity - exact.Velocity).Norm / exact.Velocity.Norm, 0, 2 * share);
        }
    }

    [Fact]
    public void The_sky_table_follows_the_full_series_to_the_ends_of_the_ephemeris()
    {
        var table = new SkyTable(EopTable.BuiltIn, De405.BuiltIn);
        var start = Epoch.Parse("2016-12-20T03:04:05.6");
        var sky = new Sky<Lanes1>(table, [start]);
        double[] ends = [De405.BuiltIn.First - start + 1, De405.BuiltIn.Last - start - 1];
        foreach (var time in Enumerable.Range(-100, 400).Select(i => i * 7777.0).Concat(ends))
        {
            var epoch = start + time;
            var exact = EarthRotation.At(epoch, EopTable.BuiltIn).GcrfToItrf * Coms.Position;
            sky.MoveTo(time);
            Assert.InRange((sky.GcrfToItrf()[0] * Coms.Position - exact).Norm, 0, 0.002);
            Assert.InRange((table.Rotation(epoch).ToItrf(Coms).Position - exact).Norm, 0, 0.002);
            Assert.InRange((sky.GcrfSun[0] - De405.BuiltIn.Sun(epoch).Position).Norm, 0, 0.02);
            Assert.InRange((table.GcrfMoon(epoch) - De405.BuiltIn.Moon(epoch).Position).Norm, 0, 0.005);
        }
    }
}
