using System.Runtime.CompilerServices;
using OrbitGrid.Astro;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>One satellite's measurements less those predicted from a state, and the partials of the prediction.</summary>
internal struct Residual<T> where T : unmanaged, ILanes<T>
{
    public T Range, Rate;

    /// <summary>
    /// The partials of the pseudorange by position and bias, which are also those of the range rate by velocity and drift.
    /// </summary>
    public Vec4<T> Direction;

    /// <summary>The partials of the range rate by position.</summary>
    public Vec4<T> Turning;
}

[InlineArray(2)]
internal struct Pair<T>
{
    private T _first;
}

/// <summary>What the receiver has from one satellite at one epoch.</summary>
internal struct LaneObservation<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The <see cref="RateNoise"/> of a range rate that was not measured.</summary>
    public const double NoRate = 1e30;

    public T Pseudorange, RangeRate;

    /// <summary>The variances that the filter gives them.</summary>
    public T RangeNoise, RateNoise;

    /// <summary>
    /// The part of <see cref="RateNoise"/> that stands for errors that last, and is not in one measurement.
    /// </summary>
    public T RateAllowance;

    /// <summary>The variance of the part of the pseudorange's noise that is new at each epoch.</summary>
    public T WhiteNoise;

    /// <summary>The variance of a lasting error that a detector allows this pseudorange beyond the others, as near the horizon.</summary>
    public T OwnLasting;

    /// <summary>The largest squared statistic, in standard deviations, of the tests that could name this satellite now.</summary>
    public T Statistic;

    /// <summary>The variance with which the detector's keenest test sees a bias on this pseudorange; zero if none does.</summary>
    public T Resolution;

    /// <summary>Masks: whether the signal arrives, and whether a detector holds it out of the update.</summary>
    public T Tracked, Alarm;

    /// <summary>Those that the update gives the pseudorange and the range rate.</summary>
    public Pair<T> Weights;

    /// <summary>Against the filter's prediction for this epoch.</summary>
    public Residual<T> Innovation;

    /// <summary>The variance that a test gives one range rate.</summary>
    public readonly T OneRateNoise
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => RateNoise - RateAllowance;
    }

    /// <summary>A mask.</summary>
    public readonly T HasRate { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => RateNoise < NoRate; }
}

/// <summary>Predicts pseudorange and range rate from each run's own state (Kim 2015, eqs. 8.9 to 8.11).</summary>
/// <remarks>It has two stages, since many satellites go faster stage by stage: the processor overlaps their roots and divisions.</remarks>
internal static class MeasurementModel<T> where T : unmanaged, ILanes<T>
{
    private const double PerLightSpeed = 1 / Light.Speed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compare(in Signal signal, in LaneObservation<T> measured, in ReceiverState<T> state, out Residual<T> residual)
    {
        Unsafe.SkipInit(out residual);
        Sight(signal, state, ref residual);
        Finish(signal, measured, state, ref residual, withRate: true);
    }

    /// <summary>Leaves the line of sight in the direction, and its length in the range.</summary>
    /// <remarks>
    /// One pass of the light-time iteration, started from the signal's own time of transmission. A pass gains a factor c / v.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sight(in Signal signal, in ReceiverState<T> state, ref Residual<T> residual)
    {
        T x = state.Position.X - signal.Position.X, y = state.Position.Y - signal.Position.Y, z = state.Position.Z - signal.Position.Z;

        // The change in range to first order, which saves a root. For an error of 100 km it moves the satellite by a millimetre.
        var earlier = T.Fma(x, x, T.Fma(y, y, T.Fma(z, z, -signal.FlightM * signal.FlightM))) * signal.EarlierPerSquare;
        residual.Direction.X = x = T.Fma(signal.Velocity.X, earlier, x);
        residual.Direction.Y = y = T.Fma(signal.Velocity.Y, earlier, y);
        residual.Direction.Z = z = T.Fma(signal.Velocity.Z, earlier, z);
        residual.Range = T.Sqrt(T.Fma(x, x, T.Fma(y, y, z * z)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Finish(
        in Signal signal, in LaneObservation<T> measured, in ReceiverState<T> state, ref Residual<T> residual, bool withRate)
    {
        T x = residual.Direction.X, y = residual.Direction.Y, z = residual.Direction.Z, perRange = 1.0 / residual.Range;
        T vx = signal.Velocity.X, vy = signal.Velocity.Y, vz = signal.Velocity.Z;
        residual.Range = measured.Pseudorange - residual.Range - (state.Position.W - signal.ClockBias);

        // The time of transmission moves with the range, which scales every derivative by 1 / (1 - beta).
        var beta = T.Fma(x, vx, T.Fma(y, vy, z * vz)) * PerLightSpeed * perRange;
        var scale = T.Fma(T.Fma(beta, beta, beta), perRange, perRange);
        residual.Direction.X = x * scale;
        residual.Direction.Y = y * scale;
        residual.Direction.Z = z * scale;
        residual.Direction.W = 1.0;
        if (!withRate)
            return;

        vx = state.Velocity.X - vx;
        vy = state.Velocity.Y - vy;
        vz = state.Velocity.Z - vz;
        var closing = T.Fma(x, vx, T.Fma(y, vy, z * vz));
        residual.Rate = measured.RangeRate - T.Fma(closing, scale, state.Velocity.W - signal.ClockDrift);
        var along = -closing * (perRange * perRange);
        residual.Turning.X = T.Fma(x, along, vx) * perRange;
        residual.Turning.Y = T.Fma(y, along, vy) * perRange;
        residual.Turning.Z = T.Fma(z, along, vz) * perRange;
        residual.Turning.W = default;
    }
}
