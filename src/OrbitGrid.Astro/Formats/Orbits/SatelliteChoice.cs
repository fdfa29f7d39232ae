namespace OrbitGrid.Astro.Formats;

/// <summary>Picks one satellite's records from a file that may hold many.</summary>
internal static class SatelliteChoice
{
    private const int MostListed = 40;

    /// <param name="names">What a record's satellite is called, first by the name that tells it from others. Any may be null.</param>
    /// <param name="wanted">Any of those names, in either case and with or without leading zeros; null for the only satellite.</param>
    public static List<T> Of<T>(IEnumerable<T> records, Func<T, string?[]> names, string? wanted, string file)
    {
        var all = records.GroupBy(record => Plain(names(record).FirstOrDefault(name => name is not null) ?? "")).ToList();
        var matching = string.IsNullOrWhiteSpace(wanted) ? all
            : all.FindAll(satellite => satellite.SelectMany(names).Any(name => name is not null && Plain(name) == Plain(wanted)));
        if (matching is [var only])
            return [.. only];

        var choices = matching is [] ? all : matching;
        var cause = matching is [] ? $"has no satellite {TextRecord.Quoted(wanted ?? "")}"
            : $"has {matching.Count} satellites{(matching == all ? "" : $" called {TextRecord.Quoted(wanted!)}")}";
        var listed = choices.Take(MostListed).Select(satellite => TextRecord.Quoted(satellite.Key));
        throw new InvalidDataException(
            $"{file}: {cause}. Set satellite to one of {string.Join(", ", listed)}{(choices.Count > MostListed ? " and so on" : "")}.");
    }

    private static string Plain(string name) => long.TryParse(name, out var number) ? $"{number}" : name.Trim().ToUpperInvariant();
}
