using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

/// <remarks>The estimator propagates its own orbit, whatever the source of the true one.</remarks>
[NamedCondition("propagated", "always")]
[NamedCondition("range_used", "use_range = true")]
[NamedCondition("doppler_used", "use_doppler = true")]
[NamedCondition("angles_used", "use_angles = true")]
internal sealed record TrackingOdParameters : TrackingParameters
{
    private static readonly Dictionary<string, Corrections> Words = Enum.GetValues<Corrections>()
        .ToDictionary(value => Names.Kebab(value.ToString()));

    [Parameter("Corrections that the estimator leaves out, with commas between: "
        + "none, light-time, shapiro, troposphere, refraction, ionosphere, plasma, antenna, transponder, all")]
    public string Ignore { get; init; } = "none";

    [Parameter("Whether the estimator uses range")] public bool UseRange { get; init; } = true;

    [Parameter("Whether it uses Doppler")] public bool UseDoppler { get; init; } = true;

    [Parameter("Whether it uses azimuth and elevation")] public bool UseAngles { get; init; } = true;

    [Parameter("Error of the first guess on each axis. It carries no weight", Unit = "m", Min = 0, Max = 1e7)]
    public double GuessSigmaM { get; init; } = 1000;

    [Parameter("The same for its velocity", Unit = "m/s", Min = 0, Max = 1e3)] public double GuessSigmaMS { get; init; } = 0.1;

    public Corrections Modelled => Ignored.Aggregate(Corrections.All, (kept, correction) => kept & ~correction);

    /// <summary>One for each word of <see cref="Ignore"/>.</summary>
    public IEnumerable<Corrections> Ignored =>
        Ignore.Split([',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries).Select(word =>
            Words.TryGetValue(word.ToLowerInvariant().Replace('_', '-'), out var correction) ? correction
            : throw new ParameterException(
                nameof(Ignore), $"There is no correction {Quote.Of(word)}. {Suggestion.OrList(word, Words.Keys)}"));

    /// <summary>The observables in use, by their place in <see cref="Observables"/>, with their standard deviations.</summary>
    public (int Kind, double Sigma)[] Used => [.. new (bool On, double Sigma)[]
    {
        (UseRange, RangeSigmaM), (UseDoppler, DopplerSigmaHz), (UseAngles, double.DegreesToRadians(AngleSigmaDeg)),
        (UseAngles, double.DegreesToRadians(AngleSigmaDeg)),
    }.Index().Where(kind => kind.Item.On).Select(kind => (kind.Index, kind.Item.Sigma))];
}

internal sealed record TrackingOdResult(
    [property: Output("True error of the position at the start of tracking", Unit = "m", Rounding = 1e-4)] double PositionErrorM,
    [property: Output("True error of the velocity there", Unit = "m/s", Rounding = 1e-8)] double VelocityErrorMS,
    [property: Output("Formal 3-D standard deviation of the position", Unit = "m")] double PositionSigmaM,
    [property: Output("Formal 3-D standard deviation of the velocity", Unit = "m/s")] double VelocitySigmaMS,
    [property: Output("Normalised error squared; its mean is 6 when the models match", Rounding = 3e-3)] double Nees,
    [property: Output("RMS of all residuals over their standard deviations", Rounding = 5e-6)] double ResidualRms,
    [property: Output("RMS of the range residuals", Unit = "m", Rounding = 1e-5)] double? RangeRmsM,
    [property: Output("RMS of the Doppler residuals", Unit = "Hz", Rounding = 1e-7)] double? DopplerRmsHz,
    [property: Output("RMS of the azimuth and elevation residuals", Unit = "deg", Rounding = 3e-11)] double? AngleRmsDeg,
    [property: Output("Gauss-Newton iterations")] int Iterations);

internal sealed record ResidualRow(
    [property: Output("The station")] string Station,
    [property: Output("Time tag, from the start of tracking", Unit = "s")] double TimeS,
    [property: Output("Range, observed less computed", Unit = "m")] double RangeM,
    [property: Output("Doppler, observed less computed", Unit = "Hz")] double DopplerHz,
    [property: Output("Azimuth, observed less computed", Unit = "deg")] double AzimuthDeg,
    [property: Output("Elevation, observed less computed", Unit = "deg")] double ElevationDeg);

/// <summary>Determines the orbit from a run's simulated tracking by batch least squares, and scores it against the truth.</summary>
internal sealed class TrackingOdStudy : Study<TrackingOdParameters, TrackingOdResult>
{
    private static readonly Table<ResidualRow> Residuals = new("residuals", "The residuals of the converged orbit") { ReplayOnly = true };

