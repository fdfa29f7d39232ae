using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Gnss;

/// <summary>What a receiver with no noise and a perfect clock would measure. It is small, since every run reads it.</summary>
/// <param name="NoiseFactor">The noise's standard deviation over that at 0 dB-Hz.</param>
internal readonly record struct CleanSignal(double Pseudorange, double RangeRate, double NoiseFactor)
{
    public CleanSignal(in SignalArrival a) : this(
        a.Range - a.Broadcast.ClockBias + a.Errors.Ionosphere + a.Errors.Range,
        a.RangeRate - a.Broadcast.ClockDrift + a.Errors.Rate - a.IonosphereRate,
        Math.Sqrt(a.Weakness))
    {
    }
}

/// <summary>The simulated signals that arrive at each epoch, in order of satellite number.</summary>
internal sealed class GnssSky : ISized
{
    private readonly SignalArrival[][] _signals;
    private readonly CleanSignal[][] _clean;

    public GnssSky(GnssParameters p, Constellation constellation, SkyTable frames, GcrfState[] receiver, StudyContext context)
    {
        var link = new Link(p, constellation, frames, context);
        _signals = new SignalArrival[receiver.Length][];
        for (var epoch = 0; epoch < receiver.Length; epoch++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var time = p.Epoch + epoch * p.IntervalS;
            var rotation = frames.Rotation(time);
            List<SignalArrival> arriving = [];
            foreach (var satellite in constellation.Healthy(time))
            {
                if (link.Receive(satellite, time, rotation, receiver[epoch]) is { } signal)
                    arriving.Add(signal);
            }

            _signals[epoch] = p.MaxSatellites is { } most
                ? [.. arriving.OrderByDescending(s => s.Cn0DbHz).Take(most).OrderBy(s => s.Prn)]
                : [.. arriving];
        }

        _clean = Array.ConvertAll(_signals, now => Array.ConvertAll(now, one => new CleanSignal(one)));
        Cn0MeanDbHz = All.Average(signal => (double?)signal.Cn0DbHz);
    }

    public int Epochs => _signals.Length;

    public double? Cn0MeanDbHz { get; }

    public long Bytes => _signals.Sum(signals => 64L + signals.Length * (Unsafe.SizeOf<SignalArrival>() + Unsafe.SizeOf<CleanSignal>()));

    public IEnumerable<SignalArrival> All => _signals.SelectMany(signals => signals);

    public ReadOnlySpan<SignalArrival> this[int epoch] => _signals[epoch];

    public ReadOnlySpan<CleanSignal> Clean(int epoch) => _clean[epoch];

    /// <summary>The same without the truth.</summary>
    public SignalLog Known(int clocks) => new(Array.ConvertAll(_signals, now => Array.ConvertAll(now, one => one.Broadcast)), clocks);
}
