namespace OrbitGrid.Astro.Tests;

/// <summary>Writes a little-endian SPK kernel of a few segments, each from time -100 to 100.</summary>
internal static class MadeUpKernel
{
    public static byte[] Of(params (int Target, int Centre, int Frame, int Type, double[] Words)[] segments)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write("DAF/SPK "u8);
        Wholes(8, 2, 6);
        Wholes(76, 2);
        Reals(1024, 0, 0, segments.Length);
        var address = 3 * 128 + 1;
        foreach (var (i, (target, centre, frame, type, words)) in segments.Index())
        {
            Reals(1048 + 40 * i, -100, 100);
            Wholes(1064 + 40 * i, target, centre, frame, type, address, address + words.Length - 1);
            Reals(8 * (address - 1), words);
            address += words.Length;
        }

        return stream.ToArray();

        void Wholes(int at, params int[] values)
        {
            stream.Position = at;
            Array.ForEach(values, writer.Write);
        }

        void Reals(int at, params double[] values)
        {
            stream.Position = at;
            Array.ForEach(values, writer.Write);
        }
    }
}
