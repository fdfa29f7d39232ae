using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>Where a body stands in a record: each of its equal parts of the time has so many coefficients for x, then y, then z.</summary>
internal readonly record struct ChebyshevBlock(int Offset, int Coefficients, int Parts)
{
    public int End => Offset + 3 * Coefficients * Parts;
}

/// <summary>The records of a JPL development ephemeris: consecutive, of equal length, in TDB.</summary>
internal sealed record ChebyshevLayout(
    long FirstMjd, int DaysPerRecord, int Records, double EarthMoonMassRatio,
    ChebyshevBlock Barycentre, ChebyshevBlock Moon, ChebyshevBlock Sun);

/// <summary>A JPL development ephemeris.</summary>
/// <param name="readRecord">Decodes one record's coefficients, in metres. Only the records in use are ever decoded.</param>
internal sealed class ChebyshevEphemeris(string name, ChebyshevLayout layout, Func<int, double[]> readRecord) : Ephemeris(
    name,
    Epoch.FromMjd(layout.FirstMjd, 0, 0, TimeScale.Tdb),
    Epoch.FromMjd(layout.FirstMjd + (long)layout.DaysPerRecord * layout.Records, 0, 0, TimeScale.Tdb))
{
    private readonly double[]?[] _records = new double[layout.Records][];

    public ChebyshevLayout Layout => layout;

    public override GcrfState Moon(Epoch epoch) => Evaluate(layout.Moon, Locate(epoch));

    public override GcrfState Sun(Epoch epoch)
    {
        var at = Locate(epoch);
        var (sun, barycentre, moon) = (Evaluate(layout.Sun, at), Evaluate(layout.Barycentre, at), Evaluate(layout.Moon, at));
        var share = 1 / (1 + layout.EarthMoonMassRatio);
        return new(sun.Position - barycentre.Position + moon.Position * share, sun.Velocity - barycentre.Velocity + moon.Velocity * share);
    }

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

    private (double[] Record, double Seconds) Locate(Epoch epoch)
    {
        if (!Covers(epoch))
            throw new ArgumentOutOfRangeException(nameof(epoch), $"{epoch} is outside {Name}, which runs from {First} to {Last}.");
        var (mjd, second, fraction) = epoch.Reading(TimeScale.Tdb);
        var days = mjd - layout.FirstMjd;
        var index = (int)Math.Clamp(days / layout.DaysPerRecord, 0, layout.Records - 1);
        days -= (long)index * layout.DaysPerRecord;
        return (_records[index] ??= readRecord(index), days * Epoch.SecondsPerDay + second + fraction);
    }

    private GcrfState Evaluate(ChebyshevBlock block, (double[] Record, double Seconds) at)
    {
        var length = (double)layout.DaysPerRecord * Epoch.SecondsPerDay / block.Parts;
        var part = Math.Clamp((int)(at.Seconds / length), 0, block.Parts - 1);
        var x = 2 * (at.Seconds - part * length) / length - 1;
        return Sum(at.Record.AsSpan(block.Offset + 3 * block.Coefficients * part, 3 * block.Coefficients), x, length);
    }
}
