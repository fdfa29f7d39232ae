using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.Tests;

/// <summary>The simulated GNSS studies outside the range of their defaults and models.</summary>
public class GnssModelRangeTests
{
    private const string Inconsistent = "far outside its covariance";

    private static readonly VisibilityStudy Visibility = new();
    private static readonly GeoFdiStudy Fdi = new();
    private static readonly GeoFdiParameters Short = new() { IntervalS = 5 };

    // A lunar orbit 160 km high, which starts over the middle of the far side.
    private static readonly VisibilityParameters FarSide = new()
    {
        Epoch = Epoch.Parse("2026-12-24T00:00:00"),
        DurationS = 1200,
        Cn0MaskDbHz = null,
        XM = -5700936.004,
        YM = 318455362.643,
        ZM = 164940765.781,
        VxMS = -1088.094,
        VyMS = -733.235,
        VzMS = 1359.827,
    };

    [Fact]
    public void The_moon_hides_the_satellites_for_part_of_a_lunar_orbit()
    {
        Assert.Equal(0, Visibility.Evaluate(FarSide)[0].Result.VisibleMax);

        // The Moon covers asin(1737 / 1897) = 66 degrees to each side, a little over a third of the 7,400 s orbit.
        var counts = Visibility.Evaluate(FarSide with { DurationS = 7400 })[0].Table<SkyRow>();
        Assert.InRange(counts.Average(row => row.Visible == 0 ? 1 : 0), 0.32, 0.40);
    }

    [Fact]
    public void A_flight_into_the_moon_is_named() =>
        Assert.Contains("hit the Moon", Visibility.Evaluate(FarSide with { VyMS = 0, VzMS = 0 })[0].Error);

    [Fact]
    public void The_filter_near_the_moon_draws_a_warning()
    {
        var (_, position, velocity) = FarSide.GivenState;
        var lunar = (GeoFdiParameters)(Short with { Epoch = FarSide.Epoch }).WithState(position * 0.95, velocity);
        Assert.Contains("Moon's sphere of influence", CheckWarnings(lunar));
    }

    [Fact]
    public void A_range_rate_has_minus_the_rate_of_the_ionospheres_delay()
    {
        var p = new GeoFdiParameters { User = UserKind.Leo, ReceiveMaskDeg = 180, PeakDensityM3 = 1e12 };
        p = p with { IntervalS = 0.1, DurationS = 60 };
        var sky = Geometry.Of(p, new()).Sky;
        var largest = 0.0;
        for (var epoch = 0; epoch + 1 < sky.Epochs; epoch += 20)
        {
            var pairs = sky[epoch].ToArray().Join(sky[epoch + 1].ToArray(), s => s.Prn, s => s.Prn, (a, b) => (a, b));
            foreach (var (now, next) in pairs)
            {
                var slope = (next.Errors.Ionosphere - now.Errors.Ionosphere) / p.IntervalS;
                var excess = new CleanSignal(now).RangeRate - (now.RangeRate - now.Broadcast.ClockDrift);
                Assert.Equal(-slope, excess, 0.002 + 0.01 * Math.Abs(slope));
                largest = Math.Max(largest, Math.Abs(slope));
            }
        }

        Assert.InRange(largest, 0.05, 5);
    }

    [Fact]
    public void The_geostationary_user_at_another_epoch_draws_a_warning()
    {
        var later = Epoch.Parse("2010-03-01T06:00:00");
        var day = new VisibilityParameters { User = UserKind.Geo, DurationS = 600 };
        Assert.Equal("", Visibility.WarningsOf(day));
        Assert.Contains("another longitude", Visibility.WarningsOf(day with { Epoch = later }));
        Assert.Contains("another longitude", Fdi.WarningsOf(Short with { User = UserKind.Geo, Epoch = later }));
        Assert.Equal("", Visibility.WarningsOf(day with { User = UserKind.Ground, Epoch = later }));
        Assert.Equal("", Fdi.WarningsOf(Short with { GeostationaryLongitudeDeg = 128.2, Epoch = later }));
    }

    [Fact]
    public void A_gain_table_that_ends_within_its_mask_draws_a_warning()
    {
        var p = new VisibilityParameters { DurationS = 600, TransmitGainFile = MadeUpFiles.Text("0 13\n30 0") };
        Assert.Contains("ends at 30 degrees", Visibility.WarningsOf(p));
        Assert.Equal("", Visibility.WarningsOf(p with { TransmitMaskDeg = 30 }));
    }

    [Fact]
    public void The_coarse_fix_away_from_geostationary_orbit_draws_a_warning() => Assert.Contains(
        "assumes an ideal geostationary orbit",
        CheckWarnings(Short with { User = UserKind.Heo, Start = StartKind.Coarse }));

    [Fact]
    public void A_filter_that_is_far_outside_its_covariance_says_so()
    {
        var step = Short with { Fault = FaultKind.Step };
        Assert.Contains(Inconsistent, CheckWarnings(step with { TrueNoiseScale = 5 }));
        Assert.Contains(Inconsistent, CheckWarnings(step with { PassBiasSigmaM = 100, FilterAllows = false }));
        Assert.Equal("", CheckWarnings(step with { PassBiasSigmaM = 100 }));
        Assert.Equal("", Fdi.WarningsOf(Short, replicates: 200));
    }

    [Fact]
    public void A_run_that_the_check_of_its_case_has_not_seen_is_checked_itself()
    {
        var context = new StudyContext();
        Fdi.Evaluate(Short with { TrueNoiseScale = 20, Detector = DetectorKind.None }, 8, context: context);
        Assert.Contains(Inconsistent, Assert.Single(context.Warnings));
    }

    [Fact]
    public void A_filter_that_does_worse_than_point_fixes_says_so() => Assert.Contains(
        "worse than each epoch's own point fix",
        CheckWarnings(Short with { User = UserKind.Leo, FilterGravityDegree = 0 }));

    [Fact]
    public void The_low_orbit_preset_is_told_to_raise_the_filters_degree_and_that_cures_it()
    {
        var low = new GeoFdiParameters { User = UserKind.Leo };
        Assert.Contains("Raise filter_gravity_degree to gravity_degree", CheckWarnings(low));
        Assert.Equal("", CheckWarnings(low with { FilterGravityDegree = low.GravityDegree }));
    }

    private static string CheckWarnings(GeoFdiParameters p)
    {
        var context = new StudyContext();
        Fdi.CheckBoxed(p, context);
        return string.Join('\n', context.Warnings);
    }
}
