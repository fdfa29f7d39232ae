using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>Reads a campaign's <c>derive</c> and its conditions, and writes <c>derive</c> for the manifest.</summary>
internal static class FormulaReader
{
    public const int MaxFormulas = 500;

    private static readonly string[] Keys = ["value", "unit", "period", Censoring.RightKey, Censoring.LeftKey];

    public static List<Formula> Read(Node? node, Study study)
    {
        if (Censoring.Resolve(study) is { } fault)
            throw new InputException($"The study {study.Name}: {fault}");
        var entries = node?.AsMap("derive", "'margin_m: 100 - position_rms_m'").Entries ?? [];
        if (entries.Count > MaxFormulas)
            throw node!.At.Error($"derive has {entries.Count:N0} formulas; the limit is {MaxFormulas}. Remove some.");
        var fields = study.Parameters.Concat(study.Outputs).ToDictionary(field => field.Name);
        string[] names = [.. entries.Select(entry => entry.Key)];
        List<Formula> formulas = [];
        foreach (var entry in entries)
        {
            if (!Declarations.IsName(entry.Key))
                throw entry.At.Error(
                    $"{Quote.Of(entry.Spelling)} is no name of a column. Use letters, digits and underscores, as in margin_m.");
            if (fields.ContainsKey(entry.Key) || Declarations.IsRunColumn(entry.Key) || FormulaParser.Keywords.Contains(entry.Key))
                throw entry.At.Error($"The name {entry.Key} is taken. Choose another.");
            formulas.Add(ReadEntry(entry, fields, names));
        }

        return formulas;
    }

    /// <summary>Reads a formula that must be true or false.</summary>
    /// <param name="key">What messages call it.</param>
    public static Formula Condition(Node node, string key, IReadOnlyDictionary<string, Field> fields) =>
        Located(node, key, text => Condition(text, fields));

    /// <exception cref="FormulaException">It has a mistake, or is not true or false.</exception>
    public static Formula Condition(string text, IReadOnlyDictionary<string, Field> fields)
    {
        var expression = new FormulaParser(fields, []).Read(text);
        return expression.Term.IsBoolean
            ? Formula.Condition(expression)
            : throw new FormulaException(0, "This is a number, where true or false is needed. Compare it, as in x > 0.");
    }

    /// <summary>An entry of <c>derive</c>, with only what the campaign declared.</summary>
    public static JsonNode ToJson(Formula formula)
    {
        var json = new JsonObject { ["value"] = formula.Text };
        if (formula.Unit != "")
            json["unit"] = formula.Unit;
        if (formula.Period != formula.Expression.Term.Period)
            json["period"] = formula.Period;
        if (formula.RightCensored != "")
            json[Censoring.RightKey] = formula.RightCensored;
        if (formula.LeftCensored != "")
            json[Censoring.LeftKey] = formula.LeftCensored;
        return json.Count == 1 ? formula.Text : json;
    }

    /// <summary>Reads one formula, and adds it to the fields that later ones may use.</summary>
    private static Formula ReadEntry(Entry entry, Dictionary<string, Field> fields, string[] names)
    {
        var map = (entry.Value as MapNode)?.Only("A formula", Keys);
        var value = map?.Required("value", "A formula in its long form") ?? entry.Value;
        var expression = Located(value, entry.Key, new FormulaParser(fields, names).Read);
        var period = Given("period")?.AsNumber("period");
        if (period < 0 || (period > 0 && expression.Term.IsBoolean))
            throw map!["period"]!.At.Error(
                "period is the full turn of a number that wraps round, such as 360, or 0 for none. Correct it, or remove it.");
        var formula = new Formula(entry.Key, expression, new(expression.Text)
        {
            Unit = map?["unit"]?.AsText("unit") ?? "",
            Period = period ?? expression.Term.Period,
            RightCensored = Given(Censoring.RightKey)?.AsText(Censoring.RightKey) ?? "",
            LeftCensored = Given(Censoring.LeftKey)?.AsText(Censoring.LeftKey) ?? "",
        });
        fields[entry.Key] = formula;
        foreach (var key in new[] { Censoring.RightKey, Censoring.LeftKey }.Where(key => Given(key) is not null))
            Condition(map![key]!, key, fields);
        try
        {
            Censoring.Resolve(formula, fields);
        }
        catch (FormulaException error)
        {
            throw entry.At.Error($"{entry.Key}: {error.Message}");
        }

        return formula;

        Node? Given(string key) => map?[key] is { IsNull: false } node ? node : null;
    }

    /// <summary>Reads a node's text, and reports a mistake at its character in the file.</summary>
    private static T Located<T>(Node node, string name, Func<string, T> read)
    {
        try
        {
            return read(node.AsText(name));
        }
        catch (FormulaException error)
        {
            throw node is ScalarNode { TextColumn: { } column }
                ? (node.At with { Column = column + error.Offset }).Error($"{name}: {error.Message}")
                : node.At.Error($"{name}, at character {error.Offset + 1}: {error.Message}");
        }
    }
}
