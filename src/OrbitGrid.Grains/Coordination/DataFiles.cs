using System.Security.Cryptography;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>The coordinator's end of sending data files, which travel by content hash and in pieces that fit a message.</summary>
internal sealed class DataFiles
{
    private readonly Dictionary<string, byte[]> _arriving = [];

    public static async Task<string[]> MissingAsync(IResultStore store, Manifest manifest)
    {
        List<string> missing = [];
        foreach (var hash in manifest.DataFiles.Values.Distinct())
        {
            if (await store.ReadAsync(StoredCampaign.InputKey(hash)) is not { } stored || !HasHash(stored, hash))
                missing.Add(hash);
        }

        return [.. missing];
    }

    /// <summary>A file whose pieces were split between two activations is dropped, and the next submission asks for it again.</summary>
    public async Task AddAsync(IResultStore store, string sha256, int length, int offset, byte[] piece)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, DataFile.MaxBytes);
        if (!_arriving.TryGetValue(sha256, out var content))
            _arriving[sha256] = content = new byte[length];
        piece.CopyTo(content, offset);
        if (offset + piece.Length == length && _arriving.Remove(sha256) && HasHash(content, sha256))
            await Task.Run(() => store.WriteAsync(StoredCampaign.InputKey(sha256), content));
    }

    private static bool HasHash(byte[] content, string sha256) => Convert.ToHexStringLower(SHA256.HashData(content)) == sha256;
}
