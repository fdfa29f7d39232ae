using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Detectors;

/// <summary>A detector that follows each measurement's residual against the lagged estimate over time.</summary>
/// <remarks>The tracks start a window early, so that they are full when monitoring begins.</remarks>
/// <param name="setup">The runs.</param>
/// <param name="trackLength">The memory that one measurement of one satellite needs.</param>
internal abstract class AveragingDetector<T>(FilterSetup<T> setup, int trackLength)
    : LaggedDetector<T>(setup, setup.Layout.WindowEpochs - 1) where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<T> _residuals = Scratch<Residual<T>>(setup), _readings = Scratch<Reading>(setup);

    public override int MemoryLength => HistoryLength + Setup.Signals.Channels * Observables * trackLength;

    /// <summary>This epoch's place in a ring as long as the window.</summary>
    protected int Turn { get; private set; }

    /// <summary>The measurement that is being followed.</summary>
    protected FaultTarget Followed { get; private set; }

    protected TestKind Kind
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Followed == FaultTarget.Pseudorange ? TestKind.Pseudorange : TestKind.RangeRate;
    }

    protected TestKind MeanKind { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind + 1; }

    protected TestKind RampKind { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind + 2; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Screen(int epoch, ref FilterEstimate<T> predicted, Span<LaneObservation<T>> observations, Span<T> memory)
    {
        if (!T.Any(First <= epoch))
            return default;

        ref readonly var lagged = ref Lagged(epoch, predicted, observations, memory);
        var signals = Setup.Signals[epoch];
        var residuals = MemoryMarshal.Cast<T, Residual<T>>(_residuals.Span);
        var readings = MemoryMarshal.Cast<T, Reading>(_readings.Span);
        lagged.Compare(Setup.Reference.Points[epoch], signals, observations, residuals, Setup.Layout.MonitorRangeRate);
        Turn = epoch % Window;
        Followed = FaultTarget.Pseudorange;
        T following = First <= epoch, perWindow = 1.0 / Window, lasting = Setup.Lasting.InMean(Window);
        for (var i = 0; i < observations.Length; i++)
        {
            ref var o = ref observations[i];
            ref var reading = ref readings[i];
            reading.Present = following & o.Tracked;
            reading.Residual = residuals[i].Range;
            reading.Common = lagged.RangeVariance(residuals[i], signals[i].Clock) + o.OwnLasting;
            reading.Noise = o.WhiteNoise;
            o.Resolution = reading.Present & T.Fma(reading.Noise, perWindow, reading.Common + lasting);
        }

        Follow(epoch, readings, observations, memory);
        if (!Setup.Layout.MonitorRangeRate)
            return default;

        Followed = FaultTarget.RangeRate;
        for (var i = 0; i < observations.Length; i++)
        {
            ref var reading = ref readings[i];
            reading.Present &= observations[i].HasRate;
            reading.Residual = residuals[i].Rate;
            reading.Common = lagged.RateVariance(residuals[i]);
            reading.Noise = observations[i].OneRateNoise;
        }

        Follow(epoch, readings, observations, memory);
        return default;
    }

    /// <summary>Adds each satellite's reading to its track, and raises its alarm and its statistic.</summary>
    protected abstract void Follow(int epoch, ReadOnlySpan<Reading> readings, Span<LaneObservation<T>> observations, Span<T> memory);

    /// <summary>The variance that noise which lasts leaves in a mean of this width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T Lasting(int width) => Followed == FaultTarget.Pseudorange ? Setup.Lasting.InMean(width) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Span<T> SampledSeries(in Signal signal, FaultTarget observable, Span<T> memory) =>
        memory.Slice(HistoryLength + (signal.Channel * Observables + (int)observable) * trackLength, trackLength);

    private static AlignedArray<T> Scratch<TEach>(FilterSetup<T> setup) =>
        Lanes.Allocate<T>(setup.Signals.MostAtOnce * Unsafe.SizeOf<TEach>() / Unsafe.SizeOf<T>());

    protected struct Reading
    {
        public T Residual, Noise, Present;

        /// <summary>The variance of the prediction, whose error all of a window shares.</summary>
        public T Common;
    }
}
