using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>Writes SP3 files of circular, inclined orbits of 7,000 km, a minute apart.</summary>
internal static class MadeUpSp3
{
    public const int Epochs = 40;

    private const double RadiusM = 7000e3;

    public static Epoch Start { get; } = Epoch.Parse("2020-03-01T00:00:00 GPS");

    /// <summary>The state in the GCRF. Each satellite is a radian ahead of the one before.</summary>
    public static GcrfState StateAt(double seconds, int satellite = 1)
    {
        var rate = Math.Sqrt(Earth.Gm / Math.Pow(RadiusM, 3));
        var (sin, cos) = Math.SinCos(rate * seconds + satellite);
        var (node, apex) = (new Vec3(1, 0, 0), new Vec3(0, 0.8, 0.6));
        return new((node * cos + apex * sin) * RadiusM, (apex * cos - node * sin) * (RadiusM * rate));
    }

    /// <param name="label">The coordinate system that the first line names.</param>
    /// <param name="axes">The rotation from the GCRF to the axes in which the positions are written.</param>
    public static string Text(string label, Func<Epoch, Mat3> axes, int satellites = 1)
    {
        List<string> lines =
        [
            $"#dP2020  3  1  0  0  0.00000000 {Epochs,7} ORBIT {label,-5} FIT TEST",
            "%c G  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        ];
        for (var minute = 0; minute < Epochs; minute++)
        {
            lines.Add($"*  2020  3  1  0 {minute,2}  0.00000000");
            for (var satellite = 1; satellite <= satellites; satellite++)
            {
                var km = axes(Start + 60 * minute) * StateAt(60 * minute, satellite).Position / 1e3;
                lines.Add($"PG{satellite:00}{km.X,14:F6}{km.Y,14:F6}{km.Z,14:F6}{123.456789 + minute,14:F6}");
            }
        }

        return $"{string.Join('\n', lines)}\nEOF\n";
    }

    public static Mat3 EarthFixed(Epoch time) => EarthRotation.At(time, EopTable.BuiltIn).GcrfToItrf;
}
