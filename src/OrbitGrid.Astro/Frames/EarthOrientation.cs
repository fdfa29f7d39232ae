using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Frames;

/// <summary>The five angles that turn the GCRF into the ITRF at one instant. IERS Conventions (2010), eq. 5.1, CIO based.</summary>
/// <param name="X">The celestial pole, with its observed offset.</param>
/// <param name="Turns">The Earth rotation angle, with the locators s and s', in turns.</param>
/// <param name="PoleX">Polar motion, in radians.</param>
internal readonly record struct EarthOrientation(double X, double Y, double Turns, double PoleX, double PoleY)
{
    /// <summary>By the full series, which takes tens of microseconds. A sky table interpolates it.</summary>
    public static EarthOrientation At(Epoch epoch, EopTable table)
    {
        var eop = table.At(epoch);
        var t = epoch.TtCenturies;
        var (x, y, s) = CelestialPole.At(t);
        s -= (x * eop.Dy + y * eop.Dx) / 2;

        // Eq. 5.15, with whole days set apart so that the angle keeps its precision.
        var (days, seconds) = Math.DivRem(epoch.TaiSeconds - Epoch.SecondsPerDay / 2, Epoch.SecondsPerDay);
        var part = (seconds + epoch.Fraction + eop.Ut1MinusTai) / Epoch.SecondsPerDay;
        var turns = 0.7790572732640 + part + Earth.ExtraTurnsPerDay * (days + part) % 1;
        var tioLocator = -47e-6 * CelestialPole.Arcsecond * t;
        return new(x + eop.Dx, y + eop.Dy, turns + (tioLocator - s) / Math.Tau, eop.PoleX, eop.PoleY);
    }

    public EarthRotation ToRotation()
    {
        // Eq. 5.10, transposed.
        var z = Math.Sqrt(1 - X * X - Y * Y);
        var a = 1 / (1 + z);
        var celestial = new Mat3(new(1 - a * X * X, -a * X * Y, -X), new(-a * X * Y, 1 - a * Y * Y, -Y), new(X, Y, z));
        var matrix = Mat3.RotationX(-PoleY) * Mat3.RotationY(-PoleX) * Mat3.RotationZ(Math.Tau * Turns) * celestial;
        return new(matrix, celestial.Z * Earth.RotationRate);
    }
}

/// <summary>Converts between the GCRF and the ITRF at one instant.</summary>
/// <param name="Spin">
/// The Earth's angular velocity in the GCRF. It leaves out the motion of the pole and changes in the length of day,
/// which come to 0.5 mm/s at geostationary height.
/// </param>
internal readonly record struct EarthRotation(Mat3 GcrfToItrf, Vec3 Spin)
{
    public static EarthRotation At(Epoch epoch, EopTable table) => EarthOrientation.At(epoch, table).ToRotation();

    public ItrfState ToItrf(GcrfState state) =>
        new(GcrfToItrf * state.Position, GcrfToItrf * (state.Velocity - Spin.Cross(state.Position)));

    public GcrfState ToGcrf(ItrfState state)
    {
        var position = GcrfToItrf.TransposeTimes(state.Position);
        return new(position, GcrfToItrf.TransposeTimes(state.Velocity) + Spin.Cross(position));
    }
}
