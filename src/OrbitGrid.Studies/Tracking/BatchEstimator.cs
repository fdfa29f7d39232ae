using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.Tracking;

internal sealed record OrbitFit(GcrfState State, LeastSquares Problem, Observables[] Residuals, int Iterations);

/// <summary>Gauss-Newton iteration on the state at the start of tracking. It is told of no bias, and has no prior.</summary>
internal sealed class BatchEstimator(TrackingOdParameters p, Schedule schedule, StudyContext context)
{
    private const int MaxIterations = 25;

    // A step of under a twentieth of a standard deviation is the last.
    private const double ConvergedSquare = 0.0025;

    private readonly MeasurementModel _model = new(p, schedule.Network, schedule.Sky, p.Modelled);
    private readonly ForceModel _forces = (p with { Epoch = schedule.Truth.Epoch + schedule.Start })
        .Forces(schedule.End - schedule.Start, context);

    public OrbitFit Fit(Observables[] observed, GcrfState state)
    {
        var used = p.Used;
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            var (computed, partials) = Linearise(state);
            var residuals = observed.Zip(computed, (o, c) =>
                new Observables(o.Range - c.Range, o.Doppler - c.Doppler, Math.IEEERemainder(o.Azimuth - c.Azimuth, Math.Tau),
                    o.Elevation - c.Elevation)).ToArray();
            var problem = new LeastSquares(Array.ConvertAll(partials, Weighted));
            if (problem.Undetermined is not null
                || (iteration == 1 && Math.Sqrt(Enumerable.Range(0, 3).Sum(i => problem.Covariance()[i, i])) > state.Position.Norm / 10))
            {
                throw new RunFailedException($"The orbit is unobservable from these {observed.Length} observations. " +
                    "Track for longer, add a station, or use more observables.");
            }

            var step = problem.Solve(Weighted(residuals));
            state = new(state.Position + new Vec3(step[0], step[1], step[2]), state.Velocity + new Vec3(step[3], step[4], step[5]));
            if (problem.NormalisedSquare(step) < ConvergedSquare)
                return new(state, problem, residuals, iteration);
        }

        throw Diverged();

        double[] Weighted(Observables[] rows) => [.. used.SelectMany(kind => rows.Select(row => row[kind.Kind] / kind.Sigma))];
    }

    /// <summary>
    /// The computed observations, and for each component of the state their partials, which leave out those of the corrections.
    /// </summary>
    public (Observables[] Computed, Observables[][] Partials) Linearise(GcrfState state)
    {
        var span = schedule.End - schedule.Start;
        var flown =
            Propagation.Follow(_forces, schedule.Truth.Epoch + schedule.Start, state, p.AreaPerMass, span, true, context.Cancellation);
        if (flown[0].End < span)
            throw Diverged();
        var measured = schedule.Sightings.Select(sighting => (Time: sighting.Time - schedule.Start, sighting.Station))
            .Select(at => (at.Time, Measurement: _model.Measure(at.Station, flown[0], at.Time))).ToArray();
        return ([.. measured.Select(at => at.Measurement.Values)],
            [.. flown[1..].Select(column => Array.ConvertAll(measured, at => Partials(at.Measurement, at.Time, column)))]);
    }

    private static RunFailedException Diverged() =>
        new("The orbit determination does not converge. Lower guess_sigma_m and guess_sigma_m_s, or track for longer.");

    private Observables Partials(Measurement measurement, double time, Trajectory column)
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
