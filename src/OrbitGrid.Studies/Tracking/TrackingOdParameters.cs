using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

internal enum OmittedForce { None, ThirdBodies, Radiation, Drag, SolidTides, OceanTides, Relativity, Planets, Burns }

/// <remarks>The estimator propagates its own orbit, whatever the source of the true one.</remarks>
[NamedCondition("propagated", "always")]
[NamedCondition("range_used", "use_range = true")]
[NamedCondition("doppler_used", "use_doppler = true")]
[NamedCondition("angles_used", "use_angles = true")]
internal sealed record TrackingOdParameters : TrackingParameters
{
    [Parameter("Error of the first guess on each axis. It carries no weight", Unit = "m", Min = 0, Max = 1e7)]
    public double GuessSigmaM { get; init; } = 1000;

    [Parameter("The same for its velocity", Unit = "m/s", Min = 0, Max = 1e3)] public double GuessSigmaMS { get; init; } = 0.1;

    [Parameter("The estimator's gravity field. Unset, like the three below, it has the true one")]
    public DataFile? ModelGravityFile { get; init; }

    [Parameter("Its degree", Min = 0, Max = GravityField.DegreeLimit)] public int? ModelGravityDegree { get; init; }

    [Parameter("Its drag coefficient", Above = 0, Max = 100, When = "dragged")] public double? ModelDragCoefficient { get; init; }

    [Parameter("Its reflectivity", Min = 0, Max = 5, When = "srp_area_m2 != 0")] public double? ModelReflectivity { get; init; }

    [Parameter("Forces that it leaves out, with commas between: "
        + "none, third-bodies, radiation, drag, solid-tides, ocean-tides, relativity, planets, burns")]
    public string IgnoreForces { get; init; } = "none";

    [ParameterGroup] public EstimatorParameters Estimator { get; init; } = new();

    public override bool UsesForces => true;

    public List<OmittedForce> Omitted => WordList<OmittedForce>.Read(IgnoreForces, nameof(IgnoreForces), "force");

    /// <summary>Of the quantities in use.</summary>
    public Dictionary<Quantity, Noise> Noise => new Dictionary<Quantity, Noise>
    {
        [Quantity.Range] = new(RangeSigmaM),
        [Quantity.Doppler] = new(DopplerSigmaHz),
        [Quantity.Angle] = new(double.DegreesToRadians(AngleSigmaDeg)),
    }.Where(entry => Estimator.Uses(entry.Key)).ToDictionary();

    /// <summary>
    /// The spacecraft as the estimator has it. It knows the model of the air, and not how far the true air departs from it.
    /// </summary>
    public TrackingOdParameters Model() => Omitted.Aggregate(
        this with
        {
            GravityFile = ModelGravityFile ?? GravityFile,
            GravityDegree = ModelGravityDegree ?? GravityDegree,
            DragCoefficient = ModelDragCoefficient ?? DragCoefficient,
            Reflectivity = ModelReflectivity ?? Reflectivity,
            DensityScale = 1,
        },
        (model, force) => model.Without(force));

    public TrackingOdParameters Without(OmittedForce force) => force switch
    {
        OmittedForce.ThirdBodies => this with { ThirdBodies = false },
        OmittedForce.Radiation => this with { SrpAreaM2 = 0 },
        OmittedForce.Drag when DragAreaM2 > 0 => this with { DragAreaM2 = 0 },
        OmittedForce.SolidTides => this with { SolidTides = false },
        OmittedForce.OceanTides => this with { OceanTideFile = null },
        OmittedForce.Relativity => this with { Relativity = false },
        OmittedForce.Planets => this with { Planets = false },
        OmittedForce.Burns => this with { BurnsFile = null },
        _ => this,
    };
}
