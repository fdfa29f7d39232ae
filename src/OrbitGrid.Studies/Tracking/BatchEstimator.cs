using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Tracking;

internal sealed record OrbitFit(GcrfState State, LeastSquares Problem, Observables[] Residuals, int Iterations);

/// <summary>Gauss-Newton iteration on the state at the start of tracking. It is told of no bias, and has no prior.</summary>
internal sealed class BatchEstimator(TrackingOdParameters p, Schedule schedule, StudyContext context)
{
    private const int MaxIterations = 25, PassesPerArc = 2;

    private const double FirstArcS = 3600, FarthestM = 1e12, FastestMS = 1e6;

    // A step of under a twentieth of a standard deviation is the last.
    private const double ConvergedSquare = 0.0025;

    private readonly MeasurementModel _model = new(p, schedule.Network, schedule.Sky, p.Modelled);
    private readonly (int Kind, double Sigma)[] _used = p.Used;
    private readonly TrackingOdParameters _atStart = p with { Epoch = schedule.Truth.Epoch + schedule.Start };

    private double Span => schedule.End - schedule.Start;

    private ForceModel Forces => field ??= _atStart.Forces(Span, context);

    // The estimator knows the model of the air, and not how far the true air departs from it.
    private Spacecraft Craft => field ??= (_atStart with { DensityScale = 1 }).Craft(Span, context);

    public OrbitFit Fit(Observables[] observed, GcrfState state)
    {
        if (p.Body.IsMoon)
            state = Approached(observed, state);
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            var (computed, partials) = Linearise(state, Span);
            var residuals = Residuals(observed, computed);
            var problem = new LeastSquares(Array.ConvertAll(partials, Weighted));
            if (problem.Undetermined is not null
                || (iteration == 1 && Math.Sqrt(Enumerable.Range(0, 3).Sum(i => problem.Covariance()[i, i])) > Radius(state) / 10))
            {
                throw new RunFailedException($"The orbit is unobservable from these {observed.Length} observations. " +
                    "Track for longer, add a station, or use more observables.");
            }

            var step = problem.Solve(Weighted(residuals));
            state = Moved(state, step);
            if (problem.NormalisedSquare(step) >= ConvergedSquare)
                continue;
            WarnIfCurved(state, problem);
            return new(state, problem, residuals, iteration);
        }

