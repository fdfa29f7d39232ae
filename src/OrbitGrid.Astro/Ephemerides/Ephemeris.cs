using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>Geometric states of the Sun, the Moon and the planets, seen from the Earth's centre. Safe to share between threads.</summary>
internal abstract class Ephemeris(string name, Epoch first, Epoch last)
{
    /// <summary>DE405, in m3/s2.</summary>
    public const double SunGm = 1.32712440017987e20, MoonGm = 4.902800582147764e12;

    /// <summary>DE405, in metres.</summary>
    public const double AstronomicalUnit = 149597870691;

    public string Name => name;

    public Epoch First => first;

    public Epoch Last => last;

    /// <summary>Whether it gives all seven, over its whole span.</summary>
    public virtual bool HasPlanets => false;

    public bool Covers(Epoch epoch) => epoch >= first && epoch <= last;

    public abstract GcrfState Sun(Epoch epoch);

    public abstract GcrfState Moon(Epoch epoch);

    /// <summary>The barycentre of a planet and its moons, in the GCRF. Only if it <see cref="HasPlanets"/>.</summary>
    public virtual Vec3 Planet(Planet planet, Epoch epoch) => throw new InvalidOperationException($"The planets are not in {name}.");
}
