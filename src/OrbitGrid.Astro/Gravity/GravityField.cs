using OrbitGrid.Astro.Data;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Gravity;

internal enum Variation { Constant, Trend, Cosine, Sine }

/// <summary>A part of a coefficient that depends on the date. Dates are modified Julian; trends and periods go by Julian years.</summary>
internal readonly record struct VariableTerm(
    int N, int M, double C, double S, Variation Kind, double ReferenceMjd, double PeriodYears, double FromMjd, double UntilMjd);

/// <summary>A published gravity field.</summary>
/// <param name="Static">The constant coefficients, up to <see cref="DegreeLimit"/>.</param>
internal sealed record GravityField(string Name, double Gm, double Radius, Harmonics Static)
{
    /// <summary>The highest degree that is kept and evaluated.</summary>
    public const int DegreeLimit = 360;

    private const double Egm96Radius = 6378136.3, LunarRadius = 1738000;

    private static readonly Lazy<GravityField> EmbeddedEarth = new(() =>
        new("the built-in EGM96", Earth.Gm, Egm96Radius, ReadBuiltIn("egm96.bin", 70)) { DeclaredTideSystem = TideSystem.TideFree });

    private static readonly Lazy<GravityField> EmbeddedMoon = new(() =>
        new("the built-in lunar field of DE405", Ephemeris.MoonGm, LunarRadius, ReadBuiltIn("lunar4.bin", 4)));

    public static GravityField Egm96 => EmbeddedEarth.Value;

    /// <summary>DE405's field of the Moon to degree 4, in its principal axes. Degree 3 is good to a tenth, and degree 4 is rough.</summary>
    public static GravityField Lunar4 => EmbeddedMoon.Value;

    /// <summary>The format of the source, and how many coefficient lines it has.</summary>
    public string Format { get; init; } = "";

    /// <inheritdoc cref="Format"/>
    public int Records { get; init; }

    /// <summary>The degree of the source, which may be more than is kept.</summary>
    public int SourceDegree { get; init; } = Static.Degree;

    /// <summary>The first coefficient from degree 2 on that the source leaves out, and that is therefore zero.</summary>
    public (int N, int M)? FirstMissing { get; init; }

    public IReadOnlyList<VariableTerm> VariableTerms { get; init; } = [];

    /// <summary>What the reader passed over or doubts.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether the mass and size are the Earth's, within 1 %.</summary>
    public bool IsEarths => Math.Abs(Gm / Earth.Gm - 1) < 0.01 && Math.Abs(Radius / Earth.Radius - 1) < 0.01;

    /// <summary>Whether the mass and size are the Moon's, within 1 %.</summary>
    public bool IsMoons => Math.Abs(Gm / Ephemeris.MoonGm - 1) < 0.01 && Math.Abs(Radius / LunarRadius - 1) < 0.01;

    /// <summary>If it varies, its value at the first reference time, which stands in a term of its own.</summary>
    public double C20 => Static.Degree < 2
        ? 0
        : Static[2, 0].C + VariableTerms.FirstOrDefault(term => term is { N: 2, M: 0, Kind: Variation.Constant }).C;

    /// <summary>What the source says, if anything.</summary>
    public TideSystem DeclaredTideSystem { get; init; }

    /// <summary>As declared, or else as C20 shows beyond doubt.</summary>
    public TideSystem TideSystem => DeclaredTideSystem == TideSystem.Unknown ? TideSystemOfC20 : DeclaredTideSystem;

    /// <summary>What a user of the solid tides should know about this field, if anything.</summary>
    public string? TideWarning =>
        IsEarths && TideSystem == TideSystem.Unknown
            ? $"{Name} does not name its tide system, and its C20 does not show it. The solid tides take it as tide-free; if it is not, "
                + "they count the permanent tide twice. Use an ICGEM file with a tide_system line."
        : TideSystemOfC20 != TideSystem.Unknown && TideSystemOfC20 != TideSystem
            ? $"{Name} says that it is {TideSystem.Spelling()}, but its C20 is that of a {TideSystemOfC20.Spelling()} field. "
                + "The solid tides follow the header; correct it if it is wrong."
        : null;

    private TideSystem TideSystemOfC20 => IsEarths
        ? TideSystems.OfC20(C20 * (Gm / Earth.Gm) * Elementary.Pow(Radius / Egm96Radius, 2))
        : TideSystem.Unknown;

    /// <summary>The field to a degree and order, with its time-variable terms evaluated at an epoch.</summary>
    /// <exception cref="InvalidDataException">A coefficient has no value at that epoch.</exception>
    public GravityModel Model(int degree, Epoch epoch) => new(Gm, Radius, Coefficients(degree, epoch));

    /// <inheritdoc cref="Model"/>
    public Harmonics Coefficients(int degree, Epoch epoch)
    {
        var sum = Static.Truncate(degree);
        var (day, second, _) = epoch.Reading(TimeScale.Tt);
        var mjd = day + (double)second / Epoch.SecondsPerDay;
        foreach (var terms in VariableTerms.Where(term => term.N <= degree).GroupBy(term => (term.N, term.M)))
        {
            var valid = terms.Where(term => mjd >= term.FromMjd && mjd < term.UntilMjd).ToList();
            if (valid.Count == 0)
            {
                throw new InvalidDataException(
                    $"{Name}: coefficient {terms.Key} has no value on {EpochText.Date(day)}; its terms run from "
                    + $"{EpochText.Date((long)terms.Min(term => term.FromMjd))} to "
                    + $"{EpochText.Date((long)terms.Max(term => term.UntilMjd))}. "
                    + "Use an epoch that the field covers, or a static field.");
            }

            ref var value = ref sum[terms.Key.N, terms.Key.M];
            foreach (var term in valid)
            {
                var years = (mjd - term.ReferenceMjd) / 365.25;
                var factor = term.Kind switch
                {
                    Variation.Trend => years,
                    Variation.Cosine => Elementary.Cos(Math.Tau * years / term.PeriodYears),
                    Variation.Sine => Elementary.Sin(Math.Tau * years / term.PeriodYears),
                    _ => 1,
                };
                value = (value.C + factor * term.C, value.S + factor * term.S);
            }
        }

        return sum;
    }

    private static Harmonics ReadBuiltIn(string table, int degree)
    {
        var values = BuiltInData.Read<double>(table);
        var coefficients = new Harmonics(degree);
        coefficients[0, 0] = (1, 0);
        for (int n = 2, at = 0; n <= coefficients.Degree; n++)
        {
            for (var m = 0; m <= n; m++, at += 2)
                coefficients[n, m] = (values[at], values[at + 1]);
        }

        return coefficients;
    }
}
