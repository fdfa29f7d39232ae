namespace OrbitGrid.Astro.Time;

/// <summary>TAI - UTC, from the start of UTC in 1960. After the last announced leap second it stays constant.</summary>
internal static class LeapSeconds
{
    public const int FirstMjd = 36934;

    /// <summary>The days that began just after a leap second; the first is 1972-01-01, when TAI - UTC became 10 s.</summary>
    private static ReadOnlySpan<int> Steps =>
    [
        41317, 41499, 41683, 42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247,
        47161, 47892, 48257, 48804, 49169, 49534, 50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
    ];

    // Until 1972 UTC ran at a rate of its own and stepped by fractions of a second.
    private static readonly (int From, double Offset, int At, double PerDay)[] Drifts =
    [
        (36934, 1.4178180, 37300, 0.001296), (37300, 1.4228180, 37300, 0.001296), (37512, 1.3728180, 37300, 0.001296),
        (37665, 1.8458580, 37665, 0.0011232), (38334, 1.9458580, 37665, 0.0011232), (38395, 3.2401300, 38761, 0.001296),
        (38486, 3.3401300, 38761, 0.001296), (38639, 3.4401300, 38761, 0.001296), (38761, 3.5401300, 38761, 0.001296),
        (38820, 3.6401300, 38761, 0.001296), (38942, 3.7401300, 38761, 0.001296), (39004, 3.8401300, 38761, 0.001296),
        (39126, 4.3131700, 39126, 0.002592), (39887, 4.2131700, 39126, 0.002592),
    ];

    /// <summary>In seconds, at a time of the UTC day <paramref name="mjd"/>.</summary>
    public static double TaiMinusUtc(long mjd, double secondOfDay = 0)
    {
        for (var step = Steps.Length - 1; step >= 0; step--)
        {
            if (mjd >= Steps[step])
                return 10 + step;
        }

        var era = Drifts.Length - 1;
        while (era > 0 && mjd < Drifts[era].From)
            era--;
        var drift = Drifts[era];
        return drift.Offset + (Math.Max(mjd + secondOfDay / 86400, FirstMjd) - drift.At) * drift.PerDay;
    }

    /// <summary>The seconds added at the end of a UTC day.</summary>
    public static double AtEndOf(long mjd) => Math.Round(TaiMinusUtc(mjd + 1) - TaiMinusUtc(mjd, 86400), 9);
}
