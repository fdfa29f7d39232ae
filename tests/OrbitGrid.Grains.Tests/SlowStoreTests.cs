using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Grains.Hosting;
using OrbitGrid.Results.Storage;
using OrbitGrid.Testing;

namespace OrbitGrid.Grains.Tests;

public sealed class SlowStoreTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("orbitgrid-");

    [Fact]
    public async Task Ranges_do_not_pile_up_behind_a_slow_store_nor_stay_held_after_an_odd_failure()
    {
        var (studies, store) = (new StudyCatalog([new ProbeStudy()]), new SlowStore(new FolderStore($"{_folder.FullName}/r")));
        await using var silo = await EmbeddedSilo.StartAsync(new EngineSettings(studies, _ => store) { Threads = 2 });
        await silo.SubmitAsync(CampaignReader.ReadText("{study: probe, replicates: 200}", "c", studies, Overrides.None));
        var progress = await silo.Coordinator.Watch(TimeSpan.Zero);
        while (progress.State is CampaignState.Running or CampaignState.Summarising)
            progress = await silo.Coordinator.Watch(TimeSpan.FromSeconds(1));

        Assert.Equal((CampaignState.Finished, 200), (progress.State, progress.Done));

        // A few deliveries for each thread, and the coordinator's own: a heartbeat, a merge and the undoing of the failed commit.
        Assert.InRange(store.MostAtOnce, 1, 10);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private sealed class SlowStore(IResultStore inner) : IResultStore
    {
        private readonly Lock _counting = new();
        private int _writing, _moves;

        public int MostAtOnce { get; private set; }

        public string Location => inner.Location;

        public async Task WriteAsync(string key, Func<Stream, Task> write)
        {
            lock (_counting)
                MostAtOnce = Math.Max(MostAtOnce, ++_writing);
            await Task.Delay(100);
            await inner.WriteAsync(key, write);
            lock (_counting)
                _writing--;
        }

        public IResultStore Within(string prefix) => inner.Within(prefix);

        public Task<Stream> OpenAsync(string key) => inner.OpenAsync(key);

        public Task<bool> MoveAsync(string key, string newKey) =>
            Interlocked.Increment(ref _moves) == 3
                ? throw new InvalidOperationException("Not an IOException.")
                : inner.MoveAsync(key, newKey);

        public Task DeleteAsync(string key) => inner.DeleteAsync(key);

        public Task<byte[]> ReadAsync(string key, long offset, int count) => inner.ReadAsync(key, offset, count);

        public Task<IReadOnlyList<StoredFile>> ListFilesAsync(string folder) => inner.ListFilesAsync(folder);
    }
}
