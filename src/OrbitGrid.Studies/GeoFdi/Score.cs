using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>Running totals of each run's errors and alarms.</summary>
internal struct Score<T> where T : unmanaged, ILanes<T>
{
    private const double DivergedM = 1e6;

    private T _positionSquares, _velocitySquares, _worstSquare, _scored;
    private T _tracked, _used, _chiSquare;
    private T _detected, _detectedAt, _falseAlarm, _indefinite;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAlarms(LaneSetup<T> setup, int epoch, ReadOnlySpan<Observation<T>> observations, in T unnamedAlarm, in MeasurementUpdate<T> update)
    {
        var signals = setup.Sky[epoch];
        var during = setup.IsFaultActive(epoch);
        T right = unnamedAlarm & during, wrong = unnamedAlarm & ~during;
        for (var i = 0; i < observations.Length; i++)
        {
            ref readonly var observation = ref observations[i];
            var faulty = during & T.Equal(setup.FaultPrn, signals[i].Prn);
            right |= observation.Alarm & faulty;
            wrong |= observation.Alarm & ~faulty;
            _tracked += observation.Tracked & 1.0;
            _used += observation.Tracked & ~observation.Alarm & 2.0;
        }

        _detectedAt = T.Select(right & ~_detected, epoch, _detectedAt);
        _detected |= right;
        _falseAlarm |= wrong;
        _chiSquare += update.ChiSquare;
        _indefinite |= update.Indefinite;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddErrors(LaneSetup<T> setup, int epoch, in Estimate<T> estimate)
    {
        var scored = (setup.FaultFirst <= epoch) & (setup.ScoreEnd > epoch);
        if (!T.Any(scored))
            return;
        var truth = setup.TruthOffset(epoch);
        Vec3<T> position = estimate.Offset.Position.Space - truth.Position, velocity = estimate.Offset.Velocity.Space - truth.Velocity;
        var square = scored & position.Dot(position);
        _positionSquares += square;
        _velocitySquares += scored & velocity.Dot(velocity);
        _worstSquare = LaneMath.Max(square, _worstSquare);
        _scored += scored & 1.0;
    }

    public readonly void Report(LaneSetup<T> setup)
    {
        foreach (var (lane, (run, faultPrn)) in setup.Trials.Index())
        {
            var (p, rms, detected) = (run.Parameters, Math.Sqrt(_positionSquares[lane] / _scored[lane]), _detected[lane] != 0);
            if (_indefinite[lane] != 0)
            {
                run.Fail("The filter diverged: rounding made its covariance indefinite. Its initial sigmas are too large for its measurement noise.");
            }
            else if (!(rms < DivergedM))
            {
                run.Fail($"The filter diverged: its position error passed {DivergedM / 1000} km RMS.");
            }
            else
            {
                run.Complete(new GeoFdiResult
                {
                    PositionRmsM = rms,
                    Detected = detected,
                    DetectionDelayS = detected ? Math.Max(0, _detectedAt[lane] * p.IntervalS - p.FaultStartS) : null,
                    FalseAlarm = _falseAlarm[lane] != 0,
                    VisibleMean = _tracked[lane] / p.Epochs,
                    PositionMaxM = Math.Sqrt(_worstSquare[lane]),
                    VelocityRmsMS = Math.Sqrt(_velocitySquares[lane] / _scored[lane]),
                    NisMean = _chiSquare[lane] / _used[lane],
                    FaultyPrn = faultPrn,
                });
            }
        }
    }
}
