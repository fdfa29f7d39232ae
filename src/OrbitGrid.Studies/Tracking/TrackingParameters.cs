using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Tracking;

internal enum TrajectorySource { State, Elements, Oem, Spk, Tli }

/// <remarks>An OEM counts as propagated, since the forces bridge its wide gaps.</remarks>
[NamedCondition("own_epoch", "oem_file = unset and spk_file = unset")]
[NamedCondition("own_start", "trajectory = state|unset and own_epoch")]
[NamedCondition("elements_used", "trajectory = elements")]
[NamedCondition("propagated", "trajectory != tli and spk_file = unset")]
internal record TrackingParameters : LinkParameters
{
    public const int MaxEpochs = 200_000;

    private static readonly TrackingParameters Defaults = new();
    private static readonly Epoch KoreasatEpoch = Epoch.Parse("1989-06-04T03:35:40");

    private static readonly string[] ElementNames =
    [
        "semi_major_axis_km", "eccentricity", "inclination_deg", "raan_deg", "argument_of_perigee_deg",
        "mean_anomaly_deg",
    ];

    [Parameter("The flight: from x_m and its fellows or orbit_file, from elements, from oem_file or spk_file, "
        + "or a transfer that tli solves. Unset, whichever of the first four is given, else state")]
    public TrajectorySource? Trajectory { get; init; }

    [Parameter("A CCSDS OEM, which brings its own epoch")] public DataFile? OemFile { get; init; }

    [Parameter("An SPK kernel, which does too")] public DataFile? SpkFile { get; init; }

    [Parameter("The NAIF number of its body. Unset, its only spacecraft", When = "spk_file != unset")]
    public int? SpkBody { get; init; }

    [Parameter("Semi-major axis; the elements' defaults are Koreasat's, of 1989-06-04T03:35:40", Unit = "km", Min = 1738, Max = 1e6,
        When = "trajectory = elements", Implies = "trajectory = elements")]
    public double SemiMajorAxisKm { get; init; } = 42164.55;

    [Parameter("Eccentricity", Min = 0, Max = 0.999, When = "trajectory = elements", Implies = "trajectory = elements")]
    public double Eccentricity { get; init; } = 0.0001371;

    [Parameter("Inclination; for tli, of the parking orbit", Unit = "deg", Min = 0, Max = 175,
        When = "trajectory = elements|tli", Implies = "trajectory = elements")]
    public double InclinationDeg { get; init; } = 0.1;

    [Parameter("Right ascension of the ascending node; tli chooses its own", Unit = "deg", Min = -360, Max = 360,
        When = "trajectory = elements", Implies = "trajectory = elements")]
    public double RaanDeg { get; init; } = 81.91047;

    [Parameter("Argument of perigee", Unit = "deg", Min = -360, Max = 360,
        When = "trajectory = elements", Implies = "trajectory = elements")]
    public double ArgumentOfPerigeeDeg { get; init; } = 143.3117;

    [Parameter("Mean anomaly", Unit = "deg", Min = -360, Max = 360, When = "trajectory = elements", Implies = "trajectory = elements")]
    public double MeanAnomalyDeg { get; init; } = 191.261;

    [Parameter("When tracking starts, from the trajectory's start", Unit = "s", Min = 0, Max = 1e8)] public double StartS { get; init; }

    [Parameter("How long it lasts. Unset, to the end of a file or a transfer, or else a day", Unit = "s", Above = 0, Max = 1e8)]
    public double? DurationS { get; init; }

    [Parameter("Time between observations", Unit = "s", Min = 0.01, Max = 1e6)] public double IntervalS { get; init; } = 600;

    [Parameter("Names, with commas between: DSS-14, 24, 27, 34, 43, 54, 63, Daejeon, or those of stations_file. "
        + "Unset, all of that file, or else DSS-34")]
    public string? Stations { get; init; }

    [Parameter("Whether the stations move with the solid Earth's tide")] public bool StationTides { get; init; }

    [Parameter("Lowest unrefracted elevation that is tracked", Unit = "deg", Min = 0, Max = 89)]
    public double ElevationMaskDeg { get; init; } = 5;

    [Parameter("Whether the Moon blocks the signal")] public bool Occultation { get; init; } = true;

    [Parameter("Doppler count, which ends at the observation's time", Unit = "s", Min = 0.01, Max = 3600)]
    public double CountTimeS { get; init; } = 10;

    [Parameter("Range noise", Unit = "m", Min = 0, Max = 1e6, When = "range_used")]
    public double RangeSigmaM { get; init; } = 2;

    [Parameter("Doppler noise", Unit = "Hz", Min = 0, Max = 1e3, When = "doppler_used")]
    public double DopplerSigmaHz { get; init; } = 0.005;

    [Parameter("Noise of azimuth and of elevation", Unit = "deg", Min = 0, Max = 10, When = "angles_used")]
    public double AngleSigmaDeg { get; init; } = 0.01;

    [Parameter("Range bias", Unit = "m", Min = -1e6, Max = 1e6, When = "range_used")]
    public double RangeBiasM { get; init; }

