using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>One spacecraft's flight, as it is asked for.</summary>
/// <param name="DurationS">Negative runs backwards, which is only for a flight without burns.</param>
internal sealed record FlightPlan(Spacecraft Craft, CentredState Start, double DurationS)
{
    public IReadOnlyList<Burn> Burns { get; init; } = [];

    /// <inheritdoc cref="OrbitDynamics{T}.ToleranceM"/>
    public double ToleranceM { get; init; } = 1e-6;

    /// <summary>The height above the ellipsoid at which a flight with drag ends.</summary>
    public double ReentryHeightM { get; init; } = 100e3;

    /// <summary>False lets a poor guess pass through the central body. It holds for all the lanes, or none.</summary>
    public bool MayHit { get; init; } = true;
}

internal enum FlightEnd { Completed, Reentered, HitCentralBody, HitCompanion, Diverged, OutOfSteps }

/// <param name="LeastRadius">From the central body's centre, over the whole flight.</param>
internal sealed record FlightResult(FlightEnd End, double TimeS, CentredState State, double MassKg, double LeastRadius, int Steps);

/// <summary>Flies one spacecraft to a lane, leg by leg, until its time is up or it comes down. For one thread, and one flight.</summary>
internal sealed class Propagator<T> where T : unmanaged, ILanes<T>
{
    private readonly FlightPlan[] _plans;
    private readonly List<FlightLeg>[] _legs;
    private readonly Thrust<T> _thrust = new();
    private readonly OrbitDynamics<T> _dynamics;
    private readonly Periapses<T> _periapses = new();
    private readonly T[] _state;
    private readonly FlightResult?[] _results;
    private readonly int[] _steps;
    private readonly double[] _leastRadius;

    /// <param name="plans">One to a lane. Spare lanes repeat the last.</param>
    /// <param name="withTransition">Whether the transition matrix follows the state. It does not see impulses.</param>
    /// <param name="more">Forces beyond the model's. The transition matrix is followed by a column for each.</param>
    public Propagator(
        ForceModel model, FlightPlan[] plans, IntegrationMethod method, bool withTransition, CancellationToken cancellation,
        params ScaledForce<T>[] more)
    {
        if (plans.Any(plan => plan.Start.Centre != model.Body.Centre))
            throw new ArgumentException($"The forces are centred on {model.Body}, and a start is not.", nameof(plans));
        _plans = [.. Enumerable.Range(0, T.Count).Select(lane => plans[Math.Min(lane, plans.Length - 1)])];
        _legs = Array.ConvertAll(_plans, plan => FlightLeg.Of(plan.DurationS, plan.Craft.MassKg, plan.Burns));
        _results = new FlightResult?[T.Count];
        _steps = new int[T.Count];
        _leastRadius = Array.ConvertAll(_plans, plan => plan.Start.Position.Norm);
        Force<T>[] engines = _legs.Any(legs => legs.Count > 1) ? [_thrust] : [];
        _dynamics = new OrbitDynamics<T>(model, Array.ConvertAll(_plans, plan => plan.Craft), [.. engines, .. more])
        {
            ToleranceM = Each(lane => _plans[lane].ToleranceM),
            WithTransition = withTransition,
            Varied = more,
        };
        _state = _dynamics.InitialState(Vectors(lane => _plans[lane].Start.Position), Vectors(lane => _plans[lane].Start.Velocity));
        List<IEvent<T>> events = plans[0].MayHit ? [new Impact<T>(model.Body.Radius), _periapses] : [];
        if (model.ThirdBodies)
            events.Add(new CompanionImpact<T>(_dynamics.Situation));
        if (plans.Any(plan => plan.Craft.DragArea > 0))
            events.Add(
                new Reentry<T>(_dynamics.Situation, Each(lane => _plans[lane].Craft.DragArea > 0 ? _plans[lane].ReentryHeightM : -1e7)));
        Integrator = new Integrator<T>(_dynamics, method, [.. events])
        {
            // Sound runs take steps of a second or more, so this ends only those that have stalled.
            MaxAttempts = Each(lane => Math.Min(10_000 + 4 * Math.Abs(_plans[lane].DurationS), 1e8)),
            Cancellation = cancellation,
        };
    }

