using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.Gnss;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>The starts and the finer forces that studies share must reach the outputs of each.</summary>
public class SharedForceTests
{
    private static readonly string[] OfEarth =
    [
        "orbit_file", "orbit_file_gives", "satellite", "geostationary_longitude_deg",
        "drag_area_m2", "drag_coefficient", "density_scale", "f107_sfu", "ap", "space_weather_file",
        "solid_tides", "ocean_tide_file", "ocean_tide_degree", "relativity", "planets",
    ];

    internal static string[] Names { get; } = [.. OfEarth, "central_body", "orientation_file", "elements_plane"];

    /// <summary>A pair for each of those that suit an Earth orbit.</summary>
    internal static IEnumerable<(T, T)> Pairs<T>(T high) where T : SpacecraftParameters
    {
        var low = high with { XM = 6778137, YM = 0, ZM = 0, VxMS = 0, VyMS = 4763.3, VzMS = 6009.8 };
        var dragged = low with { DragAreaM2 = 40 };
        var tidal = low with { OceanTideFile = Real("gravity/fes2004_Cnm-Snm.dat.gz"), OceanTideDegree = 2 };
        var filed = low with { OrbitFile = Text(Opm) };
        var named = high with { OrbitFile = TwoSatellites, Satellite = "HIGH" };
        return
        [
            (low, low with { OrbitFile = Text(Opm) }), (named, named with { Satellite = "LOWER" }),
            (filed, filed with { OrbitFileGives = "epoch" }), (high, high with { GeostationaryLongitudeDeg = 110 }),
            (low, dragged), (dragged, dragged with { DragCoefficient = 3 }), (dragged, dragged with { DensityScale = 2 }),
            (dragged, dragged with { F107Sfu = 70 }), (dragged, dragged with { Ap = 100 }),
            (dragged, dragged with { SpaceWeatherFile = Real("drag/SpaceWeather-All-v1.2.txt.gz") }),
            (low, low with { SolidTides = true }), (tidal with { OceanTideFile = null }, tidal),
            (tidal, tidal with { OceanTideDegree = 3 }),
            (low, low with { Relativity = true }), (high, high with { Planets = true }),
        ];
    }

    [Fact]
    public void In_visibility() =>
        AssertEachMatters(
            new VisibilityStudy(), OfEarth, Pairs(new VisibilityParameters { DurationS = 7200, IntervalS = 600, GravityDegree = 2 }));

    [Fact]
    public void In_fault_detection() =>
        AssertEachMatters(new GeoFdiStudy(), OfEarth, Pairs(new GeoFdiParameters { IntervalS = 20, GravityDegree = 10 }));

    [Fact]
    public void In_tracking() => AssertEachMatters(new TrackingStudy(), Names, Tracked(new TrackingStudyParameters()));

    [Fact, FullSuite]
    public void In_orbit_determination() =>
        AssertEachMatters(new TrackingOdStudy(), Names, Tracked(new TrackingOdParameters { GuessSigmaM = 1, GuessSigmaMS = 0.001 }));

    private static IEnumerable<(T, T)> Tracked<T>(T defaults) where T : TrackingParameters
    {
        var p = defaults with { Stations = "DSS-14, DSS-34, DSS-54, Daejeon", IntervalS = 300, DurationS = 43200, GravityDegree = 2 };
        var high = p with { Trajectory = TrajectorySource.Elements, SemiMajorAxisKm = 12_000, InclinationDeg = 60 };
        var lunar = high with { CentralBody = Centre.Moon };
        return
        [
            .. Pairs(p), (high, lunar), (lunar, lunar with { ElementsPlane = ElementsPlane.Equator }),
            (lunar, lunar with { OrientationFile = Real("ephemeris/moon_pa_de421_1900-2050.bpc") }),
        ];
    }

    private static void AssertEachMatters<T, TResult>(Study<T, TResult> study, string[] names, IEnumerable<(T Before, T After)> pairs)
        where T : class, new() where TResult : class
    {
        var context = new StudyContext();
        var proven = pairs.Where(pair => !Outputs(pair.Before).SequenceEqual(Outputs(pair.After)))
            .Select(pair => study.Parameters.Single(p => !Equals(p.Get(pair.Before), p.Get(pair.After))).Name);
        Assert.Equal(names.Order(), proven.Order());

        List<object> Outputs(T parameters)
        {
            var run = study.Evaluate(parameters, context: context)[0];
            Assert.Null(run.Error);
            return [run.Result, .. run.Rows.Select(row => row.Row)];
        }
    }
}
