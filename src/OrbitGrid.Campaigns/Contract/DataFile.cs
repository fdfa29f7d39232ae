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

    /// <summary>The name without the suffix that tells it from another file of the same name in its campaign.</summary>
    internal string BaseName => string.Join("; ", Parts.Select(part =>
        part.Name.EndsWith($"~{part.Sha256[..8]}", StringComparison.Ordinal) ? part.Name[..^9] : part.Name));

    /// <summary>The files of a list, in its order; for any other, just itself.</summary>
    internal IReadOnlyList<DataFile> Parts { get => field ?? [this]; private init; }

    /// <summary>The content, unpacked if it is a gzip or a Unix compress (.Z) archive.</summary>
    /// <exception cref="InvalidDataException">The archive is damaged or too large.</exception>
    public byte[] ReadBytes() => Archive.Unpacked(ReadStored(), Name, MaxBytes);

    /// <summary>The content as text with line feeds, whatever its encoding was.</summary>
    public string ReadText() => TextDecoding.Decode(ReadBytes());

    public bool Equals(DataFile? other) => Sha256 == other?.Sha256;

    public override bool Equals(object? obj) => Equals(obj as DataFile);

    public override int GetHashCode() => Sha256.GetHashCode();

    public override string ToString() => Name;

    /// <summary>Several files as one value, which has no content of its own.</summary>
    internal static DataFile ListOf(IReadOnlyList<DataFile> parts) => parts is [var only] ? only : new(
        string.Join("; ", parts.Select(part => part.Name)),
        Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(string.Concat(parts.Select(part => part.Sha256))))),
        () => throw new InvalidOperationException("A list of files is read part by part."))
    {
        Parts = parts,
    };

    internal byte[] ReadStored() => _load();
}