        throw Diverged();
    }

    /// <summary>
    /// The computed observations of the first seconds of tracking, and for each component of the state their partials, which leave out
    /// those of the corrections.
    /// </summary>
    public (Observables[] Computed, Observables[][] Partials) Linearise(GcrfState state, double span)
    {
        // A step can throw the state anywhere, even to where light would take years.
        if (!(state.Position.Norm < FarthestM && state.Velocity.Norm < FastestMS))
            throw Diverged();
        var (path, columns) = Propagation.Follow(Forces, new(Craft, Centred(state), span), true, context.Cancellation);
        if (path.End < span)
            throw Diverged();
        var measured = schedule.Sightings.Where(sighting => IsWithin(sighting, span))
            .Select(sighting => (Time: sighting.Time - schedule.Start, sighting.Station))
            .Select(at => (at.Time, Measurement: _model.Measure(at.Station, path, at.Time))).ToArray();
        return ([.. measured.Select(at => at.Measurement.Values)],
            [.. columns.Select(column => Array.ConvertAll(measured, at => Partials(at.Measurement, at.Time, column)))]);
    }

    private static RunFailedException Diverged() =>
        new("The orbit determination does not converge. Lower guess_sigma_m and guess_sigma_m_s, or track for longer.");

    private static Observables[] Residuals(IEnumerable<Observables> observed, Observables[] computed) =>
    [
        .. observed.Zip(computed, (o, c) => new Observables(
            o.Range - c.Range, o.Doppler - c.Doppler, Math.IEEERemainder(o.Azimuth - c.Azimuth, Math.Tau), o.Elevation - c.Elevation)),
    ];

    private static GcrfState Moved(GcrfState state, double[] step) =>
        new(state.Position + new Vec3(step[0], step[1], step[2]), state.Velocity + new Vec3(step[3], step[4], step[5]));

    private double[] Weighted(Observables[] rows) => [.. _used.SelectMany(kind => rows.Select(row => row[kind.Kind] / kind.Sigma))];

    private bool IsWithin(Sighting sighting, double span) => span == Span || sighting.Time - schedule.Start <= span;

    /// <summary>
    /// A guess is too far off for a day of revolutions that are all seen along one line. So arcs of doubling length are fitted first,
    /// each held near the guess by that guess's own sigmas. The final fit has no such hold.
    /// </summary>
    private GcrfState Approached(Observables[] observed, GcrfState guess)
    {
        var state = guess;
        double[] sigmas = [.. Enumerable.Repeat(Math.Max(p.GuessSigmaM, 1), 3), .. Enumerable.Repeat(Math.Max(p.GuessSigmaMS, 1e-3), 3)];
        for (var span = FirstArcS; span < Span; span *= 2)
        {
            var seen = observed.Where((_, i) => IsWithin(schedule.Sightings[i], span)).ToList();
            for (var pass = 0; pass < PassesPerArc && seen.Count > 0; pass++)
            {
                var (computed, partials) = Linearise(state, span);
                var (r, v) = guess - state;
                double[] back = [r.X, r.Y, r.Z, v.X, v.Y, v.Z];
                var problem = new LeastSquares(
                    [.. partials.Select(double[] (column, i) => [.. Weighted(column), .. sigmas.Select((s, j) => i == j ? 1 / s : 0)])]);
                if (problem.Undetermined is null)
                    state = Moved(state, problem.Solve([.. Weighted(Residuals(seen, computed)), .. back.Zip(sigmas, (d, s) => d / s)]));
            }
        }

        return state;
    }

    // An error of s across the radius bends inwards by s^2 / 2r, which a covariance knows nothing of.
    private void WarnIfCurved(GcrfState state, LeastSquares problem)
    {
        var (position, covariance) = (Centred(state).Position, problem.Covariance());
        var bend = position * (Enumerable.Range(0, 3).Sum(i => covariance[i, i]) / (2 * position.Dot(position)));
        if (problem.NormalisedSquare([bend.X, bend.Y, bend.Z, 0, 0, 0]) > 1)
        {
            context.Warn("Some orbits are so weakly determined in one direction that their errors follow a curve, and nees is then far "
                + "above 6 even where the models match. Track for longer, or add a station.");
        }
    }

    private CentredState Centred(CentredState state) => state.About(p.Body.Centre, Forces.Sky.Ephemeris, _atStart.Epoch);

    private double Radius(GcrfState state) => Centred(state).Position.Norm;

    private Observables Partials(Measurement measurement, double time, TransitionColumn column)
    {
        var (start, end, _) = measurement;
        var (before, after) = (Shift(start, time - p.CountTimeS), Shift(end, time));
        var (line, moved) = (end.GcrfToLocal * (end.Trip.Down.Sender - end.Trip.Down.Receiver), end.GcrfToLocal * after);
        var level = line.X * line.X + line.Y * line.Y;
        return new(
            Along(end, after), p.Link.Shift(Along(end, after) - Along(start, before)), (line.Y * moved.X - line.X * moved.Y) / level,
            (level * moved.Z - line.Z * (line.X * moved.X + line.Y * moved.Y)) / (line.Dot(line) * Math.Sqrt(level)));

        Vec3 Shift(Reception reception, double at) => column.At(at - reception.Trip.Down.Seconds).Position;

        static double Along(Reception reception, Vec3 shift) =>
            ((reception.Trip.Down.Sender - reception.Trip.Down.Receiver).Unit
                + (reception.Trip.Up.Receiver - reception.Trip.Up.Sender).Unit).Dot(shift) / 2;
    }
}
