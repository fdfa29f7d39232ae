using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads GPS's ionospheric coefficients, from a navigation file's header or from an ION record.</summary>
internal static class KlobucharRecords
{
    private const int Width = 12;

    // The largest values that the message can hold (IS-GPS-200, table 20-X), rounded up.
    private static readonly double[] MaxAlpha = [1.2e-7, 9.6e-7, 7.7e-6, 7.7e-6];
    private static readonly double[] MaxBeta = [2.7e5, 2.1e6, 8.4e6, 8.4e6];

    private static readonly string[] OtherSystems = ["GAL", "QZSA", "QZSB", "BDSA", "BDSB", "IRNA", "IRNB"];

    /// <summary>Whether a header line holds the ionospheric coefficients of GPS or of another known system.</summary>
    public static bool IsInHeader(TextRecord line) => IsAlpha(line) || IsBeta(line)
        || (RinexLabels.Of(line) == "IONOSPHERIC CORR" && OtherSystems.Contains(line.Columns(1, 4)));

    public static Klobuchar Of(RinexRecord record) => new(
        Checked([record[0, 1], record[0, 2], record[0, 3], record[1, 0]], MaxAlpha, record.Start),
        Checked([record[1, 1], record[1, 2], record[1, 3], record[2, 0]], MaxBeta, record.Start));

    /// <summary>The first sound coefficients of the header; null if it has none.</summary>
    public static Klobuchar? OfHeader(List<TextRecord> header)
    {
        var alpha = FirstSound(header.Where(IsAlpha), MaxAlpha);
        var beta = FirstSound(header.Where(IsBeta), MaxBeta);
        if (alpha is not null && beta is not null)
            return new(alpha, beta);
        if ((alpha ?? beta) is not null)
            header.Find(alpha is null ? IsBeta : IsAlpha)
                .Warn("the ionosphere's alpha and beta are not both given, so neither is used");
        return null;
    }

    private static bool IsAlpha(TextRecord line) => Is(line, "ION ALPHA", "GPSA");

    private static bool IsBeta(TextRecord line) => Is(line, "ION BETA", "GPSB");

    private static bool Is(TextRecord line, string rinex2Label, string key) => RinexLabels.Of(line) == rinex2Label
        || (RinexLabels.Of(line) == "IONOSPHERIC CORR" && line.Columns(1, 4) == key);

    private static double[]? FirstSound(IEnumerable<TextRecord> lines, double[] limits)
    {
        var skipped = new SkippedRecords();
        double[]? values = null;
        foreach (var line in lines)
        {
            if (skipped.Try(line, "this record", () => values = Checked(Four(line), limits, line)))
                break;
        }

        return values;
    }

    private static double[] Four(TextRecord line)
    {
        var start = RinexLabels.Of(line) == "IONOSPHERIC CORR" ? 6 : 3;
        var values = new double[4];
        for (var i = 0; i < values.Length; i++)
        {
            var word = line.Columns(start + Width * i, start + Width * (i + 1) - 1);
            if (word == "")
                line.Warn("a blank field of this line is taken as zero");
            else
                values[i] = line.Real(word, "a coefficient");
        }

        return values;
    }

    private static double[] Checked(double[] values, double[] limits, TextRecord line) =>
        values.Zip(limits).All(pair => Math.Abs(pair.First) <= pair.Second)
            ? values
            : throw line.Damaged("a coefficient of the ionosphere is beyond what GPS can broadcast");
}
