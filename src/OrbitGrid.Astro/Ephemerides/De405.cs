using OrbitGrid.Astro.Data;
using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>The built-in ephemeris: JPL's DE405 from 1960 to 2060.</summary>
/// <remarks>
/// The coefficients of the Sun and the Moon are rounded to 0.1 mm. The planets are refitted to 4e-6 of their distance,
/// and the librations to 3 milliarcseconds.
/// </remarks>
internal static class De405
{
    private static readonly ChebyshevLayout Layout = new(81.30056, new(0, 13, 2), new(78, 13, 8), new(390, 11, 2));
    private static readonly ChebyshevBlock Angles = new(0, 24, 1);

    private static readonly Dictionary<Planet, ChebyshevBlock> PlanetBlocks = new()
    {
        [Planet.Mercury] = new(0, 12, 1),
        [Planet.Venus] = new(36, 6, 1),
        [Planet.Mars] = new(54, 5, 1),
        [Planet.Jupiter] = new(69, 3, 1),
        [Planet.Saturn] = new(78, 3, 1),
        [Planet.Uranus] = new(87, 3, 1),
        [Planet.Neptune] = new(96, 2, 1),
    };

    public static Ephemeris BuiltIn { get; } = new ChebyshevEphemeris(
        Records("de405.bin", Layout.Sun.End, countsPerUnit: 1e4),
        Layout,
        new(Records("planets.bin", PlanetBlocks[Planet.Neptune].End, countsPerUnit: 1 / 50e3), PlanetBlocks));

    public static MoonOrientation Librations { get; } =
        new ChebyshevLibrations(Records("librations.bin", Angles.End, countsPerUnit: 1e9), Angles);

    private static ChebyshevRecords Records(string table, int length, double countsPerUnit) =>
        new("the built-in DE405", firstMjd: 36912, daysPerRecord: 32, count: 1143, index => Unpack(table, length, countsPerUnit, index));

    private static double[] Unpack(string table, int length, double countsPerUnit, int index)
    {
        using var reader = new BinaryReader(BuiltInData.Open(table));
        var widths = reader.ReadBytes(length);
        reader.BaseStream.Position += index * widths.Sum(width => width);
        var record = new double[widths.Length];
        for (var i = 0; i < record.Length; i++)
        {
            long value = 0;
            for (var place = 0; place < widths[i]; place++)
                value |= (place == widths[i] - 1 ? reader.ReadSByte() : (long)reader.ReadByte()) << (8 * place);
            record[i] = value / countsPerUnit;
        }

        return record;
    }
}
