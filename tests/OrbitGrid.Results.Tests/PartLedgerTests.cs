using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Tests;

public sealed class PartLedgerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Attempts_that_cut_differently_leave_each_run_once()
    {
        var campaign = await NewAsync("a");
        await CommitAsync(campaign, new(0, 4), new(4, 4), new(0, 8), new(0, 8), new(8, 8), new(12, 2));
        await campaign.Store.WriteAsync("tables/draws/0000000016-4.parquet", new byte[1]);
        Assert.Equal([new(0, 8), new(8, 8)], await PartLedger.ReconcileAsync(campaign));
        Assert.Equal(["tables/draws/0000000000-8.parquet", "tables/draws/0000000008-8.parquet"], await campaign.Store.ListAsync("tables"));
        Assert.Equal(2, (await campaign.Store.ListAsync("runs")).Count);
    }

    [Fact]
    public async Task A_part_whose_staged_files_were_cleared_is_not_committed()
    {
        var campaign = await NewAsync("a");
        var part = Compute(campaign, new(0, 4));
        await PartLedger.StageAsync(campaign.Store, "late", part);
        await campaign.Store.DeleteAsync("staging/late.1");
        Assert.False(await PartLedger.CommitAsync(campaign.Store, "late", [.. part.Files.Select(file => file.Key)]));
        Assert.Equal(["manifest.json"], await campaign.Store.ListAsync(""));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(700)]
    public async Task The_summary_does_not_depend_on_cuts_or_memory(int budget)
    {
        var (whole, pieces) = (await NewAsync("whole"), await NewAsync("pieces"));
        await CommitAsync(whole, new RunRange(0, 900));
        await CommitAsync(pieces, new(512, 388), new(0, 1), new(1, 1), new(2, 2), new(4, 4), new(8, 8), new(16, 16), new(32, 32),
            new(64, 64), new(128, 128), new(256, 256));
        Assert.Equal(await RowsAsync(whole, 1000), await RowsAsync(pieces, budget));

        static async Task<IEnumerable<object>> RowsAsync(StoredCampaign campaign, int budget)
        {
            var ranges = await PartLedger.CommittedAsync(campaign);
            var analysis = new Analysis(campaign, ranges, await Failures.ReadAsync(campaign, ranges),
                new SampleReader(campaign, ranges, budget), default);
            return SummaryFile.Columns(campaign.Plan, analysis.Summaries().Single()).SelectMany(column => column.Values.Cast<object>());
        }
    }

    [Fact]
    public async Task A_damaged_part_is_named()
    {
        var campaign = await NewAsync("a");
        await campaign.Store.WriteAsync(Part.RunsKey(new(0, 900)), new byte[100]);
        Assert.Contains("0000000000-900.parquet is damaged",
            (await Assert.ThrowsAsync<IOException>(() => Conclusion.WriteAsync(campaign, default))).Message);
    }

    public void Dispose() => _folder.Dispose();

    private static Part Compute(StoredCampaign campaign, RunRange range)
    {
        var runs = campaign.Plan.CreateRuns(campaign.Order.Runs(range));
        campaign.Plan.Study.Evaluate(runs, new StudyContext());
        return Part.Encode(campaign.Plan, range, runs);
    }

    private static async Task CommitAsync(StoredCampaign campaign, params RunRange[] ranges)
    {
        foreach (var part in ranges.Select(range => Compute(campaign, range)))
        {
            await PartLedger.StageAsync(campaign.Store, "attempt", part);
            Assert.True(await PartLedger.CommitAsync(campaign.Store, "attempt", [.. part.Files.Select(file => file.Key)]));
        }
    }

    private Task<StoredCampaign> NewAsync(string name)
    {
        const string Yaml =
            "{study: probe, replicates: 300, parameters: {rows: 2, mischief: fail, mischief_replicate: 200}, sweep: {x_m: [1, 2, 3]}}";
        var manifest = Manifest.Of(CampaignReader.ReadText(Yaml, "c.yaml", ProbeStudy.Catalog, Overrides.None));
        return Admission.AdmitAsync(new FolderStore(_folder[name]), manifest, ProbeStudy.Catalog);
    }
}
