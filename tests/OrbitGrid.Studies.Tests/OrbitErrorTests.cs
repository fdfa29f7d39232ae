using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Orbit;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>Starts, burns and their errors, against closed forms.</summary>
public class OrbitErrorTests
{
    private const double Gm = 3.986004415e14, Radius = 7000e3;

    private static readonly OrbitStudy Study = new();
    private static readonly double Rate = Math.Sqrt(Gm / (Radius * Radius * Radius));

    private static readonly OrbitParameters Circle = new()
    {
        SemiMajorAxisKm = 7000,
        InclinationDeg = 50,
        RaanDeg = 20,
        GravityDegree = 0,
        ThirdBodies = false,
        SrpAreaM2 = 0,
        DurationS = 4000,
    };

    [Fact]
    public void Small_offsets_grow_as_Clohessy_and_Wiltshire_say()
    {
        var run = Study.Evaluate(Circle with { AlongMS = 1e-3, CrossM = 2 }, context: new() { IsReplay = true })[0];
        var rows = run.Rows.Select(row => (TrajectoryRow)row.Row).ToList();
        Assert.All(rows, row =>
        {
            var (sin, cos) = Math.SinCos(Rate * row.TimeS);
            Assert.Equal(2e-3 / Rate * (1 - cos), row.RadialErrorM.Value, 1e-3);
            Assert.Equal(4e-3 / Rate * sin - 3e-3 * row.TimeS, row.AlongErrorM.Value, 1e-3);
            Assert.Equal(2 * cos, row.CrossErrorM.Value, 1e-3);
        });
        Assert.Equal(rows[^1].AlongErrorM, run.Result.AlongErrorM);
    }

    [Fact]
    public void A_run_is_compared_with_its_cases_medians_after_the_same_time()
    {
        var runs = Campaign("parameters: {semi_major_axis_km: 7000, gravity_degree: 0, third_bodies: false, srp_area_m2: 0}\ndisperse:\n"
            + "  mean_anomaly_deg: {normal: {mean: 30, sigma: 0.001}}\n  duration_s: {uniform: {min: 100, max: 900}}\n"
            + "  epoch: {uniform: {min: 2010-01-01, max: 2011-01-01}}");
        Assert.All(runs, run =>
            Assert.Equal(Radius * double.DegreesToRadians(run.Parameters.MeanAnomalyDeg - 30), run.Result.AlongErrorM.Value, 1e-3));
        Assert.All(runs, run => Assert.InRange(run.Parameters.Epoch - Epoch.Parse("2010-01-01"), 0, 365 * 86400));
        Assert.Equal(runs.Count, runs.DistinctBy(run => run.Parameters.Epoch).Count());
    }

    [Fact]
    public void A_message_gives_its_epoch_its_spacecraft_and_its_covariance()
    {
        var context = new StudyContext();
        var runs = Study.Evaluate(new() { OrbitFile = Text(Opm), DurationS = 0 }, 2000, context: context);
        Assert.Equal((Epoch.Parse("2006-01-01T01:00"), 500, 4),
            (runs[0].Parameters.Epoch, runs[0].Result.FinalMassKg, runs[0].Parameters.DragAreaM2));
        Assert.Equal(1, Rms(runs, result => result.RadialErrorM) / 100, 0.05);
        Assert.Equal(1, Rms(runs, result => result.AlongErrorM) / 2000, 0.05);
        Assert.Equal(1, Rms(runs, result => result.CrossErrorM) / 30, 0.05);
        Assert.Contains(context.Warnings, warning => warning.Contains("mass_kg 500"));
        Assert.Equal(6778137, Final(new() { OrbitFile = Text(Opm), DurationS = 0, CovarianceScale = 0 }).FinalXM, 1e-6);
        Assert.Equal(900, Final(new() { OrbitFile = Text(Opm), DurationS = 0, MassKg = 900 }).FinalMassKg);
    }

