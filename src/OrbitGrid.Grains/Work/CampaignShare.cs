using OrbitGrid.Results;

namespace OrbitGrid.Grains.Work;

/// <summary>A running campaign as one silo sees it: what it has had of the cores, and when to ask it again.</summary>
internal sealed class CampaignShare(string key, EngineSettings settings)
{
    private (string Revision, Task<StoredCampaign> Campaign)? _loaded;
    private long _restingUntil;

    public string Key => key;

    public int RangesComputing { get; set; }

    public double SecondsUsed { get; set; }

    public bool IsResting => Environment.TickCount64 < Volatile.Read(ref _restingUntil);

    public void Rest(TimeSpan time) => Volatile.Write(ref _restingUntil, Environment.TickCount64 + (long)time.TotalMilliseconds);

    public Task<StoredCampaign> Load(string revision)
    {
        if (_loaded is not { Campaign.IsFaulted: false } loaded || loaded.Revision != revision)
            _loaded = loaded = (revision, Task.Run(() => LoadAsync(revision)));
        return loaded.Campaign;
    }

    private async Task<StoredCampaign> LoadAsync(string revision)
    {
        var campaign = await StoredCampaign.OpenAsync(settings.StoreOf(key), settings.Studies);
        return campaign.Revision == revision
            ? campaign
            : throw new IOException(
                $"{campaign.Store.Location} is not the campaign that the coordinator sees. All silos need the same result root.");
    }
}
