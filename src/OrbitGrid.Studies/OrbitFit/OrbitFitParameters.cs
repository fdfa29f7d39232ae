using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <remarks>The inherited epoch and state are filled in from these and from the files.</remarks>
[Without(nameof(ElementsPlane))]
[NamedCondition("range_used", "use_range = true")]
[NamedCondition("doppler_used", "use_doppler = true")]
[NamedCondition("angles_used", "use_angles = true")]
[NamedCondition("constant_weather", "always")]
[NamedCondition("maybe_lunar", "central_body != earth")]
internal sealed record OrbitFitParameters : LinkParameters
{
    private const double Farthest = 1e11, Fastest = 1e6;

    [Replaces(nameof(Epoch))]
    [Parameter(
        "Time of the fitted state, and of x_m and its fellows. Unset, that of an OPM as orbit_file, or else of the first observation")]
    public Epoch? FitEpoch { get; init; }

    [Replaces(nameof(XM))]
    [Parameter("A first guess, GCRF x. Unset, it comes from orbit_file, or else from the observations",
        Unit = "m", Min = -Farthest, Max = Farthest)]
    public double? GuessXM { get; init; }

    [Replaces(nameof(YM)), Parameter("Its y", Unit = "m", Min = -Farthest, Max = Farthest)] public double? GuessYM { get; init; }

    [Replaces(nameof(ZM)), Parameter("Its z", Unit = "m", Min = -Farthest, Max = Farthest)] public double? GuessZM { get; init; }

