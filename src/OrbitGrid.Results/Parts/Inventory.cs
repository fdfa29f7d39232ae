using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>What a store holds of a campaign's runs, as its listing and its footers tell. Taking one changes nothing.</summary>
internal sealed class Inventory
{
    private readonly StoredCampaign _campaign;
    private readonly Dictionary<string, long> _bytes = [];
    private readonly Dictionary<string, string> _staged = [];

    private Inventory(StoredCampaign campaign) => _campaign = campaign;

    /// <summary>Complete parts that have no run in common, in the order of their first positions.</summary>
    public List<Part> Parts { get; } = [];

    /// <summary>The engine's files that belong to none of those: damaged, doubled or never committed.</summary>
    public List<string> Leftovers { get; } = [];

    /// <summary>A sentence for each part that is damaged or incomplete.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>Files among the parts that are not this campaign's. They are never deleted.</summary>
    public List<string> Strays { get; } = [];

    /// <summary>The files of an unfinished swap that are still staged, by the keys that they will have.</summary>
    public IReadOnlyDictionary<string, string> Staged => _staged;

    /// <param name="known">Parts whose footers need no reading, and which win over any other that has their runs.</param>
    public static async Task<Inventory> TakeAsync(StoredCampaign campaign, IEnumerable<Part> known, IEnumerable<Swap> unfinished)
    {
        var inventory = new Inventory(campaign);
        await inventory.ListAsync(unfinished);
        await inventory.SortAsync(known.ToDictionary(part => part.RunsKey));
        return inventory;
    }

    /// <summary>For a reader beside a campaign that may be running, or may have been killed within a swap.</summary>
    public static async Task<Inventory> TakeAsync(StoredCampaign campaign)
    {
        const int Tries = 8;
        var store = campaign.Store;
        for (var attempt = 1; ; attempt++)
        {
            var before = await store.ListAsync(Part.RunsFolder);
            var swaps = await Swap.ReadAllAsync(store, await store.ListAsync(Ledger.StagingFolder));
            var inventory = await TakeAsync(campaign, [], swaps);
            if (attempt == Tries || !before.Except(await store.ListAsync(Part.RunsFolder)).Any())
                return inventory;
        }
    }

    /// <summary>The positions of some parts, in order, with neighbours joined.</summary>
    public static List<RunRange> RangesOf(IEnumerable<Part> parts) =>
        [.. Part.Joined(parts.SelectMany(part => part.Pieces).Select(piece => piece with { Build = "" })).Select(piece => piece.Range)];

    /// <summary>The positions below <paramref name="end"/> that lie in none of these ordered ranges.</summary>
    public static List<RunRange> Gaps(IReadOnlyList<RunRange> ranges, long end) =>
        [.. ranges.Select(range => range.End).Prepend(0)
            .Zip(ranges.Select(range => range.First).Append(end), (from, to) => new RunRange(from, Math.Min(to, end) - from))
            .Where(gap => gap.Count > 0)];

    private static List<Part> Disputed(IEnumerable<Part> ofOneRangeEach)
    {
        var parts = ofOneRangeEach.OrderBy(part => part.First).ToList();
        List<Part> disputed = [];
        var reached = 0L;
        foreach (var (index, part) in parts.Index())
        {
            var end = part.First + part.Runs;
            if (part.First < reached || (index + 1 < parts.Count && parts[index + 1].First < end))
                disputed.Add(part);
            reached = Math.Max(reached, end);
        }

        return disputed;
    }

    // The runs first: a part's tables are in place before its runs are.
    private async Task ListAsync(IEnumerable<Swap> unfinished)
    {
        await AddAsync(Part.RunsFolder);
        await AddAsync(Part.TablesFolder);
        if (!unfinished.Any())
            return;
        var staging = (await _campaign.Store.ListFilesAsync(Ledger.StagingFolder)).ToDictionary(file => file.Key, file => file.Bytes);
        foreach (var swap in unfinished.Where(swap => swap.CanFinish(key => staging.ContainsKey(key) || _bytes.ContainsKey(key))))
        {
            foreach (var key in swap.Deletions)
                _bytes.Remove(key);
            foreach (var (from, to) in swap.Moves.Where(move => !_bytes.ContainsKey(move.To)))
            {
                _bytes[to] = staging[from];
                _staged[to] = from;
            }
        }
    }

    private async Task AddAsync(string folder)
    {
        foreach (var (key, bytes) in await _campaign.Store.ListFilesAsync(folder))
            _bytes[key] = bytes;
    }

