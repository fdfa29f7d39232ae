using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Tides;

/// <summary>The parts of the solid tide that depend on the time alone: Love numbers that vary with frequency, and the pole tide.</summary>
/// <remarks>
/// IERS Conventions (2010). A wave of argument f, with amplitudes in and out of phase A = ip + i op, adds (eq. 6.8)
///   dC20 = Re(A exp(i f)),   dC21 - i dS21 = -i A exp(i f),   dC22 - i dS22 = A exp(i f).
/// The pole's wobble (m1, m2) about its mean, in arcseconds, adds (section 6.4)
///   dC21 = -1.333e-9 (m1 + 0.0115 m2),   dS21 = -1.333e-9 (m2 - 0.0115 m1).
/// </remarks>
internal sealed class SolidTideCorrections(EopTable eop) : TideTable(degree: 2, budgetBytes: 1 << 20)
{
    private const double AmplitudeUnit = 1e-12;

    private static readonly ConditionalWeakTable<EopTable, SolidTideCorrections> Shared = [];

    // Table 6.5b.
    private static readonly (int Doodson, double InPhase, double OutOfPhase)[] LongPeriod =
    [
        (55_565, 16.6, -6.7), (55_575, -0.1, 0.1), (56_554, -1.2, 0.8), (57_555, -5.5, 4.3), (57_565, 0.1, -0.1),
        (58_554, -0.3, 0.2), (63_655, -0.3, 0.7), (65_445, 0.1, -0.2), (65_455, -1.2, 3.7), (65_465, 0.1, -0.2),
        (65_655, 0.1, -0.2), (73_555, 0, 0.6), (75_355, 0, 0.3), (75_555, 0.6, 6.3), (75_565, 0.2, 2.6),
        (75_575, 0, 0.2), (83_655, 0.1, 0.2), (85_455, 0.4, 1.1), (85_465, 0.2, 0.5), (93_555, 0.1, 0.2),
        (95_355, 0.1, 0.1),
    ];

    // Table 6.5a.
    private static readonly (int Doodson, double InPhase, double OutOfPhase)[] Diurnal =
    [
        (125_755, -0.1, 0), (127_555, -0.1, 0), (135_645, -0.1, 0), (135_655, -0.7, 0.1), (137_455, -0.1, 0),
        (145_545, -1.3, 0.1), (145_555, -6.8, 0.6), (147_555, 0.1, 0), (153_655, 0.1, 0), (155_445, 0.1, 0),
        (155_455, 0.4, 0), (155_655, 1.3, -0.1), (155_665, 0.3, 0), (157_455, 0.3, 0), (157_465, 0.1, 0),
        (162_556, -1.9, 0.1), (163_545, 0.5, 0), (163_555, -43.4, 2.9), (164_554, 0.6, 0), (164_556, 1.6, -0.1),
        (165_345, 0.1, 0), (165_535, 0.1, 0), (165_545, -8.8, 0.5), (165_555, 470.9, -30.2), (165_565, 68.1, -4.6),
        (165_575, -1.6, 0.1), (166_455, 0.1, 0), (166_544, -0.1, 0), (166_554, -20.6, -0.3), (166_556, 0.3, 0),
        (166_564, -0.3, 0), (167_355, -0.2, 0), (167_365, -0.1, 0), (167_555, -5.0, 0.3), (167_565, 0.2, 0),
        (168_554, -0.2, 0), (173_655, -0.5, 0), (173_665, -0.1, 0), (175_445, 0.1, 0), (175_455, -2.1, 0.1),
        (175_465, -0.4, 0), (183_555, -0.2, 0), (185_355, -0.1, 0), (185_555, -0.6, 0), (185_565, -0.4, 0),
        (185_575, -0.1, 0), (195_455, -0.1, 0), (195_465, -0.1, 0),
    ];

    // Table 6.5c.
    private static readonly (int Doodson, double InPhase, double OutOfPhase)[] Semidiurnal = [(245_655, -0.3, 0), (255_555, -1.2, 0)];

    /// <summary>The one table that all runs with this Earth orientation share.</summary>
    public static SolidTideCorrections Of(EopTable eop) => Shared.GetValue(eop, table => new(table));

    public override double[] At(Epoch epoch)
    {
        var orientation = eop.At(epoch);
        var arguments = DoodsonArguments.At(epoch, orientation.Ut1MinusTai);
        var longPeriod = Sum(LongPeriod, arguments);
        var diurnal = Sum(Diurnal, arguments);
        var semidiurnal = Sum(Semidiurnal, arguments);

        // Beyond the table the pole stands still, and so must its mean.
        var mean = MeanPole(epoch < eop.First ? eop.First : epoch > eop.Last ? eop.Last : epoch);
        var m1 = orientation.PoleX / CelestialPole.Arcsecond - mean.X;
        var m2 = mean.Y - orientation.PoleY / CelestialPole.Arcsecond;
        var c21 = diurnal.Imaginary - 1.333e-9 * (m1 + 0.0115 * m2);
        var s21 = diurnal.Real - 1.333e-9 * (m2 - 0.0115 * m1);
        return [longPeriod.Real, 0, c21, s21, semidiurnal.Real, -semidiurnal.Imaginary];
    }

    private static (double Real, double Imaginary) Sum((int, double, double)[] waves, in DoodsonArguments arguments)
    {
        double real = 0, imaginary = 0;
        foreach (var (doodson, inPhase, outOfPhase) in waves)
        {
            var (sin, cos) = Elementary.SinCos(arguments.Of(doodson));
            real += inPhase * cos - outOfPhase * sin;
            imaginary += inPhase * sin + outOfPhase * cos;
        }

        return (real * AmplitudeUnit, imaginary * AmplitudeUnit);
    }

    /// <summary>Table 7.7, in arcseconds. Its cubic was fitted from 1976 and runs away before that, so there it is held.</summary>
    private static (double X, double Y) MeanPole(Epoch epoch)
    {
        var years = Math.Max(100 * epoch.TtCenturies, -24);
        if (years > 10)
            return ((23.513 + 7.6141 * years) / 1000, (358.891 - 0.6287 * years) / 1000);
        var x = 55.974 + (1.8243 + (0.18413 + 0.007024 * years) * years) * years;
        var y = 346.346 + (1.7896 - (0.10729 + 0.000908 * years) * years) * years;
        return (x / 1000, y / 1000);
    }
}
