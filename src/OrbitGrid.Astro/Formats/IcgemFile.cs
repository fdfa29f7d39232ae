using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>The ICGEM format, versions 1.0 and 2.0, with its time-variable terms.</summary>
internal sealed class IcgemFile
{
    private static readonly string[] UsedKeywords =
        ["product_type", "norm", "format", "earth_gravity_constant", "radius", "max_degree", "tide_system"];

    private static readonly string[] OtherKeywords = ["modelname", "errors", "key", "body", "generating_institute"];

    private readonly List<TextRecord> _headerLines = [];
    private readonly Dictionary<string, (TextRecord Line, string Value)> _header = [];
    private readonly Dictionary<(int, int), double> _referenceMjd = [];

    public static GravityField? TryRead(string text, string name) =>
        text.Contains("end_of_head", StringComparison.OrdinalIgnoreCase)
            ? new IcgemFile().Read(TextRecord.Of(text, name, new()))
            : null;

    private GravityField? Read(IEnumerable<TextRecord> lines)
    {
        GravityFieldBuilder? field = null;
        TextRecord last = default;
        double gm = 0, radius = 0;
        foreach (var line in lines)
        {
            var words = (last = line).Words();
            var key = words[0].ToLowerInvariant();
            if (field is not null)
            {
                ReadCoefficient(line, key, words, field);
            }
            else if (key.StartsWith("end_of_head", StringComparison.Ordinal))
            {
                WarnOfUnusedHeader();
                Require("product_type", "gravity_field");
                Require("norm", "fully_normalized", "unnormalized");
                Require("format", "icgem1.0", "icgem2.0");
                (gm, radius) = (Positive("earth_gravity_constant", line), Positive("radius", line));
                var degree = Entry("max_degree", line);
                field = new(degree.Line.Whole(degree.Value, "max_degree"), !Says("norm", "unnormalized"));
            }
            else if (key.StartsWith("begin_of_head", StringComparison.Ordinal))
            {
                _header.Clear();
                _headerLines.Clear();
            }
            else if (words.Length > 1 && line.Number < 10_000)
            {
                _header[Keyword(line)] = (line, words[1]);
                _headerLines.Add(line);
            }
        }

        return field?.Build(Says("format", "icgem2.0") ? "ICGEM 2.0" : "ICGEM 1.0", last, gm, radius, DeclaredTideSystem());
    }

    private static string Keyword(TextRecord line)
    {
        var key = line.Words()[0].ToLowerInvariant();
        return key.EndsWith("gravity_constant", StringComparison.Ordinal) ? "earth_gravity_constant" : key;
    }

    // Prose may stand anywhere in the header. A keyword is told from it by having one value, and by standing among
    // others.
    private void WarnOfUnusedHeader()
    {
        var firstKeyword =
            _headerLines.Find(line => line.Words().Length == 2 && UsedKeywords.Contains(Keyword(line))).Number;
        foreach (var line in _headerLines)
        {
            var key = Keyword(line);
            var words = line.Words();
            var isKeyword = words.Length == 2
                && key.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-')
                && char.IsAsciiLetter(key[0]) && (line.Number >= firstKeyword - 2 || key.Contains('_'));
            if (key is "gfc" or "gfct" or "trnd" or "dot" or "acos" or "asin" && line.IsMostlyNumbers())
                line.Warn("this coefficient stands above end_of_head, and is left out");
            else if (isKeyword && UsedKeywords.Contains(key) && !Says(key, words[1]))
                line.Warn($"{key} is given again on line {_header[key].Line.Number}, and that value is used");
            else if (isKeyword && !UsedKeywords.Contains(key) && !OtherKeywords.Contains(key))
                line.Warn($"the keyword {TextRecord.Quoted(words[0])} is not known, and is passed over");
        }

        if (_header.TryGetValue("tide_system", out var tide) && DeclaredTideSystem() == TideSystem.Unknown
            && !Says("tide_system", "unknown"))
        {
            tide.Line.Warn($"tide_system is {TextRecord.Quoted(tide.Value)}, not tide_free, zero_tide or mean_tide, "
                + "and is passed over");
        }
    }