    [Theory]
    [InlineData("", 500, 500), InlineData("sweep: {mass_kg: [1546, 1547]}", 1546, 1547),
        InlineData("cases: [{mass_kg: 1547}, {ap: 3}]", 1547, 500)]
    public void A_value_of_the_campaign_beats_the_files_even_if_it_is_the_default(string yaml, double first, double last)
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        File.WriteAllText(Path.Join(folder, "a.opm"), Opm);
        var text = $"study: orbit\nparameters: {{orbit_file: a.opm, duration_s: 0}}\n{yaml}";
        var plan = new Plan(CampaignReader.ReadText(text, Path.Join(folder, "c.yaml"), new([Study]), Overrides.None));
        var runs = plan.CreateRuns([plan.Id(0), plan.Id(plan.RunCount - 1)]);
        Study.Evaluate(runs, new());
        Directory.Delete(folder, recursive: true);
        Assert.Equal([first, last], runs.Select(run => ((OrbitResult)run.BoxedResult).FinalMassKg));
    }

    [Theory]
    [InlineData(0), InlineData(200)]
    public void A_messages_burn_is_the_same_as_one_by_parameters(double seconds)
    {
        var exhaust = 10 / Math.Log(500.0 / 498);
        var plain = new OrbitParameters { OrbitFile = Text(Opm), DurationS = 3000, CovarianceScale = 0 };
        var message = Final(plain with { OrbitFile = Text(Opm + Manoeuvre(seconds, -2)) });
        double? thrust = seconds > 0 ? 2 * exhaust / seconds : null;
        var direct = Final(plain with { BurnTimeS = 600, BurnAlongMS = 10, IspS = exhaust / 9.80665, ThrustN = thrust });
        Assert.Equal(direct.FinalXM, message.FinalXM, 0.01);
        Assert.Equal(498, message.FinalMassKg, 1e-9);
        Assert.Equal(996, Final(plain with { OrbitFile = Text(Opm + Manoeuvre(seconds, -2)), MassKg = 1000 }).FinalMassKg, 1e-9);
    }

    [Fact]
    public void Two_burns_from_a_table_make_a_Hohmann_transfer()
    {
        const double Outer = 9000e3, Axis = (Radius + Outer) / 2;
        var (first, second) = (Speed(Radius, Axis) - Speed(Radius, Radius), Speed(Outer, Outer) - Speed(Outer, Axis));
        var arrival = 60 + Math.PI * Math.Sqrt(Axis * Axis * Axis / Gm);
        var table = Text($"time_s;epoch;along_m_s\n{arrival:R};;{second:R}\n;2006-01-01T00:01:00;{first:R}\n");
        var end = Final(Circle with { BurnsFile = table });
        Assert.Equal(Outer, end.FinalSemiMajorAxisM, 0.01);
        Assert.Equal(0, end.FinalEccentricity, 1e-9);
        Assert.Equal(1547 * Math.Exp(-(first + second) / (300 * 9.80665)), end.FinalMassKg, 1e-9);

        static double Speed(double radius, double axis) => Math.Sqrt(Gm * (2 / radius - 1 / axis));
    }

    [Fact]
    public void Errors_of_a_burn_have_the_sizes_asked_for()
    {
        // A second after 100 m/s, an error of velocity shows as the same number of metres.
        var p = Circle with { BurnAlongMS = 100, BurnTimeS = 1, DurationS = 2 };
        var pointed = Study.Evaluate(p with { BurnPointingSigmaDeg = 1 }, 2000);
        Assert.Equal(1.745, Rms(pointed, result => result.RadialErrorM), 0.09);
        Assert.Equal(1.745, Rms(pointed, result => result.CrossErrorM), 0.09);
        Assert.Equal(2, Rms(Study.Evaluate(p with { BurnSizeSigma = 0.02 }, 2000), result => result.AlongErrorM), 0.1);
        Assert.Equal(10, Rms(Study.Evaluate(p with { BurnTimeSigmaS = 0.1 }, 2000), result => result.AlongErrorM), 0.5);
    }

    [Fact]
    public void Coming_down_is_a_result_with_its_time_and_place()
    {
        // In the equator's plane, the ellipsoid is a circle.
        var burnt = Final(Circle with { SemiMajorAxisKm = 6540, InclinationDeg = 0, DragAreaM2 = 20, DurationS = 1e6 });
        Assert.True(burnt is { Impact: true, FinalTimeS: > 3000 and < 1e5, AlongErrorM: null });
        Assert.Equal(100e3, burnt.MinAltitudeM, 1);

        // From apolune, Kepler's equation gives the time to the surface.
        var fall = Final(Circle with { CentralBody = Centre.Moon, SemiMajorAxisKm = 1800, Eccentricity = 0.1, MeanAnomalyDeg = 180 });
        var anomaly = Math.Acos((1 - 1737.4 / 1800) / 0.1);
        Assert.True(fall.Impact);
        Assert.Equal((Math.PI - anomaly + 0.1 * Math.Sin(anomaly)) * Math.Sqrt(Math.Pow(1800e3, 3) / 4.9028006e12), fall.FinalTimeS, 0.01);
    }

    [Fact]
    public void A_polar_lunar_orbit_passes_over_the_pole()
    {
        var p = Circle with { CentralBody = Centre.Moon, ElementsPlane = ElementsPlane.Equator, InclinationDeg = 90, MeanAnomalyDeg = 90 };
        var end = Final(p with { DurationS = 0 });
        Assert.Equal(90, end.FinalLatitudeDeg, 1e-6);
        Assert.Equal(90, end.FinalInclinationDeg, 1e-6);
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        var lunar = Circle with { CentralBody = Centre.Moon };
        var weather = Text("DATE,AP_AVG,F10.7_OBS,F10.7_DATA_TYPE,F10.7_OBS_CENTER81\n2005-12-30,5,80,OBS,80\n2005-12-31,5,80,OBS,80\n");
        Assert.Contains(
            "The run reaches 2006-01-01, which is outside", Refusal(Circle with { DragAreaM2 = 1, SpaceWeatherFile = weather }));
        Assert.Contains("not a field of the Moon", Refusal(lunar with { GravityFile = Field("3.986004415e14") }));
        Assert.Contains("no air", Refusal(lunar with { DragAreaM2 = 1 }));
        Assert.Contains("Give a start about the Moon", Refusal(new() { CentralBody = Centre.Moon }));
        Assert.Contains("kg of propellant", Refusal(Circle with { BurnAlongMS = 20_000 }));
        Assert.Contains("kg of propellant", Refusal(Circle with { BurnAlongMS = 100, DryMassKg = 1540 }));
        Assert.Contains("needs 600 kg of propellant", Refusal(new() { OrbitFile = Text(Opm + Manoeuvre(0, -600)) }));
        Assert.Contains("when the last one ends", Refusal(Circle with { BurnsFile = Text("time_s,along_m_s\n0,9\n5,9"), ThrustN = 100 }));
        Assert.Contains("backwards", Refusal(Circle with { BurnAlongMS = 1, DurationS = -5 }));
        Assert.Contains("before the start", Refusal(Circle with { BurnAlongMS = 1, BurnTimeSigmaS = 5 }));
        Assert.Contains("central_body to earth", Refusal(lunar with { SemiMajorAxisKm = 380_000 }));
        var aboutMoon = Text(Opm.Replace("EARTH", "MOON"));
        Assert.Contains("is a lunar orbit", new Gnss.VisibilityStudy().Evaluate(new() { OrbitFile = aboutMoon })[0].Error);
        Assert.Contains("add 1737.4 km", Refusal(lunar with { SemiMajorAxisKm = 100 }));

        static string Refusal(OrbitParameters p) => Study.Evaluate(p)[0].Error;
    }

    private static string Manoeuvre(double seconds, double kilograms) =>
        $"MAN_EPOCH_IGNITION = 2006-01-01T01:10:00\nMAN_DURATION = {seconds}\nMAN_DELTA_MASS = {kilograms}\nMAN_REF_FRAME = RTN\n"
        + "MAN_DV_1 = 0\nMAN_DV_2 = 0.01\nMAN_DV_3 = 0\n";

    private static OrbitResult Final(OrbitParameters p)
    {
        var run = Study.Evaluate(p)[0];
        Assert.Null(run.Error);
        return run.Result;
    }

    private static double Rms(IEnumerable<Run<OrbitParameters, OrbitResult>> runs, Func<OrbitResult, double?> output) =>
        Math.Sqrt(runs.Average(run => Math.Pow(output(run.Result).Value, 2)));

    private static List<Run<OrbitParameters, OrbitResult>> Campaign(string yaml)
    {
        var plan = new Plan(CampaignReader.ReadText($"study: orbit\nreplicates: 6\n{yaml}", "c.yaml", new([Study]), Overrides.None));
        var runs = plan.CreateRuns([.. Enumerable.Range(0, 6).Select(i => new RunId(i, 0, i))]);
        Study.Evaluate(runs, new());
        return [.. runs.Cast<Run<OrbitParameters, OrbitResult>>()];
    }
}
