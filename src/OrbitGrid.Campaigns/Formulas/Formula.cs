using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>What a formula reads: a field's number, or whether a field of text holds a word.</summary>
internal readonly record struct FormulaInput(Field Field, string? Word = null)
{
    /// <summary>NaN for null, and for what is stored as null.</summary>
    public double Of(object? value) => value switch
    {
        null => double.NaN,
        _ when Word is not null => Matches(Field.Format(value)),
        bool flag => flag ? 1 : 0,
        _ => Functions.Finite(Convert.ToDouble(value)),
    };

    public double Matches(string? text) => text is null ? double.NaN : text == Word ? 1 : 0;
}

/// <summary>A formula that says only that a field lies on one side of a number.</summary>
/// <param name="Includes">Whether the number itself counts.</param>
internal sealed record Threshold(Field Field, bool IsAbove, double Limit, bool Includes = false);

/// <summary>The text of a formula once it has been read, before it has a name.</summary>
/// <param name="Operands">The fields that it reads, in the order in which <paramref name="Term"/> takes their values.</param>
internal sealed record Expression(string Text, Term Term, IReadOnlyList<FormulaInput> Operands)
{
    /// <summary>Whether its value depends on an output that can be censored.</summary>
    public bool ReadsCensored { get; init; }

    /// <summary>Whether it takes the min or max of two varying values, as a margin with several ways to fail does.</summary>
    public bool HasExtremum { get; init; }

    /// <inheritdoc cref="AngleRules.LongWayTest"/>
    public Term? LongWayTest { get; init; }
}

/// <summary>An output that a campaign derives. It is computed from the stored runs whenever it is read.</summary>
internal sealed class Formula(string name, Expression expression, OutputAttribute declaration) : Field(
    name, expression.Term.IsBoolean ? typeof(bool) : typeof(double), declaration,
    _ => throw new InvalidOperationException("A formula is computed from its operands."))
{
    public Expression Expression => expression;

    public string Text => expression.Text;

    public IReadOnlyList<FormulaInput> Operands => expression.Operands;

    public Threshold? Threshold => Censoring is null ? expression.Term.Threshold : null;

    /// <summary>False for a condition, such as that of <c>given</c>, which has no name and no column.</summary>
    public bool IsOutput => Name != "";

    public override bool MayBeCensored => base.MayBeCensored || expression.ReadsCensored;

    /// <summary>A formula without a name, which is true or false.</summary>
    public static Formula Condition(Expression expression) => new("", expression, new(expression.Text));

    /// <summary>
    /// The formulas that these fields are or rest on, each after those that it reads. They include the conditions that
    /// say when any of them is censored.
    /// </summary>
    public static List<Formula> Behind(params IEnumerable<Field> fields)
    {
        List<Formula> ordered = [];
        HashSet<Field> seen = [];
        Queue<Field> roots = new(fields);
        while (roots.TryDequeue(out var root))
            Visit(root);
        return ordered;

        void Visit(Field field)
        {
            if (!seen.Add(field))
                return;
            foreach (var condition in field.Censoring?.Conditions ?? [])
                roots.Enqueue(condition);
            if (field is not Formula formula)
                return;
            foreach (var operand in formula.Operands)
                Visit(operand.Field);
            ordered.Add(formula);
        }
    }

    /// <summary>From the values of its operands, in their order. NaN is null, and true is one.</summary>
    public double Compute(double[] operands) => expression.Term.Compute(operands);
}
