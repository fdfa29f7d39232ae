using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>Where a body stands in a record: each of its equal parts of the time has so many coefficients for x, then y, then z.</summary>
internal readonly record struct ChebyshevBlock(int Offset, int Coefficients, int Parts)
{
    public int End => Offset + 3 * Coefficients * Parts;
}

/// <summary>The records of a JPL development ephemeris: consecutive, of equal length, in TDB. Safe to share between threads.</summary>
/// <param name="readRecord">Decodes one record's coefficients, in metres or radians. Only the records in use are ever decoded.</param>
internal sealed class ChebyshevRecords(string name, long firstMjd, int daysPerRecord, int count, Func<int, double[]> readRecord)
{
    private readonly double[]?[] _records = new double[count][];

    public string Name => name;

    public int Count => count;

    public Epoch First { get; } = Epoch.FromMjd(firstMjd, 0, 0, TimeScale.Tdb);

    public Epoch Last { get; } = Epoch.FromMjd(firstMjd + (long)daysPerRecord * count, 0, 0, TimeScale.Tdb);

    /// <summary>The record that holds an epoch, and the seconds into it.</summary>
    public (double[] Record, double Seconds) Locate(Epoch epoch)
    {
        if (epoch < First || epoch > Last)
            throw new ArgumentOutOfRangeException(nameof(epoch), $"{epoch} is outside {name}, which runs from {First} to {Last}.");
        var (mjd, second, fraction) = epoch.Reading(TimeScale.Tdb);
        var days = mjd - firstMjd;
        var index = (int)Math.Clamp(days / daysPerRecord, 0, count - 1);
        days -= (long)index * daysPerRecord;
        return (_records[index] ??= readRecord(index), days * Epoch.SecondsPerDay + second + fraction);
    }

    /// <summary>A block's three values and their rates.</summary>
    public GcrfState Evaluate(ChebyshevBlock block, (double[] Record, double Seconds) at)
    {
        var length = (double)daysPerRecord * Epoch.SecondsPerDay / block.Parts;
        var part = Math.Clamp((int)(at.Seconds / length), 0, block.Parts - 1);
        var x = 2 * (at.Seconds - part * length) / length - 1;
        return ChebyshevEphemeris.Sum(at.Record.AsSpan(block.Offset + 3 * block.Coefficients * part, 3 * block.Coefficients), x, length);
    }
}
