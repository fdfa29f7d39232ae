using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>Stages one part with the rows of several. Each source is held to its checksum, so that no damage gets a new one.</summary>
/// <param name="sources">In the order of their first positions.</param>
/// <param name="dropped">Positions to leave out.</param>
internal sealed class PartMerge(
    StoredCampaign campaign, IReadOnlyList<Part> sources, IReadOnlySet<long> dropped, CancellationToken cancellation)
{
    // A group of this many rows is worth keeping as it is encoded.
    private const int CopiedRows = 4096;

    private const int CopiedBytes = 1 << 19, BytesPerGroup = 8 << 20;
    private const int CellsPerGroup = 1 << 19;

    private readonly IResultStore _store = campaign.Store;

    /// <summary>Null if no run is left.</summary>
    /// <exception cref="DamagedFileException">A source is damaged.</exception>
    public async Task<Part?> StageAsync(string attempt)
    {
        var pieces = Part.Joined(sources.SelectMany(part => part.Pieces).SelectMany(Kept));
        if (pieces is [])
            return null;
        List<Companion> tables = [];
        foreach (var table in sources.SelectMany(part => part.Tables).Select(table => table.Name).Distinct().Order(StringComparer.Ordinal))
            tables.Add(new(table, await WriteAsync(Ledger.StagedKey(attempt, tables.Count), table, footer: null)));
        var files = sources.SelectMany(part => part.Files).Where(file => !IsDropped(long.Parse(file.Name.Split('/')[1])));
        var merged = new Part(pieces, tables, [.. files]) { Warnings = [.. sources.SelectMany(part => part.Warnings)] };
        return merged with { Checksum = await WriteAsync(Ledger.StagedKey(attempt, tables.Count), null, merged.ToFooter(campaign.Plan)) };
    }

    private IEnumerable<Piece> Kept(Piece piece) =>
        Inventory.Gaps([new RunRange(0, piece.Range.First),
            .. dropped.Where(position => piece.Range.Contains(new(position, 1))).Order().Select(position => new RunRange(position, 1))],
            piece.Range.End).Select(range => piece with { Range = range });

    private bool IsDropped(long run) => dropped.Count > 0 && dropped.Contains(campaign.Order.PositionOf(campaign.Plan.Id(run)));

    // An earlier build may have had columns that this one lacks. Meeting one starts the file again, with room for it.
    private async Task<Checksum> WriteAsync(string key, string? table, string? footer)
    {
        for (var schema = EncodedPart.SchemaOf(campaign.Plan, table); ;)
        {
            try
            {
                return await Checksum.WriteAsync(_store, key, stream => ParquetFile.WriteAsync(stream, schema, file =>
                {
                    if (footer is not null)
                        file.Metadata[Part.FooterKey] = footer;
                    return FillAsync(file, schema, table);
                }));
            }
            catch (MoreColumnsException more)
            {
                schema = [.. schema, .. more.Columns];
            }
        }
    }

    private async Task FillAsync(ParquetFile file, IReadOnlyList<Column> schema, string? table)
    {
        var parts = sources.Where(part => part.FileOf(table) is not null).ToList();
        var opened = Requests.AheadAsync(parts, part => part.FileOf(table)!.Checksum.Bytes, part => OpenAsync(part, table));
        var buffer = new RowBuffer(schema);
        await foreach (var slice in RowMerge.InOrderAsync(campaign, [.. parts.Select(part => part.First)], opened))
        {
            cancellation.ThrowIfCancellationRequested();
            if (slice.Source.Schema.ExceptBy(schema.Select(column => column.Name), column => column.Name).ToList() is [_, ..] unknown)
                throw new MoreColumnsException(unknown);
            if (CanCopy(slice, schema))
            {
                await FlushAsync();
                slice.Source.CopyTo(file, slice.Group);
                continue;
            }

            foreach (var kept in await KeptAsync(slice))
                await buffer.AddAsync(kept);
            if (buffer.Rows >= Math.Max(CopiedRows, CellsPerGroup / schema.Count) || buffer.Bytes >= BytesPerGroup)
                await FlushAsync();
        }

        await FlushAsync();

        Task FlushAsync() => buffer.Rows > 0 ? file.AddAsync(buffer.Take()) : Task.CompletedTask;
    }

    private async Task<ParquetSource> OpenAsync(Part part, string? table)
    {
        var file = part.FileOf(table)!;
        var source = await ParquetSource.OpenAsync(_store, file.Name, await PartCheck.OpenAsync(_store, file));
        if (table is not null || source.Rows == part.Runs)
            return source;
        await source.DisposeAsync();
        throw new DamagedFileException(_store, file.Name, $"does not hold its {part.Runs} runs");
    }

    // Format 1, which has no descriptions of its columns, has its statistics of text in the wrong order.
    private bool CanCopy(RowSlice slice, IReadOnlyList<Column> schema) =>
        dropped.Count == 0
            && slice is { IsWholeGroup: true } and ({ Count: >= CopiedRows } or { Bytes: >= CopiedBytes })
        && slice.Source.Metadata.ContainsKey(ParquetFile.ColumnsKey)
        && slice.Source.Schema.Select(column => (column.Name, column.Type))
            .SequenceEqual(schema.Select(column => (column.Name, column.Type)));

    private async Task<List<RowSlice>> KeptAsync(RowSlice slice)
    {
        if (dropped.Count == 0)
            return [slice];
        var runs = (long?[])(await slice.Source.ReadAsync(slice.Group))["run"].Values;
        var cuts = Enumerable.Range(slice.Start, slice.Count).Where(row => IsDropped(runs[row] ?? 0)).Select(row => new RunRange(row, 1));
        return [.. Inventory.Gaps([new RunRange(0, slice.Start), .. cuts], slice.Start + slice.Count)
            .Select(rows => slice with { Start = (int)rows.First, Count = (int)rows.Count })];
    }

    private sealed class MoreColumnsException(IReadOnlyList<Column> columns) : Exception
    {
        public IReadOnlyList<Column> Columns => columns;
    }
}
