using OrbitGrid.Astro.Data;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Frames;

/// <summary>The Celestial Intermediate Pole in the GCRF, by IAU 2006 precession and IAU 2000A nutation.</summary>
/// <remarks>IERS Conventions (2010), chapter 5, by way of the Fukushima-Williams angles. Times are Julian centuries of TT.</remarks>
internal static class CelestialPole
{
    public const double Arcsecond = Math.PI / 648000;

    private const int Arguments = 14, TermLength = Arguments + 6, LunisolarTerms = 678;
    private static readonly int[] Terms = BuiltInData.Read<int>("nutation.gz").ToArray();

    /// <summary>The pole's coordinates X and Y, and the CIO locator s, in radians.</summary>
    public static (double X, double Y, double S) At(double t)
    {
        var delaunay = Delaunay(t);
        var pole = OfDate(t, Nutation(t, delaunay)).Z;
        return (pole.X, pole.Y, Locator(t, delaunay) - pole.X * pole.Y / 2);
    }

    /// <summary>From the GCRF to the mean equator and equinox of date.</summary>
    public static Mat3 MeanOfDate(double t) => OfDate(t, nutation: default);

    /// <summary>From the GCRF to the true equator and equinox of date.</summary>
    public static Mat3 TrueOfDate(double t) => OfDate(t, Nutation(t, Delaunay(t)));

    /// <summary>Eq. 5.43: l, l', F, D and the Moon's node.</summary>
    private static double[] Delaunay(double t) =>
    [
        Angle(t, 485868.249036, 1717915923.2178, 31.8792, 0.051635, -0.00024470),
        Angle(t, 1287104.793048, 129596581.0481, -0.5532, 0.000136, -0.00001149),
        Angle(t, 335779.526232, 1739527262.8478, -12.7512, -0.001037, 0.00000417),
        Angle(t, 1072260.703692, 1602961601.2090, -6.3706, 0.006593, -0.00003169),
        Angle(t, 450160.398036, -6962890.5431, 7.4722, 0.007702, -0.00005939),
    ];

    private static Mat3 OfDate(double t, (double Longitude, double Obliquity) nutation)
    {
        // Eq. 5.40, frame bias included.
        var gamma = Angle(t, -0.052928, 10.556378, 0.4932044, -0.00031238, -0.000002788, 0.0000000260);
        var phi = Angle(t, 84381.412819, -46.811016, 0.0511268, 0.00053289, -0.000000440, -0.0000000176);
        var psi = Angle(t, -0.041775, 5038.481484, 1.5584175, -0.00018522, -0.000026452, -0.0000000148);
        var epsilon = Angle(t, 84381.406, -46.836769, -0.0001831, 0.00200340, -0.000000576, -0.0000000434);
        var ecliptic = Mat3.RotationX(phi) * Mat3.RotationZ(gamma);
        return Mat3.RotationX(-epsilon - nutation.Obliquity) * Mat3.RotationZ(-psi - nutation.Longitude) * ecliptic;
    }

    private static (double Longitude, double Obliquity) Nutation(double t, ReadOnlySpan<double> delaunay)
    {
        // The planetary terms were fitted with linear Delaunay arguments; then come Mercury to Neptune and the precession (eq. 5.44).
        ReadOnlySpan<double> planetary =
        [
            2.35555598 + 8328.6914269554 * t, 6.24006013 + 628.301955 * t, 1.627905234 + 8433.466158131 * t,
            5.198466741 + 7771.3771468121 * t, 2.18243920 - 33.757045 * t, 4.402608842 + 2608.7903141574 * t,
            3.176146697 + 1021.3285546211 * t, 1.753470314 + 628.3075849991 * t, 6.203480913 + 334.0612426700 * t,
            0.599546497 + 52.9690962641 * t, 0.874016757 + 21.3299104960 * t, 5.481293871 + 7.4781598567 * t,
            5.321159000 + 3.8127774000 * t, (0.02438175 + 0.00000538691 * t) * t,
        ];
        double longitude = 0, obliquity = 0;
        for (var i = Terms.Length / TermLength - 1; i >= 0; i--)
        {
            var term = Terms.AsSpan(i * TermLength, TermLength);
            var arguments = i < LunisolarTerms ? delaunay : planetary;
            var angle = 0.0;
            for (var k = 0; k < arguments.Length; k++)
                angle += term[k] * arguments[k];
            var (sin, cos) = SinCos(angle);
            var amplitude = term[Arguments..];
            longitude += (amplitude[0] + amplitude[1] * t) * sin + amplitude[2] * cos;
            obliquity += (amplitude[3] + amplitude[4] * t) * cos + amplitude[5] * sin;
        }

        // Section 5.6.3: the adjustments that fit this nutation to the IAU 2006 precession.
        var j2Rate = -2.7774e-6 * t;
        return (longitude * (1 + 0.4697e-6 + j2Rate) * 1e-7 * Arcsecond, obliquity * (1 + j2Rate) * 1e-7 * Arcsecond);
    }

    /// <summary>s + XY/2: the terms of table 5.2d that reach 3 microarcseconds (0.6 mm at geostationary height) in a century.</summary>
    private static double Locator(double t, ReadOnlySpan<double> delaunay)
    {
        var node = delaunay[4];
        var moon = 2 * (delaunay[2] + node);
        var sun = moon - 2 * delaunay[3];
        return 1e-6 * Angle(
            t,
            94 - 2640.73 * Sin(node) - 63.53 * Sin(2 * node) - 11.75 * Sin(sun + node) - 11.21 * Sin(sun - node)
                + 4.57 * Sin(sun),
            3808.65 + 3.57 * Cos(2 * node),
            -122.68 + 743.52 * Sin(node) + 56.91 * Sin(sun) + 9.84 * Sin(moon) - 8.85 * Sin(2 * node)
                - 6.38 * Sin(delaunay[1]) - 3.07 * Sin(delaunay[0]),
            -72574.11 - 23.42 * Cos(node),
            27.98,
            15.62);
    }

    private static double Angle(double t, params ReadOnlySpan<double> arcseconds)
    {
        var sum = 0.0;
        for (var power = arcseconds.Length - 1; power >= 0; power--)
            sum = sum * t + arcseconds[power];
        return sum * Arcsecond;
    }
}
