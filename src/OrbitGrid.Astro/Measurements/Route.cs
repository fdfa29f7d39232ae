using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;

namespace OrbitGrid.Astro.Measurements;

/// <summary>The way of a signal: from the spacecraft to a station, and before that, unless it is one-way, up from a station.</summary>
/// <param name="transmitter">Null for a signal that starts at the spacecraft.</param>
/// <param name="carrier">The frequency at which the signal starts.</param>
/// <param name="turnaround">The downlink's frequency over that.</param>
internal sealed class Route(Station receiver, Station? transmitter, Carrier carrier, double turnaround = 1)
{
    public Station Receiver => receiver;

    public Station? Transmitter => transmitter;

    public Carrier Carrier => carrier;

    public double Turnaround => turnaround;

    public int Legs => transmitter is null ? 1 : 2;

    public int Ways => transmitter is null ? 1 : transmitter == receiver ? 2 : 3;

    /// <summary>Whether a time tag says when the signal started, and not when it arrived.</summary>
    public bool IsTaggedAtTransmission { get; init; }

    /// <summary>From the tag to the antenna: negative at a receiver, positive at a transmitter.</summary>
    public double TagToAntennaS { get; init; }

    /// <summary>What the electronics of all its participants add to the time of flight.</summary>
    public double HardwareDelayS { get; init; }

    /// <summary>The part of <see cref="HardwareDelayS"/> that the receiver's electronics add.</summary>
    public double ReceiverDelayS { get; init; }

    /// <summary>
    /// When a signal was generated, which is earlier than its geometry says by each delay before reception.
    /// </summary>
    public Epoch GenerationTime(SignalPath path, SignalModel model) =>
        path.Transmission - (HardwareDelayS - ReceiverDelayS + (Legs == 2 ? model.TransponderDelayS : 0));

    /// <summary>The Doppler shift of a range that grows at 1 m/s.</summary>
    public double HertzPerMetrePerSecond(Epoch time) => Legs * turnaround * carrier.At(time) / Light.Speed;
}
