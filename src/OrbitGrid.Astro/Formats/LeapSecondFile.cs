using System.Text.RegularExpressions;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Lists of TAI - UTC: the IERS's, USNO's, the one that NTP and tzdata use, and NAIF's kernel.</summary>
internal static partial class LeapSecondFile
{
    private const int MjdOf1900 = 15020;

    private static readonly (string Format, Regex Row, Func<GroupCollection, double> Mjd)[] Layouts =
    [
        ("IERS", Iers(), row => Number(row["mjd"])),
        ("USNO", Usno(), row => Number(row["jd"]) - 2400000.5),
        ("NTP", Ntp(), row => Number(row["seconds"]) / Epoch.SecondsPerDay + MjdOf1900),
        ("NAIF", Naif(), row => DateOnly.TryParse(row["date"].Value, out var date) ? EpochText.Mjd(date) : 0),
    ];

    /// <summary>Each step's day, with TAI - UTC at its start. Null when the text is in no known layout.</summary>
    public static (string Format, List<(long Mjd, double Seconds)> Steps)? TryRead(string text, string name)
    {
        var lines = TextRecord.Of(text, name).Where(line => line.Text.TrimStart()[0] != '#');
        var (format, pattern, mjdOf) =
            lines.Take(200).SelectMany(line => Layouts.Where(layout => layout.Row.IsMatch(line.Text))).FirstOrDefault();
        if (pattern is null)
            return null;

        List<(long Mjd, double Seconds)> steps = [];

        // A kernel has prose and other constants around its list.
        var rows =
            from line in lines
            let matches = pattern.Matches(line.Text)
            from match in matches.Count > 0 || format == "NAIF"
                ? matches
                : throw line.Damaged($"the line is not a row of a {format} leap-second list")
            select (line, match.Groups);
        foreach (var (line, row) in rows)
        {
            var mjd = mjdOf(row);
            if (mjd is < LeapSeconds.FirstMjd or > 200_000 || mjd % 1 != 0 || mjd <= steps.LastOrDefault().Mjd)
                throw line.Damaged("the date is not a midnight after 1960 and after the row before");
            steps.Add(((long)mjd, Number(row["value"]) + (row["rate"].Success ? (mjd - Number(row["from"])) * Number(row["rate"]) : 0)));
        }

        return (format, steps);
    }

    private static double Number(Group group) => double.Parse(group.ValueSpan);

    [GeneratedRegex(@"^\s*(?<mjd>[0-9]{5})\.0*\s+1\s+[0-9]{1,2}\s+[0-9]{4}\s+(?<value>[0-9]{2})$")]
    private static partial Regex Iers();

    [GeneratedRegex(
        @"=JD\s*(?<jd>[0-9]{7}\.5)\s+TAI-UTC=\s*(?<value>[0-9]+\.[0-9]*)\s*S\s*"
        + @"\+\s*\(MJD\s*-\s*(?<from>[0-9]+)\.?\s*\)\s*X\s*(?<rate>[0-9]\.[0-9]*)\s*S")]
    private static partial Regex Usno();

    [GeneratedRegex(@"^(?<seconds>[0-9]{10})\s+(?<value>[0-9]{2})(\s+#.*)?$")]
    private static partial Regex Ntp();

    [GeneratedRegex(@"\b(?<value>[0-9]{2}),\s+@(?<date>[0-9]{4}-[A-Z]{3}-[0-9]+)")]
    private static partial Regex Naif();
}
