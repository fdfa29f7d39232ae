using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Bodies;

/// <summary>A body that orbits are centred on. Its gravity field brings a GM and a reference radius of its own.</summary>
/// <param name="Radius">Of the sphere that casts its shadow, that altitudes start from and that a spacecraft hits.</param>
internal sealed record CentralBody(Centre Centre, double Gm, double Radius)
{
    public static CentralBody Earth { get; } = new(Centre.Earth, Astro.Earth.Gm, Astro.Earth.Radius);

    /// <summary>With its mean radius.</summary>
    public static CentralBody Moon { get; } = new(Centre.Moon, Ephemeris.MoonGm, 1737400);

    public bool IsMoon => Centre == Centre.Moon;

    /// <summary>The other one of the two.</summary>
    public CentralBody Companion => IsMoon ? Earth : Moon;

    public static CentralBody Of(Centre centre) => centre == Centre.Moon ? Moon : Earth;

    public override string ToString() => $"the {Centre}";
}
