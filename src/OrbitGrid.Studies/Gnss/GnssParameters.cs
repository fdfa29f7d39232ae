using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Gnss;

internal enum UserKind { Geo, Leo, Heo, Ground }

internal enum Pointing { Nadir, Zenith }

internal enum NavigationMessage { Lnav, Cnav }

/// <summary>A receiver, the constellations, and all else that decides which signals arrive and how strong they are.</summary>
[NamedCondition("own_start", "user = unset")]
internal record GnssParameters : SpacecraftParameters
{
    public const int MaxEpochs = 100_000;
    protected const double LongestS = 1e6;

    private static readonly CentredState Coms = new SpacecraftParameters().GivenState;
    private static readonly GcrfState LowOrbit = new KeplerElements(Earth.Radius + 685e3, 0.001, double.DegreesToRadians(98.1), 0, 0, 0)
        .ToState(Earth.Gm);
    private static readonly GcrfState Molniya = new KeplerElements(26_562e3, 0.72, double.DegreesToRadians(63.4), 0, 1.5 * Math.PI, 2.8)
        .ToState(Earth.Gm);

    [Parameter(
        "In place of the initial state: COMS, a sun-synchronous orbit at 685 km, a Molniya orbit climbing to apogee, or a ground site")]
    public UserKind? User { get; init; }

    [Parameter("Length of the run", Unit = "s", Above = 0, Max = LongestS)]
    public double DurationS { get; init; } = 1380;

    [Parameter("Time between measurements", Unit = "s", Min = 0.01, Max = 600)]
    public double IntervalS { get; init; } = 1;

    [Parameter("Whether GPS is tracked")] public bool Gps { get; init; } = true;

    [Parameter("Whether Galileo is tracked; its satellites are numbered 1000 + PRN")] public bool Galileo { get; init; }

    [Parameter("Whether BeiDou is tracked; its satellites are numbered 2000 + PRN")] public bool Beidou { get; init; }

    [Parameter("An almanac, YUMA or SEM, in place of the nominal GPS constellation")]
    public DataFile? AlmanacFile { get; init; }

    [Parameter("Broadcast ephemerides, RINEX 2, 3 or 4, in place of all nominal constellations"), FileList]
    public DataFile? NavigationFile { get; init; }

    [Parameter("Which messages of navigation_file are used for GPS and BeiDou",
        When = "navigation_file != unset and (gps = true or beidou = true)")]
    public NavigationMessage NavigationMessage { get; init; }

    [Parameter("Precise orbits, SP3, as the truth; the receiver still knows only navigation_file"), FileList]
    public DataFile? Sp3File { get; init; }

    [Parameter("Largest angle from a satellite's boresight at which its signal is used", Unit = "deg", Above = 0, Max = 180)]
    public double TransmitMaskDeg { get; init; } = 40;

    [Parameter("Largest angle from the receiver's boresight", Unit = "deg", Above = 0, Max = 180)]
    public double ReceiveMaskDeg { get; init; } = 80;

    [Parameter("Lowest height at which a signal may pass the Earth's limb", Unit = "km", Min = 0, Max = 20_000)]
    public double LimbMaskKm { get; init; }

    [Parameter("Weakest signal that is tracked. Unset, any is", Unit = "dB-Hz", Min = -100, Max = 100)]
    public double? Cn0MaskDbHz { get; init; }

    [Parameter("Only so many of the strongest signals are tracked", Min = 1, Max = 999)]
    public int? MaxSatellites { get; init; }

    [Parameter("Where the antenna points. Unset, to the zenith below 3,000 km and to the nadir above")]
    public Pointing? Antenna { get; init; }

    [Parameter("Power into each satellite's antenna", Unit = "dBW", Min = -50, Max = 50)]
    public double TransmitPowerDbw { get; init; } = 14;

    [Parameter("A table of transmit gain against angle, in place of the built-in lobes")]
    public DataFile? TransmitGainFile { get; init; }

    [Parameter("Peak gain of the built-in antenna. Unset, 11 to the nadir and 3 to the zenith", Unit = "dBi", Min = -50, Max = 60,
        When = "receive_gain_file = unset")]
    public double? ReceiveGainDbi { get; init; }

