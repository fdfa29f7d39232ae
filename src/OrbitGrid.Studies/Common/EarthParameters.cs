using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Common;

/// <summary>The files that replace the built-in Sun, Moon and Earth orientation. See <see cref="EarthEnvironment"/>.</summary>
[NamedCondition("earth_turns", "always")]
[NamedCondition("sun_or_moon_used", "always")]
internal abstract record SkyParameters
{
    [Parameter("Sun and Moon, as a JPL binary or SPK ephemeris, in place of the built-in DE405 for 1960 to 2060",
        When = "sun_or_moon_used")]
    public DataFile? EphemerisFile { get; init; }

    [Parameter(
        "Earth orientation, IERS, CelesTrak or RINEX 4, in place of the built-in table for 1962 to September 2027",
        When = "earth_turns")]
    public DataFile? EopFile { get; init; }
}

/// <summary>Those, and the gravity field, for a study that uses all of it.</summary>
[NamedCondition("propagated", "always")]
internal abstract record EarthParameters : SkyParameters
{
    [Parameter("Gravity field, ICGEM, GMAT .cof, NGA ascii or GRACE Level-2, in place of the built-in EGM96 to degree 70",
        When = "propagated")]
    public DataFile? GravityFile { get; init; }
}
