using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.OrbitFit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.Simulated;

namespace OrbitGrid.Studies.Tests;

public class OrbitFitStudyTests
{
    private static readonly OrbitFitStudy Study = new();
    private static readonly TrackingStudyParameters Truth = Low with
    {
        Epoch = new TrackingStudyParameters().Epoch,
        GravityDegree = 2,
        DurationS = 36_000,
        IntervalS = 120,
        DragAreaM2 = 9,
        Stations = "DSS-14, DSS-34, DSS-54, Daejeon",
    };

    /// <summary>Most of what matters here depends on a file's content or a list of words, which no declared condition can test.</summary>
    [Fact, FullSuite]
    public void Every_parameter_matters()
    {
        var p = FitOf(Truth);
        var (_, r, v) = Truth.GivenState;
        var held = p.Guessing(r, v) with { Estimator = new() { PositionPriorM = 1, VelocityPriorMS = 1e-3 } };
        var files = p.Fitted().Files;
        var positions =
            new OrbitFitParameters { ObservationsFile = Text(files[0].Text), GravityDegree = 2, IntervalS = 900, DurationS = 20_000 };
        var table = p with
        {
            TruthFile = positions.ObservationsFile,
            Estimator = new() { Estimate = "none" },
            ObservationsFile = Text("epoch,station,frequency_hz,declination_deg\n2006-01-01T01:00,14,2.09e9,10"),
        };
        var two =
            new OrbitFitParameters { ObservationsFile = Real("gnss/igs15904.sp3"), Which = "G05", GravityDegree = 2, DurationS = 20_000 };
        var lunar = new OrbitFitParameters { ObservationsFile = Real("orbits/lro-2022-01-01.oem"), DurationS = 1800 };
        var aloft = new OrbitFitParameters
        {
            ObservationsFile =
                Text("epoch,x_m,y_m,z_m\n2006-01-01T00:00:00,9e6,0,0\n2006-01-01T00:00:10,9e6,6e3,0\n2006-01-01T00:00:20,9e6,12e3,0"),
        };
        var filed = p with { OrbitFile = Text(files[1].Text.Replace("MASS = 1547", "MASS = 900")) };
        var tidal = p with { OceanTideFile = Real("gravity/fes2004_Cnm-Snm.dat.gz"), OceanTideDegree = 2 };
        var profiles = p with { Media = new() { Troposphere = TroposphereModel.Exponential, Ionosphere = IonosphereModel.Chapman } };
        OrbitFitParameters[] changed =
        [
            .. EachEarthFile(p), p with { FitEpoch = Truth.Epoch + 100 }, p with { GravityDegree = 3 }, p with { ThirdBodies = false },
            p with { SrpAreaM2 = 1 }, p with { Reflectivity = 2 }, p with { MassKg = 900 }, filed, p with { DragAreaM2 = 20 },
            p with { DragCoefficient = 3 }, p with { DensityScale = 2 }, p with { F107Sfu = 70 }, p with { Ap = 100 },
            p with { SpaceWeatherFile = Real("drag/SpaceWeather-All-v1.2.txt.gz") }, p with { SolidTides = true },
            p with { Relativity = true }, p with { Planets = true }, p with { BurnsFile = Text("time_s,along_m_s\n20000,0.001") },
            p with { StationsFile = Text("name,latitude_deg,longitude_deg,height_m\nDaejeon,36.37,127.37,2") },
            p with { WeatherFile = Text("epoch,pressure_hpa,temperature_k,humidity\n2006-01-01,1000,280,0.5\n2006-01-02,900,300,0.1") },
            p with { PlasmaDensityCm3 = 100 }, p with { TransponderDelayS = 1e-8 }, p with { ObservationsFile = Text(Message(Truth, 2)) },
            p with { TruthFile = positions.ObservationsFile }, p with { Stations = "14, 34, 54" }, p with { StartS = 3000 },
            p with { DurationS = 20_000 }, p with { IntervalS = 240 }, p with { ElevationMaskDeg = 10 }, p with { RangeSigmaM = null },
            p with { DopplerSigmaHz = 1 }, p with { AngleSigmaDeg = 1e-3 }, p with { RangeBiasM = 1 }, p with { StationTides = true },
            p with { Resample = false },
            .. new MediaParameters[]
            {
                new() { Troposphere = TroposphereModel.None }, new() { PressureHpa = 1000 }, new() { TemperatureK = 300 },
                new() { Humidity = 0 },
                new() { WavelengthLaw = true }, new() { Ionosphere = IonosphereModel.None },
            }.Select(media => p with { Media = media }),
        ];
        var known = p with { TruthFile = positions.ObservationsFile, Estimator = new() { Estimate = "none" } };
        var fixedSlot = FitOf(new() { GravityDegree = 2, IntervalS = 7200 }) with
        {
            GuessLongitudeDeg = 128.2,
            Estimator = new() { PositionPriorM = 1e5, VelocityPriorMS = 10 },
        };
        var twoWay = table with { ObservationsFile = Text("epoch,station,doppler_hz\n2006-01-01T01:00,14,0") };
        (OrbitFitParameters Before, OrbitFitParameters After)[] pairs =
        [
            .. changed.Select(after => (p, after)), (filed, filed with { OrbitFileGives = "none" }), (two, two with { Which = "G06" }),
            (held, held with { GuessXM = r.X + 1 }), (held, held with { GuessYM = 1 }), (held, held with { GuessZM = 1 }),
            (held, held with { GuessVxMS = 0.001 }), (held, held with { GuessVyMS = v.Y + 0.001 }),
            (held, held with { GuessVzMS = v.Z + 0.001 }),
            (tidal with { OceanTideFile = null }, tidal), (tidal, tidal with { OceanTideDegree = 3 }),
            (aloft, aloft with { CentralBody = Centre.Moon }),
            (fixedSlot, fixedSlot with { GuessLongitudeDeg = 128.3 }),
            (lunar, lunar with { OrientationFile = Real("ephemeris/moon_pa_de421_1900-2050.bpc") }),
            (positions, positions with { PositionSigmaM = 5 }), (known, known with { TdmRange = RangeConvention.RoundTrip }),
            (known, known with { TdmDoppler = RangeConvention.RoundTrip }),
            (table, table with { CountTimeS = 60 }), (table, table with { ClockRelativity = true }),
            (table, table with { Astrometric = true }),
            (table, table with { Media = new() { FrequencyHz = 2.0901e9 } }), (twoWay, twoWay with { DownlinkBand = Band.X }),
            .. new[]
            {
                profiles.Media with { SurfaceRefractivity = 0 }, profiles.Media with { TroposphereScaleHeightM = 8000 },
                profiles.Media with { PeakDensityM3 = 0 }, profiles.Media with { PeakHeightM = 4e5 },
                profiles.Media with { IonosphereScaleHeightM = 5e4 },
            }.Select(media => (profiles, profiles with { Media = media })),
            .. EstimatorChanges.All.Select(pair => (With(pair.Before), With(pair.After))),
        ];
        var context = new StudyContext();
        Assert.Null(Study.Relevance.Fault);
        var proven = pairs.Where(pair => !Outputs(pair.Before).SequenceEqual(Outputs(pair.After)))
            .Select(pair => (pair.Before, Changed: Study.Parameters.Single(one => !Equals(one.Get(pair.Before), one.Get(pair.After)))))
            .Where(pair => Study.Relevance.Of(pair.Changed).HoldsFor(pair.Before)).Select(pair => pair.Changed.Name);
        Assert.Empty(Study.Parameters.Select(one => one.Name).Except(proven).ToList());

        OrbitFitParameters With(EstimatorParameters e) =>
            p.Guessing(r, v) with { Estimator = e, BurnsFile = e.Estimate.Contains("burns") ? Text("time_s,along_m_s\n20000,0") : null };

        List<object> Outputs(OrbitFitParameters parameters)
        {
            var runs = Study.Evaluate(parameters, 2, context: context);
            Assert.True(runs[0].Error is null, $"{runs[0].Error} {parameters}");
            return [.. runs.SelectMany(run => run.Rows.Select(row => row.Row).Append(run.Result))];
        }
    }

