using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Frames;

/// <summary>How the Moon's principal axes, those of lunar gravity fields, lie in the GCRF. Safe to share between threads.</summary>
/// <remarks>A vector goes from the GCRF's axes to the principal axes by R3(psi) R1(theta) R3(phi).</remarks>
internal abstract class MoonOrientation(string name, Epoch first, Epoch last)
{
    /// <summary>DE405's librations from 1960 to 2060, to 3 milliarcseconds.</summary>
    public static MoonOrientation BuiltIn => De405.Librations;

    public string Name => name;

    public Epoch First => first;

    public Epoch Last => last;

    public bool Covers(Epoch epoch) => epoch >= first && epoch <= last;

    /// <summary>The 3-1-3 Euler angles, in radians. Psi grows by a turn a month, and is never wrapped.</summary>
    public abstract (double Phi, double Theta, double Psi) At(Epoch epoch);

    public Mat3 GcrfToPrincipalAxes(Epoch epoch)
    {
        var (phi, theta, psi) = At(epoch);
        return Mat3.RotationZ(psi) * Mat3.RotationX(theta) * Mat3.RotationZ(phi);
    }
}
