using OrbitGrid.Astro.Atmosphere;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Orbit;

/// <summary>All that one flight needs. Flights can share a register when they share the forces and the method.</summary>
internal sealed record Sortie(ForceModel Forces, IntegrationMethod Method, FlightPlan Plan);

/// <summary>Turns parameters, and a run's random draws, into a flight.</summary>
internal static class Planner
{
    // A correlation may be changed by this much to undo the rounding of a printed covariance.
    private const double MostMended = 1e-3;

    // Under a small field and a looser tolerance, the multistep method's error is many times that of Runge-Kutta.
    private const double LoosestMultistepM = 1e-5;

    /// <param name="run">Null for a flight without a random error.</param>
    public static Sortie Of(OrbitParameters p, Run? run, StudyContext context)
    {
        var forces = p.Forces(p.DurationS, context);
        var start = p.Start(forces, context);
        p.RequireNearCentre(start);
        if (p.PositionOffset != default || p.VelocityOffset != default)
            start += new StateChange(start.OrbitAxes.TransposeTimes(p.PositionOffset), start.OrbitAxes.TransposeTimes(p.VelocityOffset));
        if (CovarianceFactor(p, context) is { } factor && run is not null)
            start += Drawn(factor, p.CovarianceScale, run);
        var burns = BurnSchedule.Planned(p, context);
        var plan = new FlightPlan(p.Craft(p.DurationS, context), start, p.DurationS)
        {
            Burns = run is null ? burns : BurnSchedule.Executed(burns, p, run, context),
            ToleranceM = p.ToleranceM,
            ReentryHeightM = 1e3 * p.ReentryHeightKm,
        };
        RequireAloft(p, forces, plan);
        return new(forces, MethodOf(p), plan);
    }

    /// <summary>Whether a run of these parameters draws random numbers of its own.</summary>
    public static bool IsRandom(OrbitParameters p, StudyContext context) => p.HasBurnErrors || CovarianceFactor(p, context) is not null;

    private static void RequireAloft(OrbitParameters p, ForceModel forces, FlightPlan plan)
    {
        var blamed = p.Elements is not null ? nameof(p.SemiMajorAxisKm) : p.StartsFromFile ? nameof(p.OrbitFile) : nameof(p.XM);
        var (_, position, velocity) = plan.Start;
        if (double.IsNaN(position.Norm + velocity.Norm))
            throw new ParameterException(blamed, "The start moves straight up or down, so it has no along-track axis for an offset.");
        if (position.Norm <= p.Body.Radius)
            throw new ParameterException(blamed, $"The start lies {p.Body.Radius - position.Norm:0.#} m inside {p.Body}. Raise it.");
        if (plan.Craft.DragArea > 0 && Geodesy.Height<Lanes1>(forces.Sky.Rotation(p.Epoch).GcrfToItrf * position)[0] <= plan.ReentryHeightM)
            throw new ParameterException(
                nameof(p.ReentryHeightKm), "The start lies below reentry_height_km. Raise the one, or lower the other.");
    }

    private static IntegrationMethod MethodOf(OrbitParameters p) => p.Integrator switch
    {
        OrbitIntegrator.Rk56 => RungeKuttaMethod.Fehlberg56,
        OrbitIntegrator.Multistep => IntegrationMethod.Multistep,
        OrbitIntegrator.Auto when p.ToleranceM <= LoosestMultistepM => IntegrationMethod.Multistep,
        _ => RungeKuttaMethod.DormandPrince853,
    };

    private static double[][]? CovarianceFactor(OrbitParameters p, StudyContext context)
    {
        if (p.CovarianceScale == 0 || FileStart.Source(p, context) is not { } source)
            return null;
        if (source.CovarianceAt(p.Epoch) is not { } covariance)
        {
            if (p.CovarianceScale != 1)
                context.Warn($"covariance_scale has no effect, since {p.OrbitFile} has no covariance at the epoch. Remove it.");
            return null;
        }

        context.Warn(
            $"Each run's start is drawn from the covariance in {p.OrbitFile}. Set covariance_scale to 0 to fly its state as it is.");
        return context.Shared((Source: source, p.Epoch), _ => Factored(covariance, p));
    }

    private static double[][] Factored(double[,] covariance, OrbitParameters p)
    {
        var axes = Enumerable.Range(0, 6).ToArray();
        var sigmas = Array.ConvertAll(axes, i => Math.Sqrt(covariance[i, i]));
        var (factor, change) = CorrelationFactor.Of(Array.ConvertAll(axes, i => Array.ConvertAll(axes, j => Correlation(i, j))));
        return change <= MostMended && !sigmas.Any(double.IsNaN)
            ? [.. factor.Select((row, i) => Array.ConvertAll(row, entry => entry * sigmas[i]))]
            : throw new ParameterException(nameof(p.OrbitFile), $"The covariance in {p.OrbitFile} is not positive definite, by more than "
                + "rounding explains. Correct it, or set covariance_scale to 0 to fly without it.");

        double Correlation(int i, int j) => i == j ? 1 : covariance[i, j] == 0 ? 0 : covariance[i, j] / (sigmas[i] * sigmas[j]);
    }

    private static StateChange Drawn(double[][] factor, double scale, Run run)
    {
        var z = new double[6];
        run.Stream("covariance").FillNormal(z);
        var x = Array.ConvertAll(factor, row => scale * row.Zip(z, (entry, normal) => entry * normal).Sum());
        return new(new Vec3(x[0], x[1], x[2]), new Vec3(x[3], x[4], x[5]));
    }
}
