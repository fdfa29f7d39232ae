using OrbitGrid.Astro;
using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.Gnss;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>
/// A first estimate from two satellites or more: true longitude, clock bias and drift, on an ideal geostationary orbit
/// (Kim 2015, section 6.2; eq. 6.15 has three unknowns, and eq. 6.16 lacks the radius).
/// </summary>
internal static class CoarseFix
{
    private const double Radius = 42_164_000;

    // What a real orbit's inclination and eccentricity do to the measurements, which far exceeds their noise, and to the fix.
    private const double RangeSigma = 4e3, RateSigma = 0.7, PositionSigma = 3e4, VelocitySigma = 3;

    private const int Iterations = 8;

    private static readonly double Speed = Math.Sqrt(Earth.Gm / Radius);

    /// <summary>Null if the true state is as near the ideal orbit as the fix's covariance assumes.</summary>
    public static string? OrbitWarning(GcrfState truth)
    {
        const double Sigmas = 5;
        var ideal = OnOrbit([Elementary.Atan2(truth.Position.Y, truth.Position.X), 0, 0]);
        var isNear = (truth.Position - ideal.Position.Space[0]).Norm < Sigmas * PositionSigma
            && (truth.Velocity - ideal.Velocity.Space[0]).Norm < Sigmas * VelocitySigma;
        return isNear ? null
            : "The coarse fix assumes an ideal geostationary orbit, and this orbit is far from one, so the "
                + "filter starts much farther off than it believes. Set start to drawn.";
    }

    /// <summary>Replaces each lane's estimate, which serves as the first guess.</summary>
    public static void Apply<T>(
        ref FilterEstimate<T> estimate, in ReferencePoint reference, ReadOnlySpan<Signal> signals,
        ReadOnlySpan<LaneObservation<T>> observations)
        where T : unmanaged, ILanes<T>
    {
        T inflation = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            List<(Signal, LaneObservation<Lanes1>)> measured = [];
            for (var i = 0; i < signals.Length; i++)
            {
                if (observations[i].Tracked[lane] != 0)
                    measured.Add(
                        (signals[i], new()
                        {
                            Pseudorange = observations[i].Pseudorange[lane],
                            RangeRate = observations[i].RangeRate[lane],
                        }));
            }

            var guess = reference.Position + estimate.Offset.Position.Space[lane];
            var (fix, variance) =
                Solve(measured, guess,
                    [Math.Sqrt(estimate.PP.XX[lane]) / Radius, Math.Sqrt(estimate.PP.WW[lane]), Math.Sqrt(estimate.VV.WW[lane])]);
            Lanes.Set(ref inflation, lane, 1 + variance / (PositionSigma * PositionSigma));
            Set(ref estimate.Offset.Position, lane, fix.Position, reference.Position);
            Set(ref estimate.Offset.Velocity, lane, fix.Velocity, reference.Velocity);
        }

        estimate.PP.XX = estimate.PP.YY = estimate.PP.ZZ = estimate.PP.WW = inflation * (PositionSigma * PositionSigma);
        estimate.VV.XX = estimate.VV.YY = estimate.VV.ZZ = estimate.VV.WW = inflation * (VelocitySigma * VelocitySigma);

        static void Set(ref Vec4<T> offset, int lane, Vec4<Lanes1> value, Vec3 origin)
        {
            Lanes.Set(ref offset.X, lane, value.X[0] - origin.X);
            Lanes.Set(ref offset.Y, lane, value.Y[0] - origin.Y);
            Lanes.Set(ref offset.Z, lane, value.Z[0] - origin.Z);
            Lanes.Set(ref offset.W, lane, value.W[0]);
        }
    }

    /// <summary>The fix, and its variance along the orbit.</summary>
    /// <param name="priors">
    /// The guess's standard deviations. They matter where two satellites stand so that they say little of longitude.
    /// </param>
    private static (ReceiverState<Lanes1>, double) Solve(
        List<(Signal Signal, LaneObservation<Lanes1> Measured)> measured, Vec3 guess, double[] priors)
    {
        Unknown[] unknowns =
        [
            new("longitude", Elementary.Atan2(guess.Y, guess.X)) { Prior = priors[0] },
            new("clock bias", 0) { Prior = priors[1] },
            new("clock drift", 0) { Prior = priors[2] },
        ];
        var fix = new BatchEstimator(unknowns, (now, _) => now.Iteration == Iterations).Fit(values => Linearise(measured, values))!;
        return (OnOrbit(fix.Values), fix.Covariance[0, 0] * Radius * Radius);
    }

    private static ReceiverState<Lanes1> OnOrbit(double[] values)
    {
        var (sin, cos) = Elementary.SinCos(values[0]);
        return new() { Position = new(Radius * cos, Radius * sin, 0, values[1]), Velocity = new(-Speed * sin, Speed * cos, 0, values[2]) };
    }

    private static Linearisation Linearise(List<(Signal Signal, LaneObservation<Lanes1> Measured)> measured, double[] values)
    {
        var state = OnOrbit(values);
        var ahead = state.Velocity.Space[0] * (Radius / Speed);
        var inward = state.Position.Space[0] * (-Speed / Radius);
        var residuals = new double[2 * measured.Count];
        var partials = Array.ConvertAll(values, _ => new double[residuals.Length]);
        foreach (var (i, (signal, observation)) in measured.Index())
        {
            MeasurementModel<Lanes1>.Compare(signal, observation, state, out var r);
            residuals[2 * i] = r.Range[0] / RangeSigma;
            partials[0][2 * i] = r.Direction.Space[0].Dot(ahead) / RangeSigma;
            partials[1][2 * i] = 1 / RangeSigma;
            residuals[2 * i + 1] = r.Rate[0] / RateSigma;
            partials[0][2 * i + 1] = (r.Turning.Space[0].Dot(ahead) + r.Direction.Space[0].Dot(inward)) / RateSigma;
            partials[2][2 * i + 1] = 1 / RateSigma;
        }

        return new(residuals, partials);
    }
}
