using OrbitGrid.Astro;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>A pseudorange, with its satellite as it was at transmission, in the Earth-fixed frame of that instant.</summary>
/// <param name="Clock">Which of the systems used it belongs to.</param>
/// <param name="ClockBias">In metres, less the group delay.</param>
/// <param name="RangeRate">NaN if there is none.</param>
internal readonly record struct Sighting(
    int Prn, int Clock, Vec3 Position, Vec3 Velocity, double ClockBias, double ClockDrift, double Pseudorange, double RangeRate,
    double Strength)
{
    /// <summary>The ionosphere's delay in it over that on L1.</summary>
    public double IonosphereShare { get; init; }

    /// <summary>
    /// The ionosphere's delay on the first band, plus a constant, as two frequencies measure it; else zero.
    /// </summary>
    public double MeasuredIonosphereM { get; init; }

    /// <summary>Whether its signal needs a group delay that no navigation message gives.</summary>
    public bool LacksGroupDelay { get; init; }

    /// <summary>The turn from that frame to the one of the signal's arrival at a place.</summary>
    public Mat3 ToArrival(Vec3 receiver) => Mat3.RotationZ(BroadcastOrbit.GpsEarthRate / Light.Speed * (Position - receiver).Norm);

    /// <summary>What the receiver's clock and the errors add to the range from that place.</summary>
    public double Excess(Vec3 receiver) => Pseudorange + ClockBias - (ToArrival(receiver) * Position - receiver).Norm;
}