    public Integrator<T> Integrator { get; }

    /// <summary>Before the flight, its first state, with any columns.</summary>
    public ReadOnlySpan<T> State => _state;

    /// <summary>A result for each lane.</summary>
    /// <param name="afterStep">May read the <see cref="Integrator"/>'s last step.</param>
    public FlightResult[] Fly(Action? afterStep = null)
    {
        for (var index = 0; _results.Contains(null); index++)
        {
            var legs = Enumerable.Range(0, T.Count).Select(lane => LegOf(lane, index)).ToArray();
            Begin(legs);
            while (Integrator.Step())
                afterStep?.Invoke();
            Integrator.State.CopyTo(_state);
            foreach (var lane in Enumerable.Range(0, T.Count).Where(lane => _results[lane] is null))
                Close(lane, legs[lane], isLast: index == _legs[lane].Count - 1);
        }

        return _results!;
    }

    private static T Each(Func<int, double> ofLane) => Lanes.Gather<T, int>([0, 1, 2, 3, 4, 5, 6, 7], ofLane);

    private static Vec3<T> Vectors(Func<int, Vec3> ofLane) =>
        new(Each(lane => ofLane(lane).X), Each(lane => ofLane(lane).Y), Each(lane => ofLane(lane).Z));

    // A lane that has ended waits in legs of no length.
    private FlightLeg LegOf(int lane, int index) => _results[lane] is { } end ? new(end.TimeS, end.TimeS, end.MassKg) : _legs[lane][index];

    private void Begin(FlightLeg[] legs)
    {
        var start = Each(lane => legs[lane].Start);
        _dynamics.Mass = Each(lane => legs[lane].StartMass);
        _dynamics.MassRate = Each(lane => legs[lane].MassRate);
        _dynamics.MassTime = start;
        _thrust.Vector = Vectors(lane => legs[lane].Thrust);
        _thrust.Axes = Each(lane => (double)legs[lane].Axes);
        var velocity = Vec3<T>.Load(_state, 3);
        var impulse = Thrust<T>.ToInertial(Vectors(lane => legs[lane].Impulse), _thrust.Axes, Vec3<T>.Load(_state, 0), velocity);
        (velocity + impulse).Store(_state, 3);
        Integrator.Start(start, _state, Each(lane => legs[lane].End));
    }

    private void Close(int lane, FlightLeg leg, bool isLast)
    {
        var body = _dynamics.Situation.Body;
        var state = new CentredState(body.Centre, Vec3<T>.Load(_state, 0)[lane], Vec3<T>.Load(_state, 3)[lane]);
        var radius = state.Position.Norm;
        _steps[lane] += (int)Integrator.Steps[lane];
        _leastRadius[lane] = Math.Min(_leastRadius[lane], Math.Min(radius, _periapses.LeastRadius[lane]));
        var end = Integrator.Outcome(lane) switch
        {
            LaneOutcome.Diverged => FlightEnd.Diverged,
            LaneOutcome.OutOfSteps => FlightEnd.OutOfSteps,
            LaneOutcome.StoppedByEvent when radius > 2 * Earth.Radius => FlightEnd.HitCompanion,
            LaneOutcome.StoppedByEvent when _plans[lane].Craft.DragArea > 0 => FlightEnd.Reentered,
            LaneOutcome.StoppedByEvent => FlightEnd.HitCentralBody,
            _ => FlightEnd.Completed,
        };
        if (isLast || end != FlightEnd.Completed)
            _results[lane] = new(end, Integrator.Time[lane], state, leg.MassAt(Integrator.Time[lane]), _leastRadius[lane], _steps[lane]);
    }
}
