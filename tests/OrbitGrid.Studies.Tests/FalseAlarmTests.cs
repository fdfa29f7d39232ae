using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Detectors;

namespace OrbitGrid.Studies.Tests;

public class FalseAlarmTests
{
    private static readonly GeoFdiStudy Study = new();

    private static readonly GeoFdiParameters Step = new()
    {
        DurationS = 260,
        MonitorStartS = 100,
        FaultStartS = 140,
        FaultDurationS = 40,
        WindowS = 20,
        Fault = FaultKind.Step,
        GravityDegree = 2,
        FilterGravityDegree = 2,
    };

    [Fact]
    public void A_folder_of_format_1_keeps_the_scoring_that_it_began_with()
    {
        var p = Step with { Detector = DetectorKind.Delayed, FaultSizeM = 2000, ThresholdSigma = 7 };
        var run = Study.NewRun(default, 1, p);
        run.KeepsFirstRules = true;
        Study.Evaluate([run], new());
        Assert.True(((GeoFdiResult)run.BoxedResult).FalseAlarm);
        Assert.Contains("keeps the scoring", Study.FirstRulesWarning(p));
    }

    // Noise never reaches 7 sigma, and so large a fault is left out from its first epoch, so no alarm here is false.
    [Theory]
    [InlineData("Delayed", "Step", 1), InlineData("Delayed", "Impulse", 1), InlineData("Delayed", "Step", 2)]
    [InlineData("Bank", "Step", 1), InlineData("Bank", "Impulse", 2), InlineData("Glr", "Step", 1), InlineData("Glr", "Impulse", 1)]
    [InlineData("Residual", "Step", 1), InlineData("Scst", "Step", 1)]
    public void A_fault_that_is_still_in_the_window_raises_no_false_alarm(string detector, string fault, int count)
    {
        var p = Step with
        {
            Detector = Enum.Parse<DetectorKind>(detector),
            Fault = Enum.Parse<FaultKind>(fault),
            FaultCount = count,
            FaultSizeM = 2000,
            ThresholdSigma = 7,
        };
        Assert.All(Study.Evaluate(p, 8), run => Assert.Equal((true, false), (run.Result.Detected, run.Result.FalseAlarm)));
    }

    [Theory]
    [InlineData("Residual", 1), InlineData("Parity", 1), InlineData("Scst", 20), InlineData("Delayed", 20), InlineData("Bank", 20)]
    [InlineData("Glr", 20)]
    public void The_score_agrees_with_the_alarms_of_the_replay(string detector, int window)
    {
        const int First = 140, Last = 179;
        var threshold = detector == "Glr" ? 4.5 : 3.6;
        var p = Step with { Detector = Enum.Parse<DetectorKind>(detector), FaultSizeM = 40, ThresholdSigma = threshold };
        var runs = Study.Evaluate(p, 48, context: new StudyContext { IsReplay = true });
        foreach (var run in runs)
        {
            var alarms = run.Rows.Select(row => row.Row).OfType<TestRow>().Where(row => row.Alarm);

            // Parity tests every satellite and blames only the worst, so its rows say when it alarmed but not whom.
            var mistimed = alarms.Any(row => row.TimeS < First || row.TimeS - (window - 1) > Last);
            var misplaced = alarms.Any(row => row.Prn is not (null or 0) && row.Prn != run.Result.FaultyPrn);
            Assert.Equal(mistimed || (detector == "Parity" ? run.Result.WrongExclusion : misplaced), run.Result.FalseAlarm);
        }

        Assert.Equal(2, runs.Select(run => run.Result.FalseAlarm).Distinct().Count());
    }

    [Fact]
    public void An_alarm_during_an_outage_detects_nothing_and_is_false()
    {
        var p = Step with
        {
            Fault = FaultKind.Outage,
            Detector = DetectorKind.Scst,
            ThresholdSigma = 0.5,
            MonitorStartS = 140,
            DurationS = 180,
        };
        Assert.All(Study.Evaluate(p, 8), run => Assert.Equal((false, true), (run.Result.Detected, run.Result.FalseAlarm)));
    }
}
