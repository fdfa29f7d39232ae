using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>What drives the atmosphere on one UTC day. Fluxes are at 10.7 cm, in solar flux units, at the Earth's true distance.</summary>
/// <param name="Flux">That of the day before.</param>
/// <param name="MeanFlux">The mean of the 81 days centred on this one.</param>
/// <param name="Ap">The daily geomagnetic index.</param>
internal readonly record struct SolarIndices(double Flux, double MeanFlux, double Ap);

/// <summary>The inputs of NRLMSISE-00 that hold for a day.</summary>
/// <param name="History">If given, it takes the place of the daily Ap.</param>
internal readonly record struct MsisDay(int DayOfYear, SolarIndices Indices, ApHistory? History = null);

/// <summary>The 3-hourly ap index over the last 57 hours, as felt at one latitude: a storm fades at a rate that depends on it.</summary>
/// <param name="Ap">Now; 3, 6 and 9 hours ago; the mean from 12 to 33 hours ago; and the mean from 36 to 57.</param>
internal sealed record ApHistory(IReadOnlyList<double> Ap, double LatitudeDeg);

/// <summary>The inputs of NRLMSISE-00 that change along a path. Height and latitude are geodetic; times are angles from midnight.</summary>
internal readonly record struct MsisPoint<T>(
    T HeightKm, Phasor<T> Latitude, Phasor<T> Longitude, Phasor<T> SolarTime, Phasor<T> UniversalTime)
    where T : unmanaged, ILanes<T>;
