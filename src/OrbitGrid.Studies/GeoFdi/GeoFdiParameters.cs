using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GeoFdi.Detectors;

namespace OrbitGrid.Studies.GeoFdi;

internal enum FaultKind { None, Impulse, Step, Ramp, Outage }

/// <summary>The defaults are the scenario of Kim (2015), chapter 8, where it states them.</summary>
internal sealed record GeoFdiParameters : SpacecraftParameters
{
    public const int MaxEpochs = 100_000, MaxWindowEpochs = 3600;

    private const double LongestS = 1e6;

    [Parameter("GPS almanac, YUMA or SEM, in place of the nominal constellation")]
    public DataFile? AlmanacFile { get; init; }

    [Parameter("Length of the run", Unit = "s", Above = 0, Max = LongestS)]
    public double DurationS { get; init; } = 1380;

    [Parameter("Time between measurements", Unit = "s", Min = 0.01, Max = 600)]
    public double IntervalS { get; init; } = 1;

    [Parameter("Largest angle from a satellite's boresight at which its signal is used", Unit = "deg", Above = 0, Max = 180)]
    public double TransmitMaskDeg { get; init; } = 40;

    [Parameter("Largest angle from the receiver's nadir-pointing antenna", Unit = "deg", Above = 0, Max = 180)]
    public double ReceiveMaskDeg { get; init; } = 80;

    [Parameter("Pseudorange noise", Unit = "m", Min = 1e-3, Max = 1e6)]
    public double PseudorangeSigmaM { get; init; } = 15;

    [Parameter("Range-rate noise", Unit = "m/s", Min = 1e-5, Max = 1e6)]
    public double RangeRateSigmaMS { get; init; } = 0.1;

    [Parameter("White frequency noise of the receiver clock, true and modelled", Unit = "m2/s", Min = 0, Max = 1e6)]
    public double ClockBiasNoiseM2S { get; init; } = 1e-4;

    [Parameter("Random-walk frequency noise of the receiver clock, true and modelled", Unit = "m2/s3", Min = 0, Max = 1e6)]
    public double ClockDriftNoiseM2S3 { get; init; } = 1e-8;

    [Parameter("What happens to one satellite's pseudorange; in an outage its whole signal is lost")]
    public FaultKind Fault { get; init; }

    [Parameter("Size of an impulse or a step", Unit = "m", Min = -1e9, Max = 1e9)]
    public double FaultSizeM { get; init; } = 20;

    [Parameter("Slope of a ramp", Unit = "m/s", Min = -1e6, Max = 1e6)]
    public double FaultRateMS { get; init; } = 1;

    [Parameter("The faulty satellite. Unset, each replicate draws one that is visible throughout the fault", Min = 1, Max = 999)]
    public int? FaultPrn { get; init; }

    [Parameter("When the fault begins", Unit = "s", Min = 0, Max = LongestS)]
    public double FaultStartS { get; init; } = 1080;

    [Parameter("How long a step, ramp or outage lasts", Unit = "s", Above = 0, Max = LongestS)]
    public double FaultDurationS { get; init; } = 200;

    [Parameter("Errors are scored for this long from fault_start_s, or to the end of the run", Unit = "s", Above = 0, Max = LongestS)]
    public double ScoreDurationS { get; init; } = 300;

    [Parameter("Degree and order of the filter's gravity field", Min = 0, Max = 70)]
    public int FilterGravityDegree { get; init; } = 5;

    [Parameter("The filter's radiation-pressure area over the true one", Min = 0, Max = 10)]
    public double FilterAreaScale { get; init; } = 0.8;

    [Parameter("The filter's process noise on each axis of acceleration", Unit = "m2/s3", Min = 0, Max = 1e6)]
    public double AccelerationNoiseM2S3 { get; init; } = 1e-12;

    [Parameter("Initial position error on each axis, true and modelled", Unit = "m", Above = 0, Max = 1e8)]
    public double InitialPositionSigmaM { get; init; } = 577;

    [Parameter("Initial velocity error on each axis, true and modelled", Unit = "m/s", Above = 0, Max = 1e4)]
    public double InitialVelocitySigmaMS { get; init; } = 5.77e-3;

    [Parameter("Initial clock bias error, true and modelled", Unit = "m", Above = 0, Max = 1e7)]
    public double InitialClockSigmaM { get; init; } = 1000;

    [Parameter("Initial clock drift error, true and modelled", Unit = "m/s", Above = 0, Max = 1e4)]
    public double InitialDriftSigmaMS { get; init; } = 1;

    [Parameter("The fault detector")]
    public DetectorKind Detector { get; init; } = DetectorKind.Delayed;

    [Parameter("When the detector starts", Unit = "s", Min = 0, Max = LongestS)]
    public double MonitorStartS { get; init; } = 900;

    [Parameter("Whether residual and delayed also test range rates")]
    public bool MonitorRangeRate { get; init; }

    [Parameter("Lag of scst and delayed, and the span of delayed's moving average", Unit = "s", Above = 0, Max = LongestS)]
    public double WindowS { get; init; } = 60;

    [Parameter("An alarm is raised beyond this many standard deviations", Above = 0, Max = 1e6)]
    public double ThresholdSigma { get; init; } = 3.035;

    public int Epochs => EpochAt(DurationS);

    public int WindowEpochs => Math.Max(1, (int)Math.Round(WindowS / IntervalS));

    public int FaultFirst => EpochAt(FaultStartS);

    /// <summary>The first epoch after the fault.</summary>
    public int FaultEnd => Math.Min(Epochs, Fault switch
    {
        FaultKind.None => FaultFirst,
        FaultKind.Impulse => FaultFirst + 1,
        _ => Math.Max(FaultFirst + 1, EpochAt(FaultStartS + FaultDurationS)),
    });

    /// <summary>Equal for two runs exactly when nothing tells them apart before their faults.</summary>
    public GeoFdiParameters WithoutFault() =>
        this with { Fault = FaultKind.None, FaultSizeM = 0, FaultRateMS = 0, FaultPrn = null, FaultStartS = 0, FaultDurationS = 0, ScoreDurationS = 0 };

    /// <summary>The first epoch at or after a time.</summary>
    public int EpochAt(double seconds) => (int)Math.Ceiling(seconds / IntervalS - 1e-9);
}
