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
    private static readonly int ObservationLength = Unsafe.SizeOf<Observation<T>>() / Unsafe.SizeOf<T>();

    private readonly LaneSetup<T> _setup;
    private readonly Detector<T> _detector;
    private readonly AlignedArray<T> _memory;
    private readonly int _receiverAt, _detectorAt;

    /// <param name="memory">Allocated if it is empty; otherwise left from an earlier flight of the same layout.</param>
    public Flight(LaneSetup<T> setup, ref AlignedArray<T> memory)
    {
        (_setup, _detector) = (setup, Detector<T>.For(setup));
        _receiverAt = CoreLength + setup.Sky.Channels * ObservationLength;
        _detectorAt = _receiverAt + Receiver<T>.MemoryLength(setup.Sky);
        _memory = memory = memory.Length > 0 ? memory : Lanes.Allocate<T>(_detectorAt + _detector.MemoryLength);
    }

    private ref Core State => ref MemoryMarshal.Cast<T, Core>(_memory.Span)[0];

    public void Start()
    {
        _memory.Span.Clear();
        State.Receiver.Start(_setup, ref State.Estimate);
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
        var channels = MemoryMarshal.Cast<T, Observation<T>>(_memory.Span[CoreLength.._receiverAt]);
        Span<T> noise = _memory.Span[_receiverAt.._detectorAt], remembered = _memory.Span[_detectorAt..];
        for (var epoch = from; epoch < to; epoch++)
        {
            cancellation.ThrowIfCancellationRequested();
            var signals = _setup.Sky[epoch];
            var observations = channels[..signals.Length];
            state.Receiver.Measure(_setup, epoch, observations, noise);

            if (epoch == 0 && _setup.Layout.Start == StartKind.Coarse)
            {
                CoarseFix.Apply<T>(ref state.Estimate, _setup.Reference.Points[0], signals, observations);
                state.Errors.AddCoarseFix(_setup, state.Estimate);
            }

            _setup.Dynamics.Propagate(ref state.Estimate, Math.Max(0, epoch - 1), epoch);
            state.Estimate.Absolute(_setup.Reference.Points[epoch], out state.Predicted);
            for (var i = 0; i < signals.Length; i++)
                state.Estimate.Compare(signals[i], observations[i], state.Predicted, out observations[i].Innovation);

            var unnamedAlarm = _detector.Screen(epoch, ref state.Estimate, observations, remembered);
            state.Update.Apply(ref state.Estimate, signals, observations, unnamedAlarm, _setup.HasSystemBiases);
            unnamedAlarm |= _detector.Review(epoch, ref state.Estimate, remembered);

            state.Alarms.Add(_setup, epoch, observations, unnamedAlarm, state.Update);
            state.Errors.Add(_setup, epoch, state.Estimate, observations, state.Alarms.Detected);
            _setup.Recorder?.AddEpoch(_setup, epoch, state.Estimate, state.Receiver.Bias, observations);
        }
    }

    public void Report()
    {
        foreach (var (lane, trial) in _setup.Trials.Index())
        {
            var result =
                State.Errors.Fill(State.Alarms.Result(trial, lane) with { Cn0MeanDbHz = _setup.Sky.Cn0MeanDbHz }, trial.Parameters, lane);
            if (_setup.IsCalibrating)
                trial.ThresholdSquared = _detector.Peak[lane];
            else if (State.Alarms.Indefinite[lane] != 0)
                trial.Run.Fail("The filter diverged: rounding made its covariance indefinite. "
                    + "Its initial sigmas are too large for its measurement noise.");
            else if (!(result.PositionRmsM < DivergedM))
                trial.Run.Fail($"The filter diverged: its position error passed {DivergedM / 1000} km RMS.");
            else
                trial.Run.Complete(result);
        }
    }

    private struct Core
    {
        public Receiver<T> Receiver;
        public Estimate<T> Estimate;
        public ReceiverState<T> Predicted;
        public MeasurementUpdate<T> Update;
        public AlarmScore<T> Alarms;
        public ErrorScore<T> Errors;
    }
}
