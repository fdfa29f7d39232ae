using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>All the arithmetic that a formula can do. NaN is null, and so is whatever is not finite.</summary>
/// <remarks>The functions are our own, so that a formula gives the same bits on every machine.</remarks>
internal static class Functions
{
    public static readonly Dictionary<string, Func<double, double>> OfOne = new()
    {
        ["abs"] = Math.Abs,
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Elementary.Exp,
        ["log"] = Elementary.Log,
        ["ln"] = Elementary.Log,
        ["log10"] = Elementary.Log10,
        ["sin"] = Elementary.Sin,
        ["cos"] = Elementary.Cos,
        ["tan"] = Elementary.Tan,
        ["asin"] = Elementary.Asin,
        ["acos"] = Elementary.Acos,
        ["atan"] = Elementary.Atan,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["round"] = x => Math.Round(x, MidpointRounding.AwayFromZero),
        ["sign"] = x => Math.Sign(x),
        ["degrees"] = double.RadiansToDegrees,
        ["radians"] = double.DegreesToRadians,
        ["normal_cdf"] = StandardNormal.Cdf,
    };

    public static readonly Dictionary<string, Func<double, double, double>> OfTwo = new()
    {
        ["atan2"] = Elementary.Atan2,
        ["pow"] = Elementary.Pow,
        ["mod"] = (a, b) => a - b * Math.Floor(a / b),
    };

    public static readonly Dictionary<string, Func<double, double, double>> OfMany = new()
    {
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["hypot"] = Elementary.Hypot,
    };

    public static readonly Dictionary<string, Func<double, double, double>> Operators = new()
    {
        ["+"] = (a, b) => a + b,
        ["-"] = (a, b) => a - b,
        ["*"] = (a, b) => a * b,
        ["/"] = (a, b) => a / b,
        ["^"] = Elementary.Pow,
        ["<"] = (a, b) => a < b ? 1 : 0,
        ["<="] = (a, b) => a <= b ? 1 : 0,
        [">"] = (a, b) => a > b ? 1 : 0,
        [">="] = (a, b) => a >= b ? 1 : 0,
        ["=="] = (a, b) => a == b ? 1 : 0,
        ["!="] = (a, b) => a != b ? 1 : 0,
    };

    public static readonly string[] Comparisons = ["<", "<=", ">", ">=", "==", "!="];

    public static IEnumerable<string> Names =>
        ["if", "isnull", "coalesce", "recorded", "wrap", .. OfOne.Keys, .. OfTwo.Keys, .. OfMany.Keys];

    /// <summary>An operator, or a function that takes two arguments or more.</summary>
    public static Func<double, double, double> WithTwoArguments(string name) =>
        Operators.GetValueOrDefault(name) ?? OfTwo.GetValueOrDefault(name) ?? OfMany[name];

    public static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    public static Func<double[], double> Applied(Func<double, double> function, Func<double[], double> argument) =>
        values => argument(values) is var x && double.IsNaN(x) ? x : Finite(function(x));

    public static Func<double[], double> Applied(
        Func<double, double, double> function, Func<double[], double> first, Func<double[], double> second) =>
        values =>
            first(values) is not double.NaN and var a && second(values) is not double.NaN and var b ? Finite(function(a, b)) : double.NaN;

    /// <summary>As in SQL: one side that decides the matter does so even if the other is null.</summary>
    /// <param name="deciding">Zero for and, one for or.</param>
    public static Func<double[], double> Logical(double deciding, Func<double[], double> first, Func<double[], double> second) =>
        values =>
        {
            var (a, b) = (first(values), second(values));
            return a == deciding || b == deciding ? deciding : double.IsNaN(a) ? a : b;
        };
}
