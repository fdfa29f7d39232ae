using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;

namespace OrbitGrid.Grains.Coordination;

/// <summary>The client's end of submitting a campaign and its data files.</summary>
internal static class Submission
{
    private const int PieceBytes = 4 << 20, MostUploads = 4;

    /// <param name="say">Told, once each, what the coordinator is busy with and what it has to note.</param>
    /// <exception cref="InputException">The coordinator refuses the campaign.</exception>
    public static async Task SubmitAsync(this ICoordinatorGrain coordinator, Campaign campaign, SubmitOptions options, Action<string> say)
    {
        var manifest = Manifest.Of(campaign).Encode();
        HashSet<string> said = [""];
        for (var uploads = 0; uploads < MostUploads;)
        {
            var reply = await coordinator.Submit(manifest, options);
            if (reply.Refusal is not null)
                throw new InputException(reply.Refusal);
            if ((reply.Busy ?? reply.Note) is { } news && said.Add(news))
                say(news);
            if (reply.Busy is not null)
            {
                await Task.Delay(100);
                continue;
            }

            if (reply.MissingFiles.Length == 0)
                return;
            uploads++;
            foreach (var file in campaign.Files.Distinct().Where(file => reply.MissingFiles.Contains(file.Sha256)))
            {
                var content = file.ReadStored();
                for (var offset = 0; offset == 0 || offset < content.Length; offset += PieceBytes)
                    await coordinator.Upload(
                        file.Sha256, content.Length, offset, content[offset..Math.Min(content.Length, offset + PieceBytes)]);
            }
        }

        throw new IOException("The result store did not keep the campaign's data files. Check its health, and run the command again.");
    }
}
