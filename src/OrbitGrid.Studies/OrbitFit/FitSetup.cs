using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>All that comes before a fit: its observations, its first guess, its models and its unknowns.</summary>
internal sealed class FitSetup
{
    // Beyond these degrees a field adds under a part in a thousand to the partials.
    private const int EarthGradientDegree = 12, MoonGradientDegree = 40;

    private const double ToleranceM = 1e-7, LongestArcS = 400 * 86400.0;

    private readonly StudyContext _context;
    private readonly double _duration;
    private readonly IReadOnlyList<Burn> _burns = [];
    private readonly SignalModel _signals;

    public FitSetup(OrbitFitParameters given, StudyContext context)
    {
        _context = context;
        Recording = TrackingData.Of(given, context);
        Warnings.AddRange(Recording.Warnings);
        Truth = given.TruthFile is { } file ? TruthOf(file, given) : null;
        Observations = Selection.Of(given, Recording, given.IsKnown ? Truth : null, Warnings.Add);
        var source = given.OrbitFile is null ? null : TrackingData.Orbit(given.OrbitFile, given, context);
        Epoch = given.FitEpoch ?? (source is { HasOneEpoch: true } ? source.Epoch : Observations[0].Time);
        var p = given with { CentralBody = given.CentralBody ?? source?.Centre ?? Recording.States?.Centre };
        p.Validate();
        var sky = new EarthEnvironment(p, context).Sky(Observations[0].Time, Observations[^1].Time - Observations[0].Time,
            nameof(p.ObservationsFile), nameof(p.ObservationsFile));
        (p, GuessTime, Guess) = p.IsKnown
            ? (p, Epoch, default)
            : FirstGuess.Of(p, source, Epoch, Observations, Recording.States, sky, context);

        var start = Observations.Select(one => one.Time - one.Observable.Count.Before).Concat([Epoch, GuessTime]).Min() - 2;
        _duration = Observations.Select(one => one.Time + one.Observable.Count.After).Concat([Epoch, GuessTime]).Max() - start + 12;
        if (_duration > LongestArcS && !p.IsKnown)
        {
            throw new ParameterException(p.FitEpoch is null ? nameof(p.DurationS) : nameof(p.Epoch),
                $"The observations, the epoch and the first guess span {_duration / 86400:0} days, "
                + $"beyond the limit of {LongestArcS / 86400}. "
                + "Check the epoch and the guess, or set start_s and duration_s.");
        }

        Model = p with { Epoch = start };
        if (!p.IsKnown)
        {
            var planned = PlannedBurns.Of(p, Epoch, start, double.PositiveInfinity, context, source);
            if (source is not null && FileStart.IsLeftOpen(given, "mass_kg"))
                Model = Model with { MassKg = PlannedBurns.MassBeforeEpoch(source, p, start, context) };
            _burns = planned.FindAll(burn => burn.TimeS < _duration);
            LaterBurns = planned.FindAll(burn => burn.TimeS >= _duration);
            if (LaterBurns.Count > 0)
                Warnings.Add("Some burns ignite after the last observation. They go into the OPM as they are planned.");
        }

        Network = new(p, p.Stations);
        Warnings.AddRange(Network.Warnings);
        var weather = new FitWeather(p, Network, Recording);
        Warnings.AddRange(weather.Gaps(Observations));
        HasStationTides = p.StationTides ?? Recording.Simulation?.Contains(TrackingMessage.Tidal) ?? true;
        _signals = Corrections.Model(p, sky, weather.At, HasStationTides, p.Estimator.Ignored) with
        {
            ClockRates = p.ClockRelativity,
            Astrometric = p.Astrometric,
        };
        Noise = Observations.DistinctBy(one => one.Observable.Quantity).ToDictionary(one => one.Observable.Quantity, one =>
            p.NoiseOf(one.Observable.Quantity).Sigma is { } sigma ? new Noise(sigma) : new(UsualNoise(one), IsEstimated: true));
    }

    public TrackingData Recording { get; }

    public OrbitSource? Truth { get; }

    /// <summary>By time.</summary>
    public Observation[] Observations { get; }

    /// <summary>That of the fitted state.</summary>
    public Epoch Epoch { get; }

    public Epoch GuessTime { get; }

    public CentredState Guess { get; }

    /// <summary>The parameters with what the files supply. Their epoch is the problem's time zero.</summary>
    public OrbitFitParameters Model { get; }

    /// <summary>Those that the fit does not reach.</summary>
    public IReadOnlyList<Burn> LaterBurns { get; } = [];

    public Network Network { get; }

    public bool HasStationTides { get; }

    public Dictionary<Quantity, Noise> Noise { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>What a fit's weights start from, and against which it is judged poor.</summary>
    public static double UsualNoise(Observation one) => one.Observable.Quantity switch
    {
        Quantity.Range => 10,
        Quantity.Doppler => 0.01 * one.Observable.Route!.HertzPerMetrePerSecond(one.Time),
        Quantity.Angle => 1e-4,
        _ => 10,
    };

    /// <param name="state">At <see cref="Epoch"/>: the centre of any prior.</param>
    public (OrbitProblem Problem, FitDesign Design) Pose(Observation[] observations, CentredState state)
    {
        var design = new FitDesign(Model.Estimator, observations, state);
        var time = Epoch - Model.Epoch;
        if (Model.IsKnown)
        {
            var nothing = new ArcDynamics(
                new(new EarthEnvironment(new OrbitFitParameters(), _context).Gravity(0, Epoch), _signals.Sky, false), new(Model.Epoch), []);
            return (design.Problem(nothing, _signals, time) with { Known = seconds => TruePosition(Model.Epoch + seconds) }, design);
        }

        var problem = design.Problem(Model, _duration, _burns, _signals, time, _context);
        var gradient = new Surroundings(Model, _context).FieldUpTo(Model.Body.IsMoon ? MoonGradientDegree : EarthGradientDegree);
        var dynamics = problem.Dynamics with
        {
            Forces = problem.Dynamics.Forces with { RoughGradient = gradient },
            Method = IntegrationMethod.Multistep,
            ToleranceM = ToleranceM,
        };
        return (problem with { Dynamics = dynamics }, design);
    }

    /// <summary>Geocentric.</summary>
    public Vec3 TruePosition(Epoch time) =>
        new CentredState(Truth!.Centre, Truth.PositionAt(time), default).ToGcrf(_signals.Sky.Ephemeris, time).Position;

    private OrbitSource TruthOf(DataFile file, OrbitFitParameters p)
    {
        var truth = TrackingData.Orbit(file, p, _context);
        Warnings.AddRange(truth.Warnings);
        return truth.HasOneEpoch
            ? throw new ParameterException(
                nameof(p.TruthFile), $"{file} has one state, and is no trajectory. Give an OEM, SP3, SPK or TLE.")
            : truth;
    }
}
