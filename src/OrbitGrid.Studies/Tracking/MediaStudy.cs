using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Figures;

namespace OrbitGrid.Studies.Tracking;

internal sealed record SightlineParameters
{
    [Parameter("Unrefracted elevation", Unit = "deg", Min = 0, Max = 90, When = "troposphere != none or ionosphere != none")]
    public double ElevationDeg { get; init; } = 5;

    [Parameter("Distance to the target", Unit = "m", Min = 1, Max = 1e14, When = "troposphere != none or ionosphere = chapman")]
    public double RangeM { get; init; } = 4e8;

    [Parameter("Height of the station", Unit = "m", Min = -500, Max = 10_000, When = "troposphere = exponential or ionosphere = chapman")]
    public double StationHeightM { get; init; }

    [Parameter("Rate of the elevation, for the rate outputs", Unit = "deg/s", Min = -10, Max = 10,
        When = "troposphere = exponential or ionosphere = chapman")]
    public double ElevationRateDegS { get; init; }

    [Parameter("Rate of the range, for the rate outputs", Unit = "m/s", Min = -1e5, Max = 1e5,
        When = "troposphere = exponential or ionosphere = chapman")]
    public double RangeRateMS { get; init; }

    [Parameter("Latitude of the station; the default is DSS-27", Unit = "deg", Min = -70, Max = 70, When = "ionosphere = klobuchar")]
    public double LatitudeDeg { get; init; } = 35.238272;

    [Parameter("Its east longitude", Unit = "deg", Min = -360, Max = 360, When = "ionosphere = klobuchar")]
    public double LongitudeDeg { get; init; } = -116.77665;

    [Parameter("Azimuth", Unit = "deg", Min = -360, Max = 360, When = "ionosphere = klobuchar")]
    public double AzimuthDeg { get; init; } = 180;

    [Parameter("Universal time; the default is the station's daily peak", Unit = "h", Min = 0, Max = 24, When = "ionosphere = klobuchar")]
    public double UtH { get; init; } = 21.785;

    [ParameterGroup] public MediaParameters Media { get; init; } = new();
}

internal sealed record MediaResult(
    [property: Output("One-way tropospheric delay", Unit = "m")] double TroposphereM,
    [property: Output("What the troposphere adds to the elevation", Unit = "deg")] double RefractionDeg,
    [property: Output("One-way ionospheric group delay", Unit = "m")] double IonosphereM,
    [property: Output("What the ionosphere adds to the elevation; klobuchar has none", Unit = "deg")] double IonosphereRefractionDeg,
    [property: Output("Both delays", Unit = "m")] double TotalM,
    [property: Output("Both refractions", Unit = "deg")] double TotalRefractionDeg,
    [property: Output("What exponential adds to the range rate", Unit = "m/s")] double? TroposphereRateMS,
    [property: Output("What chapman adds to a range rate from Doppler: the negative of its group delay's rate", Unit = "m/s")]
    double? IonosphereRateMS);

/// <summary>The corrections along one line of sight, for sweeps like those of Kim, Kim and Kim (1995).</summary>
internal sealed class MediaStudy : Study<SightlineParameters, MediaResult>, INoiselessStudy
{
    public const string LowElevationWarning =
        "Below 5 degrees the models lose accuracy: the tropospheric delay is 0.5 m too long at 3 degrees.";

    public override string Name => "media";

    public override string Description => "Tropospheric and ionospheric delay and refraction along one line of sight";

    internal override IReadOnlyList<Figure> Figures =>
    [
        new Headline("total_m", "total_refraction_deg"),
        new TrendFigure("Delay against elevation", "elevation_deg", "total_m"),
        new TrendFigure("Refraction against elevation", "elevation_deg", "total_refraction_deg"),
    ];

    protected override void Check(SightlineParameters p, StudyContext context)
    {
        if (p.ElevationDeg < 5)
            context.Warn(LowElevationWarning);
        var height = MediaLimits.TargetHeight(p.StationHeightM, double.DegreesToRadians(p.ElevationDeg), p.RangeM);
        foreach (var warning in MediaLimits.OfSignal(p.Media, p.Media.FrequencyHz, height))
            context.Warn(warning);
    }

    protected override void Simulate(IReadOnlyList<Run<SightlineParameters, MediaResult>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var (p, media) = (run.Parameters, run.Parameters.Media);

            // A dispersion can take a run outside the models' range although its case is within.
            Check(p, context);
            var line = new Sightline(p.StationHeightM, double.DegreesToRadians(p.ElevationDeg), p.RangeM,
                double.DegreesToRadians(p.ElevationRateDegS), p.RangeRateMS);
            var air = media.ThroughTroposphere(line, media.Weather, media.FrequencyHz);
            var electrons = media.ThroughIonosphere(
                line, Site.FromDegrees(p.LatitudeDeg, p.LongitudeDeg, p.StationHeightM), double.DegreesToRadians(p.AzimuthDeg), p.UtH,
                media.FrequencyHz);
            run.Complete(new(
                air.Delay, double.RadiansToDegrees(air.Bending), electrons.Delay, double.RadiansToDegrees(electrons.Bending),
                air.Delay + electrons.Delay, double.RadiansToDegrees(air.Bending + electrons.Bending),
                media.Troposphere == TroposphereModel.Exponential ? air.DelayRate : null,
                media.Ionosphere == IonosphereModel.Chapman ? -electrons.DelayRate : null));
        }
    }
}
