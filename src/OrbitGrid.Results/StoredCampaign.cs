using System.Security.Cryptography;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results;

/// <summary>A campaign as its result store describes it. Workers, status and replay all start from here.</summary>
internal sealed class StoredCampaign
{
    public const string InputsFolder = "inputs";

    public StoredCampaign(IResultStore store, Manifest manifest, StudyCatalog studies)
    {
        (Store, Manifest) = (store, manifest);
        var files = manifest.DataFiles.Select(file => new DataFile(file.Key, file.Value, () => LoadInput(file.Key, file.Value)));
        var campaign = CampaignReader.ReadStored(Node.FromJson(manifest.Campaign, ManifestLocation(store)), studies, files);

        // Format 1 kept no warnings, and its release ignored some parameters without one.
        var warnings = manifest.Format == 1 ? [.. IdleParameters.Warnings(campaign)] : manifest.Warnings;
        Plan = new Plan(campaign with
        {
            Sampler = manifest.Sampler,
            KeepsFirstRules = manifest.FirstFormat == 1,
            KeepsFirstStopRule = manifest.KeepsFirstStopRule,
            Warnings = warnings,
            IndependentRuns = manifest.IndependentRuns,
        });
        Order = new WorkOrder(Plan, manifest.ReplicateSteps);
    }

    public IResultStore Store { get; }

    public Manifest Manifest { get; }

    /// <summary>Changes when the campaign is extended.</summary>
    public string Revision => field ??= Manifest.Revision;

    public Plan Plan { get; }

    public WorkOrder Order { get; }

    public static string InputKey(string sha256) => $"{InputsFolder}/{sha256}";

    public static async Task<StoredCampaign> OpenAsync(IResultStore store, StudyCatalog studies) =>
        await TryOpenAsync(store, studies)
        ?? throw new Location(store.Location)
            .Error($"This is not a result folder: it has no {Manifest.Key}. Name the --out folder of a run.");

    public static async Task<StoredCampaign?> TryOpenAsync(IResultStore store, StudyCatalog studies) =>
        await ReadManifestAsync(store) is { } manifest ? new StoredCampaign(store, manifest, studies) : null;

    public static async Task<Manifest?> ReadManifestAsync(IResultStore store) =>
        await store.ReadAsync(Manifest.Key) is { } content ? Manifest.Parse(content, ManifestLocation(store)) : null;

    private static Location ManifestLocation(IResultStore store) => new($"{store.Location}/{Manifest.Key}");

    private byte[] LoadInput(string name, string sha256)
    {
        // On the pool, because the calling thread may be the one that its own continuations wait for.
        var content = Task.Run(() => Store.ReadAsync(InputKey(sha256))).GetAwaiter().GetResult();
        return content is not null && Convert.ToHexStringLower(SHA256.HashData(content)) == sha256
            ? content
            : throw new IOException($"{Store.Location}/{InputKey(sha256)}, the copy of {name}, is missing or changed. "
                + "Running the campaign again restores it.");
    }
}
