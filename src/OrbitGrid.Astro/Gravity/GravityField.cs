using OrbitGrid.Astro.Data;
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

    private static readonly Lazy<GravityField> Embedded = new(ReadBuiltIn);

    public static GravityField Egm96 => Embedded.Value;

    /// <summary>The format of the source, and how many coefficient lines it has.</summary>
    public string Format { get; init; } = "";

    /// <inheritdoc cref="Format"/>
    public int Records { get; init; }

    /// <summary>The degree of the source, which may be more than is kept.</summary>
    public int SourceDegree { get; init; } = Static.Degree;

    /// <summary>The first coefficient from degree 2 on that the source leaves out, and that is therefore zero.</summary>
    public (int N, int M)? FirstMissing { get; init; }

    public IReadOnlyList<VariableTerm> VariableTerms { get; init; } = [];

    /// <summary>Whether the mass and size are the Earth's, within 1 %.</summary>
    public bool IsEarths => Math.Abs(Gm / Earth.Gm - 1) < 0.01 && Math.Abs(Radius / Earth.Radius - 1) < 0.01;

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

    private static GravityField ReadBuiltIn()
    {
        var values = BuiltInData.Read<double>("egm96.bin");
        var coefficients = new Harmonics(70);
        coefficients[0, 0] = (1, 0);
        for (int n = 2, at = 0; n <= coefficients.Degree; n++)
        {
            for (var m = 0; m <= n; m++, at += 2)
                coefficients[n, m] = (values[at], values[at + 1]);
        }

        return new("the built-in EGM96", Earth.Gm, 6378136.3, coefficients);
    }
}
