using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Gnss;

[NamedCondition("propagated", "user != ground")]
internal sealed record VisibilityParameters : GnssParameters
{
    public VisibilityParameters() => (DurationS, IntervalS, Cn0MaskDbHz) = (86400, 60, 30);

    [Parameter("Geodetic latitude of a ground user; the default site is Seoul", Unit = "deg", Min = -90, Max = 90,
        When = "user = ground", Implies = "user = ground")]
    public double LatitudeDeg { get; init; } = 37.46;

    [Parameter("Its east longitude", Unit = "deg", Min = -360, Max = 360, When = "user = ground", Implies = "user = ground")]
    public double LongitudeDeg { get; init; } = 126.95;

    [Parameter("Its height above the ellipsoid", Unit = "m", Min = -500, Max = 100_000, When = "user = ground", Implies = "user = ground")]
    public double HeightM { get; init; }
}

internal sealed record VisibilityResult(
    [property: Output("Mean number of satellites tracked", Least = 0)] double VisibleMean,
    [property: Output("Fewest at one time", Least = 0)] int VisibleMin,
    [property: Output("Most at one time", Least = 0)] int VisibleMax,
    [property: Output("Share of the time with four or more")] double FourOrMore,
    [property: Output("Mean number tracked in their main lobes")] double MainLobeMean,
    [property: Output("Weakest signal", Unit = "dB-Hz")] double? Cn0MinDbHz,
    [property: Output("Mean strength", Unit = "dB-Hz")] double? Cn0MeanDbHz,
    [property: Output("Strongest signal", Unit = "dB-Hz")] double? Cn0MaxDbHz,
    [property: Output("Largest Doppler shift on L1, of either sign", Unit = "Hz")] double? DopplerMaxHz,
    [property: Output("Largest delay in the Chapman layer", Unit = "m")] double? IonosphereMaxM,
    [property: Output("Mean delay by the broadcast Klobuchar model, for a ground user", Unit = "m")] double? KlobucharMeanM,
    [property: Output("RMS range error of the broadcast orbits, given sp3_file", Unit = "m")] double? OrbitErrorRmsM);

internal sealed record SkyRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("Satellites tracked", Unit = "satellites")] double Visible,
    [property: Output("Those of them in their main lobes", Unit = "satellites")] double MainLobe);

internal sealed record LinkRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("The satellite")] int Prn,
    [property: Output("Angle from its boresight to the receiver", Unit = "deg")] double OffBoresightDeg,
    [property: Output("Signal strength", Unit = "dB-Hz")] double Cn0DbHz,
    [property: Output("Doppler shift on L1, positive when closing", Unit = "Hz")] double DopplerHz,
    [property: Output("Delay in the Chapman layer", Unit = "m")] double IonosphereM,
    [property: Output("Delay by the broadcast Klobuchar model, for a ground user", Unit = "m")] double? KlobucharM);
