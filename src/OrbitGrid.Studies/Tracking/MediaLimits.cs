using OrbitGrid.Astro;
using OrbitGrid.Astro.Tracking;

namespace OrbitGrid.Studies.Tracking;

/// <summary>Warns where a model of the atmosphere, or its default weather, is used outside its range.</summary>
internal static class MediaLimits
{
    private const double KlobucharLatitudeDeg = 70;

    // The plasma frequency in hertz is this times the square root of the electrons in a cubic metre.
    private const double PlasmaHertz = 8.98;

    // Below this multiple of the plasma frequency, a slant ray's delay departs from the 1 / f^2 law by over a tenth.
    private const double LeastPlasmaMultiple = 5;

    private const double PressureTolerance = 0.1;

    private static readonly MediaParameters Defaults = new();

    /// <summary>The warnings that depend only on the signal and the height of the lowest target.</summary>
    public static IEnumerable<string> OfSignal(MediaParameters media, double frequencyHz, double lowestTargetM)
    {
        var isRadio = frequencyHz < Optics.LowestFrequency;
        if (media.Ionosphere == IonosphereModel.Klobuchar && isRadio && lowestTargetM < Media.ShellHeight)
        {
            yield return $"A target lies below the {Media.ShellHeight / 1e3} km at which klobuchar puts all electrons, "
                + "and gets their whole delay all the same. Set ionosphere to chapman, which ends at the target.";
        }

        var plasmaHz = PlasmaHertz * Math.Sqrt(media.PeakDensityM3);
        if (media.Ionosphere == IonosphereModel.Chapman && frequencyHz < LeastPlasmaMultiple * plasmaHz)
        {
            yield return $"The frequency is under {LeastPlasmaMultiple} times the plasma frequency of peak_density_m3, "
                + "where the first-order delay and bending along a straight line do not hold. Check both values.";
        }
    }

    /// <summary>The warning for a station whose height the default pressure does not suit; otherwise null.</summary>
    public static string? OfDefaultPressure(MediaParameters media, string station, double heightM)
    {
        var usual = Weather.Standard(heightM).PressureHpa;
        var isDefault = media.Troposphere == TroposphereModel.HopfieldGoad && media.PressureHpa == Defaults.PressureHpa;
        return isDefault && Math.Abs(media.PressureHpa / usual - 1) > PressureTolerance
            ? $"pressure_hpa is the default, {Defaults.PressureHpa}, but {station} lies where about {usual:0} hPa are "
                + "usual, so its tropospheric delay is too long. Set pressure_hpa, or give weather_file."
            : null;
    }

    public static IEnumerable<string> OfLatitudes(MediaParameters media, IEnumerable<Station> stations) =>
        from station in stations
        where media.Ionosphere == IonosphereModel.Klobuchar && media.FrequencyHz < Optics.LowestFrequency
        where Math.Abs(double.RadiansToDegrees(station.Site.Latitude)) > KlobucharLatitudeDeg
        select $"{station.Name} lies beyond the {KlobucharLatitudeDeg} degrees of latitude within which klobuchar "
            + "holds, so its ionospheric delay is only a guess. Set ionosphere to chapman, with the local density.";

    /// <summary>The height of a target above a spherical Earth, from its elevation and range at a station.</summary>
    public static double TargetHeight(double stationHeightM, double elevation, double rangeM)
    {
        var radius = Earth.Radius + stationHeightM;
        var square = radius * radius + rangeM * rangeM + 2 * radius * rangeM * Numerics.Elementary.Sin(elevation);
        return Math.Sqrt(square) - Earth.Radius;
    }
}
