using OrbitGrid.Astro;
using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>
/// The position that one epoch's pseudoranges give by themselves, in the Earth-fixed frame, with a clock for each system.
/// </summary>
/// <param name="ClockS">The receiver's lead.</param>
/// <param name="Dilution">The position's error over a pseudorange's.</param>
/// <param name="Scatter">The standard deviation of a pseudorange that its residuals imply; NaN with none to spare.</param>
internal sealed record PointFix(Vec3 Position, double ClockS, double Dilution, double Scatter)
{
    private const int MostIterations = 15;
    private const double SettledM = 1e-3, GrossM = 100;

    /// <summary>Null if there are too few, or if no position fits them. A grossly wrong one is left out.</summary>
    /// <param name="guess">Null for none.</param>
    public static PointFix? Of(Sighting[] sightings, Vec3? guess)
    {
        var fix = FromGuess(sightings, guess);
        if (fix is not null || guess is not null || sightings is [])
            return fix;

        // A large offset of the receiver's clock makes it seem far away, so the ground below the satellites is tried
        // too.
        return FromGuess(sightings, MeanDirection(sightings) * Earth.Radius);
    }

    private static Vec3 MeanDirection(Sighting[] sightings) =>
        sightings.Aggregate(default(Vec3), (sum, one) => sum + one.Position).Unit;

    private static PointFix? FromGuess(Sighting[] sightings, Vec3? guess)
    {
        var fix = Solve(sightings, guess);
        if (fix is { Scatter: not > GrossM })
            return fix;
        return Enumerable.Range(0, sightings.Length).Select(without => Solve([.. sightings.Where((_, i) => i != without)], guess))
            .Where(one => one?.Scatter < GrossM).MinBy(one => one!.Scatter);
    }

    private static PointFix? Solve(Sighting[] sightings, Vec3? guess)
    {
        var clocks = sightings.Select(one => one.Clock).Distinct().ToList();
        var spare = sightings.Length - 3 - clocks.Count;
        if (spare < 0)
            return null;

        // Above the constellation, the satellites are those beyond the Earth.
        var towards = MeanDirection(sightings);
        var beyond = sightings.Average(one => one.Pseudorange - one.Position.Norm);
        var position = guess ?? (beyond > Earth.Radius ? towards * -beyond : towards * Earth.Radius);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var lines = Array.ConvertAll(sightings, one => (position - one.Position).Unit);
            var problem = new LeastSquares([
                .. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(lines, line => line[axis])),
                .. clocks.Select(clock => Array.ConvertAll(sightings, one => one.Clock == clock ? 1.0 : 0))]);
            if (problem.Undetermined is not null)
                return null;
            var residuals = Array.ConvertAll(sightings, one => one.Excess(position));
            var solution = problem.Solve(residuals);
            var step = new Vec3(solution[0], solution[1], solution[2]);
            position += step;
            if (!(step.Norm < SettledM))
                continue;
            var covariance = problem.Covariance();
            return new(position, solution[3] / Light.Speed, Math.Sqrt(covariance[0, 0] + covariance[1, 1] + covariance[2, 2]),
                spare == 0 ? double.NaN : Math.Sqrt(residuals.Sum(residual => residual * residual) / spare));
        }

        return null;
    }
}
