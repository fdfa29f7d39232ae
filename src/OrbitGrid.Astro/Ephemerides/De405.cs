using OrbitGrid.Astro.Data;

namespace OrbitGrid.Astro.Ephemerides;

/// <summary>The built-in ephemeris: JPL's DE405 from 1960 to 2060, with its coefficients rounded to 0.1 mm.</summary>
internal static class De405
{
    private static readonly ChebyshevLayout Layout = new(36912, 32, 1143, 81.30056, new(0, 13, 2), new(78, 13, 8), new(390, 11, 2));

    public static Ephemeris BuiltIn { get; } = new ChebyshevEphemeris("the built-in DE405", Layout, ReadRecord);

    private static double[] ReadRecord(int index)
    {
        using var reader = new BinaryReader(BuiltInData.Open("de405.bin"));
        var widths = reader.ReadBytes(Layout.Sun.End);
        reader.BaseStream.Position += index * widths.Sum(width => width);
        var record = new double[widths.Length];
        for (var i = 0; i < record.Length; i++)
        {
            long value = 0;
            for (var place = 0; place < widths[i]; place++)
                value |= (place == widths[i] - 1 ? reader.ReadSByte() : (long)reader.ReadByte()) << (8 * place);
            record[i] = value / 1e4;
        }

        return record;
    }
}
