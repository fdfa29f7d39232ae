using System.Text.RegularExpressions;
using OrbitGrid.Astro.Gravity;

namespace OrbitGrid.Astro.Formats;

/// <summary>GRACE's and GRACE-FO's Level-2 products, with the SHM header or, from release 6, the YAML one.</summary>
internal static partial class GraceLevel2File
{
    public static GravityField? TryRead(string text, string name)
    {
        if (FirstRecord().Match(text) is not { Success: true } first)
            return null;

        var (header, lines) = (text[..first.Index], TextRecord.Of(text, name, new()));
        var top = new TextRecord(name, 1, "");
        var degree = top.Whole(Value(Degree(), "degree"), "the degree");
        var (gm, radius) = (top.Real(Value(Gm(), "GM"), "GM"), top.Real(Value(Radius(), "radius"), "the radius"));
        if (!(gm > 0 && radius > 0))
            throw top.Damaged("GM or the radius in the header is not positive");

        var field = new GravityFieldBuilder(degree, normalised: !Unnormalised().IsMatch(header));
        var headerLines = header.Count('\n');
        WarnOfUnusedHeader([.. lines.TakeWhile(line => line.Number <= headerLines)]);
        foreach (var line in lines.Where(line => line.Number > headerLines))
        {
            var words = line.Words();
            if (words[0] == "CMMNT" || words[0][0] == '#')
                continue;
            if (words is not ["GRCOF2" or "GRCOEF" or "GRDOTA", _, _, _, _, _, _, _, ..])
                throw line.Damaged("the line is not a whole GRCOF2, GRCOEF or GRDOTA record");

            var (n, m, c, s) =
                (line.Whole(words[1], "the degree"), line.Whole(words[2], "the order"), line.Real(words[3], "C"), line.Real(words[4], "S"));
            if (words[0] == "GRDOTA")
                field.Add(line,
                    new(n, m, c, s, Variation.Trend, IcgemFile.Mjd(line, words[7]), 1, double.NegativeInfinity, double.PositiveInfinity));
            else
                field.Add(line, n, m, c, s);
        }

        var tideSystem = PermanentTide().Match(header).Groups["value"].Value.ToLowerInvariant() switch
        {
            "inclusive" => TideSystem.ZeroTide,
            "exclusive" => TideSystem.TideFree,
            _ => TideSystem.Unknown,
        };
        return field.Build("GRACE Level-2", lines.Last(), gm, radius, tideSystem);

        string Value(Regex pattern, string what) =>
            pattern.Match(header) is { Success: true } match
                ? match.Groups["value"].Value
                : throw top.Error($"the header gives no {what}. Use the file with its whole header");
    }

    // Beside the keys that are read, a YAML header only describes the product.
    private static void WarnOfUnusedHeader(List<TextRecord> header)
    {
        var endOfYaml =
            header.FindIndex(line => line.Text.Contains("End of YAML header", StringComparison.OrdinalIgnoreCase));
        var isYaml = header.Exists(line => line.Text.StartsWith("header:", StringComparison.Ordinal));
        foreach (var line in header.Skip(isYaml && endOfYaml < 0 ? header.Count : endOfYaml + 1))
        {
            var key = line.Words()[0];
            if (key[0] != '#' && key is not ("FIRST" or "CMMNT" or "EARTH" or "SHM" or "SHM*"))
                line.Warn($"the record {TextRecord.Quoted(key)} is not known, and is passed over");
        }
    }

    [GeneratedRegex(@"^GR(COF2|COEF|DOTA) ", RegexOptions.Multiline)]
    private static partial Regex FirstRecord();

    [GeneratedRegex(@"^(SHM +|[ \t]+degree *: *)(?<value>\d+)", RegexOptions.Multiline)]
    private static partial Regex Degree();

    [GeneratedRegex(@"^(EARTH +|[ \t]+earth_gravity_param *:(.*\n){1,4}?[ \t]+value *: *)(?<value>\S+)", RegexOptions.Multiline)]
    private static partial Regex Gm();

    [GeneratedRegex(@"^(EARTH +\S+ +|[ \t]+mean_equator_radius *:(.*\n){1,4}?[ \t]+value *: *)(?<value>\S+)", RegexOptions.Multiline)]
    private static partial Regex Radius();

    [GeneratedRegex(@"^(SHM|[ \t]+normalization).*un-?normali", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Unnormalised();

    [GeneratedRegex(@"^(SHM|[ \t]+permanent_tide_flag).*(?<value>(in|ex)clusive)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex PermanentTide();
}
