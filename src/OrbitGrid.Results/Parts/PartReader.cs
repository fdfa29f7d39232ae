using System.Collections.Concurrent;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>Reads the rows of some parts. Small files are fetched once and kept, since a running campaign soon merges them away.</summary>
/// <param name="parts">In the order of their first positions.</param>
internal sealed class PartReader(StoredCampaign campaign, IReadOnlyList<Part> parts)
{
    private const long MostKept = 64 << 20;

    private readonly ConcurrentDictionary<string, byte[]> _kept = [];
    private readonly ConcurrentDictionary<string, bool> _checked = [];
    private long _keptBytes;

    public StoredCampaign Campaign => campaign;

    public IReadOnlyList<Part> Parts => parts;

    public IReadOnlyList<RunRange> Ranges => field ??= Inventory.RangesOf(parts);

    public long Runs => parts.Sum(part => part.Runs);

    /// <summary>The builds that computed the runs, with how many each.</summary>
    public IEnumerable<KeyValuePair<string, long>> RunsByBuild =>
        parts.SelectMany(part => part.Pieces).AggregateBy(piece => piece.Build, 0L, (runs, piece) => runs + piece.Range.Count);

    /// <inheritdoc cref="Inventory.Staged"/>
    public IReadOnlyDictionary<string, string> Staged { get; init; } = new Dictionary<string, string>();

    /// <summary>What the inventory found wrong. The runs of such parts are left out.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>
    /// Whether large files, which are otherwise read only in pieces, are first held to their checksums as small ones are.
    /// </summary>
    public bool ChecksLarge { get; init; }

    public static PartReader Of(StoredCampaign campaign, Inventory inventory) => new(campaign, inventory.Parts)
    {
        Staged = inventory.Staged,
        Faults = inventory.Faults,
        ChecksLarge = campaign.Store is FolderStore,
    };

    /// <summary>Reads a folder that may be in use, and starts again if a part is merged away meanwhile.</summary>
    public static async Task<T> UseAsync<T>(StoredCampaign campaign, Func<PartReader, Task<T>> read)
    {
        const int Tries = 8;
        for (var attempt = 1; ; attempt++)
        {
            var inventory = await Inventory.TakeAsync(campaign);
            try
            {
                return await read(Of(campaign, inventory));
            }
            catch (DamagedFileException error) when (attempt < Tries)
            {
                if (await campaign.Store.ExistsAsync(error.Key))
                    throw;
            }
        }
    }

    /// <summary>Fetches the small files now, for a reader that will be slow.</summary>
    public Task KeepSmallAsync(string? table = null) =>
        Requests.ForEachAsync(
            FilesOf(table).Select(entry => entry.File).Reverse().Where(file => file.Checksum.Bytes <= ParquetSource.SmallBytes),
            file => _keptBytes < MostKept ? FetchAsync(file) : Task.CompletedTask);

    /// <summary>One stored column of the runs, a row group at a time, with the positions of its rows.</summary>
    public IAsyncEnumerable<(IReadOnlyList<RunRange> Positions, Column Column)> ColumnAsync(string name) =>
        ColumnsAsync([name]).Select(group => (group.Positions, group.Columns[name]));

    /// <summary>Some stored columns of the runs, a row group at a time, with the positions of its rows.</summary>
    public async IAsyncEnumerable<(IReadOnlyList<RunRange> Positions, Dictionary<string, Column> Columns)> ColumnsAsync(
        IReadOnlyList<string> names)
    {
        var index = 0;
        await foreach (var opened in Requests.AheadAsync(FilesOf(null), entry => FetchedAtOnce(entry.File), entry => OpenAsync(entry.File)))
        {
            await using var source = opened;
            var part = parts[index++];
            if (source.Rows != part.Runs)
                throw new DamagedFileException(campaign.Store, source.Key, $"does not hold its {part.Runs} runs");
            Stack<RunRange> unread = new(part.Pieces.Select(piece => piece.Range).Reverse());
            await foreach (var columns in source.ReadAsync(names))
                yield return (Take(unread, columns[names[0]].Values.Length), columns);
        }
    }

