using System.IO.Compression;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.Lzw;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Unpacks gzip and Unix compress (.Z), within a size limit.</summary>
internal static class Archive
{
    /// <summary>Content that is neither is returned as it is.</summary>
    /// <exception cref="InvalidDataException">The archive is damaged or too large.</exception>
    public static byte[] Unpacked(byte[] stored, string name, int maxBytes)
    {
        if (stored is not [0x1F, 0x8B or 0x9D, ..])
            return stored;
        var isGzip = stored[1] == 0x8B;

        // Counting first keeps a decompression bomb from costing any memory.
        long length = 0;
        var buffer = new byte[1 << 16];
        try
        {
            using var counting = Open();
            for (int read; length <= maxBytes && (read = counting.Read(buffer, 0, buffer.Length)) > 0;)
                length += read;
        }
        catch (Exception error)
            when (error is InvalidDataException or SharpZipBaseException or IndexOutOfRangeException or ArgumentException)
        {
            throw Damaged();
        }

        if (length > maxBytes)
            throw new InvalidDataException($"{name}: unpacks to more than the limit of {maxBytes >> 20} MiB. Use an excerpt of it.");

        // GZipStream takes a cut-off archive for a short one; the trailer holds the length of the last member. A .Z has no trailer.
        if (length == 0 || (isGzip && (stored.Length < 18 || BitConverter.ToUInt32(stored, stored.Length - 4) > length)))
            throw Damaged();
        using var content = new MemoryStream((int)length);
        using var reading = Open();
        reading.CopyTo(content, buffer.Length);
        return content.GetBuffer();

        Stream Open() =>
            isGzip ? new GZipStream(new MemoryStream(stored), CompressionMode.Decompress) : new LzwInputStream(new MemoryStream(stored));

        InvalidDataException Damaged() =>
            new($"{name}: the {(isGzip ? "gzip" : ".Z")} archive is empty, damaged or cut short. Download it again.");
    }
}
