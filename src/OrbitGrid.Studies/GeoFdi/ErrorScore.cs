using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>Running totals of each run's errors, and the protection level that should bound them.</summary>
internal struct ErrorScore<T> where T : unmanaged, ILanes<T>
{
    private const double SettledM = 100;

    // The level changes slowly, and costs a tenth of an epoch.
    private const int EpochsPerLevel = 16;

    /// <summary>The protection level, as last worked out.</summary>
    public T Level;

    private T _positionSquares, _velocitySquares, _worstSquare, _scored, _positionVariances;
    private T _highestLevel, _worstUnwarned, _unwarned, _compared, _errorAtLeastMargin, _levelAtLeastMargin;
    private T _coarseError, _settledFrom;

    public readonly bool HasTruth(int lane) => _scored[lane] > 0;

    /// <summary>The RMS of the filter's own 3-D standard deviation over the scored time.</summary>
    public readonly double PositionSigma(int lane) => Math.Sqrt(_positionVariances[lane] / _scored[lane]);

    public void AddCoarseFix(LaneSetup<T> setup, in FilterEstimate<T> estimate) =>
        _coarseError = (estimate.Offset.Position.Space - setup.Source.TruthOffset(0)!.Value.Position).Norm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        LaneSetup<T> setup, int epoch, in FilterEstimate<T> estimate, ReadOnlySpan<LaneObservation<T>> observations, in T detected,
        Detector<T> detector, Span<T> remembered)
    {
        var scored = (setup.Fault.First <= epoch) & (setup.ScoreEnd > epoch);
        if (!T.Any(scored) && setup.Filter.Layout.Start != StartKind.Coarse)
            return;

        var unwarned = scored & ~detected;
        var isFirst = T.Equal(setup.Fault.First, epoch);
        var due = isFirst | (epoch % EpochsPerLevel == 0 ? unwarned : default);
        if (T.Any(unwarned | isFirst) && detector.OwnLevel(estimate, setup.NoiseSigmas, remembered) is { } own)
            Level = T.Select(unwarned | isFirst, own, Level);
        else if (T.Any(due))
            Level = T.Select(due, ProtectionLevel(setup, setup.Filter.Signals[epoch], estimate, observations), Level);
        _highestLevel = LaneMath.Max(Level, _highestLevel);
        _unwarned |= unwarned;
        if (setup.Source.TruthOffset(epoch) is not { } truth)
            return;

        Vec3<T> position = estimate.Offset.Position.Space - truth.Position, velocity = estimate.Offset.Velocity.Space - truth.Velocity;
        _settledFrom = T.Select(position.Dot(position) < SettledM * SettledM, _settledFrom, epoch + 1);
        var square = scored & position.Dot(position);
        _positionSquares += square;
        _positionVariances += scored & (estimate.PP.XX + estimate.PP.YY + estimate.PP.ZZ);
        _velocitySquares += scored & velocity.Dot(velocity);
        _worstSquare = LaneMath.Max(square, _worstSquare);
        _scored += scored & 1.0;

        var error = T.Sqrt(square);
        var isLeast = unwarned & (~_compared | (Level - error < _levelAtLeastMargin - _errorAtLeastMargin));
        _errorAtLeastMargin = T.Select(isLeast, error, _errorAtLeastMargin);
        _levelAtLeastMargin = T.Select(isLeast, Level, _levelAtLeastMargin);
        _worstUnwarned = LaneMath.Max(unwarned & square, _worstUnwarned);
        _compared |= unwarned;
    }

    public readonly GeoFdiResult Fill(GeoFdiResult result, GeoFdiParameters p, int lane) => result with
    {
        PositionRmsM = Math.Sqrt(_positionSquares[lane] / _scored[lane]),
        PositionMaxM = HasTruth(lane) ? Math.Sqrt(_worstSquare[lane]) : double.NaN,
        VelocityRmsMS = Math.Sqrt(_velocitySquares[lane] / _scored[lane]),
        ErrorBeforeAlarmM = _compared[lane] != 0 ? Math.Sqrt(_worstUnwarned[lane]) : null,
        ProtectionLevelM = _unwarned[lane] != 0 ? _highestLevel[lane] : null,
        MisleadingInformation = _errorAtLeastMargin[lane] > _levelAtLeastMargin[lane],

        // A fault that is caught at once leaves no error to be warned of.
        IntegrityMarginM = _compared[lane] != 0 ? _levelAtLeastMargin[lane] - _errorAtLeastMargin[lane]
            : HasTruth(lane) ? _highestLevel[lane] : null,
        MarginErrorM = _compared[lane] != 0 ? _errorAtLeastMargin[lane] : null,
        MarginLevelM = _compared[lane] != 0 ? _levelAtLeastMargin[lane] : null,
        CoarseErrorM = p.Start == StartKind.Coarse ? _coarseError[lane] : null,
        SettlingTimeS = p.Start == StartKind.Coarse && _settledFrom[lane] < p.Epochs ? _settledFrom[lane] * p.IntervalS : null,
    };

    /// <summary>The noise's bound, plus the most that the largest bias which the detector may miss can move the estimate.</summary>
    /// <remarks>A bias b that the filter takes in for n epochs moves it by P H' n b / R.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ProtectionLevel(
        LaneSetup<T> setup, ReadOnlySpan<Signal> signals, in FilterEstimate<T> estimate, ReadOnlySpan<LaneObservation<T>> observations)
    {
        T worst = default;
        for (var i = 0; i < observations.Length; i++)
        {
            ref readonly var o = ref observations[i];
            var ph = signals[i].Clock == 0 ? default : estimate.Systems.Of(signals[i].Clock).Cross.Position;
            estimate.PP.AddProduct(o.Innovation.Direction, ref ph);
            worst = LaneMath.Max(ph.Space.Dot(ph.Space) * o.Resolution / (o.RangeNoise * o.RangeNoise), worst);
        }

        var missed = (T.Sqrt(setup.Filter.ThresholdSquared) + setup.MissSigmas) * setup.ThreatEpochs;
        return T.Fma(setup.NoiseSigmas, T.Sqrt(estimate.PP.XX + estimate.PP.YY + estimate.PP.ZZ), missed * T.Sqrt(worst));
    }
}
