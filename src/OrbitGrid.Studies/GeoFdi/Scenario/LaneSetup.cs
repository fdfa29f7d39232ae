using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>What the runs in one register must agree on besides their geometry, because it shapes their memory.</summary>
internal readonly record struct Layout(
    DetectorKind Detector, int WindowEpochs, bool MonitorRangeRate, StartKind Start, bool NoiseFollowsStrength)
{
    public static Layout Of(GeoFdiParameters p) =>
        new(p.Detector, p.WindowEpochs, p.MonitorRangeRate, p.Start, p.NoiseReferenceDbHz is not null);
}

/// <summary>The parameters of one register of runs, a run to a lane. Times are epoch numbers.</summary>
internal sealed class LaneSetup<T> where T : unmanaged, ILanes<T>
{
    public readonly T RangeSigma, RateSigma, ThresholdSquared, MonitorFirst, RiskSigmas, ThreatEpochs;
    public readonly T FaultPrn, SecondPrn, SecondScale, FaultFirst, FaultEnd, FaultStartS, FaultOffset, FaultSlope, IsOutage,
        IsOnRate, ScoreEnd, FaultForgotten;

    /// <summary>The Cholesky factor of the clock's noise over one interval.</summary>
    public readonly T BiasSigma, BiasPerDrift, DriftSigma;

    public readonly LaneStream<T> Noise;

    private readonly GcrfState[] _truth;

    public LaneSetup(Trial[] trials, Geometry geometry, bool isReplay)
    {
        (Trials, Sky, Reference, _truth) = (trials, geometry.Sky, geometry.Reference, geometry.Truth);
        Layout = Layout.Of(trials[0].Parameters);
        Recorder = isReplay ? new Histories(trials[0].Run) : null;
        Noise = Stream("measurements");
        var atZeroDbHz = Each(p => p.NoiseReferenceDbHz is { } reference ? Elementary.Pow(10, reference / 20) : 1);
        (RangeSigma, RateSigma) = (Each(p => p.PseudorangeSigmaM) * atZeroDbHz, Each(p => p.RangeRateSigmaMS) * atZeroDbHz);
        ThresholdSquared = Lanes.Gather<T, Trial>(trials, trial => trial.ThresholdSquared);
        IsCalibrating = double.IsPositiveInfinity(trials[0].ThresholdSquared);
        (RiskSigmas, ThreatEpochs) = (Each(p => -StandardNormal.Quantile(p.IntegrityRisk / 2)), Each(p => p.EpochAt(p.ThreatDurationS)));
        MonitorFirst = Each(p => p.EpochAt(p.MonitorStartS));

        FaultPrn = Lanes.Gather<T, Trial>(trials, trial => trial.FaultPrn ?? 0);
        (SecondPrn, SecondScale) = (Lanes.Gather<T, Trial>(trials, trial => trial.SecondPrn ?? 0), Each(p => p.SecondFaultScale));
        (FaultFirst, FaultEnd, FaultStartS) = (Each(p => p.FaultFirst), Each(p => p.FaultEnd), Each(p => p.FaultStartS));
        FaultForgotten =
            Lanes.Gather<T, Trial>(trials, trial =>
                trial.Run.KeepsFirstRules ? trial.Parameters.FaultEnd : trial.Parameters.FaultForgotten);
        FaultOffset = Each(p =>
            p.Fault is FaultKind.Impulse or FaultKind.Step ? (p.FaultOn == Observable.RangeRate ? p.FaultRateMS : p.FaultSizeM) : 0);
        FaultSlope =
            Each(p => p.Fault == FaultKind.Ramp ? (p.FaultOn == Observable.RangeRate ? p.FaultAccelerationMS2 : p.FaultRateMS) : 0);
        IsOnRate = Each(p => p.FaultOn == Observable.RangeRate ? 1 : 0) > 0.0;
        IsOutage = Each(p => p.Fault == FaultKind.Outage ? 1 : 0) > 0.0;
        ScoreEnd = Each(p => Math.Max(p.FaultFirst + 1, p.EpochAt(p.FaultStartS + p.ScoreDurationS)));

        var noise = new ProcessNoise<T>(Each(p => p.AccelerationNoiseM2S3), Each(p => p.ClockNoise.Bias), Each(p => p.ClockNoise.Drift));
        var step = Reference.Interval;
        DriftSigma = T.Sqrt(noise.Drift * step);
        BiasPerDrift = DriftSigma * (step / 2);
        BiasSigma = T.Sqrt(noise.Bias * step + noise.Drift * (step * step * step / 12));
        Dynamics = new Dynamics<T>(Reference, noise, HasSystemBiases);
    }

    public Trial[] Trials { get; }

    public Layout Layout { get; }

    public bool IsCalibrating { get; }

    public bool HasSystemBiases => Sky.Clocks > 1;

    public GnssSky Sky { get; }

    public ReferenceOrbit Reference { get; }

    public Dynamics<T> Dynamics { get; }

    public Histories? Recorder { get; }

    public T Each(Func<GeoFdiParameters, double> value) => Lanes.Gather<T, Trial>(Trials, trial => value(trial.Parameters));

    public LaneStream<T> Stream(string name) => new(Array.ConvertAll(Trials, trial => trial.Run.Stream(name)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T IsFaultActive(int epoch) => (FaultFirst <= epoch) & (FaultEnd > epoch);

    /// <summary>Whether a faulty measurement is among those that the detector tests at this epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T IsFaultInWindow(int epoch) => (FaultFirst <= epoch) & (FaultForgotten > epoch);

    /// <summary>The true state less the reference orbit's.</summary>
    public GcrfState TruthOffset(int epoch) =>
        new(_truth[epoch].Position - Reference.Points[epoch].Position, _truth[epoch].Velocity - Reference.Points[epoch].Velocity);
}
