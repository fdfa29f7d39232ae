namespace OrbitGrid.Campaigns.Input;

/// <summary>Guesses which known word a user meant.</summary>
internal static class Suggestion
{
    private static readonly string[][] UnitsByQuantity =
        [["m", "km", "cm", "mm", "ft"], ["deg", "rad"], ["s", "h", "days"], ["kg", "g", "lb"]];

    private static readonly string[][] Synonyms = [["height", "altitude", "alt", "elevation", "elev"]];

    /// <summary>"Did you mean ...?" when a known word is near, and otherwise the known words.</summary>
    public static string OrList(string typed, IEnumerable<string> known) =>
        Nearest(typed, known) is { } word ? $"Did you mean '{word}'?" : $"Use one of: {string.Join(", ", known)}.";

    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        if (typed.Length is 0 or > 100)
            return null;
        typed = typed.Trim().ToLowerInvariant();
        return (from word in known
                let distance = Distance(typed, word.ToLowerInvariant())
                let lacksOnlyItsEnd = typed.Length >= 3 && word.StartsWith(typed, StringComparison.Ordinal)
                where lacksOnlyItsEnd || distance <= Math.Max(1, (word.Length + 1) / 3)
                where Stem(typed) == Stem(word) || !AreOtherQuantities(typed, word)
                orderby lacksOnlyItsEnd descending, distance
                select word).FirstOrDefault()
            ?? known.FirstOrDefault(word => !AreOtherQuantities(typed, word)
                && Array.Exists(Synonyms, stems => stems.Contains(Stem(typed)) && stems.Contains(Stem(word))));
    }

    // The units tell that altitude_m is no misspelling of latitude_deg.
    private static bool AreOtherQuantities(string a, string b) =>
        Quantity(a) >= 0 && Quantity(b) >= 0 && Quantity(a) != Quantity(b);

    /// <summary>Which quantity the unit at the end of a name measures; negative if it has no unit.</summary>
    private static int Quantity(string name) => name.Split('_') is [_, .., var last]
        ? Array.FindIndex(UnitsByQuantity, units => units.Contains(last))
        : -1;

    private static string Stem(string name) => Quantity(name) < 0 ? name : name[..name.LastIndexOf('_')];

    // Edit distance, counting two swapped neighbours as one slip.
    private static int Distance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }

        return d[a.Length, b.Length];
    }
}
