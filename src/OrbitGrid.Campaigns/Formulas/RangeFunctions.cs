using OrbitGrid.Numerics;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>
/// Interval arithmetic for the operations of <see cref="Functions"/>. Each result holds every value that the operation
/// can give for arguments within their ranges. It may hold more, which only makes a verdict more cautious.
/// </summary>
internal static class RangeFunctions
{
    /// <summary>Applies a function of <see cref="Functions.OfOne"/>.</summary>
    public static ValueRange Apply(string name, ValueRange x)
    {
        var function = Functions.OfOne[name];
        if (x.IsExact)
            return x.IsNull ? x : ValueRange.Exactly(Functions.Finite(function(x.Low)));
        var result = name switch
        {
            "abs" => Magnitude(x),
            "sin" or "cos" => new(-1, 1),
            "tan" => ValueRange.Unknown,
            "log" or "ln" or "log10" when x.Low <= 0 => ValueRange.Unknown,
            "normal_cdf" => Spanning(function(Math.Max(x.Low, -40)), function(Math.Min(x.High, 40))),

            // All other functions are monotonic.
            _ => Spanning(function(x.Low), function(x.High)),
        };
        return result with { MayBeNull = result.MayBeNull || x.MayBeNull };
    }

    /// <summary>Applies an operator, or a function of two arguments.</summary>
    public static ValueRange Apply(string name, ValueRange a, ValueRange b)
    {
        if (a.IsNull || b.IsNull)
            return ValueRange.Null;
        var function = Functions.WithTwoArguments(name);
        if (a.IsExact && b.IsExact)
            return ValueRange.Exactly(Functions.Finite(function(a.Low, b.Low)));
        var areDisjoint = a.High < b.Low || b.High < a.Low;
        var result = name switch
        {
            "+" or "min" or "max" => Spanning(function(a.Low, b.Low), function(a.High, b.High)),
            "-" or "<" or "<=" or ">" or ">=" => Spanning(function(a.Low, b.High), function(a.High, b.Low)),
            "==" or "!=" => areDisjoint ? ValueRange.Exactly(name == "==" ? 0 : 1) : ValueRange.EitherBoolean,
            "*" => AtCorners(Multiply, a, b),
            "/" when b.Low > 0 || b.High < 0 => AtCorners(Divide, a, b),
            "^" or "pow" => Power(a, b),
            "hypot" => AtCorners(Elementary.Hypot, Magnitude(a), Magnitude(b)),
            "atan2" => new(-Math.PI, Math.PI),
            "mod" when b.Low > 0 => new(0, b.High),
            _ => ValueRange.Unknown,
        };
        return result with { MayBeNull = result.MayBeNull || a.MayBeNull || b.MayBeNull };
    }

    /// <inheritdoc cref="Functions.Logical"/>
    public static ValueRange Logical(double deciding, ValueRange a, ValueRange b)
    {
        if (a.IsExactly(deciding) || b.IsExactly(deciding))
            return ValueRange.Exactly(deciding);
        if (a.IsExactly(1 - deciding))
            return b;
        return b.IsExactly(1 - deciding) ? a : a.Union(b);
    }

    public static ValueRange If(ValueRange condition, ValueRange whenTrue, ValueRange whenFalse)
    {
        if (condition.IsNull)
            return ValueRange.Null;
        var result = condition.Low == 1 ? whenTrue : condition.High == 0 ? whenFalse : whenTrue.Union(whenFalse);
        return condition.MayBeNull ? result.Union(ValueRange.Null) : result;
    }

    public static ValueRange IsNull(ValueRange x) =>
        x.IsExact || !x.MayBeNull ? ValueRange.Exactly(x.IsNull ? 1 : 0) : ValueRange.EitherBoolean;

    public static ValueRange Coalesce(ValueRange first, ValueRange second)
    {
        if (first.IsNull)
            return second;
        return first.MayBeNull ? (first with { MayBeNull = false }).Union(second) : first;
    }

    /// <summary>The range between two values. A NaN means that some argument lies outside the function's domain.</summary>
    private static ValueRange Spanning(double one, double other) =>
        double.IsNaN(one) || double.IsNaN(other) ? ValueRange.Unknown : new(Math.Min(one, other), Math.Max(one, other));

    /// <summary>For a function that is monotonic in each argument while the other is held.</summary>
    private static ValueRange AtCorners(Func<double, double, double> function, ValueRange a, ValueRange b) =>
        Spanning(function(a.Low, b.Low), function(a.Low, b.High))
            .Union(Spanning(function(a.High, b.Low), function(a.High, b.High)));

    private static ValueRange Magnitude(ValueRange x) =>
        x.Low < 0 && x.High > 0 ? new(0, Math.Max(-x.Low, x.High)) : Spanning(Math.Abs(x.Low), Math.Abs(x.High));

    // An infinite end stands for a finite value of unknown size, so its product with zero is zero.
    private static double Multiply(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    // Two infinite ends have any ratio from zero to infinity, and another corner gives the infinite one.
    private static double Divide(double a, double b) => double.IsInfinity(b) ? 0 : a / b;

    private static ValueRange Power(ValueRange root, ValueRange exponent)
    {
        if (exponent.IsExact && double.IsEvenInteger(exponent.Low))
            root = Magnitude(root);
        var isDefined = root.Low > 0 || (root.Low == 0 && exponent.Low > 0);
        return isDefined ? AtCorners(Elementary.Pow, root, exponent) : ValueRange.Unknown;
    }
}