    // Headers have zero_tide, zero-tide and "zero tide", of which only the first word is kept.
    private TideSystem DeclaredTideSystem() => _header.GetValueOrDefault("tide_system").Value?.ToLowerInvariant().Split('_', '-')[0] switch
    {
        "tide" or "tidefree" => TideSystem.TideFree,
        "zero" or "zerotide" => TideSystem.ZeroTide,
        "mean" or "meantide" => TideSystem.MeanTide,
        _ => TideSystem.Unknown,
    };

    private void ReadCoefficient(TextRecord line, string key, string[] words, GravityFieldBuilder field)
    {
        if (key[0] == '#')
            return;
        Variation? kind = key switch
        {
            "gfc" => null,
            "gfct" => Variation.Constant,
            "trnd" or "dot" => Variation.Trend,
            "acos" => Variation.Cosine,
            "asin" => Variation.Sine,
            _ => throw line.Damaged($"the key {TextRecord.Quoted(words[0])} is none of gfc, gfct, trnd, dot, acos and asin"),
        };

        // Between S and the dates stand zero, two or four sigmas.
        var intervals = kind is not null && Says("format", "icgem2.0");
        var periodic = kind is Variation.Cosine or Variation.Sine;
        var datesAt = words.Length - (periodic ? 1 : 0) - (intervals ? 2 : kind == Variation.Constant ? 1 : 0);
        if (datesAt < 5 || (kind is not null && datesAt is not (5 or 7 or 9)))
            throw line.Damaged($"a {key} line cannot have {words.Length} columns");
        var (n, m) = (line.Whole(words[1], "the degree"), line.Whole(words[2], "the order"));
        var (c, s) = (line.Real(words[3], "C"), line.Real(words[4], "S"));
        if (kind is not { } variation)
        {
            if (words.TakeWhile(word => word[0] != '#').Count() is not (5 or 7 or 9))
                line.Warn("the columns after C and S are not two or four sigmas, and are passed over. Check that none "
                    + "is missing");
            field.Add(line, n, m, c, s);
            return;
        }

        var period = periodic ? line.Real(words[^1], "the period") : 1;
        if (period <= 0)
            throw line.Damaged("the period is not positive");
        if (intervals)
        {
            var from = Mjd(line, words[datesAt]);
            field.Add(line, new(n, m, c, s, variation, from, period, from, Mjd(line, words[datesAt + 1])));
            return;
        }

        if (variation == Variation.Constant && !_referenceMjd.TryAdd((n, m), Mjd(line, words[datesAt])))
            throw line.Error($"coefficient ({n}, {m}) has a second gfct line. Remove one of them");
        if (!_referenceMjd.TryGetValue((n, m), out var reference))
            throw line.Damaged($"no gfct line before this one gives the reference date of coefficient ({n}, {m})");
        field.Add(line, new(n, m, c, s, variation, reference, period, double.NegativeInfinity, double.PositiveInfinity));
    }

    /// <summary>From yyyymmdd or yyyymmdd.hhmm. Published files have minute 60, so the time is not checked.</summary>
    public static double Mjd(TextRecord line, string word)
    {
        var parts = word.Split('.', 2);
        if (!DateOnly.TryParseExact(parts[0], "yyyyMMdd", out var date))
            throw line.Damaged($"the date {TextRecord.Quoted(word)} is not yyyymmdd");
        var time = parts.Length == 1 ? 0 : line.Whole(parts[1].PadRight(4, '0')[..4], "the time");
        return EpochText.Mjd(date) + (time / 100 * 60 + time % 100) / 1440.0;
    }

    private bool Says(string key, string value) =>
        _header.TryGetValue(key, out var entry) && entry.Value.Equals(value, StringComparison.OrdinalIgnoreCase);

    /// <summary>Prose may stand above the keywords and start with one, so only a line of two words counts.</summary>
    private void Require(string key, params string[] allowed)
    {
        if (_header.TryGetValue(key, out var entry) && entry.Line.Words().Length == 2 && !allowed.Any(value => Says(key, value)))
            throw entry.Line.Error($"{key} is {TextRecord.Quoted(entry.Value)}. Use a file with {string.Join(" or ", allowed)}");
    }

    private (TextRecord Line, string Value) Entry(string key, TextRecord end) =>
        _header.TryGetValue(key, out var entry) ? entry : throw end.Error($"the header has no {key}. Add it above this line");

    private double Positive(string key, TextRecord end)
    {
        var (line, value) = Entry(key, end);
        return line.Real(value, key) is > 0 and var number ? number : throw line.Damaged($"{key} is not positive");
    }
}
