using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Tests;

public sealed class LedgerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Attempts_that_cut_differently_leave_each_run_once()
    {
        var probe = await NewAsync("a");
        await probe.CommitAsync(new(0, 4), new(4, 4), new(0, 8), new(0, 8), new(8, 8), new(12, 2));
        await probe.Store.WriteAsync("tables/draws/0000000016-4.0123456789abcdef.1.parquet", new byte[1]);
        await probe.Store.WriteAsync("runs/0000099999-4.parquet", new byte[1]);
        var inventory = await probe.Ledger.ReconcileAsync([]);
        Assert.Equal([new(0, 8), new(8, 8)], inventory.Parts.Select(part => part.Pieces.Single().Range));
        Assert.Equal(inventory.Parts.Select(part => part.TableKey("draws")), await probe.Store.ListAsync("tables"));
        Assert.Equal([.. inventory.Parts.Select(part => part.RunsKey), inventory.Strays.Single()], await probe.Store.ListAsync("runs"));
    }

    [Fact]
    public async Task A_stale_owner_can_neither_commit_nor_delete()
    {
        var stale = await NewAsync("a");
        var kept = await stale.CommitAsync(new RunRange(0, 4));
        var successor = await StoredProbe.ClaimAsync(stale.Campaign);
        var late = await stale.StageAsync(new(4, 4), "late");
        await Assert.ThrowsAsync<SupersededException>(() => stale.Ledger.CommitAsync("late", EncodedPart.KeysOf(late)));
        await Assert.ThrowsAsync<SupersededException>(() => stale.Ledger.DiscardAsync(kept[0].Keys));
        Assert.Equal([kept[0].Name], (await successor.Ledger.ReconcileAsync([])).Parts.Select(part => part.Name));
    }

    // With 20,000 replicates, row groups are copied as they are and the merged files are read in pieces.
    [Theory]
    [InlineData(300, 1), InlineData(20_000, 64)]
    public async Task Merging_in_any_order_changes_no_row_and_no_statistic(int replicates, int scale)
    {
        var (whole, merged) = (await NewAsync("whole", replicates), await NewAsync("merged", replicates));
        await whole.CommitAsync(new RunRange(0, 3 * replicates));
        long[] cuts = [0, 1, 2, 40 * scale, 200 * scale, 300 * scale, 301 * scale, 700 * scale, 3 * replicates];
        var parts = await merged.CommitAsync([.. cuts.Zip(cuts[1..], (from, to) => new RunRange(from, to - from))]);
        foreach (var parity in new[] { 0, 1 })
            await merged.Ledger.SwapAsync(await merged.StageMergeAsync([.. parts.Where((_, i) => i % 2 == parity)]));
        await AssertSameAsync();
        await merged.Ledger.SwapAsync(await merged.StageMergeAsync((await merged.ReaderAsync()).Parts));
        Assert.Equal(new RunRange(0, 3 * replicates), (await merged.ReaderAsync()).Parts.Single().Pieces.Single().Range);
        await AssertSameAsync();

        async Task AssertSameAsync()
        {
            Assert.Equal(await whole.CsvAsync(), await merged.CsvAsync());
            Assert.Equal(await whole.CsvAsync("draws"), await merged.CsvAsync("draws"));
            foreach (var memoryValues in new[] { 100, 2 * replicates })
                Assert.Equal(await DigestAsync(whole, CaseValues.MemoryValues), await DigestAsync(merged, memoryValues));
        }

        static async Task<byte[]> DigestAsync(StoredProbe probe, int memoryValues)
        {
            using var digest =
                await Digestion.OfAsync(await probe.ReaderAsync(), probe.Campaign.Plan.Study.Metrics[2], default, memoryValues);
            using var bytes = new MemoryStream();
            digest.WriteTo(bytes);
            return bytes.ToArray();
        }
    }

    [Fact]
    public async Task A_swap_that_was_cut_short_is_read_whole_and_finished_by_the_next_owner()
    {
        var probe = await NewAsync("a");
        var parts = await probe.CommitAsync(new(0, 4), new(4, 4));
        var before = await probe.CsvAsync("draws");
        await probe.Store.WriteAsync(Swap.TermPrefix + "dead", "dead"u8.ToArray());
        await probe.Store.WriteAsync(Swap.Prefix + "dead.1", (await probe.StageMergeAsync(parts)).Encode());
        await probe.Store.DeleteAsync(parts[0].Keys);
        Assert.Equal(before, await probe.CsvAsync("draws"));
        await StoredProbe.ClaimAsync(probe.Campaign);
        Assert.Single(await probe.Store.ListAsync("runs"));
        Assert.Equal(before, await probe.CsvAsync("draws"));
    }

    [Fact]
    public async Task A_swap_that_a_stale_owner_writes_down_is_never_carried_out()
    {
        var probe = await NewAsync("a");
        var parts = await probe.CommitAsync(new RunRange(0, 8));
        await StoredProbe.ClaimAsync(probe.Campaign);
        await Assert.ThrowsAsync<SupersededException>(() => probe.Ledger.DiscardAsync(parts[0].Keys));
        Assert.Equal(8, (await probe.ReaderAsync()).Runs);
        await StoredProbe.ClaimAsync(probe.Campaign);
        Assert.Equal(8, (await probe.ReaderAsync()).Runs);
    }

    [Fact]
    public async Task A_merge_can_leave_runs_out_with_their_table_rows()
    {
        var probe = await NewAsync("a");
        await probe.Ledger.SwapAsync(await probe.StageMergeAsync(await probe.CommitAsync(new RunRange(0, 8)), 0, 5));
        Assert.Equal([new(1, 4), new(6, 2)], (await probe.ReaderAsync()).Ranges);
        Assert.Equal(1 + 2 * 6, (await probe.CsvAsync("draws")).Count(character => character == '\n'));
    }

    [Fact]
    public async Task One_changed_bit_is_found_and_never_merged()
    {
        var probe = await NewAsync("a");
        var parts = await probe.CommitAsync(new(0, 64), new(64, 64));
        var content = await probe.Store.ReadAsync(parts[1].TableKey("draws"));
        content[700] ^= 1;
        await probe.Store.WriteAsync(parts[1].TableKey("draws"), content);
        Assert.Contains("has changed", Assert.Single(await PartCheck.FindDamagedAsync(await probe.ReaderAsync(), default)).Fault);
        Assert.Equal(parts[1].TableKey("draws"), (await Assert.ThrowsAsync<DamagedFileException>(() => probe.StageMergeAsync(parts))).Key);
    }

    [Theory]
    [InlineData(20_000, 5_000), InlineData(300, 330_000), InlineData(4_000, 400_000)]
    public void Compaction_ends_with_files_near_the_target_and_rewrites_little(int count, long bytes)
    {
        var (policy, written) = (new Compaction(), 0L);
        List<Part> parts = [];
        for (var i = 0; i < count; i++)
        {
            parts.Add(Sized(i, bytes));
            Merge(policy.Choose(parts, isLast: false, includeFormat1: true));
        }

        while (policy.Choose(parts, isLast: true, includeFormat1: true) is [_, ..] groups)
            Merge(groups);
        Assert.InRange(parts.Count(part => part.Size < 96 << 20), 0, 3);
        Assert.All(parts, part => Assert.InRange(part.Size, 0, 208 << 20));
        Assert.InRange(written, 0, 5 * count * bytes);

        void Merge(List<Part[]> groups)
        {
            foreach (var group in groups)
            {
                parts.RemoveAll(group.Contains);
                parts.Add(Sized(group[0].First, group.Sum(part => part.Size)));
                written += parts[^1].Size;
            }
        }

        static Part Sized(long first, long size) => new([new(new(first, 1), "a")], [], []) { Checksum = new(size, "0") };
    }

    public void Dispose() => _folder.Dispose();

    private Task<StoredProbe> NewAsync(string name, int replicates = 300) =>
        StoredProbe.NewAsync(new FolderStore(_folder[name]), replicates);
}
