using System.Text.RegularExpressions;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GnssRecorded;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.RecordedStudyTests;

namespace OrbitGrid.Studies.Tests;

/// <summary>
/// Made-up recordings with what real receivers do: they are moved, restarted, mistimed and disturbed.
/// </summary>
public class IrregularRecordingTests
{
    private const double GoodM = 0.5;

    private static readonly MadeUpReceiver Station = new()
    {
        Ground = Site.FromDegrees(50, 10, 300),
        Epochs = 120,
        Interval = 30,
    };

    [Theory]
    [InlineData(true), InlineData(false)]
    public void The_ionospheres_rate_is_taken_out_of_the_doppler_shifts(bool isOnTheGround)
    {
        var calm = Station with { Epochs = 400, HasDoppler = true, DopplerNoiseMS = 0.002 };
        calm = isOnTheGround
            ? calm with { Ground = Site.FromDegrees(79, 12, 80) }
            : calm with { Ground = null, Interval = 10 };
        var periodS = isOnTheGround ? 20_000 : 3000;
        var active = calm with { Ionosphere = (time, prn) => 12 + 10 * Math.Sin(Math.Tau * time / periodS + prn) };
        var result = Done(active.Parameters).Result;
        Assert.InRange(result.PositionRmsM, 0, Done(calm.Parameters).Result.PositionRmsM + 0.1);
        Assert.InRange(result.PositionRmsM, 0, GoodM);
        Assert.False(result.MisleadingInformation);
    }

    [Fact]
    public void An_antenna_that_is_raised_is_scored_where_it_was_at_each_time()
    {
        var raised = Station with { Ground = Site.FromDegrees(50, 10, 305) };
        var text = Spliced(Station, raised, 100,
            Event(4, MadeUpReceiver.Header($"{5,14:F4}{0,14:F4}{0,14:F4}", "ANTENNA: DELTA H/E/N")));
        Assert.InRange(Done(With(text) with { JudgedS = 2900 }).Result.PositionRmsM, 0, GoodM);
        Assert.InRange(Done(With(text)).Result.PositionRmsM, 0, GoodM);
        Assert.Contains("first at 3000 s", Recorded.WarningsOf(With(text)));
    }

    [Fact]
    public void A_second_site_is_scored_against_its_own_position()
    {
        var moved = Station with { Ground = Site.FromDegrees(50.01, 10, 300) };
        var place = moved.Ground.Itrf;
        var record = MadeUpReceiver.Header($"{place.X,14:F4}{place.Y,14:F4}{place.Z,14:F4}", "APPROX POSITION XYZ");
        var result = Done(With(Spliced(Station, moved, 60, Event(3, record)))).Result;
        Assert.InRange(result.PositionRmsM, 0, GoodM);
        Assert.Equal(0, result.AlarmCount);
    }

    [Fact]
    public void A_receiver_that_moves_unannounced_is_refused()
    {
        var text = Spliced(Station, Station with { Ground = Site.FromDegrees(50.01, 10, 300) }, 80);
        var error = Assert.Throws<ParameterException>(() => Recorded.WarningsOf(With(text)));
        Assert.Contains("The receiver moves", error.Message);
    }

    [Fact]
    public void A_stretch_of_gross_ranges_gives_alarms_and_is_not_taken_for_motion()
    {
        var kept = Recording.Of(Station.Parameters, new()).Signals[110].ToArray().Select(signal => signal.Prn).Take(4)
            .ToList();
        var gross = Station with
        {
            Error = (epoch, prn) => epoch < 96 ? 0 : !kept.Contains(prn) ? double.NaN : prn == kept[0] ? 3000 : 0,
        };
        var run = Done(gross.Parameters);
        Assert.Contains(run.Table<AlarmRow>(), alarm => alarm.Prn == kept[0] && alarm.StartS == 96 * 30);
        Assert.InRange(run.Result.PositionRmsM, 0, GoodM);

        // With four satellites the parity test sees nothing, and the filter follows the fault.
        var blind = Done(gross.Parameters with { Detector = GeoFdi.Detectors.DetectorKind.Parity });
        Assert.Contains(blind.Table<Common.WarningRow>(), row => row.Text.Contains("far outside its own"));
    }

