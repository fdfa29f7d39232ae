using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Provenance;

/// <summary>The folder of <c>--reuse</c>: which of a campaign's runs it holds, and their rows.</summary>
/// <remarks>A run is taken only if it would come out the same bits: same build, same draws, and every parameter equal.</remarks>
internal sealed class Donor
{
    private readonly StoredCampaign _ours, _theirs;
    private readonly PartReader _reader;
    private readonly Dictionary<int, int> _cases = [];
    private readonly List<RunRange> _held;
    private readonly ILookup<long, Companion> _files;

    private Donor(StoredCampaign ours, PartReader reader, string build)
    {
        _ours = ours;
        _reader = reader;
        _theirs = reader.Campaign;
        _held = [.. Part.Joined(reader.Parts.SelectMany(part => part.Pieces).Where(piece => piece.Build == build))
            .Select(piece => piece.Range)];
        _files = reader.Parts.SelectMany(part => part.Files).ToLookup(file => long.Parse(file.Name.Split('/')[1]));

        var wanted = ours.Plan.Campaign;
        var stored = _theirs.Plan.Campaign with
        {
            HistoryIntervalS = wanted.HistoryIntervalS is null
            ? null
            : _theirs.Plan.Campaign.HistoryIntervalS
        };
        Obstacle = _held is [] ? reader.Runs == 0 ? "it holds no runs" : "another build of OrbitGrid computed its runs"
            : CampaignJson.Differences("", CampaignJson.Draws(stored), CampaignJson.Draws(wanted)).FirstOrDefault()?.ToString();
        if (Obstacle is not null)
            return;

        Dictionary<string, int> theirs = [];
        for (var @case = 0; @case < _theirs.Plan.CaseCount; @case++)
            theirs.TryAdd(KeyOf(_theirs.Plan, @case), @case);
        for (var @case = 0; @case < ours.Plan.CaseCount; @case++)
        {
            if (theirs.TryGetValue(KeyOf(ours.Plan, @case), out var equal))
                _cases[@case] = equal;
        }
    }

    /// <summary>Why nothing of it can serve, whatever the cases; null if there is no such reason.</summary>
    public string? Obstacle { get; }

    public IResultStore Store => _theirs.Store;

    /// <summary>What the user is told.</summary>
    public string Note => Obstacle is null && Within([new(0, _ours.Order.Count)]).Sum(range => range.Count) is > 0 and var runs
        ? $"{Store.Location} has {runs:N0} of the {_ours.Order.Count:N0} runs, which are not computed again."
        : $"Warning: nothing is taken from {Store.Location}: {Obstacle ?? FirstUnequal()}.";

    public static async Task<StoredCampaign> RequireCampaignAsync(IResultStore store, StudyCatalog studies) =>
        await StoredCampaign.OpenAsync(store, studies) is { Manifest.ReplayOf: null } campaign ? campaign
        : throw new Location(store.Location).Error("This is the replay of one run. Name the folder of a campaign.");

    public static async Task<Donor> OpenAsync(IResultStore store, StoredCampaign ours, StudyCatalog studies, string build)
    {
        var theirs = await RequireCampaignAsync(store, studies);
        var inventory = await Inventory.TakeAsync(theirs);
        return new(ours, new(theirs, inventory.Parts) { Staged = inventory.Staged, ChecksLarge = true }, build);
    }

    /// <summary>
    /// Of some positions of ours, those that it holds. A staged study computes a block as a whole, so it takes only whole ones.
    /// </summary>
    public List<RunRange> Within(IEnumerable<RunRange> wanted)
    {
        var pieces =
            from gap in wanted
            from block in _ours.Order.Blocks(gap)
            let held = Enumerable.Range(0, block.Count)
                .TakeWhile(i => PositionOf(block.First with { Replicate = block.First.Replicate + i }) >= 0).Count()
            where held == block.Count || (held > 0 && _ours.Plan.Study is not IStagedStudy)
            select new Piece(new(gap.First + block.Offset, held), "");
        return [.. Part.Joined(pieces).Select(piece => piece.Range)];
    }

