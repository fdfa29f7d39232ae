using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Detectors;

/// <summary>
/// The residual against the lagged estimate, averaged over windows of 1, 2, 4 ... epochs at once, each against its true variance
/// H P H' + R / w. Whatever the fault's size, one window is near the best for it.
/// </summary>
/// <remarks>Both variances are the window's means, since they fall fast while the filter converges or a signal strengthens.</remarks>
internal class BankDetector<T>(LaneSetup<T> setup, double growth = 2) : LaggedDetector<T>(setup, setup.Layout.WindowEpochs - 1)
    where T : unmanaged, ILanes<T>
{
    // A track is running sums (of r, epoch x r, H P H' and R), its length so far, two places for a derived class, and a ring of earlier sums.
    protected const int Sum = 0, Moment = 1, Common = 2, Noise = 3, Sums = 4, Streak = 4, Spare = 5, Ring = 7;

    public override int MemoryLength => HistoryLength + Setup.Sky.Channels * Observables * TrackLength;

    protected int[] Widths { get; } = [.. Enumerable.Range(0, 32)
        .Select(k => (int)Math.Min(setup.Layout.WindowEpochs, Math.Round(Math.Pow(growth, k)))).Distinct()];

    private int TrackLength => Ring + Sums * Window;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Screen(int epoch, ref Estimate<T> predicted, Span<Observation<T>> observations, Span<T> memory)
    {
        var summing = First <= epoch;
        if (!T.Any(summing))
            return default;

        ref readonly var lagged = ref Lagged(epoch, predicted, memory);
        lagged.Absolute(Setup.Reference.Points[epoch], out var state);
        var signals = Setup.Sky[epoch];
        for (var i = 0; i < observations.Length; i++)
        {
            ref readonly var signal = ref signals[i];
            ref var o = ref observations[i];
            lagged.Compare(signal, o, state, out var residual);
            var present = summing & o.Tracked;
            var common = lagged.RangeVariance(residual, signal.Clock);
            o.Resolution = present & T.Fma(o.RangeNoise, 1.0 / Window, common);

            o.Alarm = Follow(epoch, signal, new(Observable.Pseudorange, residual.Range, common, o.RangeNoise, present), memory);
            if (Setup.Layout.MonitorRangeRate)
                o.Alarm |= Follow(epoch, signal, new(Observable.RangeRate, residual.Rate, lagged.RateVariance(residual), o.RateNoise, present), memory);
        }

        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Mean(Span<T> track, int before, int sum, int width) => (track[sum] - track[before + sum]) * (1.0 / width);

    protected Span<T> Track(in Signal signal, Observable observable, Span<T> memory) =>
        memory.Slice(HistoryLength + (signal.Channel * Observables + (int)observable) * TrackLength, TrackLength);

    /// <summary>The place in a track of the sums before the first epoch of a window that ends now.</summary>
    protected int Before(int epoch, int width) => Ring + Sums * ((epoch + 1 - width + Window) % Window);

    /// <summary>Tests every window, and returns the mask of alarms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual T Test(int epoch, in Signal signal, in Reading reading, in T active, Span<T> track)
    {
        var kind = reading.Observable == Observable.Pseudorange ? TestKind.PseudorangeMean : TestKind.RangeRateMean;
        T alarm = default;
        foreach (var width in Widths)
        {
            var before = Before(epoch, width);
            var variance = T.Fma(Mean(track, before, Noise, width), 1.0 / width, Mean(track, before, Common, width));
            alarm |= Fails(epoch, signal.Prn, kind, Mean(track, before, Sum, width), variance, active & (track[Streak] >= width));
        }

        return alarm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Follow(int epoch, in Signal signal, in Reading reading, Span<T> memory)
    {
        var track = Track(signal, reading.Observable, memory);
        track[Streak] = reading.Present & (signal.HasJustRisen ? 1.0 : track[Streak] + 1.0);
        track[..Sums].CopyTo(track[Before(epoch, 1)..]);
        track[Sum] += reading.Present & reading.Residual;
        track[Moment] += reading.Present & (reading.Residual * epoch);
        track[Common] += reading.Present & reading.Common;
        track[Noise] += reading.Present & reading.Noise;

        var active = reading.Present & (Setup.MonitorFirst <= epoch);
        return T.Any(active) ? Test(epoch, signal, reading, active, track) : default;
    }

    /// <param name="Common">The variance of the prediction, whose error all of a window shares.</param>
    protected readonly record struct Reading(Observable Observable, T Residual, T Common, T Noise, T Present);
}
