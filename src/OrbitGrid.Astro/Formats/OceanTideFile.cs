using System.Text.RegularExpressions;
using OrbitGrid.Astro.Tides;

namespace OrbitGrid.Astro.Formats;

/// <summary>The IERS's ocean tides as changes of the Stokes coefficients, as in fes2004_Cnm-Snm.dat.</summary>
/// <remarks>
/// After a few lines of prose, each line has a Doodson number, a name, a degree, an order, and C+, S+, C- and S-. Of the prose only
/// the unit is read: copies name degrees that they do not have. With f the wave's argument (IERS Conventions 2010, eq. 6.15),
///   dC = (C+ + C-) cos f + (S+ + S-) sin f,   dS = (S+ - S-) cos f - (C+ - C-) sin f.
/// </remarks>
internal sealed partial class OceanTideFile(string name)
{
    /// <summary>The highest degree that is kept.</summary>
    public const int DegreeLimit = 180;

    private const int MaxWaves = 400, M2 = 255_555;
    private const double UsualUnit = 1e-11, LargestCoefficient = 1e-8;

    private static readonly (int Doodson, string Name)[] MainWaves = [(145_555, "O1"), (165_555, "K1"), (M2, "M2"), (273_555, "S2")];

    private readonly OrderedDictionary<int, Dictionary<(int N, int M), Term>> _waves = [];
    private readonly Dictionary<int, string> _names = [];
    private readonly List<string> _warnings = [];
    private double? _unit;
    private int _records, _sourceDegree;

    public static bool Recognises(string text) => CoefficientLine().IsMatch(text.AsSpan(0, Math.Min(text.Length, 20_000)));

    /// <exception cref="InvalidDataException">The text is in another format, or is damaged.</exception>
    public static OceanTideModel Read(string text, string name) => Recognises(text)
        ? new OceanTideFile(name).Read(TextRecord.Of(text, name))
        : throw new InvalidDataException(
            $"{name}: is not an ocean tide model in a known format. "
            + "Use the IERS's changes of the Stokes coefficients, such as fes2004_Cnm-Snm.dat, not its heights and phases.");

    private OceanTideModel Read(IEnumerable<TextRecord> lines)
    {
        foreach (var line in lines)
        {
            var words = line.Words();
            if (DoodsonNumber().IsMatch(words[0]))
                Add(line, words);
            else if (_records == 0 && Unit().Match(line.Text) is { Success: true } unit)
                _unit = line.Real($"1e-{unit.Groups[1].Value}", "the unit");
            else if (_records > 0 && words[0][0] != '#')
                throw line.Damaged($"{TextRecord.Quoted(words[0])} is not a Doodson number such as 255.555");
            else if (words[0][0] != '#' && line.IsMostlyNumbers())
                _warnings.Add($"{name}:{line.Number}: this row does not begin with a Doodson number, and is left out.");
        }

        if (_waves.Values.All(terms => terms.Count == 0))
            throw new InvalidDataException($"{name}: has no coefficient of degree 2 to {DegreeLimit}. Download the file again.");
        CheckUnit();
        if (_sourceDegree > DegreeLimit)
            _warnings.Add($"{name}: degrees above {DegreeLimit} are not used.");
        if (MainWaves.Where(wave => !_waves.ContainsKey(wave.Doodson)).Select(wave => wave.Name).ToList() is [_, ..] missing)
            _warnings.Add($"{name}: of the main waves it lacks {string.Join(", ", missing)}. If it was cut short, download it again.");
        OceanWave[] waves = [.. _waves.Where(wave => wave.Value.Count > 0).Select(wave => Wave(wave.Key, wave.Value))];
        return new(name, Math.Min(_sourceDegree, DegreeLimit), waves) { Records = _records, Warnings = _warnings };
    }

