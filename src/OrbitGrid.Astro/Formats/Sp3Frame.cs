using System.Text.RegularExpressions;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>The coordinate system that the first line of an SP3 file names.</summary>
internal static partial class Sp3Frame
{
    /// <summary>The rotation from the GCRF to the file's axes at a time; null if the file is Earth-fixed.</summary>
    public static Func<Epoch, Mat3>? InertialAxes(TextRecord first, EopTable eop)
    {
        var label = first.Columns(47, 51).ToUpperInvariant();
        switch (label)
        {
            case "GCRF" or "GCRS" or "ICRF" or "ICRF2" or "ICRF3" or "ICRS":
                return _ => Mat3.Identity;
            case "J2000" or "J2K" or "EME00" or "EME2K" or "EME20" or "EME":
                return _ => CcsdsFrame.GcrfToEme2000;
            case "TEME":
                return time => FramesOfDate.GcrfToTeme(time, eop);
            case "TOD":
                return FramesOfDate.GcrfToTod;
            case "MOD":
                return FramesOfDate.GcrfToMod;
            case "ECI" or "INERT":
                first.Warn(
                    $"the coordinate system '{label}' does not say which inertial axes, and is taken as the GCRF");
                return _ => Mat3.Identity;
            default:
                if (label != "" && !EarthFixed().IsMatch(label))
                    first.Warn(
                        $"the coordinate system {TextRecord.Quoted(label)} is not known, and is taken as Earth-fixed");
                return null;
        }
    }

    /// <summary>
    /// Whether a track that is taken as Earth-fixed obeys gravity only if its frame turns at another rate: not at all,
    /// as for inertial positions under an Earth-fixed label, or twice as fast, as for the reverse.
    /// </summary>
    /// <remarks>In a frame that turns at w, the acceleration is g - 2 w x v - w x (w x r).</remarks>
    public static bool IsInAnotherFrame(TrajectorySegment arc)
    {
        // The oblateness is under 0.4 % of gravity, and the Coriolis term is over 3 % in all but polar positions.
        const double StepS = 0.5, FitFraction = 0.005, MisfitFraction = 0.02;
        var time = (arc.Start + arc.End) / 2;
        var (position, velocity) = arc.At(time);
        var acceleration = (arc.At(time + StepS).Velocity - arc.At(time - StepS).Velocity) / (2 * StepS);
        var gravity = position * (-Earth.Gm / (position.Dot(position) * position.Norm));
        return Misfit(1) > MisfitFraction && Math.Min(Misfit(0), Misfit(2)) < FitFraction;

        double Misfit(double earthRates)
        {
            var spin = new Vec3(0, 0, earthRates * Gnss.BroadcastOrbit.GpsEarthRate);
            var expected = gravity - spin.Cross(velocity) * 2 - spin.Cross(spin.Cross(position));
            return (acceleration - expected).Norm / gravity.Norm;
        }
    }

    // Realisations of the ITRS, such as IGS14, IGb08, ITR97, SLR20 and WGS84, and the systems' own frames.
    [GeneratedRegex(@"^(ITR|IT\d|IG[A-Z]\d|IGS|IER|WGS|SLR|DPO|DTR|JTR|GTR|PZ|CGC|CGS|BDC|JGS|ECEF|ECF)")]
    private static partial Regex EarthFixed();
}
