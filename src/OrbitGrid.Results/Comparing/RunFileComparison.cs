using System.Globalization;
using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Comparing;

/// <summary>Compares the files that runs keep under <c>files/</c>, word by word, with numbers allowed to move as outputs are.</summary>
internal sealed class RunFileComparison(FolderComparison folders)
{
    private static readonly char[] Separators = [' ', '\t', '\r', '\n', ',', ';', '<', '>', '=', '[', ']', '"'];

    public async Task RunAsync(CancellationToken cancellation)
    {
        var (before, after) = (FilesOf(folders.Readers.First), FilesOf(folders.Readers.Second));
        if (before.Count == 0)
            return;
        if (!folders.IsPaired)
        {
            (after.Count == 0 ? folders.Gaps : folders.Notes).Add(after.Count == 0
                ? "The second folder's runs have kept no files."
                : "The files that the runs keep are not compared, since the draws differ.");
            return;
        }

        var secondCaseOf = folders.Cases.Pairs.ToDictionary();
        var secondRuns = folders.Readers.Second.Campaign.Order.RunsByCase(folders.Readers.Second.Ranges);
        List<(int Case, string Name, long Run)> moved = [];
        foreach (var ((id, name), file) in before.OrderBy(entry => entry.Key.Id.Number))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!secondCaseOf.TryGetValue(id.Case, out var @case) || id.Replicate >= secondRuns[@case])
                continue;
            var run = folders.Second.Id(@case, id.Replicate);
            if (!after.TryGetValue((run, name), out var other) || !await AreAlikeAsync(file, other, folders.RoundingIn(@case)))
                moved.Add((@case, name, run.Number));
        }

        folders.Files.AddRange(moved.GroupBy(one => (one.Case, one.Name)).Select(alike => new FileChange(
            alike.Key.Case, Part.FilesFolder, alike.Key.Name,
            $"differs in {alike.Count():N0} of the runs, first in run {alike.First().Run}")));
    }

    private static Dictionary<(RunId Id, string Name), Companion> FilesOf(PartReader reader) =>
        reader.Parts.SelectMany(part => part.Files).ToDictionary(file =>
        {
            var path = file.Name.Split('/');
            return (reader.Campaign.Plan.Id(long.Parse(path[1])), path[^1]);
        });

    private static async Task<string[]> WordsAsync(PartReader reader, Companion file)
    {
        // Latin-1 keeps every byte, so that a binary file is compared too.
        using var text = new StreamReader(await PartCheck.OpenAsync(reader.Campaign.Store, file), Encoding.Latin1, false);
        return (await text.ReadToEndAsync()).Split(Separators, StringSplitOptions.RemoveEmptyEntries);
    }

    private async Task<bool> AreAlikeAsync(Companion first, Companion second, double rounding)
    {
        if (first.Checksum == second.Checksum)
            return true;
        var (a, b) = (await WordsAsync(folders.Readers.First, first), await WordsAsync(folders.Readers.Second, second));
        return a.Length == b.Length && a.Zip(b).All(pair => pair.First == pair.Second
            || Math.Abs(Number(pair.First) - Number(pair.Second)) <= (rounding + folders.Tolerance) * Math.Abs(Number(pair.First)));

        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }
}
