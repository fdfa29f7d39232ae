using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>
/// Writes a rate p with two significant digits of both p and 1 - p, so that neither a rare event nor a rare miss is lost.
/// </summary>
internal static class Rates
{
    /// <summary>As "0.018 % (0.0091-0.033)". The interval is rounded outward.</summary>
    public static string InPerCent(Estimate rate) =>
        $"{Text(rate.Value, 100)} % ({Text(rate.Low, 100, MidpointRounding.ToNegativeInfinity)}-"
        + $"{Text(rate.High, 100, MidpointRounding.ToPositiveInfinity)})";

    /// <summary>The value and its bounds, as fractions.</summary>
    public static string[] AsFractions(Estimate rate) =>
    [
        Text(rate.Value, 1), Text(rate.Low, 1, MidpointRounding.ToNegativeInfinity),
        Text(rate.High, 1, MidpointRounding.ToPositiveInfinity),
    ];

    private static string Text(double rate, decimal scale, MidpointRounding rounding = MidpointRounding.AwayFromZero)
    {
        if (double.IsNaN(rate))
            return "-";
        var decimals = 3;
        for (var digits = 1000 * Math.Min(rate, 1 - rate); digits is > 0 and < 10 && decimals < 16; digits *= 10)
            decimals++;
        return (scale * Math.Round((decimal)rate, decimals, rounding)).ToString("0.################");
    }
}
