using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Gnss;

/// <summary>The signals that a receiver tracks at each epoch, in order of satellite number.</summary>
internal sealed class GnssSky : ISized
{
    private readonly Signal[][] _signals;
    private readonly bool[] _changed;
    private readonly ConcurrentDictionary<(int First, int End), int[]> _throughout = [];

    public GnssSky(GnssParameters p, Constellation constellation, SkyTable frames, GcrfState[] receiver, StudyContext context)
    {
        var link = new Link(p, constellation, frames, context);
        Dictionary<int, int> channels = [];
        _signals = new Signal[receiver.Length][];
        for (var epoch = 0; epoch < receiver.Length; epoch++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var time = p.Epoch + epoch * p.IntervalS;
            var rotation = frames.Rotation(time);
            List<Signal> arriving = [];
            foreach (var satellite in constellation.Healthy(time))
            {
                if (link.Receive(satellite, time, rotation, receiver[epoch]) is { } signal)
                    arriving.Add(signal);
            }

            _signals[epoch] = p.MaxSatellites is { } most
                ? [.. arriving.OrderByDescending(s => s.Cn0DbHz).Take(most).OrderBy(s => s.Prn)]
                : [.. arriving];
            foreach (ref var signal in _signals[epoch].AsSpan())
            {
                channels.TryAdd(signal.Prn, channels.Count);
                signal = signal with { Channel = channels[signal.Prn], HasJustRisen = epoch == 0 || !Sees(epoch - 1, signal.Prn) };
            }
        }

        _changed =
            [.. _signals.Select((now, epoch) =>
                epoch == 0 || now.Length != _signals[epoch - 1].Length || Array.Exists(now, signal => signal.HasJustRisen))];
        (Channels, Clocks) = (channels.Count, constellation.Clocks);
        Cn0MeanDbHz = All.Average(signal => (double?)signal.Cn0DbHz);
    }

    public int Epochs => _signals.Length;

    public int Channels { get; }

    /// <summary>How many systems' times there are to tell apart.</summary>
    public int Clocks { get; }

    public double? Cn0MeanDbHz { get; }

    public long Bytes => _signals.Sum(signals => 32L + signals.Length * Unsafe.SizeOf<Signal>());

    public IEnumerable<Signal> All => _signals.SelectMany(signals => signals);

    public ReadOnlySpan<Signal> this[int epoch] => _signals[epoch];

    /// <summary>Whether other satellites are tracked than at the epoch before.</summary>
    public bool HasJustChanged(int epoch) => _changed[epoch];

    /// <summary>The satellites that are tracked at every one of these epochs.</summary>
    public int[] Throughout(int first, int end) => _throughout.GetOrAdd((first, end), span =>
        [.. _signals[span.First].Select(signal => signal.Prn)
            .Where(prn => Enumerable.Range(span.First, span.End - span.First).All(epoch => Sees(epoch, prn)))]);

    private bool Sees(int epoch, int prn) => Array.Exists(_signals[epoch], signal => signal.Prn == prn);
}
