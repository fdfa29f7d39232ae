using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Grace;

internal enum Observable { RangeRate, Range }

internal enum BodyAxis { AlongTrack, CrossTrack, Radial }

internal enum ErrorSource
{
    Oscillator, SystemNoise, Multipath, TimeTag, AccelerometerScale, AccelerometerBias, Misalignment, AccelerometerNoise, CentreOfMass,
    StarCamera, Gps,
}

/// <summary>The defaults are the scenario of Kim (2005), where it states them.</summary>
internal sealed record GraceParameters : EarthParameters
{
    /// <summary>Seconds between ranging and accelerometer samples. GPS has every third.</summary>
    public const double Interval = 10;

    [Parameter("Highest degree and order, of the truth and of the estimate", Min = 2, Max = 180)]
    public int Degree { get; init; } = 120;

    [Parameter("Length of the mission", Unit = "days", Min = 0.125, Max = 92)]
    public double Days { get; init; } = 30;

    [Parameter("Start of the mission")]
    public Epoch Epoch { get; init; } = Epoch.FromMjd(53371, 0, 0, TimeScale.Utc);

    [Parameter("Mean semi-major axis less the equatorial radius", Unit = "km", Min = 160, Max = 2000)]
    public double AltitudeKm { get; init; } = 448;

    [Parameter("Distance between the satellites", Unit = "km", Min = 10, Max = 1000)]
    public double SeparationKm { get; init; } = 239;

    [Parameter("Inclination", Unit = "deg", Min = 0, Max = 180)]
    public double InclinationDeg { get; init; } = 88.5;

    [Parameter("Eccentricity", Min = 0, Max = 0.02)]
    public double Eccentricity { get; init; } = 0.001;

    [Parameter("Right ascension of the ascending node, which sets the angle to the Sun", Unit = "deg", Min = -360, Max = 360)]
    public double RaanDeg { get; init; } = 315;

    [Parameter("Mass of each satellite", Unit = "kg", Min = 1, When = "area_m2 != 0")]
    public double MassKg { get; init; } = 480;

    [Parameter("Cross-section for drag and radiation", Unit = "m2", Min = 0, Max = 100)]
    public double AreaM2 { get; init; } = 1;

    [Parameter("Pointing jitter about each axis", Unit = "mrad", Min = 0, Max = 10, When = "noise = true")]
    public double JitterMrad { get; init; } = 0.3;

    [Parameter("Whether there are instrument errors at all")]
    public bool Noise { get; init; } = true;

    [Parameter("Switches on this error alone, whatever the switches below say", When = "noise = true")]
    public ErrorSource? Only { get; init; }

    [Parameter("Switch: oscillator noise", When = "noise = true and only = unset")]
    public bool Oscillator { get; init; } = true;

    [Parameter("Flicker floor of each oscillator's Allan deviation", Min = 0, Max = 1e-9,
        When = "noise = true and (only = unset and oscillator = true or only = oscillator)")]
    public double AllanDeviation { get; init; } = 2e-13;

    [Parameter("Switch: ranging system noise", When = "noise = true and only = unset")]
    public bool SystemNoise { get; init; } = true;

    [Parameter("Its white level at 230 km; it grows in proportion to distance", Unit = "um/sqrt(Hz)", Above = 0, Max = 1e4)]
    public double SystemNoiseUm { get; init; } = 1;

    [Parameter("Switch: multipath", When = "noise = true and only = unset")]
    public bool Multipath { get; init; } = true;

    [Parameter("Range error for each satellite's pointing error", Unit = "um/mrad", Min = 0, Max = 1e3,
        When = "noise = true and (only = unset and multipath = true or only = multipath) and jitter_mrad != 0")]
    public double MultipathUmMrad { get; init; } = 3;

    [Parameter("Switch: time-tag error", When = "noise = true and only = unset")]
    public bool TimeTag { get; init; }

    [Parameter("White error of the relative time tag; 200 ps make 1 um", Unit = "ps", Min = 0, Max = 1e6,
        When = "noise = true and (only = unset and time_tag = true or only = time-tag)", Implies = "time_tag = true")]
    public double TimeTagPs { get; init; } = 150;

    [Parameter("Switch: accelerometer scale error", When = "noise = true and only = unset")]
    public bool AccelerometerScale { get; init; } = true;

    [Parameter("Its standard deviation on each axis, as a fraction", Min = 0, Max = 0.05,
        When = "noise = true and (only = unset and accelerometer_scale = true or only = accelerometer-scale)")]
    public double ScaleSigma { get; init; } = 0.002;

    [Parameter("Switch: accelerometer bias", When = "noise = true and only = unset")]
    public bool AccelerometerBias { get; init; } = true;

