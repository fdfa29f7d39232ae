using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Gnss;

/// <summary>The ionosphere that GPS broadcasts for users on the ground: IS-GPS-200, figure 20-4.</summary>
/// <remarks>Kim's (2015) eqs. 5.29 to 5.36 are this, without the night branch and with the length of a day misprinted.</remarks>
internal sealed record Klobuchar(double[] Alpha, double[] Beta)
{
    /// <summary>As broadcast on 1 July 2010, near a solar minimum.</summary>
    public static Klobuchar Quiet { get; } = new([4.657e-9, 1.49e-8, -5.96e-8, -1.192e-7], [81920, 81920, -65540, -524300]);

    /// <summary>In metres, on L1.</summary>
    public double Delay(Site site, double azimuth, double elevation, Epoch epoch)
    {
        // The model's angles are in semicircles.
        var up = elevation / Math.PI;
        var toPierce = 0.0137 / (up + 0.11) - 0.022;
        var latitude = Math.Clamp(site.Latitude / Math.PI + toPierce * Elementary.Cos(azimuth), -0.416, 0.416);
        var longitude = site.Longitude / Math.PI + toPierce * Elementary.Sin(azimuth) / Elementary.CosPi(latitude);
        var magnetic = latitude + 0.064 * Elementary.CosPi(longitude - 1.617);
        var time = (43200 * longitude + epoch.GpsSecondsOfWeek + 2 * Epoch.SecondsPerDay) % Epoch.SecondsPerDay;
        var x = Math.Tau * (time - 50400) / Math.Max(72000, Cubic(Beta));
        var day = Math.Abs(x) < 1.57 ? Math.Max(0, Cubic(Alpha)) * (1 - x * x / 2 + x * x * x * x / 24) : 0;
        return Light.Speed * (1 + 16 * Elementary.Pow(0.53 - up, 3)) * (5e-9 + day);

        double Cubic(double[] c) => c[0] + magnetic * (c[1] + magnetic * (c[2] + magnetic * c[3]));
    }
}
