namespace OrbitGrid.Testing.KnownAnswers;

/// <summary>A <c>formula</c> campaign, made from a seed, with two requirements whose truth is known exactly.</summary>
/// <remarks>
/// The first requirement is false by a millionth, which is the hardest kind to refuse. The second is true by a wide
/// margin. Both are about the true value y = scale x + step (u &gt; edge) + the shift of a mode. The campaign may see y
/// only in part: null in some runs, censored, or wrapped round a circle.
/// </remarks>
internal sealed class KnownCampaign
{
    private readonly Random _random;
    private readonly List<string> _derive = [], _keys = [];
    private readonly Shape _shape;
    private readonly double _scale, _step, _edge;
    private readonly double[] _modeWeights, _modeShifts;
    private readonly bool _isRare;
    private (double From, double To) _levels = (0, 1);
    private double _uAbove;
    private int? _onlyMode;
    private string _selection = "";

    // The campaign's metric m is Sign y + Shift.
    private double _sign = 1, _shift;

    public KnownCampaign(int seed)
    {
        _random = new(seed);
        _isRare = Has("rare", 0.12);
        _shape = _isRare ? Pick(Shape.Normal, Shape.LogNormal) : Pick(Shape.Normal, Shape.Uniform, Shape.LogNormal);
        _step = Has("steps", 0.4) ? Pick(-4, -2, 2, 4) : 0;
        _edge = Pick(0.25, 0.5, 0.75) + Pick(0.0004, Between(-0.15, 0.15));
        _scale = _step != 0 && !_isRare && _random.NextDouble() < 0.3 ? 0 : Between(0.5, 2);
        _modeWeights = !Has("choices", 0.4) ? [1]
            : _isRare ? Pick<double[]>([0.7, 0.2, 0.1], [0.999, 1e-3, 1e-5], [1e-6, 1, 1e-4])
            : Pick<double[]>([1, 1, 1], [0.7, 0.2, 0.1], [0.9, 0.08, 0.02], [0.5, 0.498, 0.002]);
        _modeShifts = Array.ConvertAll(_modeWeights, weight => weight < 0.03 ? Pick(-12, 12) : Math.Round(Between(-2, 2), 2));
        _derive.Add($"y: \"{_scale} * x + if(u > {_edge}, {_step}, 0)"
            + string.Concat(_modeShifts.Select((shift, mode) => $" + if(mode == {mode}, {shift}, 0)")) + "\"");

        var sampling = Pick("random", "lhs", "sobol");
        Families.Add(sampling);
        var whole = Truth();
        DeriveMetric(HideSome(whole), whole);
        Select();
        var truth = Truth();
        var (falseOne, trueOne) = _isRare ? OnRareEvent(truth) : Pick(OnMean, OnPercentile, OnRate)(truth);
        var replicates = Pick(40, 64, 100, 256, 500, 1024);
        if (Has("stop", 0.15))
        {
            _keys.Add($"stop: {{metric: m, half_width: {whole.Width * Between(0.08, 0.4)}}}");
            replicates = 2048;
        }

        Yaml = string.Join('\n', [
            "study: formula", $"seed: {seed}", $"replicates: {replicates}", $"sampling: {sampling}",
            "model: {inputs: {x: 0, u: 0, v: 0, mode: {type: integer, default: 0}}}",
            "disperse:", $"  x: {LawOfX}", "  u: {uniform: {min: 0, max: 1}}", "  v: {uniform: {min: 0, max: 1}}",
            $"  mode: {{choice: {{values: [{string.Join(", ", _modeWeights.Select((_, mode) => mode))}], "
                + $"weights: [{string.Join(", ", _modeWeights)}]}}}}",
            "derive:", .. _derive.Select(line => $"  {line}"), .. _keys,
            "requirements:", $"  - {{{falseOne}{_selection}}}", $"  - {{{trueOne}{_selection}}}"]);
    }

    public string Yaml { get; }

    /// <summary>The features that it combines, and the statistic that it limits.</summary>
    public List<string> Families { get; } = [];

    private string LawOfX => _shape switch
    {
        Shape.Normal => "{normal: {mean: 0, sigma: 1}}",
        Shape.Uniform => "{uniform: {min: 0, max: 1}}",
        _ => $"{{log_normal: {{median: 1, sigma: {Mixture.LogSigma}}}}}",
    };

    private static string Side(bool atLeast) => atLeast ? "at_least" : "at_most";

    private T Pick<T>(params T[] options) => options[_random.Next(options.Length)];

    private double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    private bool Has(string family, double probability)
    {
        var has = _random.NextDouble() < probability;
        Families.AddRange(has ? [family] : []);
        return has;
    }

    /// <summary>The distribution of y in the runs that are selected so far.</summary>
    private Mixture Truth()
    {
        (double Step, double Weight)[] steps = [(0, Math.Max(0, _edge - _uAbove)), (_step, 1 - Math.Max(_edge, _uAbove))];
        var offsets =
            from mode in Enumerable.Range(0, _modeWeights.Length)
            where (_onlyMode ?? mode) == mode
            from step in steps
            select (step.Step + _modeShifts[mode], step.Weight * _modeWeights[mode]);
        return new(_shape, _scale, [.. offsets], _levels.From, _levels.To);
    }