    private async Task SortAsync(Dictionary<string, Part> known)
    {
        var ours = _bytes.Keys.Where(Part.IsRunFile).Order(StringComparer.Ordinal).ToList();
        Strays.AddRange(_bytes.Keys.Except(ours).Where(key => key.EndsWith(".parquet", StringComparison.Ordinal)));
        var byName = ours.ToLookup(key => key.Split('/')[^1]);
        var found = await Requests.SelectAsync(ours.Where(key => key.Split('/')[0] == Part.RunsFolder), async key =>
            known.TryGetValue(key, out var part) ? (key, part, null) : await ReadAsync(key, byName[key.Split('/')[^1]]));
        if (found.Any(entry => entry.Part?.Files.Count > 0))
            await AddAsync(Part.FilesFolder);

        List<Part> complete = [];
        foreach (var (key, part, fault) in found)
        {
            if ((fault ?? (part is null ? null : Incompleteness(part))) is { } sentence)
                Faults.Add(sentence);
            else if (part is null)
                Strays.AddRange(byName[key.Split('/')[^1]]);
            else if (part.Pieces.All(piece => _campaign.Manifest.Builds.Contains(piece.Build)))
                complete.Add(part);
        }

        var disputed = Disputed(complete.Where(part => part.IsFormat1));
        Faults.AddRange(disputed.Select(part => $"{part.RunsKey} shares runs with another part, and format 1 cannot tell which is right."));
        KeepDisjoint(complete.Except(disputed)
            .OrderByDescending(part => known.ContainsKey(part.RunsKey)).ThenBy(part => part.IsFormat1).ThenByDescending(part => part.Runs));
        Leftovers.AddRange(ours.Except(Parts.SelectMany(part => part.Keys)).Except(Strays));
    }

    // Neither a part nor a fault: the file is another campaign's.
    private async Task<(string Key, Part? Part, string? Fault)> ReadAsync(string key, IEnumerable<string> namesakes)
    {
        var (range, sha256, tag) = Part.ParseName(key.Split('/')[^1])!.Value;
        if (range.End > _campaign.Order.Count)
            return (key, null, null);
        var checksum = new Checksum(_bytes[key], sha256);
        if (sha256 == "")
        {
            var tables = namesakes.Where(other => other != key).Select(other => new Companion(other.Split('/')[1], new(_bytes[other], "")));
            var old = new Part([new(range, Part.UnrecordedBuild)], [.. tables], []) { Checksum = checksum };
            return (key, _campaign.Manifest.FirstFormat == 1 ? old : null, null);
        }

        try
        {
            await using var source = await ParquetSource.OpenAsync(_campaign.Store, new(_staged.GetValueOrDefault(key, key), _bytes[key]));
            var footer = JsonNode.Parse(source.Metadata[Part.FooterKey])!;
            var part = Part.FromFooter(footer) with { Checksum = checksum, Tag = tag };
            var isOurs = (string?)footer["campaign"] == Part.CampaignMark(_campaign.Plan)
                && part.Pieces[^1].Range.End <= _campaign.Order.Count;
            return !isOurs ? (key, null, null)
                : part.RunsKey == key && source.Rows == part.Runs ? (key, part, null)
                : (key, null, $"{key} does not hold the runs that its name gives.");
        }
        catch (DamagedFileException error)
        {
            return (key, null, $"{key} {error.Fault}.");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or NullReferenceException
            or ArgumentException or FormatException)
        {
            return (key, null, $"{key} has no sound footer.");
        }
    }

    private string? Incompleteness(Part part)
    {
        return part.AllFiles.FirstOrDefault(file => _bytes.GetValueOrDefault(file.Name, -1) != file.Checksum.Bytes) is not { } odd ? null
            : _bytes.TryGetValue(odd.Name, out var bytes) ? $"{odd.Name} has {bytes:N0} bytes, not {odd.Checksum.Bytes:N0}."
            : $"{odd.Name} is missing.";
    }

    private void KeepDisjoint(IEnumerable<Part> byPreference)
    {
        // Ranges that overlap compare as equal, which is sound among the disjoint ones that the set holds.
        SortedSet<RunRange> taken = new(Comparer<RunRange>.Create((a, b) => a.Overlaps(b) ? 0 : a.First.CompareTo(b.First)));
        foreach (var part in byPreference.Where(part => !part.Pieces.Any(piece => taken.Contains(piece.Range))))
        {
            taken.UnionWith(part.Pieces.Select(piece => piece.Range));
            Parts.Add(part);
        }

        Parts.Sort((a, b) => a.First.CompareTo(b.First));
    }
}
