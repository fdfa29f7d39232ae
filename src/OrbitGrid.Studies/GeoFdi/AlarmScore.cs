using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>Running totals of each run's alarms and measurements.</summary>
internal struct AlarmScore<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Masks.</summary>
    public T Detected, Indefinite;

    private T _tracked, _used, _chiSquare, _withFive, _withSix;
    private T _firstFound, _secondFound, _detectedAt, _falseAlarm, _wrongExclusion;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        LaneSetup<T> setup, int epoch, ReadOnlySpan<Observation<T>> observations, in T unnamedAlarm, in MeasurementUpdate<T> update)
    {
        T count = default, anyAlarm = unnamedAlarm, monitoring = setup.MonitorFirst <= epoch;
        foreach (ref readonly var observation in observations)
        {
            count += observation.Tracked & 1.0;
            anyAlarm |= observation.Alarm;
        }

        _tracked += count;
        _withFive += monitoring & (count > 4.0) & 1.0;
        _withSix += monitoring & (count > 5.0) & 1.0;
        _used += update.Used;
        _chiSquare += update.ChiSquare;
        Indefinite |= update.Indefinite;
        if (T.Any(anyAlarm))
            Judge(setup, epoch, observations, unnamedAlarm, anyAlarm);
    }

    public readonly GeoFdiResult Result(Trial trial, int lane)
    {
        var (p, detected) = (trial.Parameters, Detected[lane] != 0);
        var monitored = Math.Max(1, p.Epochs - p.EpochAt(p.MonitorStartS));
        return new GeoFdiResult
        {
            Detected = detected,
            DetectionDelayS = detected ? Math.Max(0, _detectedAt[lane] * p.IntervalS - p.FaultStartS) : null,
            FalseAlarm = _falseAlarm[lane] != 0,
            WrongExclusion = _wrongExclusion[lane] != 0,
            VisibleMean = _tracked[lane] / p.Epochs,
            DetectionAvailability = _withFive[lane] / monitored,
            ExclusionAvailability = _withSix[lane] / monitored,
            NisMean = _chiSquare[lane] / _used[lane],
            FaultyPrn = trial.FaultPrn,
            SecondFaultyPrn = trial.SecondPrn,
            ThresholdUsedSigma = p.Detector == DetectorKind.None ? null : p.FalseAlarmPerRun is null ? p.ThresholdSigma
                : Math.Sqrt(trial.ThresholdSquared),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(LaneSetup<T> setup, int epoch, ReadOnlySpan<Observation<T>> observations, in T unnamedAlarm, in T anyAlarm)
    {
        var signals = setup.Sky[epoch];
        T during = setup.IsFaultActive(epoch), first = unnamedAlarm, second = unnamedAlarm, healthy = default;
        for (var i = 0; i < observations.Length; i++)
        {
            T alarm = observations[i].Alarm, isFirst = T.Equal(setup.FaultPrn, signals[i].Prn),
                isSecond = T.Equal(setup.SecondPrn, signals[i].Prn);
            (first, second, healthy) = (first | (alarm & isFirst), second | (alarm & isSecond), healthy | (alarm & ~(isFirst | isSecond)));
        }

        // An outage leaves no faulty measurement, so it is never in the window: nothing detects it, and any alarm is false.
        var inWindow = setup.IsFaultInWindow(epoch);
        _firstFound |= during & inWindow & first;
        _secondFound |= during & inWindow & second;
        var all = _firstFound & (_secondFound | T.Equal(setup.SecondPrn, 0.0));
        _detectedAt = T.Select(all & ~Detected, epoch, _detectedAt);
        Detected = all;
        _wrongExclusion |= during & healthy;
        _falseAlarm |= T.Select(inWindow, healthy, anyAlarm);
    }
}