    /// <summary>The rows of a table, or of the runs if that is null, in the order of their positions.</summary>
    public IAsyncEnumerable<RowSlice> RowsAsync(string? table)
    {
        var files = FilesOf(table);
        var sources = Requests.AheadAsync(files, entry => FetchedAtOnce(entry.File), entry => OpenAsync(entry.File));
        return RowMerge.InOrderAsync(campaign, [.. files.Select(entry => entry.Part.First)], sources);
    }

    /// <summary>One run's rows of a table, or its row of the runs if that is null. Empty if it has none.</summary>
    public async Task<IReadOnlyList<Column>> RowsOfAsync(long position, string? table)
    {
        long? run = campaign.Order.At(position).Number;
        List<Column> rows = [];
        foreach (var (_, file) in FilesOf(table).Where(entry => entry.Part.RowOf(position) is not null))
        {
            await using var source = await OpenAsync(file);
            List<RowSlice> slices = [];
            var group = 0;
            await foreach (var column in source.ReadAsync("run"))
            {
                var runs = (long?[])column.Values;
                if (Array.IndexOf(runs, run) is >= 0 and var first)
                    slices.Add(new(source, group, first, Array.LastIndexOf(runs, run) - first + 1));
                group++;
            }

            var buffer = new RowBuffer(source.Schema);
            foreach (var slice in slices)
                await buffer.AddAsync(slice);
            rows.AddRange(slices is [] ? [] : buffer.Take());
        }

        return rows;
    }

    /// <summary>Some runs' rows of a table, or of the runs if that is null. Only the row groups that may hold them are fetched.</summary>
    public async Task<ILookup<long, (Dictionary<string, Column> Group, int Row)>> RowsOfAsync(HashSet<long> runs, string? table)
    {
        List<(long Run, Dictionary<string, Column> Group, int Row)> found = [];
        var positions = runs.Select(run => campaign.Order.PositionOf(campaign.Plan.Id(run))).DefaultIfEmpty(-1).ToList();
        var span = new RunRange(positions.Min(), positions.Max() - positions.Min() + 1);
        foreach (var (_, file) in FilesOf(table).Where(entry => entry.Part.Pieces.Any(piece => piece.Range.Overlaps(span))))
        {
            await using var source = await OpenAsync(file);
            foreach (var index in source.GroupsBetween(runs.Min(), runs.Max()))
            {
                var group = await source.ReadAsync(index);
                found.AddRange(((long?[])group["run"].Values).Index().Where(row => runs.Contains(row.Item ?? -1))
                    .Select(row => (row.Item!.Value, group, row.Index)));
            }
        }

        return found.ToLookup(row => row.Run, row => (row.Group, row.Row));
    }

    private static long FetchedAtOnce(Companion file) => Math.Min(file.Checksum.Bytes, ParquetSource.SmallBytes);

    private static List<RunRange> Take(Stack<RunRange> unread, long rows)
    {
        List<RunRange> taken = [];
        for (; rows > 0; rows -= taken[^1].Count)
        {
            var next = unread.Pop();
            if (next.Count > rows)
                unread.Push(new RunRange(next.First + rows, next.Count - rows));
            taken.Add(next with { Count = Math.Min(next.Count, rows) });
        }

        return taken;
    }

    private List<(Part Part, Companion File)> FilesOf(string? table) =>
    [..
        from part in parts
        let file = part.FileOf(table)
        where file is not null
        select (part, file with { Name = Staged.GetValueOrDefault(file.Name, file.Name) })];

    private async Task<ParquetSource> OpenAsync(Companion file)
    {
        if (file.Checksum.Bytes <= ParquetSource.SmallBytes)
            return await ParquetSource.OpenAsync(campaign.Store, file.Name, new MemoryStream(await FetchAsync(file)));
        if (ChecksLarge && !_checked.ContainsKey(file.Name))
        {
            await (await PartCheck.OpenAsync(campaign.Store, file)).DisposeAsync();
            _checked[file.Name] = true;
        }

        return await ParquetSource.OpenAsync(campaign.Store, new StoredFile(file.Name, file.Checksum.Bytes));
    }

    private async Task<byte[]> FetchAsync(Companion file)
    {
        if (_kept.TryGetValue(file.Name, out var content))
            return content;
        await using var stream = await PartCheck.OpenAsync(campaign.Store, file);
        content = new byte[stream.Length];
        stream.ReadExactly(content);
        if (Interlocked.Add(ref _keptBytes, content.Length) <= MostKept)
            _kept[file.Name] = content;
        return content;
    }
}