    [Parameter("Doppler bias", Unit = "Hz", Min = -1e3, Max = 1e3, When = "doppler_used")]
    public double DopplerBiasHz { get; init; }

    [Parameter("Azimuth bias", Unit = "deg", Min = -10, Max = 10, When = "angles_used")]
    public double AzimuthBiasDeg { get; init; }

    [Parameter("Elevation bias", Unit = "deg", Min = -10, Max = 10, When = "angles_used")]
    public double ElevationBiasDeg { get; init; }

    [Parameter("An observation is really made this long after its time tag", Unit = "s", Min = -10, Max = 10)]
    public double TimeBiasS { get; init; }

    public TrajectorySource Source =>
        Trajectory ?? (OemFile is not null ? TrajectorySource.Oem : SpkFile is not null ? TrajectorySource.Spk : TrajectorySource.State);

    public override bool StartsFromFile => Source == TrajectorySource.State && base.StartsFromFile;

    public override bool StartsFromLongitude => Source == TrajectorySource.State && base.StartsFromLongitude;

    public override bool UsesForces => Source is TrajectorySource.State or TrajectorySource.Elements;

    public override bool StartsFromState => Source == TrajectorySource.State && base.StartsFromState;

    public override KeplerElements? Elements => Source == TrajectorySource.Elements
        ? InDegrees(SemiMajorAxisKm, Eccentricity, InclinationDeg, RaanDeg, ArgumentOfPerigeeDeg, MeanAnomalyDeg)
        : null;

    /// <summary>These values without those of a derived record, as the key of their observations.</summary>
    internal TrackingParameters Tracking => new(this);

    public (int Numerator, int Denominator) Turnaround => TurnaroundOf(Media.FrequencyHz, DownlinkBand);

    public DopplerLink Link => new(Media.FrequencyHz, (double)Turnaround.Numerator / Turnaround.Denominator, CountTimeS);

    /// <summary>
    /// A warning if default elements, which are Koreasat's, are used where they do not belong; else null.
    /// </summary>
    public string? DefaultOrbitWarning => Source switch
    {
        TrajectorySource.Elements when HasDefaultSlot
            && Math.Abs(Epoch - KoreasatEpoch) > DefaultSpacecraft.SameSlotS =>
            "The elements are the defaults, which are Koreasat's at 1989-06-04T03:35:40. "
                + "At another epoch they lie over another longitude. "
                + "Start from geostationary_longitude_deg, or give elements that belong to the epoch.",
        TrajectorySource.Tli when InclinationDeg == Defaults.InclinationDeg =>
            $"inclination_deg is the default, a geostationary satellite's {InclinationDeg}, "
                + "so the transfer leaves from an equatorial parking orbit. Set inclination_deg.",
        _ => null,
    };

    private bool HasDefaultSize => !Body.IsMoon && Math.Abs(SemiMajorAxisKm - Defaults.SemiMajorAxisKm) < 100;

    private bool HasDefaultSlot => HasDefaultSize
        && RaanDeg == Defaults.RaanDeg
        && ArgumentOfPerigeeDeg == Defaults.ArgumentOfPerigeeDeg
        && MeanAnomalyDeg == Defaults.MeanAnomalyDeg;

    /// <summary>A warning if the state or the elements are given in part and completed by default; else null.</summary>
    /// <param name="given">The names of the parameters that the campaign sets or disperses.</param>
    public string? PartialStartWarning(IReadOnlySet<string> given)
    {
        if (Source != TrajectorySource.Elements)
            return DefaultSpacecraft.PartialStateWarning(this, given);

        // At Koreasat's epoch this is a variation of its orbit. At another, DefaultOrbitWarning covers its slot.
        var isKoreasat = HasDefaultSize && Math.Abs(Epoch - KoreasatEpoch) <= DefaultSpacecraft.SameSlotS;
        var borrowed = ElementNames.Except(given).ToList();
        if (isKoreasat || HasDefaultSlot || borrowed is [])
            return null;
        return "The elements are given only in part. The default elements, which are those of the satellite Koreasat, "
            + $"supply {string.Join(", ", borrowed)}. Give all six elements.";
    }

    public void ValidateTracking()
    {
        Validate();
        Refuse(Source == TrajectorySource.Elements && 1e3 * SemiMajorAxisKm <= Body.Radius, nameof(SemiMajorAxisKm),
            "This orbit lies inside the Earth. The axis counts from the centre; for a lunar orbit, set central_body to moon.");
        if (OemFile is null == (Source == TrajectorySource.Oem))
            throw new ParameterException(nameof(Trajectory), "trajectory: oem and oem_file go together. Give both, or neither.");
        if (SpkFile is null == (Source == TrajectorySource.Spk) || (SpkFile is null && SpkBody is not null))
            throw new ParameterException(nameof(SpkFile), "trajectory: spk, spk_file and any spk_body go together, and not with oem_file.");
    }

    /// <summary>The optimiser of a lunar transfer stops within a tolerance, so a last digit moves the whole flight by metres.</summary>
    public double RoundingShare => Trajectory == TrajectorySource.Tli ? 1e-4 : 1e-9;
}
