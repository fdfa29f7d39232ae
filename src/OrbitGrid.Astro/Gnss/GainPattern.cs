using OrbitGrid.Astro.Formats;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Gnss;

/// <summary>An antenna's gain in dBi against degrees from its boresight: a table, or one of the built-in models.</summary>
internal sealed record GainPattern(double[] AnglesDeg, double[] GainsDb)
{
    /// <summary>Where a navigation satellite's main lobe ends.</summary>
    public const double MainLobeDeg = 23.5;

    private const int RowsPerDamagedRow = 10;
    private const double MaxRadians = 3.15;

    /// <summary>What was left out in reading it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A main lobe that dips at nadir, a side lobe 15 dB below it (Kim 2015, section 2.2), and a floor.</summary>
    public static double Transmitter(double degrees)
    {
        var main = 14.5 - (degrees < 9 ? 1.5 * Elementary.Pow((9 - degrees) / 9, 2) : 3 * Elementary.Pow((degrees - 9) / 7.5, 3));
        return Math.Max(-10, Math.Max(main, Beam(degrees - 32, peakDb: -0.5, widthDeg: 9)));
    }

    /// <summary>A Gaussian beam of this full width at half power, down to 30 dB below its peak.</summary>
    public static double Beam(double degrees, double peakDb, double widthDeg) =>
        peakDb - Math.Min(30, 12 * Elementary.Pow(degrees / widthDeg, 2));

    /// <summary>Rows of angle and gain. Text above the first row is a title, and % or # starts a comment.</summary>
    public static GainPattern Read(string text, string name) => TryRead(text, name)
        ?? throw new InvalidDataException(
            $"{name}: holds no gain pattern. Give rows of two numbers: degrees from boresight, rising from 0, and gain in dBi.");

    /// <summary>Null if no row for boresight comes near the top.</summary>
    public static GainPattern? TryRead(string text, string name)
    {
        List<double> angles = [], gains = [];
        var warnings = new FileWarnings();
        var skipped = new SkippedRecords();
        TextRecord last = default;
        var lines = TextRecord.Of(text, name, warnings).Where(line => line.Text.TrimStart()[0] is not ('%' or '#'));
        foreach (var (index, line) in lines.Index())
        {
            var content = line.Text.Split('%', '#')[0].Replace("\"", "").Replace('\u2212', '-');
            var decimalComma = content.Contains(';') || (content.Trim().Contains('\t') && !content.Contains('.'));
            var words =
                (line with { Text = decimalComma ? content.Replace(',', '.').Replace(';', ' ') : content.Replace(',', ' ') }).Words();
            if (angles is [] && index > 5)
                return null;
            var isBoresight = words is [var first, _] && double.TryParse(first, out var zero) && zero == 0;
            if (angles is [] && !isBoresight)
            {
                WarnUnlessTitle(line, words);
                continue;
            }

            if (words is [] || line.IsLeftOutAsSummary())
                continue;

            var (angle, gain) = (0.0, 0.0);
            var isSound = skipped.Try(line, "this row", () => (angle, gain) = words.Length == 2
                ? (line.Real(words[0], "the angle"), line.Real(words[1], "the gain"))
                : throw line.Damaged("a row needs two numbers, angle and gain"));

            // Without the boresight, or with many damaged rows, the file is more likely some other table.
            if (!isSound && (angles is [] || skipped.Count > 1 + angles.Count / RowsPerDamagedRow))
                throw skipped.FirstError!;
            if (!isSound)
                continue;

            if (angles is not [] && (angle, gain) == (angles[^1], gains[^1]))
            {
                line.Warn("this row repeats the one before, and is left out");
                continue;
            }

            angles.Add(angle);
            gains.Add(gain);
            last = line;
            if (angles[^1] > 180 || (angles.Count > 1 && angles[^1] <= angles[^2]) || Math.Abs(gains[^1]) > 200)
                throw line.Damaged("angles must rise from 0 to at most 180 degrees, and gains be in dBi");
        }

        if (angles.Count < 2)
            return skipped.FirstError is { } error ? throw error : null;
        if (angles[^1] < MaxRadians)
            last.Warn($"the pattern ends at {angles[^1]} degrees. If its angles are in radians, convert them");
        return new([.. angles], [.. gains]) { Warnings = warnings.Messages };
    }

    /// <summary>Linear between rows. Past the last there is no signal.</summary>
    public double At(double degrees)
    {
        var found = Array.BinarySearch(AnglesDeg, degrees);
        return found >= 0 ? GainsDb[found]
            : ~found == AnglesDeg.Length ? double.NegativeInfinity
            : Elementary.Lerp(GainsDb[~found - 1], GainsDb[~found],
                (degrees - AnglesDeg[~found - 1]) / (AnglesDeg[~found] - AnglesDeg[~found - 1]));
    }

    /// <summary>Above the row for boresight, a line that does not start with a number is a title.</summary>
    private static void WarnUnlessTitle(TextRecord line, string[] words)
    {
        if (words is [var angle, ..] && double.TryParse(angle, out _))
            line.Warn("a row before boresight is left out, as a pattern is the same all round");
    }
}
