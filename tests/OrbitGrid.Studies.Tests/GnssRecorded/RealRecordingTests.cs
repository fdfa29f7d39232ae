using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GnssRecorded;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.RecordedStudyTests;
using static OrbitGrid.Studies.Tests.Simulated;

namespace OrbitGrid.Studies.Tests;

/// <summary>GRACE-B's receiver and the station ESBC. These give the figures of docs/studies/gnss-recorded.md.</summary>
public class RealRecordingTests
{
    private const int Replicates = 320;

    private static readonly StudyContext Shared = new() { Threads = 2 };

    private static RecordedParameters GraceB => new()
    {
        ObservationFile = Real("gnss/GRCB2080.10D.gz"),
        Sp3File = DataFile.ListOf([Real("gnss/COD15943.EPH.gz"), Real("gnss/COD15941.EPH.gz"), Real("gnss/COD15942.EPH.gz")]),
        TruthFile = Real("orbits/grace-b-2010-07-27.oem.gz"),
    };

    private static RecordedParameters Esbc => new()
    {
        ObservationFile = Real("gnss/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"),
        NavigationFile = Real("gnss/ESBC00DNK_R_20201770000_01D_MN.rnx.gz"),
    };

    [Fact, FullSuite]
    public void Hatanakas_form_reads_as_its_decoded_twin()
    {
        var compact = ObservationFile.Read(Real("gnss/GRCB2080.10D.gz").ReadText(), "d").Epochs;
        var plain = ObservationFile.Read(Real("gnss/GRCB2080.10O.gz").ReadText(), "o").Epochs;
        Assert.Equal(65_715, plain.Sum(epoch => epoch.Satellites.Length));
        Assert.True(plain.SelectMany(Flat).SequenceEqual(compact.SelectMany(Flat)));

        static IEnumerable<(Epoch, int, double)> Flat(Astro.Gnss.ReceiverEpoch epoch) =>
            epoch.Satellites.SelectMany(record => record.Values, (record, value) => (epoch.Tag, record.Prn, value));
    }

    [Fact]
    public void GraceBs_day_is_navigated_and_its_real_fault_is_named()
    {
        const double Rise = 10 * 3600 + 23 * 60 + 50;
        var run = Done(GraceB, Shared);
        var alarms = run.Table<AlarmRow>().ToLookup(alarm => alarm.Prn == 32);
        Say($"{run.Result.PositionRmsM} m, fixes {run.Result.PointFixRmsM} m; {string.Join("; ", run.Table<AlarmRow>())}");
        Assert.InRange(run.Result.PositionRmsM, 0, 1.1);
        Assert.Equal(2.86, run.Result.PointFixRmsM.Value, tolerance: 0.05);
        Assert.InRange(Assert.Single(alarms[true]).StartS, Rise, Rise + 60);
        Assert.Equal(14.3, alarms[true].Single().ResidualM.Value, tolerance: 0.3);
        Assert.InRange(alarms[false].Count(), 0, 5);
        Assert.False(run.Result.MisleadingInformation);
    }

    [Fact, FullSuite]
    public void Leaving_the_faulty_satellite_out_changes_little()
    {
        var run = Done(GraceB with { IgnoreSatellites = "G32" }, Shared);
        Assert.InRange(run.Result.PositionRmsM, 0, 1.1);
        Assert.Equal(Found(Done(GraceB, Shared), "acceleration_noise_m2_s3"), Found(run, "acceleration_noise_m2_s3"), tolerance: 1e-12);
    }

    [Fact]
    public void A_planted_step_of_nine_metres_is_named_within_thirty_seconds()
    {
        var runs = Recorded.Evaluate(GraceB with { Fault = FaultKind.Step, FaultSizeM = 9 }, 4000, context: Shared);
        var share = runs.Average(run => run.Result.DetectionDelayS <= 30 ? 1.0 : 0);
        Say($"{share} in 30 s, {runs.Average(run => run.Result.DetectionDelayS == 0 ? 1.0 : 0)} at once");
        Assert.InRange(share, 0.98, 1);
    }

    [Theory, FullSuite]
    [InlineData("G", "Free", false, 1.12), InlineData("G", "Model", false, 1.4), InlineData("G", "Free", true, 1.2),
        InlineData("G", "Model", true, 1.6)]
    [InlineData("E", "Free", false, 1.2), InlineData("E", "Model", false, 1.5), InlineData("C", "Model", false, 1.2),
        InlineData("C", "Free", false, 3)]
    [InlineData("GEC", "Model", false, 1.3)]
    public void The_ground_station_is_where_its_header_says(string systems, string ionosphere, bool isPrecise, double most)
    {
        var result = Done(
            Esbc with
            {
                UsesGps = systems.Contains('G'),
                UsesGalileo = systems.Contains('E'),
                UsesBeidou = systems.Contains('C'),
                Ionosphere = Enum.Parse<IonosphereTreatment>(ionosphere),
                Sp3File = isPrecise ? Real("gnss/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz") : null,
            },
            Shared).Result;
        Say($"{systems} {ionosphere} {isPrecise}: {result.PositionRmsM} m, fixes {result.PointFixRmsM} m, {result.AlarmCount} alarms");
        Assert.InRange(result.PositionRmsM, 0, most);
    }

