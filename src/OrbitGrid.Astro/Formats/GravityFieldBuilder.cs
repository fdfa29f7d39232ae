using OrbitGrid.Astro.Gravity;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Astro.Formats;

/// <summary>Collects the coefficients of a gravity file, with the checks that every format needs.</summary>
internal sealed class GravityFieldBuilder(int degree, bool normalised)
{
    private readonly Harmonics _static = new(Math.Min(degree, GravityField.DegreeLimit));
    private readonly Dictionary<(int N, int M), int> _lineOf = [];
    private readonly List<VariableTerm> _variable = [];
    private readonly HashSet<(int N, int M, Variation Kind, double Period, double FromMjd)> _termsSeen = [];
    private readonly List<TextRecord> _largeTerms = [];
    private int _highest = -1, _records;

    public void Add(TextRecord line, int n, int m, double c, double s)
    {
        if (!Keeps(line, n, m))
            return;
        if (!_lineOf.TryAdd((n, m), line.Number))
            throw line.Error($"coefficient ({n}, {m}) was already given on line {_lineOf[(n, m)]}. Remove one of them");
        _static[n, m] = Normalise(line, n, m, c, s);
    }

    public void Add(TextRecord line, VariableTerm term)
    {
        if (!Keeps(line, term.N, term.M))
            return;
        var isRepeated = !_termsSeen.Add((term.N, term.M, term.Kind, term.PeriodYears, term.FromMjd));
        if (isRepeated || (term.Kind == Variation.Constant && _static[term.N, term.M] != (0, 0)))
            line.Warn("this term was given before, and the two are added. Remove one if that is not meant");
        if (term.Kind == Variation.Constant)
            _lineOf.TryAdd((term.N, term.M), line.Number);
        var (c, s) = Normalise(line, term.N, term.M, term.C, term.S);
        _variable.Add(term with { C = c, S = s });
    }

    public GravityField Build(string format, TextRecord last, double gm, double radius, TideSystem tideSystem = TideSystem.Unknown)
    {
        if (_highest < degree)
        {
            throw last.Error($"the header promises degree {degree}, but the coefficients end at {Math.Max(_highest, 0)}. "
                + "Download the file again, or correct its header");
        }

        if (!_lineOf.ContainsKey((0, 0)))
            _static[0, 0] = (1, 0);
        var missing =
            from n in Enumerable.Range(2, Math.Max(0, _static.Degree - 1))
            from m in Enumerable.Range(0, n + 1)
            where !_lineOf.ContainsKey((n, m))
            select ((int, int)?)(n, m);
        var field = new GravityField(last.File, gm, radius, _static)
        {
            Format = format,
            DeclaredTideSystem = tideSystem,
            Records = _records,
            SourceDegree = degree,
            FirstMissing = missing.FirstOrDefault(),
            VariableTerms = _variable,
        };
        foreach (var line in _largeTerms.Where(_ => field.IsEarths || field.IsMoons))
            line.Warn("this coefficient is far too large for its degree, and is used as it stands. Check its exponent");
        return field with { Warnings = last.Warnings?.Messages ?? [] };
    }

    private bool Keeps(TextRecord line, int n, int m)
    {
        if (m > n || n > degree)
            throw line.Damaged($"degree {n} and order {m} do not belong in a field of degree {degree}");
        (_highest, _records) = (Math.Max(_highest, n), _records + 1);
        return n <= _static.Degree;
    }

    private (double C, double S) Normalise(TextRecord line, int n, int m, double c, double s)
    {
        if (!normalised)
        {
            var factor = Elementary.Exp((Factorial.Log(n + m) - Factorial.Log(n - m)) / 2)
                / Math.Sqrt((m == 0 ? 1 : 2) * (2 * n + 1));
            (c, s) = (c * factor, s * factor);
        }

        // Kaula's rule gives 1e-5 / n^2 for the Earth and 4e-4 / n^2 for the Moon. The Earth's C20 is 2e-3 / n^2.
        if (Math.Max(Math.Abs(c), Math.Abs(s)) * n * n > 1e-2)
            _largeTerms.Add(line);

        // A number that has lost its exponent, as at the end of a cut-off file, would otherwise pass.
        var limit = n == 0 ? 1.01 : 0.1;
        return Math.Abs(c) < limit && Math.Abs(s) < limit
            ? (c, s)
            : throw line.Damaged($"coefficient ({n}, {m}) is too large for a planet");
    }
}