    [Fact]
    public void A_wrong_satellite_under_the_mask_is_not_taken_for_motion()
    {
        var all = Recording.Of(Station.Parameters, new());
        var low = all.Signals[60].ToArray().Zip(all.Measurements[60]).MinBy(pair => pair.Second.Elevation).First.Prn;
        var p = (Station with { Error = (_, prn) => prn == low ? 80 : 0 }).Parameters with { ElevationMaskDeg = 25 };
        Assert.InRange(Done(p).Result.PositionRmsM, 0, 2 * GoodM);
    }

    [Fact]
    public void An_epoch_with_a_wrong_count_is_left_out_with_a_warning()
    {
        var text = Regex.Replace(Station.Observations(), @"(00 20 00\.0000000  0)...", "$1 31");
        Assert.InRange(Done(With(text)).Result.PositionRmsM, 0, GoodM);
        Assert.Contains("announces 31 satellites", Recorded.WarningsOf(With(text)));
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void Epochs_that_shift_within_the_interval_are_all_used(bool isOnTheGround)
    {
        // Every third epoch of a faster receiver, and after a restart the ones that follow those.
        var fast = Station with { Epochs = 360, Interval = 10, Ground = isOnTheGround ? Station.Ground : null };
        var parts = Epochs(fast);
        var kept = parts.Skip(1).Where((_, epoch) => epoch % 3 == (epoch < 90 ? 0 : 1));
        var p = fast.Parameters with { ObservationFile = Text(parts[0] + string.Concat(kept)) };
        Assert.Equal(120, Recording.Of(p, new()).Measurements.Count(now => now is not []));
        Assert.InRange(Done(p).Result.PositionRmsM, 0, isOnTheGround ? GoodM : 2 * GoodM);
        Assert.Contains("no whole number of 30 s", Recorded.WarningsOf(p));
    }

    [Theory]
    [InlineData(1, 0, true), InlineData(-1, 0, true), InlineData(18, 0, true), InlineData(1, 60, true)]
    [InlineData(-1, 60, true), InlineData(1, 0, false), InlineData(-1, 60, false)]
    public void A_receivers_clock_may_be_seconds_off(double leadS, int fromEpoch, bool isOnTheGround)
    {
        var receiver = (isOnTheGround ? Station : new()) with
        {
            Clock = epoch => epoch < fromEpoch ? 0 : leadS,
            SamplesOnTime = leadS < 0,
        };
        Assert.InRange(Done(receiver.Parameters).Result.PositionRmsM, 0, GoodM);
    }

    [Fact]
    public void A_filter_that_does_worse_than_its_point_fixes_says_so()
    {
        var stiff = new MadeUpReceiver { HeightM = 350e3, DragAreaM2 = 20 }.Parameters with
        {
            GivenProcessNoise = 1e-14,
            GivenWhiteM = 30,
        };
        Assert.Contains("worse than its own point fixes", Recorded.WarningsOf(stiff));
        Assert.Contains("farther from its own point fixes", Recorded.WarningsOf(stiff with { TruthFile = null }));
    }

    [Fact]
    public void A_filter_whose_errors_are_far_outside_its_covariance_says_so()
    {
        var biased = (Station with { Noise = (0.3, 0, 100, 1.5), Epochs = 720, Interval = 5 }).Parameters;
        var optimistic = biased with { GivenWhiteM = 2, GivenBiasM = 0, GivenCorrelatedM = 0 };
        Assert.Contains("far outside its own", Recorded.WarningsOf(optimistic));
        Assert.DoesNotContain("far outside its own", Recorded.WarningsOf(biased));
    }

    private static RecordedParameters With(string text) => Station.Parameters with { ObservationFile = Text(text) };

    /// <summary>The header, and then each epoch.</summary>
    private static string[] Epochs(MadeUpReceiver receiver) => Regex.Split(receiver.Observations(), "(?=> 2020)");

    private static string Event(int flag, string record) => $">{flag,31}  1\n{record}";

    private static string Spliced(MadeUpReceiver before, MadeUpReceiver after, int epoch, string between = "") =>
        string.Concat(Epochs(before)[..(epoch + 1)]) + between + string.Concat(Epochs(after)[(epoch + 1)..]);
}
