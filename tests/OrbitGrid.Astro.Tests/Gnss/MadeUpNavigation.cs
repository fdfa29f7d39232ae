using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>Writes RINEX records of Keplerian orbits, from the start of a GPS week.</summary>
internal static class MadeUpNavigation
{
    public static Epoch Start { get; } = Epoch.Parse("2021-03-07T00:00:00 GPS");

    /// <param name="phase">The mean anomaly at the start, which tells one orbit from another.</param>
    public static string Record(string satellite, int hour, double phase, int health = 0, bool isFnav = false, int version = 3)
    {
        const double RootA = 5153.6;
        var isGalileo = satellite[0] == 'E';
        var anomaly = phase + Math.Sqrt((isGalileo ? 3.986004418e14 : 3.986005e14) / Math.Pow(RootA, 6)) * 3600 * hour;
        double[][] rows =
        [
            [1, 0, 0, anomaly], [0, 0.01, 0, RootA], [3600 * hour, 0, 0.7, 0], [0.96, 0, 1, 0], [0, isFnav ? 258 : 517, 2148, 0],
            [2, health, 0, 1], [3600 * hour, 4, 0, 0],
        ];
        var first = version == 2 ? $"{int.Parse(satellite[1..]),2} 21  3  7 {hour,2}  0  0.0" : $"{satellite} 2021 03 07 {hour:00} 00 00";
        var heading = version == 4 ? $"> EPH {satellite} {(isFnav ? "FNAV" : isGalileo ? "INAV" : "LNAV")}\n" : "";
        var indent = new string(' ', version == 2 ? 3 : 4);
        return $"{heading}{first}{Fields([0, 0, 0])}\n" + string.Concat(rows.Select(row => $"{indent}{Fields(row)}\n"));

        static string Fields(double[] values) => string.Concat(values.Select(value => $"{value,19:0.000000000000E+00}"));
    }

    public static Navigation Read(IEnumerable<string> records, int version = 3) =>
        RinexFile.Read(Text(records, version), "a");

    public static string Text(IEnumerable<string> records, int version = 3, string moreHeader = "") =>
        $"{$"     {version}.00           N",-60}RINEX VERSION / TYPE\n{moreHeader}{"",60}END OF HEADER\n"
        + string.Concat(records);
}
