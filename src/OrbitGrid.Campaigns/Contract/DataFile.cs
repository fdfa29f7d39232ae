using System.IO.Compression;
using System.Security.Cryptography;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>A file that a campaign names. It is known by its content, so a study never sees a path.</summary>
public sealed class DataFile : IEquatable<DataFile>
{
    /// <summary>The largest file, both as stored and unpacked.</summary>
    internal const int MaxBytes = 256 << 20;

    private readonly Func<byte[]> _load;

    internal DataFile(string name, byte[] content) : this(name, Convert.ToHexStringLower(SHA256.HashData(content)), () => content)
    {
    }

    internal DataFile(string name, string sha256, Func<byte[]> load) => (Name, Sha256, _load) = (name, sha256, load);

    /// <summary>What messages and result columns call it.</summary>
    public string Name { get; }

    internal string Sha256 { get; }

    /// <summary>The content, unpacked if it is gzipped.</summary>
    /// <exception cref="InvalidDataException">The archive is damaged or too large.</exception>
    public byte[] ReadBytes()
    {
        var stored = ReadStored();
        return stored is [0x1F, 0x8B, ..] ? Unpack(stored) : stored;
    }

    /// <summary>The content as text with line feeds, whatever its encoding was.</summary>
    public string ReadText() => TextDecoding.Decode(ReadBytes());

    public bool Equals(DataFile? other) => Sha256 == other?.Sha256;

    public override bool Equals(object? obj) => Equals(obj as DataFile);

    public override int GetHashCode() => Sha256.GetHashCode();

    public override string ToString() => Name;

    internal byte[] ReadStored() => _load();

    private byte[] Unpack(byte[] packed)
    {
        // Counting first keeps a decompression bomb from costing any memory.
        long length = 0;
        var buffer = new byte[1 << 16];
        try
        {
            using var counting = Open();
            for (int read; length <= MaxBytes && (read = counting.Read(buffer)) > 0;)
                length += read;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        if (length > MaxBytes)
            throw new InvalidDataException($"{Name}: unpacks to more than the limit of {MaxBytes >> 20} MiB. Use an excerpt of it.");

        // GZipStream takes a cut-off archive for a short one; the trailer holds the length of the last member.
        if (packed.Length < 18 || BitConverter.ToUInt32(packed, packed.Length - 4) > length || length == 0)
            throw Damaged();
        var content = new byte[length];
        using var reading = Open();
        reading.ReadExactly(content);
        return content;

        GZipStream Open() => new(new MemoryStream(packed), CompressionMode.Decompress);

        InvalidDataException Damaged() => new($"{Name}: the gzip archive is empty, damaged or cut short. Download it again.");
    }
}
