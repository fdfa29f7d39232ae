using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>One satellite's signal at one epoch. The satellite's state is in the GCRF at transmission; clocks are in metres.</summary>
internal readonly record struct Signal(int Prn, Vec3 Position, Vec3 Velocity, double ClockBias, double ClockDrift, double Range, double RangeRate)
{
    public const double LightSpeed = Light.Speed;

    public double OffBoresightDeg { get; init; }

    /// <summary>The satellite's place in the receiver's memory.</summary>
    public int Channel { get; init; }

    public bool HasJustRisen { get; init; }
}

/// <summary>The healthy satellites that the true orbit sees at each epoch.</summary>
internal sealed class GnssSky
{
    private readonly Signal[][] _signals;
    private readonly ConcurrentDictionary<(int First, int End), int[]> _throughout = [];

    public GnssSky(Almanac almanac, SkyTable frames, GcrfState[] truth, GeoFdiParameters p, CancellationToken cancellation)
    {
        var healthy = almanac.Satellites.Where(satellite => satellite.Health == 0).ToList();
        Dictionary<int, int> channels = [];
        _signals = new Signal[truth.Length][];
        for (var epoch = 0; epoch < truth.Length; epoch++)
        {
            cancellation.ThrowIfCancellationRequested();
            List<Signal> visible = [];
            foreach (var satellite in healthy)
            {
                if (Receive(satellite, frames, p.Epoch + epoch * p.IntervalS, truth[epoch], p) is not { } signal)
                    continue;
                channels.TryAdd(signal.Prn, channels.Count);
                visible.Add(signal with { Channel = channels[signal.Prn], HasJustRisen = epoch == 0 || !Sees(epoch - 1, signal.Prn) });
            }

            _signals[epoch] = [.. visible];
        }

        Channels = channels.Count;
    }

    public int Epochs => _signals.Length;

    public int Channels { get; }

    public long Bytes => _signals.Sum(signals => 32L + signals.Length * Unsafe.SizeOf<Signal>());

    public ReadOnlySpan<Signal> this[int epoch] => _signals[epoch];

    /// <summary>The satellites that a run's fault may strike; none if it has no fault.</summary>
    public int[] FaultCandidates(GeoFdiParameters p)
    {
        if (p.Fault == FaultKind.None)
            return [];
        if (p.FaultPrn is { } prn)
        {
            return Sees(p.FaultFirst, prn) ? [prn] : throw new ParameterException(nameof(p.FaultPrn),
                $"PRN {prn} is not visible when the fault starts. Use one of: {string.Join(", ", _signals[p.FaultFirst].Select(signal => signal.Prn))}.");
        }

        var candidates = _throughout.GetOrAdd((p.FaultFirst, p.FaultEnd), span =>
            [.. _signals[span.First].Select(signal => signal.Prn).Where(prn => Enumerable.Range(span.First, span.End - span.First).All(epoch => Sees(epoch, prn)))]);
        return candidates.Length > 0 ? candidates : throw new ParameterException(nameof(p.FaultDurationS),
            "No satellite is visible throughout the fault. Shorten fault_duration_s, widen the masks, or set fault_prn.");
    }

    private static Signal? Receive(AlmanacEntry satellite, SkyTable frames, Epoch reception, GcrfState receiver, GeoFdiParameters p)
    {
        // Each pass of the light-time iteration gains a factor c / v; the first is good enough to see what is out of view.
        var (lightTime, signal) = (0.0, default(Signal));
        for (var pass = 0; pass < 4; pass++)
        {
            var sent = satellite.StateAt(reception - lightTime);
            var (position, velocity) = frames.Rotation(reception - lightTime).ToGcrf(new(sent.Position, sent.Velocity));
            var line = receiver.Position - position;
            var offBoresight = double.RadiansToDegrees(line.AngleTo(-position));
            var margin = pass < 3 ? 0.1 : 0;
            if (offBoresight > p.TransmitMaskDeg + margin || double.RadiansToDegrees(line.AngleTo(receiver.Position)) > p.ReceiveMaskDeg + margin)
                return null;
            var rate = line.Unit.Dot(receiver.Velocity - velocity) / (1 - line.Unit.Dot(velocity) / Signal.LightSpeed);
            signal = new(satellite.Prn, position, velocity, sent.ClockBias * Signal.LightSpeed, sent.ClockDrift * Signal.LightSpeed, line.Norm, rate)
            {
                OffBoresightDeg = offBoresight,
            };
            lightTime = line.Norm / Signal.LightSpeed;
        }

        var path = receiver.Position - signal.Position;
        var nearest = signal.Position + path * Math.Clamp(-signal.Position.Dot(path) / path.Dot(path), 0, 1);
        return nearest.Norm > Earth.Radius ? signal : null;
    }

    private bool Sees(int epoch, int prn) => Array.Exists(_signals[epoch], signal => signal.Prn == prn);
}
