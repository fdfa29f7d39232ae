using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GeoFdi.Detectors;

/// <summary>
/// Snapshot RAIM: each residual of one epoch's own least-squares fix, against its variance. Five satellites can only detect, since
/// all their residuals tell the same; with six, the one whose residual is largest is excluded.
/// </summary>
/// <remarks>The offsets between systems' times come from the filter, so a further system costs no satellite.</remarks>
internal sealed class ParityDetector<T>(FilterSetup<T> setup) : Detector<T>(setup) where T : unmanaged, ILanes<T>
{
    // A residual that the fix all but absorbs is rounding error.
    private const double LeastRedundancy = 1e-6;

    public override T Screen(int epoch, ref FilterEstimate<T> predicted, Span<LaneObservation<T>> observations, Span<T> memory)
    {
        var monitoring = Setup.MonitorFirst <= epoch;
        if (!T.Any(monitoring))
            return default;

        var unnamed = Test(epoch, observations, monitoring, onRate: false);
        return Setup.Layout.MonitorRangeRate ? unnamed | Test(epoch, observations, monitoring, onRate: true) : unnamed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Test(int epoch, Span<LaneObservation<T>> observations, T monitoring, bool onRate)
    {
        Sym4<T> normal = default;
        Vec4<T> right = default, fix = default;
        T count = default, alarm = default, largest = default, worst = -1.0;
        foreach (ref readonly var o in observations)
        {
            var weight = Present(o, onRate) & (1.0 / Noise(o, onRate));
            normal.AddOuter(o.Innovation.Direction, weight);
            right.Add(o.Innovation.Direction, weight * (onRate ? o.Innovation.Rate : o.Innovation.Range));
            count += Present(o, onRate) & 1.0;
        }

        normal.Invert(out normal);
        normal.AddProduct(right, ref fix);
        for (var i = 0; i < observations.Length; i++)
        {
            ref var o = ref observations[i];
            Vec4<T> spread = default;
            normal.AddProduct(o.Innovation.Direction, ref spread);
            var noise = Noise(o, onRate);
            var variance = noise - spread.Dot(o.Innovation.Direction);
            var residual = (onRate ? o.Innovation.Rate : o.Innovation.Range) - fix.Dot(o.Innovation.Direction);
            var active = monitoring & Present(o, onRate) & (count > 4.0) & (variance > noise * LeastRedundancy);
            T square = default;
            var kind = onRate ? TestKind.RangeRate : TestKind.Pseudorange;
            alarm |= Fails(Setup.Signals[epoch][i].Prn, kind, residual, variance, active, ref square);
            if (!onRate)
                o.Resolution = active & (noise * noise / variance);
            (worst, largest) = (T.Select(square > largest, i, worst), LaneMath.Max(square, largest));
        }

        for (var i = 0; i < observations.Length; i++)
        {
            var isNamed = (count > 5.0) & T.Equal(worst, i);
            observations[i].Alarm |= alarm & isNamed;
            observations[i].Statistic = LaneMath.Max(isNamed & largest, observations[i].Statistic);
        }

        Unnamed = LaneMath.Max((count < 6.0) & largest, Unnamed);
        return alarm & (count < 6.0);
    }

    private static T Present(in LaneObservation<T> o, bool onRate) => onRate ? o.Tracked & o.HasRate : o.Tracked;

    private T Noise(in LaneObservation<T> o, bool onRate) => onRate ? o.OneRateNoise : Setup.Lasting.InOne(o);
}