    [Parameter("Its standard deviation on each axis", Unit = "m/s2", Min = 0, Max = 1e-5,
        When = "noise = true and (only = unset and accelerometer_bias = true or only = accelerometer-bias)")]
    public double BiasSigmaMS2 { get; init; } = 1e-6;

    [Parameter("Switch: accelerometer misalignment", When = "noise = true and only = unset")]
    public bool Misalignment { get; init; } = true;

    [Parameter("Its standard deviation about each axis", Unit = "mrad", Min = 0, Max = 50,
        When = "noise = true and (only = unset and misalignment = true or only = misalignment)")]
    public double MisalignmentMrad { get; init; } = 0.3;

    [Parameter("Switch: coloured accelerometer noise", When = "noise = true and only = unset")]
    public bool AccelerometerNoise { get; init; } = true;

    [Parameter("Its floor on the two sensitive axes; the third has ten times as much", Unit = "m/s2/sqrt(Hz)", Min = 0, Max = 1e-7,
        When = "noise = true and (only = unset and accelerometer_noise = true or only = accelerometer-noise)")]
    public double AccelerometerNoiseMS2 { get; init; } = 1e-10;

    [Parameter("Where the accelerometer's less sensitive axis points",
        When = "noise = true and (only = unset and accelerometer_noise = true or only = accelerometer-noise)")]
    public BodyAxis LessSensitiveAxis { get; init; } = BodyAxis.CrossTrack;

    [Parameter("Switch: centre-of-mass offset", When = "noise = true and only = unset")]
    public bool CentreOfMass { get; init; } = true;

    [Parameter("Its standard deviation on each axis", Unit = "mm", Min = 0, Max = 100,
        When = "noise = true and (only = unset and centre_of_mass = true or only = centre-of-mass)")]
    public double CentreOfMassMm { get; init; } = 0.05;

    [Parameter("Switch: star camera noise", When = "noise = true and only = unset")]
    public bool StarCamera { get; init; } = true;

    [Parameter("Its noise at 2 Hz across the boresight; about the boresight it is eight times as much", Unit = "urad", Min = 0, Max = 1e4,
        When = "noise = true and (only = unset and star_camera = true or only = star-camera)")]
    public double StarCameraUrad { get; init; } = 10;

    [Parameter("Switch: GPS noise", When = "noise = true and only = unset")]
    public bool Gps { get; init; } = true;

    [Parameter("White noise of GPS positions on each axis; also their first weight", Unit = "m", Min = 1e-4, Max = 10)]
    public double GpsSigmaM { get; init; } = 0.01;

    [Parameter("What the ranging system delivers")]
    public Observable Observable { get; init; }

    [Parameter("Error of the starting field, as a multiple of an uncertainty like EGM96's", Min = 0, Max = 10)]
    public double CloneScale { get; init; } = 1;

    [Parameter("Longest arc", Unit = "h", Min = 3, Max = 48)]
    public double ArcH { get; init; } = 24;

    [Parameter("GPS positions enter as means over about this long", Unit = "s", Min = 30, Max = 1000)]
    public double GpsAverageS { get; init; } = 960;

    [Parameter("Below this frequency the estimator takes range noise to rise as 1/f^2; 0 weights all frequencies alike, as the paper does",
        Unit = "Hz", Min = 0, Max = 0.02)]
    public double DecorrelationHz { get; init; } = 0.007;

    [Parameter("Whether the weights of ranging and GPS are estimated from their residuals", When = "noise = true")]
    public bool VarianceComponents { get; init; } = true;

    [Parameter("About how wide a tile of the normal matrix is; 7500 takes 450 MB. It changes at most the last digits",
        Min = 1, Max = 40_000)]
    public int TileColumns { get; init; } = 7500;

    [Parameter("Arcs in one unit of accumulation; unset, up to ten. It changes only the last digits", Min = 1, Max = 1000)]
    public int? ArcsPerUnit { get; init; }

    public int Arcs => (int)Math.Ceiling(Days * 24 / ArcH - 1e-9);

    /// <summary>Intervals in an arc. Its last sample is the first of the next.</summary>
    public int ArcIntervals => (int)Math.Round(Days * Epoch.SecondsPerDay / Interval / Arcs);

    public bool Has(ErrorSource source) => Noise && (Only is { } only ? only == source : source switch
    {
        ErrorSource.Oscillator => Oscillator,
        ErrorSource.SystemNoise => SystemNoise,
        ErrorSource.Multipath => Multipath,
        ErrorSource.TimeTag => TimeTag,
        ErrorSource.AccelerometerScale => AccelerometerScale,
        ErrorSource.AccelerometerBias => AccelerometerBias,
        ErrorSource.Misalignment => Misalignment,
        ErrorSource.AccelerometerNoise => AccelerometerNoise,
        ErrorSource.CentreOfMass => CentreOfMass,
        ErrorSource.StarCamera => StarCamera,
        _ => Gps,
    });
}
