using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Detectors;

/// <summary>Kim's (2015) detector: tests the residual against the lagged estimate (eq. 8.5), and its moving average (eq. 8.7).</summary>
/// <remarks>The averages start a window early, so that they are full when monitoring begins.</remarks>
internal sealed class DelayedDetector<T>(LaneSetup<T> setup) : LaggedDetector<T>(setup, setup.Layout.WindowEpochs - 1)
    where T : unmanaged, ILanes<T>
{
    // A moving average is its sum, the length of the unbroken track, and a ring of residuals.
    private const int Sum = 0, Streak = 1, Ring = 2;

    public override int MemoryLength => HistoryLength + Setup.Sky.Channels * Observables * (Ring + Window);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Screen(int epoch, ref Estimate<T> predicted, Span<Observation<T>> observations, Span<T> memory)
    {
        var averaging = First <= epoch;
        if (!T.Any(averaging))
            return default;
        ref readonly var lagged = ref Lagged(epoch, predicted, memory);
        lagged.Absolute(Setup.Reference.Points[epoch], out var state);
        var signals = Setup.Sky[epoch];
        for (var i = 0; i < observations.Length; i++)
        {
            ref readonly var signal = ref signals[i];
            ref var observation = ref observations[i];
            lagged.Compare(signal, observation, state, out var residual);
            var present = averaging & observation.Tracked;
            var average = memory[(HistoryLength + signal.Channel * Observables * (Ring + Window))..];
            var variance = lagged.RangeVariance(residual, signal.Clock) + observation.RangeNoise;
            observation.Resolution = present & T.Fma(observation.RangeNoise, 1.0 / Window - 1, variance);
            observation.Alarm = Test(epoch, signal, TestKind.Pseudorange, residual.Range, variance, present, average);
            if (Setup.Layout.MonitorRangeRate)
            {
                variance = lagged.RateVariance(residual) + observation.RateNoise;
                observation.Alarm |= Test(epoch, signal, TestKind.RangeRate, residual.Rate, variance, present, average[(Ring + Window)..]);
            }
        }

        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Test(int epoch, in Signal signal, TestKind kind, in T residual, in T variance, in T present, Span<T> average)
    {
        if (signal.HasJustRisen)
            average[Sum] = average[Streak] = default;
        ref var oldest = ref average[Ring + epoch % Window];
        var streak = average[Streak] = present & (average[Streak] + 1.0);
        var sum = average[Sum] = present & (average[Sum] + residual - ((streak > Window) & oldest));
        oldest = residual;

        // Eq. 8.8 divides the whole variance by the count, although the error of the prediction is common to the window.
        var perCount = 1.0 / LaneMath.Min<T>(streak, Window);
        var active = present & (Setup.MonitorFirst <= epoch);
        var meanKind = kind == TestKind.Pseudorange ? TestKind.PseudorangeMean : TestKind.RangeRateMean;
        return Fails(epoch, signal.Prn, kind, residual, variance, active)
            | Fails(epoch, signal.Prn, meanKind, sum * perCount, variance * perCount, active);
    }
}
