using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>Reads a formula by recursive descent. From the loosest: or, and, not, a comparison, + -, * /, a sign, ^.</summary>
/// <remarks>
/// It is our own because the parsers on offer compute with the platform's functions, whose bits differ between machines. It knows
/// only <see cref="Functions"/> and the given fields, so a formula can reach nothing else.
/// </remarks>
/// <param name="later">The names of formulas that are not defined yet.</param>
internal sealed class FormulaParser(IReadOnlyDictionary<string, Field> fields, IReadOnlyCollection<string> later)
{
    public const int MaxLength = 10_000, MaxDepth = 50;

    private readonly List<FormulaInput> _operands = [];
    private readonly AngleRules _angles = new();
    private List<Token> _tokens = [];
    private int _at, _depth;
    private bool _readsCensored, _hasExtremum;

    public static IReadOnlyList<string> Keywords { get; } = ["and", "or", "not", "true", "false", "null"];

    private Token Next => _tokens[_at];

    /// <exception cref="FormulaException">It has a mistake.</exception>
    public Expression Read(string text)
    {
        if (text.Length > MaxLength)
            throw new FormulaException(0, $"This formula has {text.Length:N0} characters; the limit is {MaxLength:N0}. Split it.");
        _tokens = Token.Of(text);
        var term = Numeric(Either());
        if (Next.Kind != TokenKind.End)
            throw Unexpected();
        return new(text, term, _operands)
        {
            ReadsCensored = _readsCensored,
            HasExtremum = _hasExtremum,
            LongWayTest = _angles.LongWayTest,
        };
    }

    private static Term Numeric(Term term) => !term.IsText ? term
        : throw term.Start.Error($"{term.Start} is text, which can only be compared with a quoted word, as in detector == 'glr'.");

    private static Term Boolean(Term term) => Numeric(term).IsBoolean || term.IsNull ? term
        : throw term.Start.Error("This is a number, where true or false is needed. Compare it, as in x > 0.");

    private Term Apply(Token start, string operation, Term a, Term b)
    {
        _hasExtremum |= operation is "min" or "max" && !a.IsConstant && !b.IsConstant;
        return Term.Apply(start, operation, Numeric(a), Numeric(b)) with { Period = _angles.PeriodOf(operation, a, b) };
    }

