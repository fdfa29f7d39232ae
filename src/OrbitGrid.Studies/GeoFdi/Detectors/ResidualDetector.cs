using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GeoFdi.Detectors;

/// <summary>Tests the filter's own innovations against their variances.</summary>
internal class ResidualDetector<T>(FilterSetup<T> setup) : Detector<T>(setup) where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Screen(int epoch, ref FilterEstimate<T> predicted, Span<LaneObservation<T>> observations, Span<T> memory)
    {
        var monitoring = Setup.MonitorFirst <= epoch;
        if (!T.Any(monitoring))
            return default;
        var signals = Setup.Signals[epoch];
        for (var i = 0; i < observations.Length; i++)
        {
            ref var observation = ref observations[i];
            ref readonly var innovation = ref observation.Innovation;
            var active = monitoring & observation.Tracked;
            var variance = predicted.RangeVariance(innovation, signals[i].Clock) + Setup.Lasting.InOne(observation);
            observation.Resolution = active & variance;
            observation.Alarm = Fails(signals[i].Prn, TestKind.Pseudorange, innovation.Range, variance, active, ref observation.Statistic);
            if (Setup.Layout.MonitorRangeRate)
            {
                variance = predicted.RateVariance(innovation) + observation.OneRateNoise;
                observation.Alarm |= Fails(
                    signals[i].Prn, TestKind.RangeRate, innovation.Rate, variance, active & observation.HasRate, ref observation.Statistic);
            }
        }

        return default;
    }
}
