using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Gnss;

/// <summary>One satellite's values at one epoch, of which NaN is a missing one.</summary>
/// <param name="Types">The code of each value, such as C1C or P2.</param>
internal readonly record struct SatelliteRecord(GnssSystem System, int Prn, string[] Types, double[] Values)
{
    public double this[string? type] => type is not null && Array.IndexOf(Types, type) is >= 0 and var at ? Values[at] : double.NaN;
}

/// <summary>
/// A stay of the antenna at one place. A new site, a new antenna height or a start of motion ends it.
/// </summary>
/// <param name="Line">The last line that describes it.</param>
/// <param name="Antenna">Where the header puts the antenna, in the Earth-fixed frame; null if it does not say.</param>
internal sealed record Occupation(int Line, Vec3? Antenna);

/// <param name="Tag">By the receiver's clock.</param>
internal sealed record ReceiverEpoch(Epoch Tag, int Line, SatelliteRecord[] Satellites, Occupation Occupation);

/// <summary>The pseudoranges, Doppler shifts and strengths of a RINEX observation file, by rising time.</summary>
internal sealed record ReceiverLog(
    string Name, ObservationHeader Header, IReadOnlyList<ReceiverEpoch> Epochs, IReadOnlyList<string> Warnings)
{
    /// <summary>The usual time between epochs, to the millisecond below a second and else to a hundredth; NaN with one epoch.</summary>
    public double Interval => Epochs.Zip(Epochs.Skip(1), (earlier, later) => later.Tag - earlier.Tag).Order().ToList() is [_, ..] steps
        && steps[(steps.Count - 1) / 2] is var step ? Math.Round(step, step < 1 ? 3 : 2) : double.NaN;

    /// <summary>Where the header puts the antenna at the first epoch; null if it does not say.</summary>
    public Vec3? Antenna => Epochs[0].Occupation.Antenna;
}
