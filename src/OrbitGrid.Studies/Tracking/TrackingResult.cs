using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tracking;

internal sealed record TrackingResult(
    [property: Output("Passes, over all stations")] int Passes,
    [property: Output("Observations, over all stations")] int Observations,
    [property: Output("Highest unrefracted elevation", Unit = "deg")] double ElevationMaxDeg,
    [property: Output("Least light-time correction", Unit = "m", Rounding = 1e-6)] double LightTimeMinM,
    [property: Output("Greatest light-time correction", Unit = "m", Rounding = 1e-6)] double LightTimeMaxM,
    [property: Output("Least tropospheric delay", Unit = "m")] double TroposphereMinM,
    [property: Output("Greatest tropospheric delay", Unit = "m")] double TroposphereMaxM,
    [property: Output("Least ionospheric delay", Unit = "m")] double IonosphereMinM,
    [property: Output("Greatest ionospheric delay", Unit = "m")] double IonosphereMaxM,
    [property: Output("Least plasma delay", Unit = "m")] double PlasmaMinM,
    [property: Output("Greatest plasma delay", Unit = "m")] double PlasmaMaxM,
    [property: Output("Least antenna correction", Unit = "m")] double AntennaMinM,
    [property: Output("Greatest antenna correction", Unit = "m")] double AntennaMaxM,
    [property: Output("Least Shapiro delay", Unit = "m")] double ShapiroMinM,
    [property: Output("Greatest Shapiro delay", Unit = "m")] double ShapiroMaxM,
    [property: Output("Least sum of troposphere, ionosphere, plasma and antenna", Unit = "m")] double TotalMinM,
    [property: Output("Greatest sum of troposphere, ionosphere, plasma and antenna", Unit = "m")] double TotalMaxM,
    [property: Output("Least tropospheric refraction", Unit = "deg")] double RefractionMinDeg,
    [property: Output("Greatest tropospheric refraction", Unit = "deg")] double RefractionMaxDeg,
    [property: Output("Least refraction with the ionosphere's", Unit = "deg")] double TotalRefractionMinDeg,
    [property: Output("Greatest refraction with the ionosphere's", Unit = "deg")] double TotalRefractionMaxDeg,
    [property: Output("Least Doppler correction of those four", Unit = "Hz", Rounding = 1e-5)] double DopplerMinHz,
    [property: Output("Greatest Doppler correction of those four", Unit = "Hz", Rounding = 1e-5)] double DopplerMaxHz)
{
    public static TrackingResult Of(List<ObservationRow> rows, int passes)
    {
        return new(
            passes, rows.Count, rows.Max(row => row.TrueElevationDeg),
            rows.Min(row => row.LightTimeM), rows.Max(row => row.LightTimeM),
            rows.Min(row => row.TroposphereM), rows.Max(row => row.TroposphereM),
            rows.Min(row => row.IonosphereM), rows.Max(row => row.IonosphereM),
            rows.Min(row => row.PlasmaM), rows.Max(row => row.PlasmaM),
            rows.Min(row => row.AntennaM), rows.Max(row => row.AntennaM),
            rows.Min(row => row.ShapiroM), rows.Max(row => row.ShapiroM),
            rows.Min(Total), rows.Max(Total),
            rows.Min(row => row.RefractionDeg), rows.Max(row => row.RefractionDeg),
            rows.Min(TotalRefraction), rows.Max(TotalRefraction),
            rows.Min(Doppler), rows.Max(Doppler));

        static double Total(ObservationRow row) => row.TroposphereM + row.IonosphereM + row.PlasmaM + row.AntennaM;

        static double TotalRefraction(ObservationRow row) => row.RefractionDeg + row.IonosphereRefractionDeg;

        static double Doppler(ObservationRow row) => row.TroposphereHz + row.IonosphereHz + row.PlasmaHz + row.AntennaHz;
    }
}

internal sealed record PassRow(
    [property: Output("The station")] string Station,
    [property: Output("Its first observation, from the start of tracking", Unit = "s")] double StartS,
    [property: Output("Its last", Unit = "s")] double EndS,
    [property: Output("How many it has")] int Observations,
    [property: Output("The highest of them", Unit = "deg")] double ElevationMaxDeg);

internal sealed record ObservationRow(
    [property: Output("The station")] string Station,
    [property: Output("Time tag, from the start of tracking", Unit = "s")] double TimeS,
    [property: Output("Observed two-way range: half the round trip", Unit = "m")] double RangeM,
    [property: Output("Observed Doppler, positive when receding", Unit = "Hz", Rounding = 1e-5)] double DopplerHz,
    [property: Output("The same as a mean range rate", Unit = "m/s", Rounding = 1e-6)] double RangeRateMS,
    [property: Output("Observed azimuth", Unit = "deg", Period = 360)] double AzimuthDeg,
    [property: Output("Observed elevation", Unit = "deg")] double ElevationDeg,
    [property: Output("Instantaneous geometric distance, to which the corrections in metres add", Unit = "m")] double DistanceM,
    [property: Output("Unrefracted elevation of the downleg", Unit = "deg")] double TrueElevationDeg,
    [property: Output("Light time", Unit = "m", Rounding = 1e-6)] double LightTimeM,
    [property: Output("The Earth's Shapiro delay", Unit = "m")] double ShapiroM,
    [property: Output("Troposphere, mean of both legs", Unit = "m")] double TroposphereM,
    [property: Output("Ionosphere, mean of both legs", Unit = "m")] double IonosphereM,
    [property: Output("Solar plasma, mean of both legs", Unit = "m")] double PlasmaM,
    [property: Output("Antenna axis offset, mean of both legs", Unit = "m")] double AntennaM,
    [property: Output("Transponder delay", Unit = "m")] double TransponderM,
    [property: Output("Tropospheric refraction", Unit = "deg")] double RefractionDeg,
    [property: Output("Ionospheric refraction", Unit = "deg")] double IonosphereRefractionDeg,
    [property: Output("Troposphere, on the Doppler", Unit = "Hz", Rounding = 1e-5)] double TroposphereHz,
    [property: Output("Ionosphere, on the Doppler", Unit = "Hz", Rounding = 1e-5)] double IonosphereHz,
    [property: Output("Plasma, on the Doppler", Unit = "Hz", Rounding = 1e-5)] double PlasmaHz,
    [property: Output("Antenna, on the Doppler", Unit = "Hz", Rounding = 1e-5)] double AntennaHz);
