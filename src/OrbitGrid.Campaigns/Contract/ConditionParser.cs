using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>Reads the text of <see cref="ParameterAttribute.When"/>, and checks each name and value in it.</summary>
/// <remarks>
/// either = all {"or" all};  all = term {"and" term};
/// term = "(" either ")" | "always" | a named condition | parameter ("=" | "!=") value {"|" value}.
/// </remarks>
internal sealed partial class ConditionParser
{
    private readonly Queue<string> _words;
    private readonly IReadOnlyList<Parameter> _parameters;
    private readonly IReadOnlyDictionary<string, string> _named;

    private ConditionParser(string text, IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, string> named)
    {
        _words = new(Word().Matches(text).Select(match => match.Value));
        _parameters = parameters;
        _named = named;
    }

    /// <param name="named">The texts of the record's <see cref="NamedConditionAttribute"/>s.</param>
    /// <exception cref="FormatException">The message gives cause and cure.</exception>
    public static Condition Parse(string text, IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, string> named)
    {
        var parser = new ConditionParser(text, parameters, named);
        var condition = parser.Either();
        return parser._words.TryPeek(out var extra)
            ? throw new FormatException($"{Quote.Of(extra)} is out of place. Join tests with 'and' or 'or', and values with '|'.")
            : condition;
    }

    [GeneratedRegex(@"!=|[^\s()|=!]+|\S")]
    private static partial Regex Word();

    private Condition Either()
    {
        var condition = All();
        while (Skip("or"))
            condition = condition.Or(All());
        return condition;
    }

    private Condition All()
    {
        var condition = Term();
        while (Skip("and"))
            condition = condition.And(Term());
        return condition;
    }

    private Condition Term()
    {
        if (Skip("always"))
            return Condition.Always;
        if (Skip("("))
        {
            var inner = Either();
            return Skip(")") ? inner : throw new FormatException("A bracket is left open. Close it.");
        }

        var name = Next();
        if (_named.TryGetValue(name, out var text))
            return Parse(text, _parameters, _named.Where(other => other.Key != name).ToDictionary());

        var known = _parameters.Select(parameter => parameter.Name).Concat(_named.Keys);
        var @switch = _parameters.FirstOrDefault(parameter => parameter.Name == name)
            ?? throw new FormatException($"There is no parameter {Quote.Of(name)}. {Suggestion.OrList(name, known)}");
        var isNegated = Skip("!=");
        if (!isNegated && !Skip("="))
            throw new FormatException($"{name} needs '=' or '!=', and a value.");
        List<object?> values = [Value(@switch)];
        while (Skip("|"))
            values.Add(Value(@switch));
        return Condition.Of(new SwitchTest(@switch, values, isNegated));
    }

    private object? Value(Parameter @switch)
    {
        if (Skip("unset"))
            return @switch.IsOptional ? null : throw new FormatException($"{@switch.Name} is never unset. Compare it with a value.");
        return @switch.IsFile
            ? throw new FormatException($"{@switch.Name} is a file. Compare it with 'unset'.")
            : @switch.Parse(Next());
    }

    private string Next() =>
        _words.TryDequeue(out var word) ? word : throw new FormatException("It ends too early. A test looks like 'fault = step'.");

    private bool Skip(string word) => _words.TryPeek(out var next) && next == word && _words.TryDequeue(out _);
}