    /// <summary>Makes y null in some runs: at random, or just where x is high.</summary>
    /// <returns>The formula of what is left.</returns>
    private string HideSome(Mixture whole)
    {
        if (!Has("nulls", 0.25))
            return "y";
        var fraction = _isRare ? Pick(1e-7, 1e-4, 0.02) : Pick(0.005, 0.03, 0.2);
        var hidesTail = _random.Next(2) == 0;
        _derive.Add($"seen: \"if({(hidesTail ? $"x > {Mixture.Quantile(whole.Shape, 1 - fraction)}" : $"v < {fraction}")}, null, y)\"");
        if (_isRare || !Has("given", 0.5))
            return "seen";
        _selection = ", given: not isnull(m)";
        _levels = (0, hidesTail ? 1 - fraction : 1);
        return "seen";
    }

    private void DeriveMetric(string seen, Mixture whole)
    {
        if (Has("angles", 0.2))
        {
            _shift = Pick(0, 359, 180, 2) - whole.Mean;
            _derive.Add($"stored: {{value: \"mod({seen} + {_shift}, 360)\", period: 360}}");
            _derive.Add("m: stored");
        }
        else if (Has("censoring", 0.2))
        {
            var end = whole.Exceeded(_isRare ? Pick(1e-2, 1e-9) : Pick(0.02, 0.3, 0.9));
            _derive.Add($"ended: {{value: \"if({seen} > {end}, {end}, {seen})\", right_censored: y > {end}}}");
            (_sign, _shift) = (Pick(-1, 1), 10);
            _derive.Add($"m: {_shift} + {_sign} * ended");
        }
        else
        {
            _derive.Add($"m: {seen}");
        }
    }

    private void Select()
    {
        if (_selection != "")
            return;
        if (_modeWeights.Length > 1 && Has("where", _isRare ? 0.05 : 0.35))
        {
            _onlyMode = _random.Next(2);
            _selection = $", where: {{mode: {_onlyMode}}}";
        }

        if (!Has("given", _isRare ? 0.05 : 0.25))
            return;
        var level = Pick(0.2, 0.5, 0.8);
        var isOfX = _random.Next(2) == 0;
        (_levels, _uAbove) = isOfX ? ((level, 1), 0) : (_levels, level);
        _selection += $", given: {(isOfX ? $"x > {Mixture.Quantile(_shape, level)}" : $"u > {level}")}";
    }

    /// <summary>A limit on y as one on m. An angle's is written in either turn.</summary>
    private string Limit(bool atLeast, double y)
    {
        var limit = _sign * y + _shift;
        if (Families.Contains("angles") && _random.Next(2) == 0)
            limit -= 360 * Math.Floor(limit / 360);
        return $"{Side(atLeast == _sign > 0)}: {limit}";
    }

    private (string False, string True) OnMean(Mixture truth)
    {
        Families.Add("mean");
        var atLeast = _random.Next(2) == 0;
        var wrongWay = atLeast ? truth.Width : -truth.Width;
        return ($"metric: m, {Limit(atLeast, truth.Mean + 1e-6 * wrongWay)}", $"metric: m, {Limit(atLeast, truth.Mean - wrongWay)}");
    }

    private (string False, string True) OnPercentile(Mixture truth)
    {
        Families.Add("percentile");
        var percent = Pick(5, 10, 50, 90, 95);
        var atLeast = _random.Next(2) == 0;
        var above = 1 - percent / 100.0;
        var statistic = $"metric: m, percentile: {(_sign > 0 ? percent : 100 - percent)}";

        // Where the distribution has a gap, every value in it is that percentile.
        var border = atLeast ? truth.Exceeded(above - 1e-9) + 1e-6 : truth.Exceeded(above + 1e-9) - 1e-6;
        var easy = atLeast ? truth.Exceeded(1 - (1 - above) / 10) - 1e-6 : truth.Exceeded(above / 10) + 1e-6;
        return ($"{statistic}, {Limit(atLeast, border)}", $"{statistic}, {Limit(atLeast, easy)}");
    }

    private (string False, string True) OnRate(Mixture truth)
    {
        var threshold = truth.Exceeded(Pick(0.05, 0.3, 0.5, 0.9)) + Pick(-1e-3, 1e-3);
        var rate = truth.ProbabilityAbove(threshold);
        if (rate is < 1e-3 or > 0.999)
            return OnPercentile(truth);
        Families.Add("rate");
        var limit = _sign * threshold + _shift;
        _derive.Add($"beyond: \"{(Families.Contains("angles") ? $"wrap(m - {limit}) > 0" : $"m {(_sign > 0 ? ">" : "<")} {limit}")}\"");
        return _random.Next(2) == 0
            ? ($"metric: beyond, at_least: {rate + 1e-6}", $"metric: beyond, at_least: {rate / 3}")
            : ($"metric: beyond, at_most: {rate - 1e-6}", $"metric: beyond, at_most: {1 - (1 - rate) / 3}");
    }

    private (string False, string True) OnRareEvent(Mixture truth)
    {
        var threshold = truth.Exceeded(Pick(1e-3, 1e-4, 1e-5, 1e-6));
        var probability = truth.ProbabilityAbove(threshold);
        var side = _sign > 0 ? "above" : "below";
        _keys.Add($"rare: {{metric: m, {side}: {_sign * threshold + _shift}, runs_per_level: 400, repetitions: 10}}");
        return _random.Next(4) == 0
            ? ($"metric: rare, at_least: {probability * 1.000001}", $"metric: rare, at_least: {probability / 5}")
            : ($"metric: rare, at_most: {probability * 0.999999}", $"metric: rare, at_most: {probability * 5}");
    }
}
