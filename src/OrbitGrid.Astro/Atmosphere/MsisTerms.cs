namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Where each angular function of NRLMSISE-00 stands in a row. A wave takes two places: its cosine, then its sine.</summary>
/// <remarks>P(n, m) is the associated Legendre function of the sine of the latitude, neither normalised nor signed.</remarks>
internal static class MsisTerms
{
    /// <summary>A multiple of four, for the sake of the sum.</summary>
    public const int Count = 76;

    /// <summary>P(n, 0), for n from 0 to 7.</summary>
    public static int Zonal(int n) => n;

    /// <summary>P(n, 1) with the solar time, for n from 1 to 5.</summary>
    public static int Diurnal(int n) => 8 + 2 * (n - 1);

    /// <summary>P(n, 2) with twice the solar time, for n from 2 to 5.</summary>
    public static int Semidiurnal(int n) => 18 + 2 * (n - 2);

    /// <summary>P(n, 3) with three times the solar time, for n from 3 to 6.</summary>
    public static int Terdiurnal(int n) => 26 + 2 * (n - 3);

    /// <summary>P(n, 1) with the longitude, for n from 1 to 6.</summary>
    public static int Longitude(int n) => 34 + 2 * (n - 1);

    /// <summary>P(1, 0) P(n, 1) with the longitude, for n of 2, 4 and 6.</summary>
    public static int SkewLongitude(int n) => 46 + (n - 2);

    /// <summary>P(1, 0)^power P(n, 0) with universal time, for n of 1, 3 and 5, and powers from 0 to 2.</summary>
    public static int Universal(int n, int power) => 52 + 6 * power + (n - 1);

    /// <summary>P(n, 2) with universal time plus twice the longitude, for n of 3, 5 and 7.</summary>
    public static int UniversalAndLongitude(int n) => 70 + (n - 3);
}
