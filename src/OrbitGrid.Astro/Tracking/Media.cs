using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Numerics.Elementary;

namespace OrbitGrid.Astro.Tracking;

/// <param name="Humidity">Relative, from 0 to 1.</param>
internal readonly record struct Weather(double PressureHpa, double TemperatureK, double Humidity)
{
    public double VapourHpa => 6.10 * Humidity * Exp(17.15 * (TemperatureK - 273.15) / (234.7 + TemperatureK - 273.15));

    /// <summary>The standard atmosphere at a height, half saturated.</summary>
    public static Weather Standard(double height) => new(1013.25 * Pow(1 - 2.25577e-5 * height, 5.25588), 288.15 - 0.0065 * height, 0.5);
}

/// <summary>What a medium adds to a one-way range, in metres, to the elevation, in radians, and to the rate of that range.</summary>
internal readonly record struct MediumEffect(double Delay, double Bending, double DelayRate = 0);

internal enum Mount { AzEl, HaDec, XyNorthSouth, XyEastWest }

/// <summary>The closed-form corrections of Kim et al. (2017), each for one leg. Elevations are unrefracted.</summary>
internal static class Media
{
    /// <summary>Group delay in metres, for one electron per square metre at one hertz.</summary>
    public const double ElectronDelay = 40.3;

    /// <summary>
    /// The height in metres of the thin shell that stands for the ionosphere in <see cref="Klobuchar"/>.
    /// </summary>
    public const double ShellHeight = 350e3;

    private const double AstronomicalUnit = 149597870700;

    /// <summary>Hopfield and Goad's quartic layers, with eqs. 4, 6, 15, 19, 40 and 41 corrected. For 5 degrees and up.</summary>
    /// <param name="wavelength">
    /// In metres, for the optical law that the paper also applies to radio; null for radio refractivities as they are.
    /// </param>
    public static MediumEffect HopfieldGoad(
        Weather weather, double elevation, double range, double? wavelength = null, double radius = Earth.Radius)
    {
        var (p, t) = (weather.PressureHpa, weather.TemperatureK);
        var vapour = weather.VapourHpa;
        var (dry, wet, (sin, cos)) = (77.624e-6 / t, 1e-6 * (371900 / (t * t) - 12.92 / t), SinCos(elevation));
        var (first, second) = (Layer(dry * p, 0.011385 / dry), Layer(wet * vapour, 0.011385 * (1255 / t + 0.05) / wet));
        var inverse = wavelength is { } metres ? 1e-12 / (metres * metres) : 0;
        var angleFactor = wavelength is null ? 1 : 170.2649 / (173.3 - inverse) * 78.8828 / 77.624;
        return new((first.Delay + second.Delay) * angleFactor * (173.3 + inverse) / (173.3 - inverse),
            (first.Bending + second.Bending) * angleFactor);

        MediumEffect Layer(double refractivity, double height)
        {
            // a and b carry the powers of the path's length in the layer, which keeps the sums of order one.
            var r = Math.Min(range, Math.Sqrt((radius + height) * (radius + height) - radius * radius * cos * cos) - radius * sin);
            var (a, b) = (-sin / height * r, -cos * cos / (2 * height * radius) * r * r);
            var a2 = a * a;
            ReadOnlySpan<double> alpha =
                [
                    1, 4 * a, 6 * a2 + 4 * b, 4 * a * (a2 + 3 * b), a2 * a2 + 12 * a2 * b + 6 * b * b, 4 * a * b * (a2 + 3 * b),
                    b * b * (6 * a2 + 4 * b), 4 * a * b * b * b, b * b * b * b,
                ];
            ReadOnlySpan<double> beta = [1, 3 * a, 3 * (a2 + b), a * (a2 + 6 * b), 3 * b * (a2 + b), 3 * a * b * b, b * b * b];
            double delay = 0, bending = 0;
            for (var i = 1; i <= alpha.Length; i++)
                (delay, bending) =
                    (delay + alpha[i - 1] / i, bending + (i <= beta.Length ? beta[i - 1] * (r / (i * (i + 1)) + (range - r) / i) : 0));
            return new(refractivity * r * delay, 4 * cos / range * refractivity / height * r * bending);
        }
    }

    /// <summary>ODTBX's Klobuchar model with fixed coefficients, not the GPS broadcast one; eqs. 24 to 26 corrected.</summary>
    public static (double Delay, double ShellZenith, double PierceLatitude, double LocalHours) Klobuchar(
        Site site, double azimuth, double elevation, double utHours, double frequency)
    {
        const double Night = 3.1928e18, Day = 3.1928e19;
        var zenith = Asin(Earth.Radius * Cos(elevation) / (Earth.Radius + ShellHeight));
        var (sin, cos) = SinCos(elevation + zenith);
        var latitude = Asin(Sin(site.Latitude) * sin + Cos(site.Latitude) * Cos(azimuth) * cos);
        var hours =
            double.RadiansToDegrees(site.Longitude + Asin(Math.Clamp(Sin(azimuth) * cos / Cos(latitude), -1, 1))) / 15
                + utHours;

        // Not %, whose sign would turn a western afternoon into night.
        hours -= 24 * Math.Floor(hours / 24);
        var phase = Math.Min(Math.PI / 2, Math.Tau * Math.Abs(hours - 14) / 32);
        return ((Night + Day * Cos(phase)) / (frequency * frequency * Cos(zenith)), zenith, latitude, hours);
    }

    /// <summary>Electrons per square metre along a path, in a solar wind that thins with the square of distance (Burkhart 1995).</summary>
    /// <param name="densityAtOneAu">Per cubic centimetre.</param>
    public static double PlasmaContent(Vec3 sunToEarth, Vec3 earthToTarget, double densityAtOneAu)
    {
        var (start, path) = (sunToEarth / AstronomicalUnit, earthToTarget / AstronomicalUnit);
        var (x, y) = (start.Cross(path).Norm, start.Dot(start + path));
        if (x / path.Norm * AstronomicalUnit < Forces.Shadow.SunRadius && y < 0)
            throw new InvalidDataException("The signal passes through the Sun.");
        return 1.5e17 * densityAtOneAu * path.Norm * (x == 0 ? 1 / y : Atan2(x, y) / x);
    }

    /// <summary>Eq. 32, whose angle is the elevation and not the zenith angle.</summary>
    public static double AxisOffset(Mount mount, double offset, double latitude, double azimuth, double elevation)
    {
        var (sin, cos) = SinCos(elevation);
        var alongAxis = mount switch
        {
            Mount.AzEl => sin,
            Mount.HaDec => Sin(latitude) * sin + Cos(latitude) * cos * Cos(azimuth),
            Mount.XyNorthSouth => cos * Cos(azimuth),
            _ => cos * Sin(azimuth),
        };
        return -offset * Math.Sqrt(Math.Max(0, 1 - alongAxis * alongAxis));
    }
}
