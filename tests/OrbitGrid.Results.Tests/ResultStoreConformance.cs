using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Tests;

/// <summary>What every result store must do.</summary>
public abstract class ResultStoreConformance
{
    internal abstract IResultStore Store { get; }

    [Fact]
    public async Task What_was_written_is_read_and_can_be_replaced()
    {
        var content = new byte[3_000_000];
        new Random(1).NextBytes(content);
        await Store.WriteAsync("a/b c+\u00e9.bin", new byte[] { 1 });
        await Store.WriteAsync("a/b c+\u00e9.bin", content);
        await Store.WriteAsync("empty", Array.Empty<byte>());
        Assert.Equal(content, await Store.ReadAsync("a/b c+\u00e9.bin"));
        Assert.Empty(await Store.ReadAsync("empty"));
        Assert.Equal(content[5..9], await Store.ReadAsync("a/b c+\u00e9.bin", 5, 4));
        Assert.Equal(content[^2..], await Store.ReadAsync("a/b c+\u00e9.bin", content.Length - 2, 4));
        Assert.Equal([content.Length, 0], (await Store.ListFilesAsync("")).Select(file => file.Bytes));
        Assert.Equal(["a/b c+\u00e9.bin", "empty"], await Store.ListAsync(""));
    }

    [Fact]
    public async Task What_is_absent_is_no_error()
    {
        Assert.Null(await Store.ReadAsync("no/such"));
        Assert.False(await Store.ExistsAsync("no/such"));
        Assert.False(await Store.MoveAsync("no/such", "other"));
        Assert.Empty(await Store.ListAsync("no"));
        await Store.DeleteAsync("no/such");
    }

    [Fact]
    public async Task A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        await Store.WriteAsync("file", new byte[] { 1 });
        await Assert.ThrowsAsync<IOException>(() => Store.WriteAsync("file", async stream =>
        {
            await stream.WriteAsync(new byte[100_000]);
            throw new IOException("No space left on device");
        }));
        Assert.Equal([1], await Store.ReadAsync("file"));
        Assert.Equal(["file"], await Store.ListAsync(""));
    }

    [Fact]
    public async Task A_move_replaces_its_target_and_removes_its_source()
    {
        await Store.WriteAsync("staging/x y", new byte[] { 2 });
        await Store.WriteAsync("runs/x", new byte[] { 1 });
        Assert.True(await Store.MoveAsync("staging/x y", "runs/x"));
        Assert.Equal([2], await Store.ReadAsync("runs/x"));
        Assert.Equal(["runs/x"], await Store.ListAsync(""));
    }

    [Fact]
    public async Task A_listing_is_whole_ordered_and_of_one_folder()
    {
        var keys = Enumerable.Range(0, 1005).Select(i => $"runs/{i % 2}/{i:D4}").Order(StringComparer.Ordinal).ToList();
        await Parallel.ForEachAsync(keys.Append("runs2/x"), async (key, _) => await Store.Within("c").WriteAsync(key, new byte[1]));
        Assert.Equal(keys, await Store.Within("c").ListAsync("runs"));
        Assert.Equal(["c/runs2/x"], await Store.ListAsync("c/runs2"));
    }

    [Theory]
    [InlineData("../x")]
    [InlineData("a/../../x")]
    [InlineData("/x")]
    [InlineData("..\\x")]
    [InlineData("C:x")]
    public async Task No_key_leads_outside(string key)
    {
        await Assert.ThrowsAsync<InputException>(() => Store.WriteAsync(key, new byte[1]));
        await Assert.ThrowsAsync<InputException>(() => Store.ReadAsync(key));
        Assert.Throws<InputException>(() => Store.Within(key));
    }
}

public sealed class FolderStoreTests : ResultStoreConformance, IDisposable
{
    private readonly TempFolder _folder = new();

    internal override IResultStore Store => new FolderStore(_folder["store"]);

    public void Dispose() => _folder.Dispose();
}