    [Parameter("Its full width at half power. Unset, 44 to the nadir and 120 to the zenith", Unit = "deg", Above = 0, Max = 360,
        When = "receive_gain_file = unset")]
    public double? ReceiveBeamwidthDeg { get; init; }

    [Parameter("A table of receive gain against angle, in place of the built-in antenna")]
    public DataFile? ReceiveGainFile { get; init; }

    [Parameter("System noise temperature. Unset, 290 to the nadir and 180 to the zenith", Unit = "K", Above = 0, Max = 1e5)]
    public double? SystemTemperatureK { get; init; }

    [Parameter("Losses in the receiver's front end and sampling", Unit = "dB", Min = 0, Max = 100)]
    public double ReceiverLossDb { get; init; } = 3;

    [Parameter("Peak electron density of a Chapman layer that delays L1; 0 is a dual-frequency receiver", Unit = "1/m3",
        Min = 0, Max = 1e14)]
    public double PeakDensityM3 { get; init; }

    public override bool StartsFromFile => User is null && base.StartsFromFile;

    public override CentredState InitialState => User switch { UserKind.Leo => LowOrbit, UserKind.Heo => Molniya, _ => GivenState };

    public int Epochs => EpochAt(DurationS);

    /// <summary>These values without those of a derived record, as a key for work that depends on nothing else.</summary>
    internal GnssParameters Signals => new(this);

    /// <summary>The first epoch at or after a time.</summary>
    public int EpochAt(double seconds) => (int)Math.Ceiling(seconds / IntervalS - 1e-9);

    /// <param name="subject">What an error calls the thing that is flown.</param>
    public GcrfState[] Fly(
        ForceModel forces, Spacecraft craft, CancellationToken cancellation, string subject = "The spacecraft")
    {
        var states = Propagation.Sample(forces, craft, InitialState, IntervalS, Epochs, cancellation);
        if (states.Length == Epochs)
            return states;
        var seconds = states.Length * IntervalS;
        var end = MoonProximity.IsNear(forces.Sky, Epoch + seconds, states[^1].Position) ? "hit the Moon"
            : craft.DragArea > 0 ? "re-entered"
            : "hit the Earth";
        throw new RunFailedException($"{subject} {end} after {seconds:0} s.");
    }

    public override void Validate()
    {
        base.Validate();
        if (Epochs is < 1 or > MaxEpochs)
            throw new ParameterException(
                nameof(DurationS), $"The run has {Epochs:N0} epochs; the limit is 1 to {MaxEpochs:N0}. Change duration_s or interval_s.");
        Refuse(User is not null && GeostationaryLongitudeDeg is not null, nameof(User),
            "user and geostationary_longitude_deg both give the start. To start from the longitude, remove user.");
        Refuse(User is not null && GivenState != Coms, nameof(User),
            "user replaces the initial state, which is also given. Keep one of them.");
        Refuse(!Gps && !Galileo && !Beidou, nameof(Gps), "No system is tracked. Set gps, galileo or beidou to true.");
        Refuse(AlmanacFile is not null && NavigationFile is not null, nameof(AlmanacFile),
            "almanac_file and navigation_file both give the orbits. Keep one.");
        Refuse(AlmanacFile is not null && !Gps, nameof(AlmanacFile), "almanac_file stands for GPS, which is not tracked. Set gps to true.");
        Refuse(NavigationFile is null && Sp3File is not null, nameof(Sp3File), "sp3_file needs the navigation_file of the same day.");
        Refuse(NavigationFile is null && NavigationMessage != NavigationMessage.Lnav, nameof(NavigationMessage),
            "cnav needs a RINEX 4 navigation_file.");
        Refuse(ReceiveGainFile is not null && (ReceiveGainDbi ?? ReceiveBeamwidthDeg) is not null, nameof(ReceiveGainFile),
            "receive_gain_file replaces receive_gain_dbi and receive_beamwidth_deg. Remove it, or them.");
    }
}