    private FormulaException Unexpected() => Next.Error(
        Next.Is(")") ? "This bracket closes none. Remove it."
        : Next.Is(",") ? "A comma parts only the arguments of a function. Write numbers as in 1500.5."
        : "An operator is missing before "
            + $"{Next}.{(Next.Kind == TokenKind.Name || Next.Is("(") ? " Write a product with *, and numbers without units." : "")}");

    private bool Take(string text)
    {
        var isThere = Next.Is(text);
        _at += isThere ? 1 : 0;
        return isThere;
    }

    private Term Deeper(Func<Term> read)
    {
        if (++_depth > MaxDepth)
            throw Next.Error($"This is nested more than {MaxDepth} deep. Split the formula.");
        var term = read();
        _depth--;
        return term;
    }

    private Term Either() => Joined("or", Term.Or, () => Joined("and", Term.And, Negation));

    private Term Joined(string word, Func<Term, Term, Term> join, Func<Term> side)
    {
        var term = side();
        while (Take(word))
            term = join(Boolean(term), Boolean(side()));
        return term;
    }

    private Term Negation()
    {
        var start = Next;
        if (!Take("not"))
            return Comparison();
        var term = Boolean(Deeper(Negation));
        return Term.Not(start, term) with { Threshold = Opposite(term.Threshold) };

        static Threshold? Opposite(Threshold? threshold) =>
            threshold is null ? null : threshold with { IsAbove = !threshold.IsAbove, Includes = !threshold.Includes };
    }

    private Term Comparison()
    {
        var left = Sum();
        if (!Functions.Comparisons.Any(Next.Is))
            return left;
        var sign = _tokens[_at++];
        var right = Sum();
        if (Functions.Comparisons.Any(Next.Is))
            throw Next.Error("Comparisons do not chain. Join two with and.");
        if (left.IsNull || right.IsNull)
            throw sign.Error("A comparison with null is always null. Use isnull(x).");
        if ((left.IsText || right.IsText) && sign.Text is "==" or "!=")
            return left.Field is null ? Match(right, left, sign) : Match(left, right, sign);
        return Apply(left.Start, sign.Text, left, right) with
        {
            Threshold = sign.Text is "==" or "!=" ? null
                : (left.Field, right.Number) is ({ } field, { } limit) ? new(field, sign.Text[0] == '>', limit, sign.Text.Length == 2)
                : (right.Field, left.Number) is ({ } other, { } bound) ? new(other, sign.Text[0] == '<', bound, sign.Text.Length == 2)
                : null,
        };
    }

    private Term Match(Term named, Term word, Token sign)
    {
        if (named.Field is not { Kind: FieldKind.Text } field || word.Start.Kind != TokenKind.Word)
            throw sign.Error("Text can only be compared with a quoted word, as in detector == 'glr'.");
        var text = field.Choices.Count == 0 ? word.Start.Text
            : field.Choices.FirstOrDefault(choice => Entry.Normalise(choice) == Entry.Normalise(word.Start.Text))
            ?? throw word.Start.Error($"{field.Name} is never {word.Start}. {Suggestion.OrList(word.Start.Text, field.Choices)}");
        var matches = Term.Operand(sign, IndexOf(new(field, text)), isBoolean: true);
        return sign.Text == "==" ? matches : Term.Not(sign, matches);
    }

    private Term Sum() => Chain("+", "-", () => Chain("*", "/", Signed));

    private Term Chain(string one, string other, Func<Term> side)
    {
        var term = side();
        while (Next.Is(one) || Next.Is(other))
        {
            var operation = _tokens[_at++].Text;
            term = Apply(term.Start, operation, Numeric(term), side());
        }

        return term;
    }

    private Term Signed()
    {
        var start = Next;
        if (Take("-") || Take("+"))
        {
            var sign = start.Is("-") ? -1 : 1;
            var term = Numeric(Deeper(Signed));
            return Apply(start, "*", Term.Constant(start, sign), term) with { Number = sign * term.Number };
        }

        var root = Atom();
        return Take("^") ? Apply(start, "^", Numeric(root), Deeper(Signed)) : root;
    }

    private Term Atom()
    {
        var token = Next;
        if (Take("("))
            return Closed(token, Deeper(Either));
        if (token.Kind is TokenKind.End or TokenKind.Symbol || token.Is("and") || token.Is("or") || token.Is("not"))
            throw token.Error(
                $"A value is missing before {token}.{(token.Is("not") ? " Put brackets round 'not' and what follows." : "")}");
        _at++;
        return token.Kind switch
        {
            TokenKind.Number when !double.IsFinite(token.Number) => throw token.Error($"{token} is too large a number."),
            TokenKind.Number => Term.Constant(token, token.Number),
            TokenKind.Word => Term.Constant(token, 0),
            _ when Next.Is("(") && (Functions.Names.Contains(token.Text) || !fields.ContainsKey(token.Text)) => Call(token),
            _ => Named(token),
        };
    }

    private Term Closed(Token opening, Term term) => Take(")") ? term
        : throw (Next.Kind == TokenKind.End
            ? opening.Error("This bracket is not closed. Within { }, put quotes round a formula that has commas.")
            : Unexpected());

    private Term Named(Token token)
    {
        if (fields.TryGetValue(token.Text, out var field))
            return Operand(token, field);
        return token.Text switch
        {
            "pi" => Term.Constant(token, Math.PI),
            "true" or "false" => Term.Constant(token, token.Is("true") ? 1 : 0, isBoolean: true),
            "null" => Term.Constant(token, double.NaN),
            var name => throw token.Error(
                later.Contains(name) ? $"{token} is not defined yet. A formula can use only those above it."
                : Functions.Names.Contains(name) ? $"{token} is a function. Write {name}(x)."
                : $"There is no parameter, output or formula {token}. " + (
                    fields.Values.Any(one => one.Choices.Contains(name)) ? "Put quotes round a word."
                    : Suggestion.Nearest(name, fields.Keys) is { } near ? $"Did you mean '{near}'?"
                    : "'orbitgrid studies' lists those of a study.")),
        };
    }

    private Term Operand(Token token, Field field)
    {
        // Text has no value of its own. Only a comparison with a word reads it.
        if (field.Kind == FieldKind.Text)
            return Term.Constant(token, 0) with { Number = null, Field = field };
        _readsCensored |= field.MayBeCensored;
        _hasExtremum |= field is Formula { Expression.HasExtremum: true };
        var operand = Term.Operand(token, IndexOf(new(field)), field.Kind == FieldKind.Boolean);
        return operand with { Field = field, Period = field.Period };
    }

    private int IndexOf(FormulaInput operand)
    {
        if (!_operands.Contains(operand))
            _operands.Add(operand);
        return _operands.IndexOf(operand);
    }

    private Term Call(Token name)
    {
        if (!Functions.Names.Contains(name.Text))
            throw name.Error($"There is no function {name}. {Suggestion.OrList(name.Text, Functions.Names)}");
        var readCensoredBefore = _readsCensored;
        var opening = _tokens[_at++];
        List<Term> terms = [Numeric(Deeper(Either))];
        while (Take(","))
            terms.Add(Numeric(Deeper(Either)));
        Closed(opening, terms[0]);
        if (name.Is("recorded"))
            _readsCensored = readCensoredBefore;
        return Call(name, terms);
    }

    private Term Call(Token name, List<Term> terms) => (name.Text, terms) switch
    {
        ("if", [var test, var yes, var no]) =>
            Term.If(name, Boolean(test), yes, no) with { Period = _angles.PeriodOfChoice([yes, no]) },
        ("isnull", [var only]) => Term.TestNull(name, only),
        ("coalesce", [_, _, ..]) => terms.Aggregate((first, second) => Term.Coalesce(name, first, second)) with
        {
            IsBoolean = Term.AreBoolean(terms),
            Period = _angles.PeriodOfChoice(terms),
        },
        ("recorded", [var only]) => Term.Recorded(name, only),
        ("wrap", [{ Period: > 0 } angle]) => Term.Wrap(name, angle, Term.Constant(name, angle.Period)),
        ("wrap", [_]) => throw name.Error("This is not known to be an angle. Give its full turn, as in wrap(x, 360)."),
        ("wrap", [var angle, var period]) => Term.Wrap(name, angle, period),
        (var function, [var only]) when Functions.OfOne.ContainsKey(function) =>
            Term.Apply(name, function, only) with { Period = _angles.PeriodOf(function, only) },
        (var function, [var a, var b]) when Functions.OfTwo.ContainsKey(function) => Apply(name, function, a, b),
        (var function, [_, _, ..]) when Functions.OfMany.ContainsKey(function) =>
            terms.Aggregate((a, b) => Apply(name, function, a, b)),
        _ => throw name.Error($"{name.Text} takes {Arguments(name.Text)}, and has {terms.Count} here."),
    };

    private static string Arguments(string function) => function switch
    {
        "if" => "a condition and two values",
        "wrap" => "an angle, and perhaps its full turn",
        "isnull" or "recorded" => "one value",
        _ when Functions.OfOne.ContainsKey(function) => "one value",
        _ => Functions.OfTwo.ContainsKey(function) ? "two values" : "two values or more",
    };
}
