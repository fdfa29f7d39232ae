using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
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

    private T _positionSquares, _velocitySquares, _worstSquare, _scored;
    private T _level, _highestLevel, _worstUnwarned, _unwarned, _misled;
    private T _coarseError, _settledFrom;

    public void AddCoarseFix(LaneSetup<T> setup, in Estimate<T> estimate) =>
        _coarseError = (estimate.Offset.Position.Space - setup.TruthOffset(0).Position).Norm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LaneSetup<T> setup, int epoch, in Estimate<T> estimate, ReadOnlySpan<Observation<T>> observations, in T detected)
    {
        var scored = (setup.FaultFirst <= epoch) & (setup.ScoreEnd > epoch);
        if (!T.Any(scored) && setup.Layout.Start != StartKind.Coarse)
            return;

        var truth = setup.TruthOffset(epoch);
        Vec3<T> position = estimate.Offset.Position.Space - truth.Position, velocity = estimate.Offset.Velocity.Space - truth.Velocity;
        _settledFrom = T.Select(position.Dot(position) < SettledM * SettledM, _settledFrom, epoch + 1);
        var square = scored & position.Dot(position);
        _positionSquares += square;
        _velocitySquares += scored & velocity.Dot(velocity);
        _worstSquare = LaneMath.Max(square, _worstSquare);
        _scored += scored & 1.0;

        var unwarned = scored & ~detected;
        var due = epoch % EpochsPerLevel == 0 ? unwarned : unwarned & T.Equal(setup.FaultFirst, epoch);
        if (T.Any(due))
            _level = T.Select(due, ProtectionLevel(setup, setup.Sky[epoch], estimate, observations), _level);
        _highestLevel = LaneMath.Max(_level, _highestLevel);
        _worstUnwarned = LaneMath.Max(unwarned & square, _worstUnwarned);
        _misled |= unwarned & (square > _level * _level);
        _unwarned |= unwarned;
    }

    public readonly GeoFdiResult Fill(GeoFdiResult result, GeoFdiParameters p, int lane) => result with
    {
        PositionRmsM = Math.Sqrt(_positionSquares[lane] / _scored[lane]),
        PositionMaxM = Math.Sqrt(_worstSquare[lane]),
        VelocityRmsMS = Math.Sqrt(_velocitySquares[lane] / _scored[lane]),
        ErrorBeforeAlarmM = _unwarned[lane] != 0 ? Math.Sqrt(_worstUnwarned[lane]) : null,
        ProtectionLevelM = _unwarned[lane] != 0 ? _highestLevel[lane] : null,
        MisleadingInformation = _misled[lane] != 0,
        CoarseErrorM = p.Start == StartKind.Coarse ? _coarseError[lane] : null,
        SettlingTimeS = p.Start == StartKind.Coarse && _settledFrom[lane] < p.Epochs ? _settledFrom[lane] * p.IntervalS : null,
    };

    /// <summary>The noise's bound, plus the most that the largest bias which the detector may miss can move the estimate.</summary>
    /// <remarks>A bias b that the filter takes in for n epochs moves it by P H' n b / R.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ProtectionLevel(
        LaneSetup<T> setup, ReadOnlySpan<Signal> signals, in Estimate<T> estimate, ReadOnlySpan<Observation<T>> observations)
    {
        T worst = default;
        for (var i = 0; i < observations.Length; i++)
        {
            ref readonly var o = ref observations[i];
            var ph = signals[i].Clock == 0 ? default : estimate.Systems.Of(signals[i].Clock).Cross.Position;
            estimate.PP.AddProduct(o.Innovation.Direction, ref ph);
            worst = LaneMath.Max(ph.Space.Dot(ph.Space) * o.Resolution / (o.RangeNoise * o.RangeNoise), worst);
        }

        var missed = (T.Sqrt(setup.ThresholdSquared) + setup.RiskSigmas) * setup.ThreatEpochs;
        return T.Fma(setup.RiskSigmas, T.Sqrt(estimate.PP.XX + estimate.PP.YY + estimate.PP.ZZ), missed * T.Sqrt(worst));
    }
}
