using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Orbit;

internal sealed record OrbitResult(
    [property: Output("Final position, GCRF x", Unit = "m")] double FinalXM,
    [property: Output("Final position, GCRF y", Unit = "m")] double FinalYM,
    [property: Output("Final position, GCRF z", Unit = "m")] double FinalZM,
    [property: Output("Final velocity, GCRF x", Unit = "m/s")] double FinalVxMS,
    [property: Output("Final velocity, GCRF y", Unit = "m/s")] double FinalVyMS,
    [property: Output("Final velocity, GCRF z", Unit = "m/s")] double FinalVzMS,
    [property: Output("Final osculating semi-major axis; negative for a hyperbola", Unit = "m")] double FinalSemiMajorAxisM,
    [property: Output("Final osculating eccentricity", Rounding = 5e-13)] double FinalEccentricity,
    [property: Output("Final inclination to the GCRF equator, or to elements_plane", Unit = "deg")] double FinalInclinationDeg,
    [property: Output("Final right ascension of the ascending node, 0 to 360", Unit = "deg", Period = 360)] double FinalRaanDeg,
    [property: Output("Final argument of perigee, 0 to 360", Unit = "deg", Period = 360, Rounding = 5e-7)] double FinalArgumentOfPerigeeDeg,
    [property: Output("Final true anomaly, 0 to 360", Unit = "deg", Period = 360, Rounding = 5e-7)] double FinalTrueAnomalyDeg,
    [property: Output("Final east longitude on the central body, -180 to 180", Unit = "deg", Period = 360)] double FinalLongitudeDeg,
    [property: Output("Final latitude, seen from its centre", Unit = "deg")] double FinalLatitudeDeg,
    [property: Output("Least height above a sphere of the Earth's equatorial radius, or the Moon's mean one", Unit = "m")]
    double MinAltitudeM,
    [property: Output("Integration steps taken")] int Steps,
    [property: Output("Final position less the nominal flight's, along its radius", Unit = "m", Rounding = 1e-3)] double? RadialErrorM,
    [property: Output("The same along its track", Unit = "m", Rounding = 1e-3)] double? AlongErrorM,
    [property: Output("The same along its orbit's normal", Unit = "m", Rounding = 1e-3)] double? CrossErrorM,
    [property: Output("Final mass", Unit = "kg")] double FinalMassKg,
    [property: Output("Whether it re-entered or hit the Moon; the final values are then those of that moment")] bool Impact,
    [property: Output("Time flown: the lifetime if there was an impact, and otherwise censored", Unit = "s",
        RightCensored = "not impact and final_time_s >= 0", LeftCensored = "not impact and final_time_s < 0")]
    double FinalTimeS);

internal sealed record TrajectoryRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("Position, GCRF x", Unit = "m")] double XM,
    [property: Output("Position, GCRF y", Unit = "m")] double YM,
    [property: Output("Position, GCRF z", Unit = "m")] double ZM,
    [property: Output("Velocity, GCRF x", Unit = "m/s")] double VxMS,
    [property: Output("Velocity, GCRF y", Unit = "m/s")] double VyMS,
    [property: Output("Velocity, GCRF z", Unit = "m/s")] double VzMS,
    [property: Output("East longitude on the central body", Unit = "deg", Period = 360)] double LongitudeDeg,
    [property: Output("Latitude, seen from its centre", Unit = "deg")] double LatitudeDeg,
    [property: Output("Height above a sphere of the Earth's equatorial radius, or the Moon's mean one", Unit = "m")] double AltitudeM,
    [property: Output("Share of the Sun's disc in view")] double Sunlight,
    [property: Output("Position less the nominal flight's, along its radius", Unit = "m")] double? RadialErrorM,
    [property: Output("The same along its track", Unit = "m")] double? AlongErrorM,
    [property: Output("The same along its orbit's normal", Unit = "m")] double? CrossErrorM);
