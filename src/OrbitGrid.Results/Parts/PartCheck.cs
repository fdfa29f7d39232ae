using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>Proves that parts hold the bytes that were committed.</summary>
internal static class PartCheck
{
    /// <summary>The whole file, open at its start.</summary>
    /// <exception cref="DamagedFileException">It is missing, or has another checksum.</exception>
    public static async Task<Stream> OpenAsync(IResultStore store, Companion file)
    {
        var (key, expected) = file;
        var stream = await store.OpenAsync(key) ?? throw new DamagedFileException(store, key, "is missing");
        if (expected.Sha256 == "" || Checksum.Of(stream).Sha256.StartsWith(expected.Sha256, StringComparison.Ordinal))
            return stream;
        await stream.DisposeAsync();
        throw new DamagedFileException(store, key, "has changed since it was written");
    }

    /// <summary>Each damaged part, with what is wrong. Format 1 has no checksums, so its files are decoded instead.</summary>
    public static async Task<List<(Part Part, string Fault)>> FindDamagedAsync(PartReader reader, CancellationToken cancellation)
    {
        var store = reader.Campaign.Store;
        var files = reader.Parts.SelectMany(part => part.AllFiles.Select(file => (Part: part, File: file))).ToList();
        var faults = await Requests.AheadAsync(files, entry => entry.File.Checksum.Bytes, async entry =>
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var key = reader.Staged.GetValueOrDefault(entry.File.Name, entry.File.Name);
                await using var stream = await OpenAsync(store, entry.File with { Name = key });
                if (entry.Part.IsFormat1)
                    await DecodeAsync(store, key, stream, key == entry.Part.RunsKey ? entry.Part.Runs : null);
                return (entry.Part, Fault: "");
            }
            catch (DamagedFileException error)
            {
                return (entry.Part, Fault: $"{entry.File.Name} {error.Fault}.");
            }
        }).ToListAsync(cancellation);
        return [.. faults.Where(entry => entry.Fault != "").DistinctBy(entry => entry.Part)];
    }

    /// <summary>
    /// A part of format 1 does not list its tables. Where one has none, a few of its runs are computed to see whether it should.
    /// </summary>
    public static async Task<List<(Part Part, string Fault)>> FindLostTablesAsync(PartReader reader, StudyContext context)
    {
        const int PartsTried = 8, RunsTried = 4;
        var (campaign, parts) = (reader.Campaign, reader.Parts);
        List<(Part, string)> lost = [];
        foreach (var table in campaign.Plan.Study.Tables.Where(table => !table.ReplayOnly))
        {
            var without = parts.Where(part => part.IsFormat1 && part.Tables.All(companion => companion.Name != table.Name)).ToList();
            var count = Math.Min(without.Count, without.Count == parts.Count ? 1 : PartsTried);
            List<Part> proven = [];
            foreach (var part in Enumerable.Range(0, count).Select(i => without[i * without.Count / count]))
            {
                // A run that failed then has no rows, and might hang now.
                var failed = await Failed.PositionsAsync(new PartReader(campaign, [part]), _ => true);
                var ids = campaign.Order.Runs(part.Pieces[0].Range).Where(id => !failed.Contains(campaign.Order.PositionOf(id)));
                var runs = campaign.Plan.CreateRuns(ids.Take(RunsTried));
                campaign.Plan.Study.Evaluate(runs, context);
                if (runs.Any(run => run.Rows.Any(row => row.Table == table)))
                    proven.Add(part);
            }

            lost.AddRange((proven.Count == count ? without : proven).Select(part => (part, $"{part.TableKey(table.Name)} is missing.")));
        }

        return lost;
    }

    private static async Task DecodeAsync(IResultStore store, string key, Stream stream, long? rows)
    {
        await using var source = await ParquetSource.OpenAsync(store, key, stream);
        if (source.Rows != (rows ?? source.Rows))
            throw new DamagedFileException(store, key, $"does not hold its {rows} runs");
        for (var group = 0; group < source.Groups.Count; group++)
            await source.ReadAsync(group);
    }
}
