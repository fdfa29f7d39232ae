using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>The true receiver: its clock, its noise and the fault.</summary>
/// <remarks>
/// Noise is drawn by satellite and epoch, so one satellite's does not depend on which others are in view. A block of four draws
/// serves two epochs.
/// </remarks>
internal struct Receiver<T> where T : unmanaged, ILanes<T>
{
    private const int Block = 4, ClockCounter = 0;

    public T Bias, Drift;

    private T _secondSystemBias, _thirdSystemBias;

    public static int MemoryLength(GnssSky sky) => Block * (1 + sky.Channels);

    /// <summary>Draws the clock and the first estimate from the uncertainty that the filter starts with.</summary>
    public void Start(LaneSetup<T> setup, ref Estimate<T> estimate)
    {
        var (position, clock) = (setup.Each(p => p.InitialPositionSigmaM), setup.Each(p => p.InitialClockSigmaM));
        Draw(0, position, clock, out estimate.Offset.Position, out Bias, ref estimate.PP);
        var (velocity, drift) = (setup.Each(p => p.InitialVelocitySigmaMS), setup.Each(p => p.InitialDriftSigmaMS));
        Draw(1, velocity, drift, out estimate.Offset.Velocity, out Drift, ref estimate.VV);

        if (setup.HasSystemBiases)
        {
            Span<T> z = stackalloc T[Block];
            setup.Stream("initial errors").Normals(2, [0], z);
            var sigma = setup.Each(p => p.SystemBiasSigmaM);
            (_secondSystemBias, _thirdSystemBias) = (z[0] * sigma, z[1] * sigma);
            estimate.Systems.Second.Variance = estimate.Systems.Third.Variance = sigma * sigma;
        }

        void Draw(int counter, T sigma, T clockSigma, out Vec4<T> offset, out T trueClock, ref Sym4<T> covariance)
        {
            Span<T> z = stackalloc T[Block];
            setup.Stream("initial errors").Normals(counter, [0], z);
            (offset, trueClock) = (new(z[0] * sigma, z[1] * sigma, z[2] * sigma, default), z[3] * clockSigma);
            covariance.XX = covariance.YY = covariance.ZZ = sigma * sigma;
            covariance.WW = clockSigma * clockSigma;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(LaneSetup<T> setup, int epoch, Span<Observation<T>> observations, Span<T> noise)
    {
        var (pair, at) = (epoch >> 1, 2 * (epoch & 1));
        var signals = setup.Sky[epoch];
        if (at == 0 || setup.Sky.HasJustChanged(epoch))
        {
            Span<int> sources = stackalloc int[1 + signals.Length];
            sources[0] = ClockCounter;
            for (var i = 0; i < signals.Length; i++)
                sources[1 + i] = signals[i].Prn;
            setup.Noise.Normals(pair, sources, noise);
        }

        if (epoch > 0)
        {
            Bias += T.Fma(Drift, setup.Reference.Interval, T.Fma(setup.BiasSigma, noise[at], setup.BiasPerDrift * noise[at + 1]));
            Drift = T.Fma(setup.DriftSigma, noise[at + 1], Drift);
        }

        for (var i = 0; i < signals.Length; i++)
        {
            ref readonly var signal = ref signals[i];
            var z = noise.Slice(Block * (1 + i), Block);
            ref var observation = ref observations[i];
            var (rangeSigma, rateSigma) = (setup.RangeSigma, setup.RateSigma);
            if (setup.Layout.NoiseFollowsStrength)
                (rangeSigma, rateSigma) = (rangeSigma * Math.Sqrt(signal.Weakness), rateSigma * Math.Sqrt(signal.Weakness));

            var bias = signal.Clock == 0 ? Bias : Bias + (signal.Clock == 1 ? _secondSystemBias : _thirdSystemBias);
            observation.Pseudorange = T.Fma(rangeSigma, z[at], bias)
                + (signal.Range - signal.ClockBias + signal.Errors.Ionosphere + signal.Errors.Range);
            observation.RangeRate = T.Fma(rateSigma, z[at + 1], Drift) + (signal.RangeRate - signal.ClockDrift + signal.Errors.Rate);
            (observation.RangeNoise, observation.RateNoise) = (rangeSigma * rangeSigma, rateSigma * rateSigma);
            (observation.Tracked, observation.Alarm, observation.Resolution) = (~default(T), default, default);
        }

        if (T.Any(setup.IsFaultActive(epoch)))
            AddFault(setup, epoch, observations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFault(LaneSetup<T> setup, int epoch, Span<Observation<T>> observations)
    {
        var signals = setup.Sky[epoch];
        var during = setup.IsFaultActive(epoch);
        var size = T.Fma(setup.FaultSlope, epoch * setup.Reference.Interval - setup.FaultStartS, setup.FaultOffset);
        for (var i = 0; i < signals.Length; i++)
        {
            ref var observation = ref observations[i];
            T first = during & T.Equal(setup.FaultPrn, signals[i].Prn), second = during & T.Equal(setup.SecondPrn, signals[i].Prn);
            var error = (first & size) | (second & (size * setup.SecondScale));
            observation.Pseudorange += error & ~setup.IsOnRate;
            observation.RangeRate += error & setup.IsOnRate;
            observation.Tracked = ~((first | second) & setup.IsOutage);
        }
    }
}
