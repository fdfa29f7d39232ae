using System.Buffers.Binary;
using OrbitGrid.Astro.Ephemerides;

namespace OrbitGrid.Astro.Formats;

/// <summary>JPL's binary ephemeris, in either byte order: two header records, then records of two dates and coefficients in km.</summary>
internal sealed class JplBinaryFile(byte[] content, string name, bool bigEndian)
{
    private const int StepAt = 2668, AstronomicalUnitAt = 2680, MassRatioAt = 2688, PointersAt = 2696, NumberAt = 2840, HeaderBytes = 2856;
    private const int LibrationsAt = 2844;
    private const int Barycentre = 2, Moon = 9, Sun = 10;
    private const int LongestRecord = 4000;
    private const double MjdZero = 2400000.5;

    public static ChebyshevEphemeris? TryRead(byte[] content, string name) =>
        new JplBinaryFile[] { new(content, name, false), new(content, name, true) }.FirstOrDefault(file => file.HasHeader())?.Read();

    private bool HasHeader() =>
        content.Length >= HeaderBytes && Real(AstronomicalUnitAt) is > 1.49e8 and < 1.5e8 && Real(MassRatioAt) is > 81 and < 82;

    private ChebyshevEphemeris Read()
    {
        if (Whole(NumberAt) < 200)
            throw new InvalidDataException($"{name}: DE{Whole(NumberAt)} is not known to be in J2000 and TDB. Use DE200 or later.");
        var days = Real(StepAt);
        if (days is not (>= 1 and <= 1000) || days % 1 != 0)
            throw Damaged("the header gives no whole number of days per record");
        var (barycentre, moon, sun) = (Block(Barycentre), Block(Moon), Block(Sun));
        var planets = Planets.All.ToDictionary(planet => planet, planet => BlockAt(PointersAt + 12 * ((int)planet - 1)));
        var librations = BlockAt(LibrationsAt);
        var used = planets.Values.Append(librations).Where(IsPresent).Concat([barycentre, moon, sun]).Max(block => block.End);

        // Headers leave out the record length, and those of excerpts often keep the span of the whole: the records' own dates give both.
        var length = 8 * Enumerable.Range(used, LongestRecord)
            .FirstOrDefault(n => 3 * 8 * n <= content.Length && StartsRecord(2 * 8 * n, days));
        if (length == 0)
            throw Damaged("no whole record follows the header");
        var records = content.Length / length - 2;
        var start = Real(2 * length);
        for (var index = 0; index < records; index++)
        {
            var at = (index + 2) * length;
            if (Real(at) != start + index * days || !Enumerable.Range(0, used).All(i => Math.Abs(Real(at + 8 * i)) < 1e11))
                throw Damaged($"record {index + 1} is out of order or damaged");
        }

        var inMetres = Scaled(1000);
        return new(inMetres, new(Real(MassRatioAt), barycentre, moon, sun), planets.Values.All(IsPresent) ? new(inMetres, planets) : null)
        {
            Librations = IsPresent(librations) ? new ChebyshevLibrations(Scaled(1), librations) : null,
            Warning = content.Length % length == 0
                ? null
                : $"{name} ends within a record, which is left out. If the file was cut short, download it again.",
        };

        ChebyshevRecords Scaled(double factor) => new(
            name, (long)(start - MjdZero), (int)days, records,
            index => [.. Enumerable.Range(0, used).Select(i => factor * Real((index + 2) * length + 8 * i))]);
    }

    private static bool IsPresent(ChebyshevBlock block) =>
        block is { Offset: >= 2 and < LongestRecord, Coefficients: >= 2 and <= 50, Parts: >= 1 and <= 64 };

    private bool StartsRecord(int at, double days) =>
        Math.Abs(Real(at)) < 1e8 && (Real(at) - MjdZero) % 1 == 0 && Real(at + 8) == Real(at) + days;

    private ChebyshevBlock Block(int body) => BlockAt(PointersAt + 12 * body) is var block && IsPresent(block)
        ? block
        : throw Damaged("the header does not locate the Sun, the Moon and the Earth-Moon barycentre");

    private ChebyshevBlock BlockAt(int at) => new(Whole(at) - 1, Whole(at + 4), Whole(at + 8));

    private double Real(int at) =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(content.AsSpan(at)) : BinaryPrimitives.ReadDoubleLittleEndian(content.AsSpan(at));

    private int Whole(int at) =>
        bigEndian ? BinaryPrimitives.ReadInt32BigEndian(content.AsSpan(at)) : BinaryPrimitives.ReadInt32LittleEndian(content.AsSpan(at));

    private InvalidDataException Damaged(string cause) => new($"{name}: {cause}. Download the file again, in binary mode.");
}