    /// <summary>Completes the runs that it holds. One that timed out or lost its silo there stays open.</summary>
    /// <exception cref="DamagedFileException">One of its files is damaged, or has been merged away.</exception>
    public async Task RestoreAsync(IReadOnlyList<Run> runs)
    {
        var wanted = runs.Where(run => run.Error is null && PositionOf(run.Id) >= 0)
            .ToLookup(run => _theirs.Plan.Id(_cases[run.Id.Case], run.Id.Replicate).Number);
        var numbers = wanted.Select(alike => alike.Key).ToHashSet();
        var study = _ours.Plan.Study;
        var results = await _reader.RowsOfAsync(numbers, table: null);
        var tracks = _ours.Plan.Campaign.HistoryIntervalS is null ? null : await _reader.RowsOfAsync(numbers, Series.TracksTable);
        List<(Table Table, ILookup<long, (Dictionary<string, Column> Group, int Row)> Rows)> tables = [];
        foreach (var table in study.Tables.Where(table => !table.ReplayOnly))
            tables.Add((table, await _reader.RowsOfAsync(numbers, table.Name)));

        foreach (var (number, run) in wanted.SelectMany(alike => alike, (alike, run) => (alike.Key, run)))
        {
            var result = Column.Record(results[number].Single());
            if (result.ValueOf("error") is string reason)
            {
                if (Mishaps.Includes(reason))
                    continue;
                run.Fail(reason);
            }

            run.Restore(result, tables.SelectMany(one => one.Rows[number].Select(row => (one.Table, (object)Column.Record(row)))));
            foreach (var (group, row) in tracks?[number] ?? [])
            {
                var series = study.TimeSeries.Single(one => one.Name == TrackColumns.Metric(group, row));
                run.Add(new SampledSeries(series, TrackColumns.FirstStep(group, row), TrackColumns.Values(group["values"], row).ToArray()));
            }

            foreach (var file in _files[number].Reverse())
            {
                await using var stream = await PartCheck.OpenAsync(Store, file);
                var content = new byte[stream.Length];
                stream.ReadExactly(content);
                run.AddFile(file.Name.Split('/')[^1], content);
            }
        }
    }

    /// <summary>The warnings of the parts that hold any of these runs of ours.</summary>
    public IEnumerable<string> WarningsOf(IEnumerable<Run> runs)
    {
        var positions = runs.Select(run => PositionOf(run.Id)).Where(position => position >= 0).ToList();
        var warnings = _reader.Parts.Where(part => part.Warnings.Count > 0 && positions.Exists(one => part.RowOf(one) is not null))
            .SelectMany(part => part.Warnings);

        // A part does not say which of its runs gave a warning.
        const string Doubt = " (This comes from a reused folder, and may be of a case that was not taken.)";
        var takesEveryCase = _cases.Values.Distinct().Count() == _theirs.Plan.CaseCount;
        return warnings.Select(text => takesEveryCase || text.EndsWith(Doubt, StringComparison.Ordinal) ? text : text + Doubt);
    }

    // A program is told the names of its files, too.
    private static string KeyOf(Plan plan, int @case)
    {
        var parameters = plan.Nominal(@case);
        var names = plan.Study.Parameters.Select(parameter => parameter.Get(parameters)).OfType<DataFile>()
            .Select(file => file.BaseName);
        var text = $"{plan.Variant(@case)} {plan.Study.Describe(parameters)} {string.Join(' ', names)}";
        return Convert.ToBase64String(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(text)));
    }

    private string FirstUnequal()
    {
        var pairs = Lines(_theirs.Plan).Zip(Lines(_ours.Plan)).Where(pair => pair.First != pair.Second).ToList();
        return "no case there is equal to one here"
            + (pairs is [var (there, here), ..] ? $". The first has {Quote.Of(there)} there and {Quote.Of(here)} here" : "");

        static string[] Lines(Plan plan) => plan.Study.Describe(plan.Nominal(0)).Split('\n');
    }

    /// <summary>Where it holds the equal of one of our runs; negative if it does not.</summary>
    private long PositionOf(RunId id)
    {
        if (!_cases.TryGetValue(id.Case, out var theirs) || id.Replicate >= _theirs.Plan.Campaign.Replicates)
            return -1;
        var position = _theirs.Order.PositionOf(_theirs.Plan.Id(theirs, id.Replicate));
        var index = _held.BinarySearch(new(position, 0), ByFirst.Instance);
        return index >= 0 || (~index > 0 && position < _held[~index - 1].End) ? position : -1;
    }

    private sealed class ByFirst : IComparer<RunRange>
    {
        public static ByFirst Instance { get; } = new();

        public int Compare(RunRange x, RunRange y) => x.First.CompareTo(y.First);
    }
}
