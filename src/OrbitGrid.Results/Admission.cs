using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results;

/// <summary>Decides whether a campaign starts, resumes or extends what a store holds. A refusal changes nothing.</summary>
internal static class Admission
{
    /// <summary>The manifest that the store would have with this campaign in it.</summary>
    public static async Task<Manifest> ReviewAsync(IResultStore store, Campaign campaign, StudyCatalog studies)
    {
        var at = new Location(store.Location);
        if (await StoredCampaign.TryOpenAsync(store, studies) is not { } stored)
        {
            await RequireUnusedAsync(store);
            return Manifest.Of(campaign);
        }

        if (stored.Manifest.FirstFormat == 1)
            campaign = WithFormerDefaults(campaign, stored.Plan.Campaign);
        var replicates = stored.Plan.Campaign.Replicates;
        if (stored.Manifest.ReplayOf is { } run)
            throw at.Error($"This folder holds the replay of run {run}. Choose another --out.");
        if (CampaignJson.Difference(stored.Plan.Campaign, campaign with { Sampler = stored.Manifest.Sampler }) is { } difference)
        {
            var assumed = stored.Manifest.FirstFormat == 1 && stored.Plan.Campaign.Warnings is [var idle, ..]
                ? $" If the campaign is unchanged, its release ignored a parameter that is now followed: {idle}"
                : "";
            var reuse = CampaignJson.Differences("", CampaignJson.Draws(stored.Plan.Campaign), CampaignJson.Draws(campaign)).Any()
                ? ". This change leaves no run for --reuse to take"
                : $" and add --reuse {Quote.Printable(store.Location)} to keep the runs of equal cases";
            throw at.Error($"This folder holds another campaign: {difference}. Undo the change, or choose another --out{reuse}.{assumed}");
        }

        if (campaign.Replicates < replicates)
            throw at.Error($"This folder holds {replicates} replicates, more than the {campaign.Replicates} asked for. "
                + $"Use --replicates {replicates}, or another --out.");
        return Manifest.Of(campaign) with
        {
            FirstFormat = stored.Manifest.FirstFormat,
            Builds = stored.Manifest.Builds,
            MovedOutputs = stored.Manifest.MovedOutputs,
            Sampler = stored.Manifest.Sampler,
            KeepsFirstStopRule = stored.Manifest.KeepsFirstStopRule,
            ReplicateSteps = [.. stored.Manifest.ReplicateSteps.Append(campaign.Replicates).Distinct()],
            ToolVersions =
            [
                .. stored.Manifest.ToolVersions.Where(version => version != Manifest.CurrentToolVersion), Manifest.CurrentToolVersion,
            ],
        };
    }

    /// <summary>Stores a reviewed manifest. The caller must be the store's only writer.</summary>
    /// <param name="changesRuns">Whether stored runs will be replaced although the manifest may be the same.</param>
    public static async Task<StoredCampaign> AdmitAsync(
        IResultStore store, Manifest manifest, StudyCatalog studies, bool changesRuns = false)
    {
        // A summary must never describe another campaign than the manifest beside it.
        if (await StoredCampaign.ReadManifestAsync(store) is { } stored && (changesRuns || stored.Revision != manifest.Revision))
            await store.DeleteAsync(DerivedFiles.Keys);
        await store.WriteAsync(Manifest.Key, manifest.Encode());
        return new StoredCampaign(store, manifest, studies);
    }

    private static Campaign WithFormerDefaults(Campaign wanted, Campaign stored)
    {
        var kept = stored.Fixed.Where(setting => IsFormerDefault(setting) && IsLeftOpen(setting.Parameter)).ToList();
        var others = wanted.Fixed.ExceptBy(kept.Select(setting => setting.Parameter), setting => setting.Parameter);
        return wanted with { Fixed = [.. kept, .. others] };

        bool IsFormerDefault(Setting setting) =>
            stored.Study.FormerDefaults.TryGetValue(setting.Parameter.Name, out var former) && Equals(setting.Value, former);

        bool IsLeftOpen(Parameter parameter) =>
            wanted.Fixed.All(given => given.Parameter != parameter || Equals(given.Value, parameter.Default))
            && wanted.Sweep.All(axis => axis.Parameter != parameter);
    }

    /// <summary>Refuses a folder that holds anything but the traces of a start that was cut short.</summary>
    public static async Task RequireUnusedAsync(IResultStore store)
    {
        var keys = store is FolderStore && Directory.Exists(store.Location)
            ? Directory.EnumerateFileSystemEntries(store.Location).Select(entry => Path.GetFileName(entry))
            : await store.ListAsync("");
        var foreign = keys.FirstOrDefault(key =>
            key.Split('/')[0] is not (FolderLock.FileName or StoredCampaign.InputsFolder or "lost+found" or ".DS_Store")
            && !key.EndsWith(FolderStore.UnfinishedSuffix, StringComparison.Ordinal));
        if (foreign is not null)
            throw new Location(store.Location)
                .Error($"This folder is not a result folder, and holds {Quote.Of(foreign)}. Choose a new or empty --out.");
    }
}