    // Separation passes too, but takes longer than all of these together.
    [Theory, FullSuite]
    [InlineData("Residual"), InlineData("Scst"), InlineData("Delayed"), InlineData("Parity"), InlineData("Bank"), InlineData("Glr")]
    public void A_simulation_with_GraceBs_statistics_predicts_its_smallest_faults(string name)
    {
        var detector = Enum.Parse<DetectorKind>(name);
        var real = GraceB with { IgnoreSatellites = "G32", Detector = detector, FalseAlarmPerRun = 0.05, CalibrationWindows = 1024 };
        var found = Done(real with { FalseAlarmPerRun = null, Detector = DetectorKind.None }, Shared);
        var tuned = new GeoFdiParameters
        {
            XM = 6_840_000,
            YM = 0,
            ZM = 0,
            VxMS = 0,
            VyMS = 133,
            VzMS = 7632,
            GravityDegree = 5,
            SrpAreaM2 = 0,
            IntervalS = 10,
            DurationS = 6480,
            MonitorStartS = 6000,
            FaultStartS = 6180,
            ReceiveMaskDeg = 73,
            ReceiveBeamwidthDeg = 73,
            FreeClock = true,
            RangeRateSigmaMS = 1e6,
            InitialVelocitySigmaMS = 1,
            AccelerationNoiseM2S3 = Found(found, "acceleration_noise_m2_s3"),
            PseudorangeSigmaM = Found(found, "pseudorange_sigma_m"),
            CorrelatedSigmaM = Found(found, "correlated_sigma_m"),
            CorrelationTimeS = Found(found, "correlation_time_s"),
            PassBiasSigmaM = Found(found, "pass_bias_sigma_m"),
            Detector = detector,
            FalseAlarmPerRun = 0.05,
            CalibrationRuns = 400,
        };

        // The antenna makes the white noise six times as large at 10 degrees as overhead, as GRACE-B's is, and the mask leaves as many
        // satellites in view.
        var sky = GeoFdi.Scenario.Geometry.Of(tuned, Shared).Sky.All.ToList();
        Assert.Equal(found.Result.VisibleMean, sky.Count / (double)tuned.Epochs, tolerance: 0.4);
        var whole = Math.Sqrt(new[] { tuned.PseudorangeSigmaM, tuned.CorrelatedSigmaM, tuned.PassBiasSigmaM }.Sum(sigma => sigma * sigma));
        var white = tuned with { PseudorangeSigmaM = whole, CorrelatedSigmaM = 0, PassBiasSigmaM = 0 };
        tuned = tuned with { NoiseReferenceDbHz = -10 * Math.Log10(sky.Average(signal => signal.Weakness)) };
        foreach (var fault in new[] { FaultKind.Step, FaultKind.Ramp })
        {
            var onReal = Smallest(size =>
                Recorded.Evaluate(real with { Fault = fault, FaultSizeM = size, FaultRateMS = size / 200 }, Replicates, context: Shared)
                .Select(run => run.Result.Detected));
            var (onTuned, onWhite) = (Simulated(tuned with { Fault = fault }), Simulated(white with { Fault = fault }));
            var unit = fault == FaultKind.Step ? 1 : 5;
            Say($"{name} {fault}: real {unit * onReal:0.0}, tuned {unit * onTuned:0.0}, white {unit * onWhite:0.0}");

            // The docs say that scst misses the aim of a quarter. This keeps it from drifting further.
            Assert.InRange(onTuned / onReal, detector == DetectorKind.Scst ? 0.6 : 0.75, 1.25);
            Assert.True(onWhite < onReal);
        }

        // One run has one sky, so sixteen are pooled.
        static double Simulated(GeoFdiParameters p) => Smallest(size => Enumerable.Range(0, 16).SelectMany(sky => new GeoFdiStudy()
            .Evaluate(p with { Epoch = p.Epoch + 2_500 * sky, FaultSizeM = size, FaultRateMS = size / 200 }, Replicates / 16, sky, Shared)
            .Select(run => run.Result.Detected)));
    }

    /// <summary>The size that is caught nine times in ten, to 2 %.</summary>
    private static double Smallest(Func<double, IEnumerable<bool>> detections)
    {
        double low = 0.5, high = 64;
        for (var step = 0; step < 7; step++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = detections(middle).Average(detected => detected ? 1.0 : 0) >= 0.9 ? (low, middle) : (middle, high);
        }

        return Math.Sqrt(low * high);
    }
}
