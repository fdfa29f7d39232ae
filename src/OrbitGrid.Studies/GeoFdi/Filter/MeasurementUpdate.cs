using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>
/// One epoch's measurement update, a scalar at a time. Every measurement is linearised at the prediction, so the result is
/// that of the EKF's matrix update.
/// </summary>
internal struct MeasurementUpdate<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    /// <summary>The sum of the normalised innovations squared.</summary>
    public T ChiSquare;

    /// <summary>A mask: rounding has made the covariance indefinite.</summary>
    public T Indefinite;

    private ReceiverState<T> _correction;

    [MethodImpl(Kernel)]
    public void Apply(ref Estimate<T> estimate, ReadOnlySpan<Observation<T>> observations, in T rangeVariance, in T rateVariance)
    {
        this = default;
        foreach (ref readonly var observation in observations)
        {
            var used = observation.Tracked & ~observation.Alarm;
            AddRange(ref estimate, observation.Innovation, used, rangeVariance);
            AddRate(ref estimate, observation.Innovation, used, rateVariance);
        }

        estimate.Offset.Position.Add(_correction.Position, 1.0);
        estimate.Offset.Velocity.Add(_correction.Velocity, 1.0);
    }

    [MethodImpl(Kernel)]
    private void AddRange(ref Estimate<T> estimate, in Residual<T> residual, in T used, in T noise)
    {
        estimate.RangeCovariance(residual, out var ph);
        var innovation = residual.Range - residual.Direction.Dot(_correction.Position);
        Absorb(ref estimate, ph, innovation, ph.Position.Dot(residual.Direction) + noise, noise, used);
    }

    [MethodImpl(Kernel)]
    private void AddRate(ref Estimate<T> estimate, in Residual<T> residual, in T used, in T noise)
    {
        estimate.RateCovariance(residual, out var ph);
        var innovation = residual.Rate - (residual.Turning.Dot(_correction.Position) + residual.Direction.Dot(_correction.Velocity));
        Absorb(ref estimate, ph, innovation, ph.Position.Dot(residual.Turning) + ph.Velocity.Dot(residual.Direction) + noise, noise, used);
    }

    // A lane that does not use the measurement gives it no weight, which leaves its state and covariance exactly as they were.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Absorb(ref Estimate<T> estimate, in ReceiverState<T> ph, in T innovation, in T variance, in T noise, in T used)
    {
        var weight = used & (1.0 / variance);
        var step = weight * innovation;
        Indefinite |= variance + variance < noise;
        ChiSquare = T.Fma(step, innovation, ChiSquare);
        _correction.Position.Add(ph.Position, step);
        _correction.Velocity.Add(ph.Velocity, step);
        weight = -weight;
        estimate.PP.AddOuter(ph.Position, weight);
        estimate.PV.AddOuter(ph.Position, ph.Velocity, weight);
        estimate.VV.AddOuter(ph.Velocity, weight);
    }
}