    private void Add(TextRecord line, string[] words)
    {
        if (words.Length != 8)
            throw line.Damaged($"the line has {words.Length} columns, not a Doodson number, a name, a degree, an order, C+, S+, C- and S-");
        var doodson = line.Whole(words[0].Replace(".", "").Replace(",", ""), "the Doodson number");
        var n = line.Whole(words[2], "the degree");
        var m = line.Whole(words[3], "the order");
        if (m > n)
            throw line.Damaged($"order {m} is above degree {n}");
        if (_names.TryAdd(doodson, words[1]))
            _waves[doodson] = _waves.Count < MaxWaves ? [] : throw line.Error($"there are more than {MaxWaves} waves. Leave out the least");
        if (_names[doodson] != words[1] && _warnings.Count == 0)
        {
            _warnings.Add(
                $"{name}:{line.Number}: this Doodson number is named {TextRecord.Quoted(_names[doodson])} above, "
                + "and the row is added to that wave.");
        }

        var term = new Term(line.Number, Value(4, "C+"), Value(5, "S+"), Value(6, "C-"), Value(7, "S-"));
        _records++;
        _sourceDegree = Math.Max(_sourceDegree, n);
        if (n is >= 2 and <= DegreeLimit && !_waves[doodson].TryAdd((n, m), term))
            throw line.Error($"coefficient ({n}, {m}) of this wave is also on line {_waves[doodson][(n, m)].Line}. Remove one of them");

        double Value(int column, string what) =>
            line.Real(words[column], what) * (_unit ?? UsualUnit) is var value && Math.Abs(value) < LargestCoefficient
                ? value
                : throw line.Error($"{what} is too large for a tide. Correct the line, or the unit in the header");
    }

    /// <summary>A wrong unit would scale the tides tenfold, and every model puts M2's prograde term (2, 2) near 6e-10.</summary>
    private void CheckUnit()
    {
        if (_waves.GetValueOrDefault(M2)?.GetValueOrDefault((2, 2)) is { Line: > 0 } term)
        {
            var size = Math.Sqrt(term.CPlus * term.CPlus + term.SPlus * term.SPlus);
            if (size is < 2e-10 or > 2e-9)
            {
                throw new TextRecord(name, term.Line, "").Error(
                    $"in units of {_unit ?? UsualUnit:0e0}, M2's term (2, 2) is {size:0.0e0}, and the Earth's is near 6e-10. "
                    + "Give the right unit in the header, as in (unit = 10^-11)");
            }
        }
        else if (_unit is null)
        {
            throw new InvalidDataException($"{name}: the header gives no unit. Add a first line such as (unit = 10^-11).");
        }
    }

    private OceanWave Wave(int doodson, Dictionary<(int N, int M), Term> terms)
    {
        var degree = terms.Keys.Max(key => key.N);
        var count = TideTable.QuantityOf(degree + 1, 0);

        // An equilibrium wave has one term. Any other with a hole is most likely the end of a file that was cut short.
        if (2 * terms.Count < count && degree > 2)
        {
            throw new TextRecord(name, terms.Values.Max(term => term.Line), "").Error(
                $"wave {TextRecord.Quoted(_names[doodson])} reaches degree {degree}, but has only {terms.Count} of its {count / 2} terms "
                + "from degree 2. Download the file again, or add the others as zeros");
        }

        var wave = new OceanWave(doodson, _names[doodson], new double[count], new double[count]);
        foreach (var ((n, m), term) in terms)
        {
            var at = TideTable.QuantityOf(n, m);
            wave.Cosine[at] = term.CPlus + term.CMinus;
            wave.Sine[at] = term.SPlus + term.SMinus;
            wave.Cosine[at + 1] = m == 0 ? 0 : term.SPlus - term.SMinus;
            wave.Sine[at + 1] = m == 0 ? 0 : term.CMinus - term.CPlus;
        }

        return wave;
    }

    [GeneratedRegex(
        @"^[ \t]*\d{2,3}[.,]\d{3}[ \t]+\w*[A-Za-z]\S*([ \t]+\d+){2}([ \t]+[-+.\d][-+.\dEeDd]*){4}[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex CoefficientLine();

    [GeneratedRegex(@"^\d{2,3}[.,]\d{3}$")]
    private static partial Regex DoodsonNumber();

    [GeneratedRegex(@"units?\W+(?:of\W+)?(?:10\^|10\*\*|1(?:\.0*)?e)[({]?-(\d\d?)", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    private readonly record struct Term(int Line, double CPlus, double SPlus, double CMinus, double SMinus);
}
