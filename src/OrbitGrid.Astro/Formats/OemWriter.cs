using System.Text;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Writes states as a CCSDS orbit ephemeris message (502.0-B-2), in KVN.</summary>
/// <remarks>The frame is named ICRF, which about the Earth is the GCRF, because GMAT knows only that name.</remarks>
internal static class OemWriter
{
    /// <summary>
    /// The header of any CCSDS message. A run's bytes must not depend on the clock, so it is dated by its own first epoch.
    /// </summary>
    public static StringBuilder Header(string kind, Epoch date) =>
        new($"CCSDS_{kind}_VERS = 2.0\nCREATION_DATE = {Time(date, TimeScale.Utc)}\nORIGINATOR = ORBITGRID\n");

    public static string Time(Epoch epoch, TimeScale scale) => epoch.ToString(scale, 9).Split(' ')[0];

    /// <param name="segments">Interpolation must not cross from one to the next.</param>
    /// <param name="centre">The body from which the states are measured.</param>
    public static string Write(
        string name, TimeScale scale, IReadOnlyList<IReadOnlyList<(Epoch Epoch, GcrfState State)>> segments, Centre centre = Centre.Earth)
    {
        var text = Header("OEM", segments[0][0].Epoch);
        foreach (var segment in segments)
        {
            text.Append($"\nMETA_START\nOBJECT_NAME = {name}\nOBJECT_ID = {name}\n")
                .Append($"CENTER_NAME = {centre.ToString().ToUpperInvariant()}\nREF_FRAME = ICRF\n")
                .Append($"TIME_SYSTEM = {scale.ToString().ToUpperInvariant()}\nSTART_TIME = {Time(segment[0].Epoch, scale)}\nSTOP_TIME = "
                    + $"{Time(segment[^1].Epoch, scale)}\n")
                .Append($"INTERPOLATION = LAGRANGE\nINTERPOLATION_DEGREE = {Math.Min(7, segment.Count - 1)}\nMETA_STOP\n\n");
            foreach (var (epoch, (r, v)) in segment)
                text.Append($"{Time(epoch, scale)} {r.X / 1e3:F9} {r.Y / 1e3:F9} {r.Z / 1e3:F9} {v.X / 1e3:F12} {v.Y / 1e3:F12} "
                    + $"{v.Z / 1e3:F12}\n");
        }

        return text.ToString();
    }
}
