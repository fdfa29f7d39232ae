using System.Security.Cryptography;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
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

/// <summary>The client's end.</summary>
internal static class Submission
{
    private const int PieceBytes = 4 << 20, Tries = 4;

    /// <exception cref="InputException">The coordinator refuses the campaign.</exception>
    public static async Task SubmitAsync(this ICoordinatorGrain coordinator, Campaign campaign)
    {
        var manifest = Manifest.Of(campaign).Encode();
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var (refusal, missing) = await coordinator.Submit(manifest);
            if (refusal is not null)
                throw new InputException(refusal);
            if (missing.Length == 0)
                return;
            foreach (var file in campaign.Files.Distinct().Where(file => missing.Contains(file.Sha256)))
            {
                var content = file.ReadStored();
                for (var offset = 0; offset == 0 || offset < content.Length; offset += PieceBytes)
                    await coordinator.Upload(file.Sha256, content.Length, offset,
                        content[offset..Math.Min(content.Length, offset + PieceBytes)]);
            }
        }

        throw new IOException("The result store did not keep the campaign's data files. Check its health, and run the command again.");
    }
}
