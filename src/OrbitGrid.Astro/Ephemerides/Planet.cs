namespace OrbitGrid.Astro.Ephemerides;

/// <summary>A planet with its moons. The values are NAIF's numbers for their barycentres, and JPL's order.</summary>
internal enum Planet { Mercury = 1, Venus = 2, Mars = 4, Jupiter = 5, Saturn = 6, Uranus = 7, Neptune = 8 }

/// <summary>The planets other than the Earth.</summary>
internal static class Planets
{
    private const double Au = Ephemeris.AstronomicalUnit, Day = 86400;

    public static IReadOnlyList<Planet> All { get; } = Enum.GetValues<Planet>();

    /// <summary>Of the planet and its moons, in m3/s2. DE405 gives it in au3/day2.</summary>
    public static double Gm(Planet planet) => Au * Au * Au / (Day * Day) * planet switch
    {
        Planet.Mercury => 4.912547451450812e-11,
        Planet.Venus => 7.243452486162703e-10,
        Planet.Mars => 9.549535105779258e-11,
        Planet.Jupiter => 2.8253459095242264e-7,
        Planet.Saturn => 8.459715185680659e-8,
        Planet.Uranus => 1.2920249167819694e-8,
        Planet.Neptune => 1.5243589007842763e-8,
        _ => throw new ArgumentOutOfRangeException(nameof(planet)),
    };
}
