using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>Records the replay of one run, which is in lane zero.</summary>
internal sealed class Histories(Run<GeoFdiParameters, GeoFdiResult> run)
{
    public static Table<ErrorRow> Errors { get; } = new("errors", "The estimate less the truth, after each update") { ReplayOnly = true };

    public static Table<SignalRow> Signals { get; } = new("residuals", "Each tracked satellite at each epoch") { ReplayOnly = true };

    public static Table<TestRow> Tests { get; } =
        new("tests", "Each test that the detector made, with its threshold") { ReplayOnly = true };

    public void AddEpoch<T>(
        LaneSetup<T> setup, int epoch, in Estimate<T> estimate, in T trueBias, ReadOnlySpan<Observation<T>> observations)
        where T : unmanaged, ILanes<T>
    {
        var (time, truth, tracked) = (epoch * run.Parameters.IntervalS, setup.TruthOffset(epoch), 0);
        for (var i = 0; i < observations.Length; i++)
        {
            var (signal, observation) = (setup.Sky[epoch][i], observations[i]);
            if (observation.Tracked[0] == 0)
                continue;
            tracked++;
            run.Add(Signals,
                new(time, signal.Prn, signal.OffBoresightDeg, signal.Cn0DbHz, observation.Innovation.Range[0],
                    observation.Innovation.Rate[0], observation.Alarm[0] != 0));
        }

        var error = estimate.Offset.Position.Space[0] - truth.Position;
        var sigma = Math.Sqrt((estimate.PP.XX + estimate.PP.YY + estimate.PP.ZZ)[0]);
        run.Add(Errors, new(
            time, error.Norm, sigma, error.X, error.Y, error.Z,
            (estimate.Offset.Velocity.Space[0] - truth.Velocity).Norm, (estimate.Offset.Position.W - trueBias)[0], tracked));
    }

    public void AddTest<T>(int epoch, int prn, TestKind test, T value, T threshold, T active, T alarm) where T : unmanaged, ILanes<T>
    {
        if (active[0] != 0)
            run.Add(Tests, new(epoch * run.Parameters.IntervalS, prn == 0 ? null : prn, test, value[0], threshold[0], alarm[0] != 0));
    }
}

internal sealed record ErrorRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("3-D position error", Unit = "m")] double PositionErrorM,
    [property: Output("The filter's own 3-D standard deviation", Unit = "m")] double PositionSigmaM,
    [property: Output("Position error, GCRF x", Unit = "m")] double XErrorM,
    [property: Output("Position error, GCRF y", Unit = "m")] double YErrorM,
    [property: Output("Position error, GCRF z", Unit = "m")] double ZErrorM,
    [property: Output("3-D velocity error", Unit = "m/s")] double VelocityErrorMS,
    [property: Output("Clock bias error", Unit = "m")] double ClockErrorM,
    [property: Output("Satellites tracked")] int Visible);

internal sealed record SignalRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("The satellite")] int Prn,
    [property: Output("Angle from its boresight to the receiver", Unit = "deg")] double OffBoresightDeg,
    [property: Output("Signal strength", Unit = "dB-Hz")] double Cn0DbHz,
    [property: Output("Measured less predicted pseudorange", Unit = "m")] double PseudorangeResidualM,
    [property: Output("Measured less predicted range rate", Unit = "m/s")] double RangeRateResidualMS,
    [property: Output("Whether the detector kept it out of the update")] bool Excluded);

internal sealed record TestRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("The satellite; null for a test of the state")] int? Prn,
    [property: Output("The quantity tested")] TestKind Test,
    [property: Output("Its value, in m or m/s")] double Value,
    [property: Output("The size beyond which it raises an alarm")] double Threshold,
    [property: Output("Whether it did")] bool Alarm);
