using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>A receiver clock that nothing is assumed of, so that it may wander, be steered, or jump by milliseconds.</summary>
/// <remarks>
/// Before the tests, the clock is set to the mean residual of the satellites that agree with the median. Its error is then the error
/// of the position along their mean direction, and the covariance is made to say so. Before the update it is set free again.
/// </remarks>
internal static class FreeClock<T> where T : unmanaged, ILanes<T>
{
    private const double AgreeingSigmas = 3, FreeShareOfNoise = 1e3;

    /// <param name="setup">Gives the signals, and the reference orbit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Align(FilterSetup<T> setup, int epoch, ref FilterEstimate<T> e, ReadOnlySpan<LaneObservation<T>> observations)
    {
        var signals = setup.Signals[epoch];
        Forget(ref e, default, default);
        Span<Residual<T>> residuals = stackalloc Residual<T>[signals.Length];
        e.Compare(setup.Reference.Points[epoch], signals, observations, residuals, withRate: true);
        Span<Reading> ranges = stackalloc Reading[signals.Length], rates = stackalloc Reading[signals.Length];
        for (var i = 0; i < signals.Length; i++)
        {
            ref readonly var o = ref observations[i];
            var noise = setup.Lasting.InOne(o);
            ranges[i] = new(residuals[i].Range, noise, e.RangeVariance(residuals[i], signals[i].Clock), o.Tracked);
            rates[i] = new(residuals[i].Rate, o.OneRateNoise, e.RateVariance(residuals[i]), o.Tracked & o.HasRate);
        }

        e.Offset.Position.W += Common(ranges, residuals, out var rangeDirection);
        e.Offset.Velocity.W += Common(rates, residuals, out var rateDirection);
        Forget(ref e, rangeDirection, rateDirection);
    }

    /// <summary>Leaves the clock where it is, with no weight to speak of and no tie to the other states.</summary>
    public static void Release(ref FilterEstimate<T> e, ReadOnlySpan<LaneObservation<T>> observations)
    {
        Forget(ref e, default, default);
        T range = 1.0, rate = default;
        foreach (ref readonly var o in observations)
        {
            range = LaneMath.Max(o.RangeNoise, range);
            rate = LaneMath.Max(o.HasRate & o.RateNoise, rate);
        }

        e.PP.WW = (range + e.PP.XX + e.PP.YY + e.PP.ZZ) * FreeShareOfNoise;
        e.VV.WW = (rate + e.VV.XX + e.VV.YY + e.VV.ZZ) * FreeShareOfNoise;
    }

    /// <summary>The weighted mean of the values that agree with their median, and minus the same mean of their directions.</summary>
    private static T Common(ReadOnlySpan<Reading> readings, ReadOnlySpan<Residual<T>> residuals, out Vec4<T> direction)
    {
        T median = default, least = double.PositiveInfinity, atMedian = default;
        foreach (ref readonly var candidate in readings)
        {
            T distance = default;
            foreach (ref readonly var other in readings)
                distance += other.Present & T.Abs(other.Value - candidate.Value);
            var better = candidate.Present & (distance < least);
            median = T.Select(better, candidate.Value, median);
            atMedian = T.Select(better, candidate.Noise + candidate.Predicted, atMedian);
            least = T.Select(better, distance, least);
        }

        T sum = default, weights = 1e-300;
        Vec4<T> directions = default;
        for (var i = 0; i < readings.Length; i++)
        {
            var (value, noise, predicted, present) = readings[i];
            var off = value - median;
            var weight = present & (off * off <= (noise + predicted + atMedian) * (AgreeingSigmas * AgreeingSigmas)) & (1.0 / noise);
            sum = T.Fma(weight, off, sum);
            directions.Add(residuals[i].Direction, weight);
            weights += weight;
        }

        direction = new(-directions.X / weights, -directions.Y / weights, -directions.Z / weights, default);
        return median + sum / weights;
    }

    /// <summary>Makes the errors of bias and drift these multiples of those of position and velocity.</summary>
    private static void Forget(ref FilterEstimate<T> e, in Vec4<T> ofPosition, in Vec4<T> ofVelocity)
    {
        e.PP.Times(ofPosition, out var pp);
        (e.PP.XW, e.PP.YW, e.PP.ZW, e.PP.WW) = (pp.X, pp.Y, pp.Z, pp.Dot(ofPosition));
        e.VV.Times(ofVelocity, out var vv);
        (e.VV.XW, e.VV.YW, e.VV.ZW, e.VV.WW) = (vv.X, vv.Y, vv.Z, vv.Dot(ofVelocity));
        (e.PV.X.W, e.PV.Y.W, e.PV.Z.W) = (e.PV.X.Dot(ofVelocity), e.PV.Y.Dot(ofVelocity), e.PV.Z.Dot(ofVelocity));
        e.PV.Combine(ofPosition.X, ofPosition.Y, ofPosition.Z, default, out var row);
        e.PV.W = row;
        Tie(ref e.Systems.Second.Cross, ofPosition, ofVelocity);
        Tie(ref e.Systems.Third.Cross, ofPosition, ofVelocity);

        static void Tie(ref ReceiverState<T> cross, in Vec4<T> ofPosition, in Vec4<T> ofVelocity)
        {
            cross.Position.W = cross.Position.Dot(ofPosition);
            cross.Velocity.W = cross.Velocity.Dot(ofVelocity);
        }
    }

    /// <param name="Predicted">The variance of the prediction, without the clock's.</param>
    /// <param name="Present">A mask.</param>
    private readonly record struct Reading(T Value, T Noise, T Predicted, T Present);
}
