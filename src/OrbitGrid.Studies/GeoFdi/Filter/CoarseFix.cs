using OrbitGrid.Astro;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Scenario;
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

    /// <summary>Replaces each lane's estimate, which serves as the first guess.</summary>
    public static void Apply<T>(
        ref Estimate<T> estimate, in ReferencePoint reference, ReadOnlySpan<Signal> signals, ReadOnlySpan<Observation<T>> observations)
        where T : unmanaged, ILanes<T>
    {
        T inflation = default;
        for (var lane = 0; lane < T.Count; lane++)
        {
            List<(Signal, Observation<Lanes1>)> measured = [];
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
        List<(Signal Signal, Observation<Lanes1> Measured)> measured, Vec3 guess, double[] priors)
    {
        var (first, rows, speed) = (Elementary.Atan2(guess.Y, guess.X), 2 * measured.Count + 3, Math.Sqrt(Earth.Gm / Radius));
        var (longitude, bias, drift, variance) = (first, 0.0, 0.0, 0.0);
        for (var pass = 0; ; pass++)
        {
            var (sin, cos) = Elementary.SinCos(longitude);
            var state = new ReceiverState<Lanes1>
            {
                Position = new(Radius * cos, Radius * sin, 0, bias),
                Velocity = new(-speed * sin, speed * cos, 0, drift),
            };
            if (pass == 8)
                return (state, variance);

            double[][] partials = [new double[rows], new double[rows], new double[rows]];
            var (residuals, ahead, inward) = (new double[rows], new Vec3(-sin, cos, 0) * Radius, new Vec3(-cos, -sin, 0) * speed);
            foreach (var (i, (signal, observation)) in measured.Index())
            {
                MeasurementModel<Lanes1>.Compare(signal, observation, state, out var r);
                (residuals[2 * i], partials[0][2 * i], partials[1][2 * i]) =
                    (r.Range[0] / RangeSigma, r.Direction.Space[0].Dot(ahead) / RangeSigma, 1 / RangeSigma);
                (residuals[2 * i + 1], partials[2][2 * i + 1]) = (r.Rate[0] / RateSigma, 1 / RateSigma);
                partials[0][2 * i + 1] = (r.Turning.Space[0].Dot(ahead) + r.Direction.Space[0].Dot(inward)) / RateSigma;
            }

            foreach (var (k, moved) in new[] { longitude - first, bias, drift }.Index())
                (residuals[rows - 3 + k], partials[k][rows - 3 + k]) = (-moved / priors[k], 1 / priors[k]);

            var problem = new LeastSquares(partials);
            var step = problem.Solve(residuals);
            (longitude, bias, drift, variance) =
                (longitude + step[0], bias + step[1], drift + step[2], problem.Covariance()[0, 0] * Radius * Radius);
        }
    }
}
