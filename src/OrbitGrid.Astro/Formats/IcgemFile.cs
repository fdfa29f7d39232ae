using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>The ICGEM format, versions 1.0 and 2.0, with its time-variable terms.</summary>
internal sealed class IcgemFile
{
    private readonly Dictionary<string, (TextRecord Line, string Value)> _header = [];
    private readonly Dictionary<(int, int), double> _referenceMjd = [];

    public static GravityField? TryRead(string text, string name) =>
        text.Contains("end_of_head", StringComparison.OrdinalIgnoreCase) ? new IcgemFile().Read(TextRecord.Of(text, name)) : null;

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
            }
            else if (words.Length > 1 && line.Number < 10_000)
            {
                _header[key.EndsWith("gravity_constant", StringComparison.Ordinal) ? "earth_gravity_constant" : key] = (line, words[1]);
            }
        }

        return field?.Build(Says("format", "icgem2.0") ? "ICGEM 2.0" : "ICGEM 1.0", last, gm, radius, DeclaredTideSystem());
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
