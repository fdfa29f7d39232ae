using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Detectors;
using OrbitGrid.Studies.GeoFdi.Filter;
using OrbitGrid.Studies.GeoFdi.Scenario;

namespace OrbitGrid.Studies.GeoFdi;

/// <summary>The epoch loop of one register of runs. All that they remember is in one array, so a lane can be copied.</summary>
internal sealed class Flight<T> where T : unmanaged, ILanes<T>
{
    private const double DivergedM = 1e6;

    private static readonly int CoreLength = Unsafe.SizeOf<Core>() / Unsafe.SizeOf<T>();
    private static readonly int ObservationLength = Unsafe.SizeOf<LaneObservation<T>>() / Unsafe.SizeOf<T>();

    private readonly LaneSetup<T> _setup;
    private readonly FilterSetup<T> _filter;
    private readonly Receiver<T> _receiver;
    private readonly Detector<T> _detector;
    private readonly AlignedArray<T> _memory;
    private readonly ErrorTracks? _tracks;
    private readonly int _tracksAt, _receiverAt, _detectorAt;

    /// <param name="memory">Allocated if it is empty; otherwise left from an earlier flight of the same layout.</param>
    public Flight(LaneSetup<T> setup, ref AlignedArray<T> memory)
    {
        _setup = setup;
        _filter = setup.Filter;
        _receiver = setup.Source.ReceiverFor(setup);
        _detector = Detector<T>.For(_filter);
        _tracks = setup.Trials[0].Run is { HistoryIntervalS: { } interval, IsReplayed: false }
            ? new(interval, setup.Source.Reference.Interval, _filter.Signals.Epochs)
            : null;
        _tracksAt = CoreLength + _filter.Signals.MostAtOnce * ObservationLength;
        _receiverAt = _tracksAt + ErrorTracks.All.Count * (_tracks?.Times ?? 0);
        _detectorAt = _receiverAt + _receiver.MemoryLength;
        _memory = memory = memory.Length > 0 ? memory : Lanes.Allocate<T>(_detectorAt + _detector.MemoryLength);
    }

    public Span<T> Memory => _memory.Span;

    public ref FilterEstimate<T> Estimate => ref State.Estimate;

    /// <summary>Of the last epoch's tests that can name no satellite: a mask of alarms, and the largest squared statistic.</summary>
    public (T Alarm, T Statistic) Unnamed => (State.UnnamedAlarm, _detector.Unnamed);

    private ref Core State => ref MemoryMarshal.Cast<T, Core>(_memory.Span)[0];

    /// <summary>Those of the last epoch flown.</summary>
    public Span<LaneObservation<T>> Observations(int epoch) =>
        MemoryMarshal.Cast<T, LaneObservation<T>>(_memory.Span[CoreLength.._tracksAt])[.._filter.Signals[epoch].Length];

    public void Start()
    {
        _memory.Span.Clear();
        _receiver.Start(ref State.Estimate, _memory.Span[_receiverAt.._detectorAt]);
    }

    /// <summary>Starts the filter and the detector anew, from an estimate that is predicted for this epoch. The scores go on.</summary>
    public void Restart(int epoch, in FilterEstimate<T> predicted)
    {
        _memory.Span[_detectorAt..].Clear();
        _filter.Origin = epoch;
        State.Estimate = predicted;
    }

    /// <summary>Forgets the alarms and the errors so far.</summary>
    public void StartScoring()
    {
        State.Alarms = default;
        State.Errors = default;
    }

    /// <summary>Gives each lane the memory of one of the trunk's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ContinueFrom(Flight<T> trunk, int[] trunkLanes)
    {
        var from = MemoryMarshal.Cast<T, double>(trunk._memory.Span);
        var to = MemoryMarshal.Cast<T, double>(_memory.Span);
        for (var at = 0; at < to.Length; at += T.Count)
        {
            for (var lane = 0; lane < T.Count; lane++)
                to[at + lane] = from[at + trunkLanes[Math.Min(lane, trunkLanes.Length - 1)]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fly(int from, int to, CancellationToken cancellation)
    {
        ref var state = ref State;
        var channels = MemoryMarshal.Cast<T, LaneObservation<T>>(_memory.Span[CoreLength.._tracksAt]);
        Span<T> noise = _memory.Span[_receiverAt.._detectorAt], remembered = _memory.Span[_detectorAt..];
        for (var epoch = from; epoch < to; epoch++)
        {
            cancellation.ThrowIfCancellationRequested();
            var signals = _filter.Signals[epoch];
            var observations = channels[..signals.Length];
            _receiver.Measure(epoch, observations, noise);
            _setup.Fault.Plant(epoch, signals, observations);

            if (epoch == 0 && _filter.Layout.Start == StartKind.Coarse)
            {
                CoarseFix.Apply<T>(ref state.Estimate, _filter.Reference.Points[0], signals, observations);
                state.Errors.AddCoarseFix(_setup, state.Estimate);
            }

            _filter.Dynamics.Propagate(ref state.Estimate, Math.Max(_filter.Origin, epoch - 1), epoch);
            if (_filter.Layout.HasFreeClock)
                FreeClock<T>.Align(_filter, epoch, ref state.Estimate, observations);
            state.Estimate.Innovate(_filter.Reference.Points[epoch], signals, observations);

            _detector.StartEpoch();
            state.UnnamedAlarm = _detector.Screen(epoch, ref state.Estimate, observations, remembered);
            if (_filter.Layout.HasFreeClock)
                FreeClock<T>.Release(ref state.Estimate, observations);
            state.Update.Apply(ref state.Estimate, signals, observations, state.UnnamedAlarm, _filter.HasSystemBiases);
            state.UnnamedAlarm |= _detector.Review(epoch, ref state.Estimate, observations, remembered);

            state.Alarms.Add(_setup, epoch, observations, state.UnnamedAlarm, _detector.Unnamed, state.Update);
            state.Errors.Add(_setup, epoch, state.Estimate, observations, state.Alarms.Detected, _detector, remembered);
            _tracks?.Add(epoch, state.Estimate, _setup.Source, _memory.Span[_tracksAt.._receiverAt]);
            if (_setup.Recorder is not { } recorder)
                continue;
            recorder.AddTests(epoch, _detector.Tests);
            recorder.AddEpoch(_setup, epoch, state.Estimate, _receiver, noise, observations, state.Errors.Level);
        }
    }

    /// <summary>Gives each trial its result.</summary>
    public void Report()
    {
        foreach (var (lane, trial) in _setup.Trials.Index())
        {
            _tracks?.Report<T>(trial.Run, lane, _memory.Span[_tracksAt.._receiverAt]);
            trial.Result = State.Errors.Fill(State.Alarms.Result(trial, lane), trial.Parameters, lane);
            trial.PositionSigmaM = State.Errors.PositionSigma(lane);
            trial.Failure = State.Alarms.Indefinite[lane] != 0
                ? "The filter diverged: rounding made its covariance indefinite. "
                    + "Its initial sigmas are too large for its measurement noise."
                : State.Errors.HasTruth(lane) && !(trial.Result.PositionRmsM < DivergedM)
                ? $"The filter diverged: its position error passed {DivergedM / 1000} km RMS."
                : null;
        }
    }

    private struct Core
    {
        public FilterEstimate<T> Estimate;
        public T UnnamedAlarm;
        public MeasurementUpdate<T> Update;
        public AlarmScore<T> Alarms;
        public ErrorScore<T> Errors;
    }
}
