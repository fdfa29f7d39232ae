using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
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
            p with { Integrator = OrbitIntegrator.Rk56 }, p with { ToleranceM = 1 }, p with { SemiMajorAxisKm = 9000 },
            p with { RadialM = 1 }, p with { AlongM = 1 }, p with { CrossM = 1 },
            p with { RadialMS = 1 }, p with { AlongMS = 1 }, p with { CrossMS = 1 },
            p with { BurnRadialMS = 1 }, p with { BurnAlongMS = 1 }, p with { BurnCrossMS = 1 },
            p with { BurnsFile = Text("time_s,along_m_s\n5000,1") },
        ];
        var dark = p with { SrpAreaM2 = 0 };
        var oval = p with { SemiMajorAxisKm = 9000, Eccentricity = 0.1, InclinationDeg = 30 };
        var lunar = oval with { CentralBody = Centre.Moon };
        var burning = p with { BurnAlongMS = 1, BurnTimeS = 600 };
        var filed = p with { OrbitFile = Text(Opm) };
        var falling = p with { SemiMajorAxisKm = 6510, DragAreaM2 = 40 };
        StudyAssert.EveryParameterMatters(Study, 1,
        [
            .. changed.Select(after => (p, after)), (dark, dark with { ThirdBodies = false }), .. SharedForceTests.Pairs(p),
            (oval, oval with { Eccentricity = 0.2 }), (oval, oval with { InclinationDeg = 9 }), (oval, oval with { RaanDeg = 9 }),
            (oval, oval with { ArgumentOfPerigeeDeg = 9 }), (oval, oval with { MeanAnomalyDeg = 9 }), (oval, lunar),
            (lunar, lunar with { ElementsPlane = ElementsPlane.Equator }),
            (lunar, lunar with { OrientationFile = Real("ephemeris/moon_pa_de421_1900-2050.bpc") }),
            (burning, burning with { BurnTimeS = 700 }), (burning, burning with { ThrustN = 10 }), (burning, burning with { IspS = 200 }),
            (burning, burning with { BurnSizeSigma = 0.1 }), (burning, burning with { BurnPointingSigmaDeg = 1 }),
            (burning, burning with { BurnTimeSigmaS = 1 }), (filed, filed with { CovarianceScale = 2 }),
            (falling, falling with { ReentryHeightKm = 110 }),
        ]);
    }

    [Fact]
    public void Bits_do_not_depend_on_the_batch()
    {
        var leo = Leo with { DurationS = 9000 };
        var lunar = Coms with { CentralBody = Centre.Moon, SemiMajorAxisKm = 1840, DurationS = 9000 };
        OrbitParameters[] mixed =
        [
            Coms, leo, leo with { SrpAreaM2 = 5 }, leo with { VzMS = 7000 }, Coms with { DurationS = 0 },
            Coms with { DurationS = -50_000 },
            Coms with { Epoch = Epoch.Parse("2017-03-20") }, Coms with { MassKg = 0.02 }, leo with { ToleranceM = 1 },
            Coms with { ThirdBodies = false }, Coms with { ThirdBodies = false, SrpAreaM2 = 0 },
            Coms with { Epoch = Epoch.Parse("2100-01-01") }, leo with { DragAreaM2 = 3 }, leo with { DragAreaM2 = 9, F107Sfu = 70 },
            leo with { SemiMajorAxisKm = 6510, DragAreaM2 = 40 }, leo with { BurnAlongMS = 2, BurnTimeS = 700, BurnSizeSigma = 0.1 },
            leo with { BurnCrossMS = 9, ThrustN = 20 }, leo with { AlongM = 5 }, leo with { OrbitFile = Text(Opm) },
            leo with { SolidTides = true, Planets = true, Relativity = true },
            leo with { SolidTides = true, Planets = true, Relativity = true, ZM = 9 },
            lunar, lunar with { Eccentricity = 0.1, MeanAnomalyDeg = 180 },
        ];
        StudyAssert.SameBitsHoweverBatched(
            Study, [.. Enum.GetValues<OrbitIntegrator>().SelectMany(method => mixed.Select(p => p with { Integrator = method }))]);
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
        var slot = Coms with { GeostationaryLongitudeDeg = 128.2 };
        Study.CheckBoxed(slot with { Epoch = Epoch.Parse("2030-01-01") }, context);
        Assert.Null(Study.Evaluate(slot with { Epoch = Epoch.Parse("2040-01-01") }, context: context)[0].Error);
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
