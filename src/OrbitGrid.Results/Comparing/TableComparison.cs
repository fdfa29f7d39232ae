using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Comparing;

/// <summary>Compares what runs store besides their numeric outputs: outputs of text, the study's tables, and histories.</summary>
/// <remarks>
/// With the same draws it goes cell by cell. With other draws each run is reduced to its number of rows, the mean and
/// the scatter of each numeric column, and how often each common word occurs, and those are tested as outputs are.
/// </remarks>
internal sealed class TableComparison(FolderComparison folders)
{
    private const long BytesAtOnce = 16 << 20;
    private const int MaxRunsAtOnce = 1 << 16, MaxUnpairedRuns = 10_000, CommonWords = 8;

    private readonly long[] _firstRuns = RunsByCase(folders.Readers.First), _secondRuns = RunsByCase(folders.Readers.Second);

    public async Task RunAsync(CancellationToken cancellation)
    {
        foreach (var table in Tables())
            await (folders.IsPaired ? ComparePairedAsync(table, cancellation) : CompareUnpairedAsync(table, cancellation));
    }

    private static long[] RunsByCase(PartReader reader) => reader.Campaign.Order.RunsByCase(reader.Ranges);

    private static IEnumerable<string> StoredTables(PartReader reader) =>
        reader.Parts.SelectMany(part => part.Tables).Select(table => table.Name).Distinct();

    private static int RunsAtOnce(PartReader reader, string? table)
    {
        var bytes = reader.Parts.Sum(part => part.FileOf(table)?.Checksum.Bytes ?? 0);
        return (int)Math.Clamp(BytesAtOnce * reader.Runs / Math.Max(1, bytes), 1, MaxRunsAtOnce);
    }

    private static IEnumerable<(string Name, double Value)> Features(RunCells run)
    {
        yield return ("number of rows", run.Rows);
        foreach (var (name, numbers) in run.Numbers)
        {
            var moments = new Sample([.. numbers]).Moments();
            yield return (name, moments.Mean);
            yield return ($"{name}, scatter within a run", moments.Std);
        }

        foreach (var (name, texts) in run.Texts)
        {
            foreach (var (word, count) in texts.CountBy(text => text ?? "null").Take(CommonWords))
                yield return ($"{name} = {word}", (double)count / texts.Count);
        }
    }

    private IEnumerable<StoredTable> Tables()
    {
        var (first, second) = (folders.First, folders.Second);
        var texts = second.Study.Outputs.Where(output => output.Kind == FieldKind.Text)
            .IntersectBy(first.Study.Outputs.Select(output => output.Name), output => output.Name).ToList();
        foreach (var lost in first.Study.Outputs.Where(output => output.Kind == FieldKind.Text))
        {
            if (second.Study.Outputs.All(output => output.Name != lost.Name))
                folders.Gaps.Add($"The second folder has no output {lost.Name}.");
        }

        if (texts.Count > 0)
            yield return new(null, texts);
        foreach (var name in StoredTables(folders.Readers.First).Union(StoredTables(folders.Readers.Second)).Order(StringComparer.Ordinal))
        {
            if (name == Series.TracksTable && first.Campaign.HistoryIntervalS != second.Campaign.HistoryIntervalS)
            {
                (first.Campaign.HistoryIntervalS is null ? folders.Notes : folders.Gaps)
                    .Add("The folders do not keep histories at the same interval, so those are not compared.");
            }
            else if (!StoredTables(folders.Readers.First).Contains(name) && !folders.AreOfOneBuild)
            {
                folders.Notes.Add($"Only the second folder has the table {name}, which the first's build may not have written.");
            }
            else
            {
                yield return new(name, second.Study.AllTables.FirstOrDefault(table => table.Name == name)?.Fields ?? []);
            }
        }
    }

    private async Task ComparePairedAsync(StoredTable table, CancellationToken cancellation)
    {
        var longest = folders.Cases.Pairs.Max(Replicates);
        var runs =
            from block in Enumerable.Range(0, (int)((longest + WorkOrder.BlockReplicates - 1) / WorkOrder.BlockReplicates))
            from cases in folders.Cases.Pairs
            from replicate in Enumerable.Range(block * WorkOrder.BlockReplicates, WorkOrder.BlockReplicates)
            where replicate < Replicates(cases)
            select (First: folders.First.Id(cases.First, replicate), Second: folders.Second.Id(cases.Second, replicate));
        Dictionary<(int Case, string Column), (long Runs, long FirstRun)> moved = [];
        foreach (var some in runs.Chunk(RunsAtOnce(folders.Readers.Second, table.Name)))
        {
            cancellation.ThrowIfCancellationRequested();
            var before = await RunCells.ReadAsync(folders.Readers.First, table.Name, [.. some.Select(run => run.First.Number)], table.Has);
            var after = await RunCells.ReadAsync(folders.Readers.Second, table.Name, [.. some.Select(run => run.Second.Number)], table.Has);
            foreach (var (ids, a, b) in some.Zip(before, after))
            {
                foreach (var column in MovedColumns(table, a, b, ids.Second.Case))
                {
                    var (count, firstRun) = moved.GetValueOrDefault((ids.Second.Case, column), (0, ids.Second.Number));
                    moved[(ids.Second.Case, column)] = (count + 1, firstRun);
                }
            }
        }

        folders.Files.AddRange(moved.OrderBy(one => one.Key.Case).Select(one => new FileChange(
            one.Key.Case, table.Folder, one.Key.Column,
            $"differs in {one.Value.Runs:N0} of the runs, first in run {one.Value.FirstRun}")));

        long Replicates((int First, int Second) cases) => Math.Min(_firstRuns[cases.First], _secondRuns[cases.Second]);
    }

