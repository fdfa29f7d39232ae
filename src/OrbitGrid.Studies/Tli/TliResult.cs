using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tli;

internal sealed record TliResult(
    [property: Output("By the rocket equation, from the mass used", Unit = "m/s", Rounding = 2e-4)] double DeltaVMS,
    [property: Output("Length of a finite burn", Unit = "s", Rounding = 2e-6)] double? BurnS,
    [property: Output("From ignition to perilune", Unit = "h", Rounding = 3e-3)] double FlightTimeH,
    [property: Output("Mass after the burn", Unit = "kg", Rounding = 5e-5)] double FinalMassKg,
    [property: Output("Speed at perilune, relative to the Moon", Unit = "m/s", Rounding = 2e-4)] double PeriluneSpeedMS,
    [property: Output("Altitude reached", Unit = "km", Rounding = 3e-5)] double PeriluneAltitudeKm,
    [property: Output("Inclination reached", Unit = "deg", Rounding = 1e-6)] double PeriluneInclinationDeg,
    [property: Output("Delta-v less that of the best impulse under the same rules", Unit = "m/s", Rounding = 2e-4)] double? LossMS,
    [property: Output("The burn time that the rocket equation gives for that impulse", Unit = "s", Rounding = 2e-6)] double? RocketBurnS,
    [property: Output("What is minimised: delta-v plus perilune speed", Unit = "m/s", Rounding = 2e-5)] double PerformanceIndexMS,
    [property: Output("From ignition to 38 lunar radii from the Moon", Unit = "h", Rounding = 3e-3)] double SphereOfInfluenceTimeH,
    [property: Output("B.T at perilune", Unit = "km", Rounding = 1e-4)] double BDotTKm,
    [property: Output("B.R at perilune", Unit = "km", Rounding = 2e-3)] double BDotRKm,
    [property: Output("The station's lowest elevation during the burn", Unit = "deg", Rounding = 5e-4)] double MinElevationDeg,
    [property: Output("Ignition, from the epoch", Unit = "s", Rounding = 4e-3)] double IgnitionTimeS,
    [property: Output("The parking orbit's node at the epoch", Unit = "deg", Period = 360, Rounding = 2e-3)] double ParkingRaanDeg);

internal sealed record BurnRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("From the transverse direction towards the radial", Unit = "deg")] double InPlaneDeg,
    [property: Output("Out of the orbit's plane, towards its normal", Unit = "deg")] double OutOfPlaneDeg,
    [property: Output("Mass", Unit = "kg")] double MassKg);

internal sealed record TransferRow(
    [property: Output("Time from the epoch", Unit = "s")] double TimeS,
    [property: Output("Position, GCRF x", Unit = "km")] double XKm,
    [property: Output("Position, GCRF y", Unit = "km")] double YKm,
    [property: Output("Position, GCRF z", Unit = "km")] double ZKm,
    [property: Output("Velocity, GCRF x", Unit = "m/s")] double VxMS,
    [property: Output("Velocity, GCRF y", Unit = "m/s")] double VyMS,
    [property: Output("Velocity, GCRF z", Unit = "m/s")] double VzMS,
    [property: Output("Geodetic latitude below", Unit = "deg")] double LatitudeDeg,
    [property: Output("East longitude below", Unit = "deg", Period = 360)] double LongitudeDeg,
    [property: Output("Height above the ellipsoid", Unit = "km")] double AltitudeKm,
    [property: Output("Distance from the Moon's centre", Unit = "km")] double MoonDistanceKm);