    [Fact]
    public void Bits_do_not_depend_on_the_batch() =>
        StudyAssert.SameBitsHoweverBatched(Study, FitOf(Truth), FitOf(Truth) with { IntervalS = 240 }, FitOf(Truth));

    [Fact]
    public void A_setting_that_the_file_leaves_idle_is_named()
    {
        var p = FitOf(Truth) with { PositionSigmaM = 1, Astrometric = true, CountTimeS = 5, Media = new() { FrequencyHz = 8e9 } };
        var warnings = (p with { Estimator = new() { DragPrior = 1, AccelerationIntervalS = 600 } }).Warnings();
        Assert.All(["position_sigma_m", "astrometric", "count_time_s", "frequency_hz", "drag_prior", "acceleration_interval_s"],
            name => Assert.Contains($"{name} has no effect", warnings));
        Assert.StartsWith("mass_kg and srp_area_m2 are", Assert.Single(FitOf(Truth).Warnings().Split('\n')));
    }

    [Fact]
    public void A_fit_that_misleads_says_so()
    {
        Assert.Contains("times range_sigma_m, so the formal errors are too small", (FitOf(Truth) with { RangeSigmaM = 0.5 }).Warnings());
        Assert.Contains("so this orbit does not fit the data", (FitOf(Truth) with { GravityDegree = 0 }).Warnings());
        Assert.Contains("it is fitted without drag", (FitOf(Truth) with { DragAreaM2 = null }).Warnings());
    }

    [Theory]
    [InlineData("state, darg", "none", "Did you mean 'drag'?"), InlineData("state", "drag", "Give drag_prior")]
    [InlineData("state, drag", "drag", "both estimated and considered"), InlineData("state, burns", "none", "burns needs a burn")]
    [InlineData("range-bias", "none", "A state that is not estimated")]
    public void A_wrong_list_is_refused(string estimate, string consider, string words) =>
        Assert.Contains(words, (FitOf(Truth) with { Estimator = new() { Estimate = estimate, Consider = consider } }).Error());
}
