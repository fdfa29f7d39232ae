using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>The Moon's orientation as a JPL development ephemeris holds it.</summary>
internal sealed class ChebyshevLibrations(ChebyshevRecords records, ChebyshevBlock block)
    : MoonOrientation(records.Name, records.First, records.Last)
{
    public override (double Phi, double Theta, double Psi) At(Epoch epoch)
    {
        var angles = records.Evaluate(block, records.Locate(epoch)).Position;
        return (angles.X, angles.Y, angles.Z);
    }
}
