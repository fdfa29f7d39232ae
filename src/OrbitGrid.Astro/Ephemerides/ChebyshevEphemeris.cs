using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>Where the Earth-Moon barycentre, the Moon and the Sun stand in a record.</summary>
internal sealed record ChebyshevLayout(double EarthMoonMassRatio, ChebyshevBlock Barycentre, ChebyshevBlock Moon, ChebyshevBlock Sun);

/// <summary>The planets from the barycentre of the solar system, in the same records as the Sun or in others of the same span.</summary>
internal sealed record ChebyshevPlanets(ChebyshevRecords Records, IReadOnlyDictionary<Planet, ChebyshevBlock> Blocks);

/// <summary>A JPL development ephemeris.</summary>
internal sealed class ChebyshevEphemeris(ChebyshevRecords records, ChebyshevLayout layout, ChebyshevPlanets? planets)
    : Ephemeris(records.Name, records.First, records.Last)
{
    public int Records => records.Count;

    /// <summary>What the reader left out, if anything.</summary>
    public string? Warning { get; init; }

    /// <summary>Null if the records hold none.</summary>
    public MoonOrientation? Librations { get; init; }

    public override bool HasPlanets => planets is not null;

    public override GcrfState Moon(Epoch epoch) => records.Evaluate(layout.Moon, records.Locate(epoch));

    public override GcrfState Sun(Epoch epoch)
    {
        var at = records.Locate(epoch);
        return FromEarth(records.Evaluate(layout.Sun, at), at);
    }

    public override Vec3 Planet(Planet planet, Epoch epoch) => planets is null
        ? base.Planet(planet, epoch)
        : FromEarth(planets.Records.Evaluate(planets.Blocks[planet], planets.Records.Locate(epoch)), records.Locate(epoch)).Position;

    /// <summary>Three series in a row, at x from -1 to 1 within so many seconds, and their rates.</summary>
    public static GcrfState Sum(ReadOnlySpan<double> c, double x, double length)
    {
        // Clenshaw's recurrence, and its derivative.
        var count = c.Length / 3;
        Vec3 b1 = default, b2 = default, d1 = default, d2 = default;
        for (var k = count - 1; k > 0; k--)
        {
            (d1, d2) = (2 * b1 + 2 * x * d1 - d2, d1);
            (b1, b2) = (new Vec3(c[k], c[count + k], c[2 * count + k]) + 2 * x * b1 - b2, b1);
        }

        return new(new Vec3(c[0], c[count], c[2 * count]) + x * b1 - b2, (b1 + x * d1 - d2) * (2 / length));
    }

    private GcrfState FromEarth(GcrfState body, (double[] Record, double Seconds) at)
    {
        var barycentre = records.Evaluate(layout.Barycentre, at);
        var moon = records.Evaluate(layout.Moon, at);
        var share = 1 / (1 + layout.EarthMoonMassRatio);
        return new(
            body.Position - barycentre.Position + moon.Position * share,
            body.Velocity - barycentre.Velocity + moon.Velocity * share);
    }
}
