using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>Computes the range of a term from the recorded values of a formula's operands and their ranges.</summary>
internal delegate ValueRange RangeFunction(double[] values, ValueRange[] ranges);

/// <summary>A part of a formula that has been read, and the operations that build larger parts from it.</summary>
/// <param name="Compute">Gives its value from the recorded values of the formula's operands.</param>
/// <param name="Range">Gives the values that it may truly have, where an operand is censored.</param>
internal sealed record Term(Token Start, bool IsBoolean, Func<double[], double> Compute, RangeFunction Range)
{
    /// <summary>Set if it is just a field's name.</summary>
    public Field? Field { get; init; }

    /// <summary>Set if it is just a number.</summary>
    public double? Number { get; init; }

    /// <summary>Whether it reads no operand, as in 180 / pi.</summary>
    public bool IsConstant { get; init; }

    /// <summary>The full turn, if it is an angle that wraps round; otherwise zero.</summary>
    public double Period { get; init; }

    public Threshold? Threshold { get; init; }

    public bool IsText => Start.Kind == TokenKind.Word || Field?.Kind == FieldKind.Text;

    public bool IsNull => Number is double.NaN;

    /// <summary>The value of a constant term; NaN for any other.</summary>
    public double ConstantValue => IsConstant ? Compute([]) : double.NaN;

    public static Term Constant(Token start, double value, bool isBoolean = false) =>
        new(start, isBoolean, _ => value, (_, _) => ValueRange.Exactly(value)) { Number = value, IsConstant = true };

    /// <summary>Reads the formula's operand of this index.</summary>
    public static Term Operand(Token start, int index, bool isBoolean) =>
        new(start, isBoolean, values => values[index], (_, ranges) => ranges[index]);

    /// <summary>Applies a function of <see cref="Functions.OfOne"/>.</summary>
    public static Term Apply(Token start, string function, Term x) => new(
        start, IsBoolean: false, Functions.Applied(Functions.OfOne[function], x.Compute),
        (values, ranges) => RangeFunctions.Apply(function, x.Range(values, ranges)))
    {
        IsConstant = x.IsConstant,
    };

    /// <summary>Applies an operator, or a function of two arguments.</summary>
    public static Term Apply(Token start, string operation, Term a, Term b) => new(
        start, Functions.Comparisons.Contains(operation),
        Functions.Applied(Functions.WithTwoArguments(operation), a.Compute, b.Compute),
        (values, ranges) => RangeFunctions.Apply(operation, a.Range(values, ranges), b.Range(values, ranges)))
    {
        IsConstant = a.IsConstant && b.IsConstant,
    };

    public static Term Not(Token start, Term x) => Apply(start, "-", Constant(start, 1), x) with { IsBoolean = true };

    public static Term And(Term a, Term b) => Logical(deciding: 0, a, b);

    public static Term Or(Term a, Term b) => Logical(deciding: 1, a, b);

    public static Term If(Token start, Term condition, Term whenTrue, Term whenFalse) => new(
        start, AreBoolean(whenTrue, whenFalse),
        values => condition.Compute(values) switch
        {
            1 => whenTrue.Compute(values),
            0 => whenFalse.Compute(values),
            _ => double.NaN,
        },
        (values, ranges) => RangeFunctions.If(
            condition.Range(values, ranges), whenTrue.Range(values, ranges), whenFalse.Range(values, ranges)));

    public static Term TestNull(Token start, Term x) => new(
        start, IsBoolean: true, values => double.IsNaN(x.Compute(values)) ? 1 : 0,
        (values, ranges) => RangeFunctions.IsNull(x.Range(values, ranges)));

    public static Term Coalesce(Token start, Term first, Term second) => new(
        start, AreBoolean(first, second),
        values =>
        {
            var value = first.Compute(values);
            return double.IsNaN(value) ? second.Compute(values) : value;
        },
        (values, ranges) => RangeFunctions.Coalesce(first.Range(values, ranges), second.Range(values, ranges)));

    /// <summary>The term's recorded value as a plain number, which is neither censored nor an angle.</summary>
    public static Term Recorded(Token start, Term x) =>
        new(start, x.IsBoolean, x.Compute, (values, _) => ValueRange.Exactly(x.Compute(values)));

    /// <summary>An angle moved by whole turns to within half a turn of zero, as a plain number.</summary>
    public static Term Wrap(Token start, Term angle, Term period)
    {
        var halfTurn = Apply(start, "/", period, Constant(start, 2));
        var withinOneTurn = Apply(start, "mod", Apply(start, "+", angle, halfTurn), period);
        return Apply(start, "-", withinOneTurn, halfTurn);
    }

    public static bool AreBoolean(params IReadOnlyList<Term> terms) =>
        terms.Any(term => term.IsBoolean) && terms.All(term => term.IsBoolean || term.IsNull);

    private static Term Logical(double deciding, Term a, Term b) => new(
        a.Start, IsBoolean: true, Functions.Logical(deciding, a.Compute, b.Compute),
        (values, ranges) => RangeFunctions.Logical(deciding, a.Range(values, ranges), b.Range(values, ranges)));
}