    [Replaces(nameof(VxMS)), Parameter("Its velocity, x", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double? GuessVxMS { get; init; }

    [Replaces(nameof(VyMS)), Parameter("Its velocity, y", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double? GuessVyMS { get; init; }

    [Replaces(nameof(VzMS)), Parameter("Its velocity, z", Unit = "m/s", Min = -Fastest, Max = Fastest)]
    public double? GuessVzMS { get; init; }

    [Replaces(nameof(GeostationaryLongitudeDeg))]
    [Parameter("East longitude of a geostationary first guess, in place of a position and a velocity",
        Unit = "deg", Min = -360, Max = 360)]
    public double? GuessLongitudeDeg { get => GeostationaryLongitudeDeg; init => GeostationaryLongitudeDeg = value; }

    [Replaces(nameof(Satellite))]
    [Parameter("Which satellite, in each of the files that has several: a name, a catalogue or NAIF number, or an SP3 code")]
    public string? Which { get; init; }

    [Parameter("A TDM, a CSV table, or an OEM or SP3 whose positions are the observations")]
    public DataFile? ObservationsFile { get; init; }

    [Parameter("A known trajectory: OEM, SP3, SPK or TLE. It scores the fit or, if the state is not estimated, takes its place")]
    public DataFile? TruthFile { get; init; }

    [Parameter("The stations to use, with commas between. Unset, all")] public string? Stations { get; init; }

    [Parameter("Where the arc starts, from the first observation", Unit = "s", Min = 0, Max = 1e9)] public double StartS { get; init; }

    [Parameter("How long it lasts. Unset, to the last observation", Unit = "s", Above = 0, Max = 1e9)]
    public double? DurationS { get; init; }

    [Parameter("Thins each station's series to one observation in this time. Unset, all are kept", Unit = "s", Min = 0.001, Max = 1e7)]
    public double? IntervalS { get; init; }

    [Parameter("Lowest unrefracted elevation that is used. Unset, any", Unit = "deg", Min = -10, Max = 89)]
    public double? ElevationMaskDeg { get; init; }

    [Parameter("Range noise. Unset, like the three below, it is estimated from the residuals",
        Unit = "m", Above = 0, Max = 1e6, When = "range_used")]
    public double? RangeSigmaM { get; init; }

    [Parameter("Noise of Doppler, range rate and received frequency", Unit = "Hz", Above = 0, Max = 1e9, When = "doppler_used")]
    public double? DopplerSigmaHz { get; init; }

    [Parameter("Noise of each angle", Unit = "deg", Above = 0, Max = 10, When = "angles_used")]
    public double? AngleSigmaDeg { get; init; }

    [Parameter("Noise of each axis of a position", Unit = "m", Above = 0, Max = 1e6)] public double? PositionSigmaM { get; init; }

    [Parameter(
        "A known bias of every range, as on board. Estimated ones come on top", Unit = "m", Min = -1e7, Max = 1e7, When = "range_used")]
    public double RangeBiasM { get; init; }

    [Parameter("Whether a TDM's two-way range in km or s, and its range rate, are half those of the round trip or the whole. "
        + "Unset, whichever fits")]
    public RangeConvention? TdmRange { get; init; }

    [Parameter("Whether a TDM's two-way range rate is half that of the round trip or the whole, where it differs from "
        + "tdm_range. Unset, whichever fits", When = "doppler_used")]
    public RangeConvention? TdmDoppler { get; init; }

    [Parameter("Doppler count, which ends at the time tag, where the file gives none; 0 is an instant",
        Unit = "s", Min = 0, Max = 3600, When = "doppler_used")]
    public double CountTimeS { get; init; }

    [Parameter("Whether the stations move with the solid Earth's tide. Unset, they do, unless tracking wrote the file without")]
    public bool? StationTides { get; init; }

    [Parameter("Whether gravity and speed change the rate of a spacecraft's oscillator, in one-way Doppler", When = "doppler_used")]
    public bool ClockRelativity { get; init; }

    [Parameter("Whether right ascension and declination still lack the annual aberration, as when read against a star catalogue",
        When = "angles_used")]
    public bool Astrometric { get; init; }

    [Parameter("Whether the replicates after the first resample the passes")] public bool Resample { get; init; } = true;

    [ParameterGroup] public EstimatorParameters Estimator { get; init; } = new() { OutlierSigma = 5 };

    public override KeplerElements? Elements => null;

    public override bool StartsFromState => false;

    /// <summary>What x_m and its fellows say; null if they are unset.</summary>
    public CentredState? Guess => GuessXM is null ? null
        : new CentredState(Body.Centre, default, default) + StateChange.Of([.. Components.Select(value => value!.Value)]);

    /// <summary>Whether the orbit is that of truth_file, so that nothing is flown.</summary>
    public bool IsKnown => TruthFile is not null && Estimator.RoleOf(Family.State) == Astro.Estimation.Role.Fixed;

    private double?[] Components => [GuessXM, GuessYM, GuessZM, GuessVxMS, GuessVyMS, GuessVzMS];

    /// <summary>In SI units, with its property; null if it is to be estimated.</summary>
    public (double? Sigma, string Parameter) NoiseOf(Quantity quantity) => quantity switch
    {
        Quantity.Range => (RangeSigmaM, nameof(RangeSigmaM)),
        Quantity.Doppler => (DopplerSigmaHz, nameof(DopplerSigmaHz)),
        Quantity.Angle => (AngleSigmaDeg * Math.PI / 180, nameof(AngleSigmaDeg)),
        _ => (PositionSigmaM, nameof(PositionSigmaM)),
    };

    public override void Validate()
    {
        base.Validate();
        Estimator.Validate();
        Refuse(ObservationsFile is null, nameof(ObservationsFile), "orbit-fit needs observations_file: a TDM, a CSV table, an OEM or SP3.");
        var given = Components.Count(value => value is not null);
        Refuse(
            given is not (0 or 6), nameof(XM), "A first guess needs all of x_m, y_m, z_m, vx_m_s, vy_m_s and vz_m_s. Give them, or none.");
        Refuse(given > 0 && OrbitFile is not null, nameof(OrbitFile),
            "There are two first guesses. Remove orbit_file, or x_m and its fellows.");
        Refuse(given > 0 && StartsFromLongitude, nameof(GeostationaryLongitudeDeg),
            "There are two first guesses. Remove geostationary_longitude_deg, or the position and the velocity.");
        var flown = Enum.GetValues<Family>().Except([Family.None, Family.RangeBias, Family.DopplerBias, Family.AngleBias]);
        Refuse(IsKnown && flown.Any(family => Estimator.RoleOf(family) != Astro.Estimation.Role.Fixed), nameof(Estimator.Estimate),
            "Against truth_file nothing is flown, so only biases can be estimated or considered. Add state to estimate, or keep to them.");
    }
}