    private IEnumerable<string> MovedColumns(StoredTable table, RunCells before, RunCells after, int @case)
    {
        if (before.Rows != after.Rows)
            return ["number of rows"];
        var texts = before.Texts.Where(column => after.Texts.GetValueOrDefault(column.Key)?.SequenceEqual(column.Value) != true);
        var numbers = before.Numbers.Where(column => HasMoved(column.Key, column.Value, after.Numbers.GetValueOrDefault(column.Key)));
        return texts.Select(column => column.Key).Concat(numbers.Select(column => column.Key));

        bool HasMoved(string name, List<double> a, List<double>? b)
        {
            if (a.Count != b?.Count)
                return true;
            if (a.SequenceEqual(b))
                return false;
            var allowance = new Allowance(folders, @case, table.Fields.FirstOrDefault(one => one.Name == name), new([.. a]));
            return a.Zip(b).Any(cell => allowance.HasMoved(cell.First, cell.Second));
        }
    }

    private async Task CompareUnpairedAsync(StoredTable table, CancellationToken cancellation)
    {
        foreach (var (first, second) in folders.Cases.Pairs)
        {
            cancellation.ThrowIfCancellationRequested();
            var before = await FeaturesAsync(folders.Readers.First, table, first, _firstRuns[first]);
            var after = await FeaturesAsync(folders.Readers.Second, table, second, _secondRuns[second]);
            var names = before.SelectMany(run => run.Keys).Distinct().ToList();
            var words = before.Concat(after).SelectMany(run => run.Keys).Where(IsOfWord).CountBy(name => name)
                .OrderByDescending(word => word.Value).Take(CommonWords * Math.Max(1, table.Fields.Count)).Select(word => word.Key);
            names = [.. names.Where(name => !IsOfWord(name)), .. words];
            var tail = FolderComparison.FalseAlarms / (20.0 * TwoSampleTest.Tests * names.Count * folders.Cases.Pairs.Count);
            foreach (var name in names)
            {
                var a = EvidenceOf(before, name, folders.First, first);
                var b = EvidenceOf(after, name, folders.Second, second);
                var field = table.Fields.FirstOrDefault(one => one.Name == name.Split(',')[0]);
                var allowed = new Allowance(folders, second, field, a.Values).At(a.Moments.Mean);
                if (new TwoSampleTest(a, b, tail, allowed).Change is { } aspect)
                    folders.Files.Add(new(second, table.Folder, name, $"differs in its {aspect} over the runs"));
            }
        }

        static bool IsOfWord(string feature) => feature.Contains(" = ", StringComparison.Ordinal);

        static Evidence EvidenceOf(List<Dictionary<string, double>> runs, string feature, Plan plan, int @case)
        {
            double[] values = [.. runs.Select(run => run.GetValueOrDefault(feature, IsOfWord(feature) ? 0 : double.NaN))];
            return new(TwoSampleTest.PlainNumber, new Sample(values), runs.Count, plan.CampaignOf(@case));
        }
    }

    private static async Task<List<Dictionary<string, double>>> FeaturesAsync(PartReader reader, StoredTable table, int @case, long runs)
    {
        List<Dictionary<string, double>> features = [];
        var numbers = Enumerable.Range(0, (int)Math.Min(runs, MaxUnpairedRuns)).Select(i => reader.Campaign.Plan.Id(@case, i).Number);
        foreach (var some in numbers.Chunk(RunsAtOnce(reader, table.Name)))
        {
            var cells = await RunCells.ReadAsync(reader, table.Name, [.. some], table.Has);
            features.AddRange(cells.Select(run => Features(run).DistinctBy(feature => feature.Name).ToDictionary()));
        }

        return features;
    }

    /// <param name="Name">Null for the runs' own rows.</param>
    private sealed record StoredTable(string? Name, IReadOnlyList<Field> Fields)
    {
        public string Folder => Name is null ? Part.RunsFolder : $"{Part.TablesFolder}/{Name}";

        public bool Has(string column) => Name is null ? Fields.Any(field => field.Name == column) : column != "run";
    }
}