    public override string Name => "tracking-od";

    public override string Description => "Determines an orbit from simulated tracking, with chosen corrections left out";

    public override IReadOnlyList<Table> Tables => [Residuals];

    // A weakly determined orbit magnifies the last digits of its observations.
    internal override double RoundingShare(object parameters) => 1e-4;

    internal override FileValues FileValues => FileStart.Rule;

    internal override TrackingOdParameters Completed(TrackingOdParameters p, StudyContext context) => FileStart.Coasting(p, context);

    protected override void Validate(TrackingOdParameters p)
    {
        p.ValidateTracking();
        _ = p.Modelled;
        if (p.Used is [] || p.Used.Any(kind => kind.Sigma == 0))
            throw new ParameterException(
                nameof(p.UseRange), "The estimator needs at least one observable, and a sigma above zero for each that it uses.");
    }

    protected override void Check(TrackingOdParameters p, StudyContext context)
    {
        Schedule.Check(p, context);
        IdleSettings.CheckIgnored(p, context);
        CheckCentre(p, Schedule.Of(p, context), context);
    }

    protected override void Simulate(IReadOnlyList<Run<TrackingOdParameters, TrackingOdResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var (p, schedule, z) = (run.Parameters, Schedule.Of(run.Parameters, context), new double[6]);
            var truth = schedule.Truth.At(schedule.Start);
            run.Stream("first guess").FillNormal(z);
            var guess = new GcrfState(truth.Position + new Vec3(z[0], z[1], z[2]) * p.GuessSigmaM,
                truth.Velocity + new Vec3(z[3], z[4], z[5]) * p.GuessSigmaMS);
            var fit = new BatchEstimator(p, schedule, context).Fit(schedule.Observe(run), guess);
            foreach (var (sighting, r) in schedule.Sightings.Zip(context.IsReplay ? fit.Residuals : []))
                run.Add(Residuals,
                    new(sighting.Station.Name, sighting.Time - schedule.Start, r.Range, r.Doppler, double.RadiansToDegrees(r.Azimuth),
                        double.RadiansToDegrees(r.Elevation)));
            run.Complete(Score(p, fit, fit.State.Position - truth.Position, fit.State.Velocity - truth.Velocity));
        }
    }

    private static void CheckCentre(TrackingOdParameters p, Schedule schedule, StudyContext context)
    {
        const double NearM = 10_000e3;
        CentredState start = schedule.Truth.At(schedule.Start);
        var fromMoon = start.About(Centre.Moon, schedule.Sky.Ephemeris, schedule.Truth.Epoch + schedule.Start);
        p.RequireNearCentre(fromMoon);
        if (!p.Body.IsMoon && fromMoon.Position.Norm < NearM)
            context.Warn("The spacecraft starts near the Moon, which the estimator takes for a point mass. Set central_body to moon.");
    }

    private static TrackingOdResult Score(TrackingOdParameters p, OrbitFit fit, Vec3 position, Vec3 velocity)
    {
        var (covariance, used) = (fit.Problem.Covariance(), p.Used);
        return new(
            position.Norm, velocity.Norm, Sigma(0), Sigma(3),
            fit.Problem.NormalisedSquare([position.X, position.Y, position.Z, velocity.X, velocity.Y, velocity.Z]),
            Math.Sqrt(used.Average(kind => MeanSquare(kind.Kind) / (kind.Sigma * kind.Sigma))),
            p.UseRange ? Math.Sqrt(MeanSquare(0)) : null, p.UseDoppler ? Math.Sqrt(MeanSquare(1)) : null,
            p.UseAngles ? double.RadiansToDegrees(Math.Sqrt((MeanSquare(2) + MeanSquare(3)) / 2)) : null, fit.Iterations);

        double Sigma(int first) => Math.Sqrt(Enumerable.Range(first, 3).Sum(i => covariance[i, i]));

        double MeanSquare(int kind) => fit.Residuals.Average(residual => residual[kind] * residual[kind]);
    }
}
