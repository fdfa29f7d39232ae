using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Orbit;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.OrbitValidationTests;

namespace OrbitGrid.Studies.Tests;

public class OrbitStudyTests
{
    private static readonly OrbitStudy Study = new();

    [Fact]
    public void Every_parameter_matters()
    {
        var p = Coms with { GravityDegree = 2, DurationS = 7200 };
        OrbitParameters[] changed =
        [
            .. EachSpacecraftChange(p), p with { DurationS = 7201 },
            p with { Integrator = OrbitIntegrator.Rk56 }, p with { ToleranceM = 1 },
        ];
        var dark = p with { SrpAreaM2 = 0 };
        StudyAssert.EveryParameterMatters(Study, 1, [.. changed.Select(after => (p, after)), (dark, dark with { ThirdBodies = false })]);
    }

    [Fact]
    public void Bits_do_not_depend_on_the_batch()
    {
        var leo = Leo with { DurationS = 9000 };
        OrbitParameters[] mixed =
        [
            Coms, leo, leo with { SrpAreaM2 = 5 }, leo with { VzMS = 7000 }, Coms with { DurationS = 0 },
            Coms with { DurationS = -50_000 },
            Coms with { Epoch = Epoch.Parse("2017-03-20") }, Coms with { MassKg = 0.02 }, leo with { ToleranceM = 1 },
            Coms with { ThirdBodies = false }, Coms with { ThirdBodies = false, SrpAreaM2 = 0 },
            Coms with { Epoch = Epoch.Parse("2100-01-01") },
        ];
        StudyAssert.SameBitsHoweverBatched(Study, [.. mixed, .. mixed.Select(p => p with { Integrator = OrbitIntegrator.Rk56 })]);
    }

    [Fact]
    public void Going_back_returns_to_the_start()
    {
        var end = Study.Evaluate(Coms)[0].Result;
        var back = Study.Evaluate(new OrbitParameters
        {
            Epoch = Coms.Epoch + Coms.DurationS,
            DurationS = -Coms.DurationS,
            XM = end.FinalXM,
            YM = end.FinalYM,
            ZM = end.FinalZM,
            VxMS = end.FinalVxMS,
            VyMS = end.FinalVyMS,
            VzMS = end.FinalVzMS,
        })[0].Result;
        Assert.Equal(Coms.XM, back.FinalXM, 1e-3);
        Assert.Equal(end.MinAltitudeM, back.MinAltitudeM, 1e-3);
    }

    [Fact]
    public void A_run_without_an_answer_says_why()
    {
        // A fall from rest takes sqrt(r^3 / 2 GM) (sqrt(q (1 - q)) + acos sqrt q), with q the ratio of the radii.
        var fall = Leo with { VyMS = 0, VzMS = 0, GravityDegree = 0, ThirdBodies = false };
        var q = 6378137 / fall.XM;
        var seconds = Math.Sqrt(Math.Pow(fall.XM, 3) / (2 * 3.986004415e14)) * (Math.Sqrt(q * (1 - q)) + Math.Acos(Math.Sqrt(q)));
        Assert.Contains($"hit the Earth {seconds:0.0} s", Error(fall));

        var perigee = 6378137 - 1;
        var graze = fall with { VzMS = Math.Sqrt(2 * 3.986004415e14 * perigee / (fall.XM * (fall.XM + perigee))) };
        Assert.Contains("hit the Earth", Error(graze));
        var (moon, speed) = De405.BuiltIn.Moon(Coms.Epoch);
        var beside = Coms with { XM = moon.X + 5e6, YM = moon.Y, ZM = moon.Z, VxMS = speed.X, VyMS = speed.Y, VzMS = speed.Z };
        Assert.Contains("hit the Moon", Error(beside));
        Assert.Contains("m2/kg", Error(Coms with { MassKg = 1e-300 }));
        Assert.Contains("not in kilometres", Error(Leo with { XM = 6826.137 }));

        static string Error(OrbitParameters p) => Study.Evaluate(p)[0].Error;
    }

    [Fact]
    public void Data_that_cannot_serve_a_case_is_refused_before_any_run()
    {
        Assert.Equal("epoch", Blamed(Coms with { Epoch = Epoch.Parse("2070-01-01") }));
        Assert.Equal("duration_s", Blamed(Coms with { Epoch = Epoch.Parse("2060-01-01"), DurationS = 1e7 }));
        Assert.Equal("gravity_degree", Blamed(Coms with { GravityDegree = 71 }));
        Assert.Equal("gravity_file", Blamed(Coms with { GravityFile = Field("4.9028e12") }));

        static string Blamed(OrbitParameters p) => Assert.Throws<ParameterException>(() => Study.CheckBoxed(p, new())).Parameter;
    }

    [Fact]
    public void Epochs_past_the_Earth_orientation_share_one_warning()
    {
        var context = new StudyContext();
        Study.CheckBoxed(Coms, context);
        Assert.Empty(context.Warnings);
        Study.CheckBoxed(Coms with { Epoch = Epoch.Parse("2030-01-01") }, context);
        Assert.Null(Study.Evaluate(Coms with { Epoch = Epoch.Parse("2040-01-01") }, context: context)[0].Error);
        Assert.Contains("eop_file", Assert.Single(context.Warnings));
    }

    [Fact]
    public void A_replay_records_the_trajectory()
    {
        var p = Coms with { Epoch = Epoch.Parse("2017-03-20") };
        var run = Study.Evaluate(p, context: new() { IsReplay = true })[0];
        var rows = run.Rows.Select(row => (TrajectoryRow)row.Row).ToList();
        Assert.Equal(Enumerable.Range(0, 1441).Select(minute => 60.0 * minute), rows.Select(row => row.TimeS));
        Assert.Equal((p.XM, run.Result.FinalXM), (rows[0].XM, rows[^1].XM));
        Assert.Equal(Study.Evaluate(p with { DurationS = 30_000 })[0].Result.FinalXM, rows[500].XM, 1e-3);

        // A geostationary eclipse at the equinox lasts 72 minutes.
        Assert.InRange(rows.Count(row => row.Sunlight < 1), 71, 73);
        Assert.Empty(Study.Evaluate(p)[0].Rows);
    }
}
